//! Forms K-2 and K-3 of JTG F80/1-2017 App. K: a division from its lots, and a unit from its divisions.

use super::{
    facts::{self, or_stroke},
    results::grade_cell,
    signing::{self, ONE_PAIR},
};
use crate::{
    error::Result,
    model::{Lot, Status, Text},
    report::{
        context::PrintContext,
        form_template::FormName,
        page::{
            cell::{Cell, TableRow},
            document::{Document, LABEL_WIDTH},
            pdf,
            printed::Printed,
            style::BODY,
        },
    },
    rules::rollup::{Rollup, Whole},
};

/// The height that is left to write of the appearance in.
const APPEARANCE_ROOM: f32 = 30.0;

/// What tells K-2 from K-3.
struct RollupForm {
    name: FormName<'static>,
    /// The standard's number for it.
    number: &'static str,
    title: Text,
    /// What it grades: a division or a unit.
    grades: Text,
}

/// One row of a form: a lot or a division.
struct GradedPart {
    id: Text,
    name: Text,
    verdict: Status,
    remark: Text,
}

impl GradedPart {
    fn lot(lot: &Lot, verdict: Status) -> GradedPart {
        GradedPart { id: Text::same(&lot.id), name: or_stroke(&lot.name), verdict, remark: Text::of(lot.lot_type) }
    }

    fn division(division: &Whole, number: usize) -> GradedPart {
        GradedPart {
            id: Text::same(number),
            name: Text::same(&division.name),
            verdict: division.verdict,
            remark: t!("cli.lot_count", count = division.lots.len()),
        }
    }

    fn cells(self, document: &Document) -> [Cell; 4] {
        [
            document.cell(self.id, BODY),
            document.cell(self.name, BODY),
            grade_cell(document, self.verdict, BODY),
            document.cell(self.remark, BODY),
        ]
    }
}

/// The forms as a PDF of their own. `lots` are those that were rolled up, each with its verdict. None if no lot
/// names a division or a unit.
pub fn rollup_forms(context: &PrintContext, rollup: &Rollup, lots: &[(&Lot, Status)]) -> Result<Option<Printed>> {
    let mut document = context.document(&t!("report.rollup_title"));
    write(&mut document, context, rollup, lots);
    if document.blocks.is_empty() {
        return Ok(None);
    }
    pdf::print(&document).map(Some)
}

/// A K-3 for each unit, then a K-2 for each division.
pub fn write(document: &mut Document, context: &PrintContext, rollup: &Rollup, lots: &[(&Lot, Status)]) {
    let k3 = RollupForm { name: FormName::K3, number: "K-3", title: t!("report.k3_title"), grades: t!("cli.unit") };
    for unit in &rollup.units {
        write_form(document, context, &k3, unit, parts_of_unit(unit, rollup, lots));
    }

    let k2 = RollupForm { name: FormName::K2, number: "K-2", title: t!("report.k2_title"), grades: t!("cli.division") };
    for division in &rollup.divisions {
        let own = lots.iter().filter(|(lot, _)| division.lots.contains(&lot.id));
        write_form(
            document,
            context,
            &k2,
            division,
            own.map(|(lot, verdict)| GradedPart::lot(lot, *verdict)).collect(),
        );
    }
}

/// Its divisions, then its lots that are in no division.
fn parts_of_unit(unit: &Whole, rollup: &Rollup, lots: &[(&Lot, Status)]) -> Vec<GradedPart> {
    let mut parts = Vec::new();
    for division in &rollup.divisions {
        if division.unit.as_ref() == Some(&unit.name) {
            parts.push(GradedPart::division(division, parts.len() + 1));
        }
    }
    for (lot, verdict) in lots {
        if lot.division.is_none() && unit.lots.contains(&lot.id) {
            parts.push(GradedPart::lot(lot, *verdict));
        }
    }
    parts
}

fn write_form(
    document: &mut Document,
    context: &PrintContext,
    form: &RollupForm,
    whole: &Whole,
    parts: Vec<GradedPart>,
) {
    let template = &context.template;
    let bookmark = t!("finding.labelled", id = whole.name, kind = form.grades);
    let subtitle = template.number(form.name).unwrap_or_else(|| t!("report.form_of", form = form.number));
    document.page(bookmark, template.title(form.name, form.title.clone()), subtitle);

    let mut facts = vec![(form.grades.clone(), Text::same(&whole.name))];
    if let Some(unit) = &whole.unit {
        facts.push((t!("report.in_unit"), Text::same(unit)));
    }
    facts.extend(facts::parties(context.project));
    document.facts(&facts);

    let columns = [
        (LABEL_WIDTH, t!("cli.id")),
        (190.0, t!("report.part_name")),
        (130.0, t!("report.part_grade")),
        (107.0, t!("report.remark")),
    ];
    let rows = parts.into_iter().map(|part| part.cells(document)).collect();
    document.table(&columns, rows);

    let records = match whole.incomplete {
        0 => t!("report.parts_graded"),
        count => t!("report.parts_open", count),
    };
    document.rows([
        TableRow::in_columns(&ONE_PAIR, [document.label(t!("report.appearance")), Cell::blank(APPEARANCE_ROOM)]),
        TableRow::in_columns(&ONE_PAIR, [document.label(t!("report.grading_records")), document.cell(records, BODY)]),
    ]);
    signing::write_sign_off(document, &template.signatures(form.name), whole.verdict, None);
}
