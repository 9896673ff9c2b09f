//! Blank ledgers as a workbook; for one subject, with a row for each point that it still needs.

use super::export::{columns, unwritable};
use crate::{
    error::Result,
    model::{
        Col, Lang, Word,
        ledger::{ColumnType, Kind},
        vocabulary,
    },
    rules::{Assessment, Registry, pack::ValueKind},
    workflow::snapshot::{Snapshot, Subject},
};
use rust_xlsxwriter::{
    Color, DataValidation, DataValidationErrorStyle, Format, FormatBorder, Formula, Workbook, Worksheet, XlsxError,
};
use std::collections::BTreeSet;

/// Rows that have their drop-down lists.
const LISTED_ROWS: u32 = 5000;

type Made<T> = std::result::Result<T, XlsxError>;

/// A measurement form's columns in the order in which an inspector meets them.
const FORM: [Col; 13] = [
    Col::Lot,
    Col::Batch,
    Col::Delivery,
    Col::Item,
    Col::Location,
    Col::Design,
    Col::Value,
    Col::Deviation,
    Col::OutOf,
    Col::At,
    Col::Inspector,
    Col::Instrument,
    Col::Note,
];

struct Maker<'a> {
    registry: &'a Registry,
    lang: Lang,
}

pub fn blank(registry: &Registry, lang: Lang) -> Result<Vec<u8>> {
    Maker { registry, lang }.workbook(None, &BTreeSet::new()).map_err(unwritable)
}

pub fn template(snapshot: &Snapshot, subject: Option<&Subject>, lang: Lang) -> Result<Vec<u8>> {
    let assessment = subject.map(|subject| snapshot.assess(subject)).transpose()?;
    // Locations are numbered on from those recorded, so that no new reading is taken for an old one.
    let used = match subject {
        Some(Subject::Lot(lot)) => snapshot.reader.lot_records((**lot).clone())?.measurements,
        Some(Subject::Delivery(delivery)) => snapshot.delivery(&delivery.id)?.records.measurements.clone(),
        None => Vec::new(),
    };
    let used = used.into_iter().filter_map(|reading| Some((reading.item, reading.location?))).collect();
    Maker { registry: &snapshot.registry, lang }.workbook(assessment.as_ref(), &used).map_err(unwritable)
}

impl Maker<'_> {
    fn workbook(&self, assessment: Option<&Assessment>, used: &BTreeSet<(String, String)>) -> Made<Vec<u8>> {
        let mut workbook = Workbook::new();
        let kinds = [
            Kind::Lots,
            Kind::Design,
            Kind::Deliveries,
            Kind::Batches,
            Kind::Specimens,
            Kind::Measurements,
            Kind::Curing,
            Kind::Instruments,
        ];
        for kind in kinds {
            let names: Vec<Col> = if kind == Kind::Measurements {
                FORM.into()
            } else {
                columns(kind).map(|(_, column)| column.name).collect()
            };
            let sheet = workbook.add_worksheet().set_name(kind.name().get(self.lang))?;
            self.blank(sheet, kind, &names)?;
            if let Some(assessment) = assessment.filter(|_| kind == Kind::Measurements) {
                self.points(sheet.set_active(true), assessment, used)?;
            }
        }
        self.items(workbook.add_worksheet(), assessment)?;
        workbook.save_to_buffer()
    }

    fn heading(&self) -> Format {
        Format::new().set_bold().set_background_color(Color::RGB(0xE4E9EE)).set_border(FormatBorder::Thin)
    }

    fn items_sheet(&self) -> String {
        t!("cli.sheet_items").get(self.lang).to_owned()
    }

    fn blank(&self, sheet: &mut Worksheet, kind: Kind, names: &[Col]) -> Made<()> {
        sheet
            .set_freeze_panes(1, 0)?
            .set_landscape()
            .set_paper_size(9)
            .set_print_fit_to_pages(1, 0)
            .set_repeat_rows(0, 0)?;
        for (place, column) in
            (0..).zip(names.iter().filter_map(|name| kind.position(*name)).map(|at| &kind.columns()[at]))
        {
            // As text, 007 keeps its zeros and 1-2 does not become a date.
            let (code, width) = match column.holds {
                ColumnType::Time => ("yyyy-mm-dd hh:mm", 18),
                ColumnType::Date => ("yyyy-mm-dd", 14),
                ColumnType::Number(..) | ColumnType::Reading => ("General", 15),
                _ if column.name == Col::Item => ("@", 30),
                _ => ("@", 15),
            };
            sheet.set_column_format(place, &Format::new().set_num_format(code))?.set_column_width(place, width)?;
            let format =
                if column.required { self.heading().set_font_color(Color::RGB(0x9C1C1C)) } else { self.heading() };
            sheet.write_string_with_format(0, place, kind.heading(column.name).get(self.lang), &format)?;
            let list = match column.holds {
                ColumnType::Word(group) => self.words(group)?,
                _ if column.name == Col::Item => DataValidation::new().allow_list_formula(Formula::new(format!(
                    "='{}'!$A$2:$A${}",
                    self.items_sheet(),
                    self.registry.items.len() + 1
                ))),
                _ => continue,
            };
            sheet.add_data_validation(
                1,
                place,
                LISTED_ROWS,
                place,
                &list.set_error_style(DataValidationErrorStyle::Warning),
            )?;
        }
        Ok(())
    }

    fn words(&self, group: &str) -> Made<DataValidation> {
        DataValidation::new().allow_list_strings(
            &vocabulary::ids(group).map(|id| vocabulary::name(group, id).get(self.lang).to_owned()).collect::<Vec<_>>(),
        )
    }

    /// The name of an item, unless another item shares it.
    fn item_name(&self, id: &str, name: &str) -> String {
        if self.registry.spelled(name).all(|item| item.id() == id) { name.to_owned() } else { id.to_owned() }
    }

    fn points(&self, sheet: &mut Worksheet, assessment: &Assessment, used: &BTreeSet<(String, String)>) -> Made<()> {
        let place = |name| FORM.iter().position(|column| *column == name).unwrap_or_default() as u16;
        let subject = place(if matches!(assessment.subject_type, crate::rules::SubjectType::Lot(_)) {
            Col::Lot
        } else {
            Col::Delivery
        });
        let (end, guide) = (FORM.len() as u16, Format::new().set_font_color(Color::RGB(0x555555)));
        let headings = [t!("cli.limit"), t!("cli.method"), t!("cli.in_unit")];
        sheet.write_row_with_format(0, end, headings.iter().map(|text| text.get(self.lang)), &self.heading())?;
        sheet.set_column_width(end, 40)?.set_column_width(end + 1, 36)?.set_column_width(end + 2, 13)?;
        let mut row = 0;
        for finding in &assessment.findings {
            for (id, nth) in finding.wanted() {
                let Some(item) = self.registry.items.iter().find(|item| {
                    item.id() == id
                        && item.rule.as_ref().is_some_and(|rule| std::sync::Arc::ptr_eq(rule, &finding.rule))
                }) else {
                    continue;
                };
                let mut free = (1..)
                    .map(|number| format!("#{number}"))
                    .filter(|label| !used.contains(&(id.to_owned(), label.clone())));
                row += 1;
                sheet.write_string(row, subject, &assessment.id)?;
                sheet.write_string(row, place(Col::Item), self.item_name(id, item.quantity.name.get(self.lang)))?;
                sheet.write_string(row, place(Col::Location), free.nth(nth as usize).unwrap_or_default())?;
                let how = finding.rule.how.as_ref().map_or("", |how| how.get(self.lang));
                sheet.write_row_with_format(
                    row,
                    end,
                    [finding.limit.get(self.lang), how, &item.quantity.unit],
                    &guide,
                )?;
                if item.quantity.takes == ValueKind::YesNo {
                    sheet.add_data_validation(
                        row,
                        place(Col::Value),
                        row,
                        place(Col::Value),
                        &self.words("yes_no")?,
                    )?;
                }
            }
        }
        Ok(())
    }

    /// The list that the item columns choose from. Its headings are no ledger's, so import passes it over.
    fn items(&self, sheet: &mut Worksheet, assessment: Option<&Assessment>) -> Made<()> {
        sheet.set_name(self.items_sheet())?.set_freeze_panes(1, 0)?;
        let headings = [
            t!("cli.write_as"),
            t!("cli.item_id"),
            t!("cli.in_unit"),
            t!("cli.limit"),
            t!("cli.clause"),
            t!("cli.applies_to"),
        ];
        sheet.write_row_with_format(0, 0, headings.iter().map(|text| text.get(self.lang)), &self.heading())?;
        let relevant = |item: &&crate::rules::Item| {
            item.rule.as_ref().zip(assessment).is_none_or(|(rule, assessment)| rule.when.names(assessment.subject_type))
        };
        for (row, item) in (1..).zip(self.registry.items.iter().filter(relevant)) {
            let about = item.rule.iter().flat_map(|rule| [rule.requirement(None), rule.cited(), rule.when.describe()]);
            let own = [
                self.item_name(item.id(), item.quantity.name.get(self.lang)),
                item.id().to_owned(),
                item.quantity.unit.clone(),
            ];
            sheet.write_row(row, 0, own.into_iter().chain(about.map(|text| text.get(self.lang).to_owned())))?;
        }
        (0..)
            .zip([34, 28, 12, 60, 36, 30])
            .try_for_each(|(place, width)| sheet.set_column_width(place, width).map(drop))
    }
}
