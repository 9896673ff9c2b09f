//! The page of a lot's strengths: for each test its groups, their chart and the arithmetic; then the batches.

use super::{
    facts::{lots_of_pool, on_lines, or_stroke},
    results,
};
use crate::{
    model::{Batch, Col, LotId, LotRecords, Purpose, Test, Text, Word, ledger::Kind, time},
    report::{
        charts::control,
        context::PrintContext,
        page::{
            cell::Cell,
            document::Document,
            style::{BODY, DENSE, SMALL},
        },
    },
    rules::{Assessment, Finding, LotCase, Registry, group::GroupValue},
};

/// Fewer values than this need no chart.
const FEWEST_CHARTED: usize = 4;

/// One row of a table of groups.
pub struct ListedGroup<'a> {
    valued: &'a GroupValue,
    /// True if a check fails on it.
    fails: bool,
}

impl<'a> ListedGroup<'a> {
    pub fn new<'f>(valued: &'a GroupValue, findings: impl IntoIterator<Item = &'f Finding>) -> ListedGroup<'a> {
        ListedGroup { valued, fails: findings.into_iter().any(|finding| finding.fails_group(valued)) }
    }

    fn cells(&self, document: &Document) -> [Cell; 6] {
        let group = &self.valued.group;
        let origin = Text::list([group.lot.as_str()].into_iter().chain(group.batch.as_deref()));
        let witness = group.witness.as_ref().map(|witness| t!("parties.witnessed_by", witness));
        let origin = on_lines([origin].into_iter().chain(witness));
        let times = [group.cast_at(), group.tested_at()].map(|at| or_stroke(&at.map(time::brief)));
        [
            document.cell(&group.id, DENSE).and(document.content(origin, SMALL)),
            document.cell(group.purpose, DENSE.centred()),
            document.cell(on_lines(times), DENSE.centred()),
            document.cell(self.specimens(), DENSE.centred()),
            self.value_cell(document),
            document.cell(self.how(), DENSE),
        ]
    }

    /// A line to each: its load if that was recorded, and its strength.
    fn specimens(&self) -> Text {
        let mut lines = Vec::new();
        for (specimen, strength) in self.valued.group.specimens.iter().zip(&self.valued.strengths) {
            let mut words = Vec::new();
            if let Some(load) = specimen.load_kn {
                words.push(Text::same(format!("{load} kN →")));
            }
            words.push(or_stroke(strength));
            if specimen.broke_outside {
                words.push(t!("report.broke_outside"));
            }
            lines.push(Text::join(words, " ", " "));
        }
        on_lines(lines)
    }

    fn value_cell(&self, document: &Document) -> Cell {
        let value = document.say(or_stroke(&self.valued.value));
        if self.fails {
            return document.cell(value + "*", BODY.centred().alarming());
        }
        document.cell(value, BODY.centred())
    }

    /// How its value was reached, and anything that is amiss with it.
    fn how(&self) -> Text {
        let valued = self.valued;
        let mut clauses = vec![valued.how.clone()];
        if valued.cured_apart
            && let Some(why) = valued.set_aside()
        {
            clauses.push(t!("report.not_counted", why));
        }
        Text::clauses(clauses.iter().chain(&valued.disagreements))
    }
}

pub(super) fn write(document: &mut Document, context: &PrintContext, case: &LotCase, assessment: &Assessment) {
    let findings: Vec<&Finding> = assessment.findings.iter().filter(|one| one.rule.method.test().is_some()).collect();
    let shown: Vec<&GroupValue> =
        assessment.groups.iter().filter(|valued| is_shown(valued, &case.own.lot.id, &findings)).collect();
    write_tests(document, context, &case.pool.lots, &shown, &findings);
    let discarded = case.own.discarded.iter().map(|one| &one.batch);
    write_batches(document, &Vec::from_iter(case.own.batches.iter().chain(discarded).cloned()));
    write_spot_groups(document, context.registry, &case.own.lot.id, assessment);
}

/// The supervisor's groups of the lot, and those of its pool that stand against a check; then their arithmetic.
fn write_spot_groups(document: &mut Document, registry: &Registry, lot: &LotId, assessment: &Assessment) {
    let findings = Vec::from_iter(assessment.findings.iter().filter_map(Finding::spot_finding));
    let listed = assessment.spot_groups.iter().map(|valued| ListedGroup::new(valued, findings.iter().copied()));
    let mut listed = Vec::from_iter(listed.filter(|one| one.fails || one.valued.group.lot == *lot));
    if !listed.is_empty() {
        let title = t!("parties.spot_strength_title");
        document.page(&title, &title, lot);
    }
    for &test in Test::ALL {
        let groups = Vec::from_iter(listed.extract_if(.., |one| one.valued.group.test == test));
        if groups.is_empty() {
            continue;
        }
        write_groups(document, registry, test, &groups);
        document.space(4.0);
        let of_test = findings.iter().copied().filter(|one| one.rule.method.test() == Some(test));
        results::write_arithmetic(document, &Vec::from_iter(of_test));
    }
}

/// For each test, those of the groups that are `shown`, the chart and the arithmetic. `lots` are the pool's.
pub(super) fn write_tests(
    document: &mut Document,
    context: &PrintContext,
    lots: &[LotRecords],
    shown: &[&GroupValue],
    findings: &[&Finding],
) {
    let is_summed_up = |finding: &&Finding| finding.left_out.is_some();
    if !shown.is_empty() || findings.iter().any(is_summed_up) {
        let title = t!("report.strength_title");
        document.page(&title, &title, t!("report.strength_of", lots = lots_of_pool(lots)));
    }

    for &test in Test::ALL {
        let findings: Vec<&Finding> =
            findings.iter().copied().filter(|one| one.rule.method.test() == Some(test)).collect();
        let of_test = shown.iter().filter(|valued| valued.group.test == test);
        let groups: Vec<_> = of_test.map(|valued| ListedGroup::new(valued, findings.iter().copied())).collect();
        if !groups.is_empty() {
            write_groups(document, context.registry, test, &groups);
            document.space(4.0);
        } else if findings.iter().any(is_summed_up) {
            document.heading(t!("finding.labelled", id = test, kind = context.registry.specimen(test).unit));
        } else {
            continue;
        }

        if let Some(finding) = findings.iter().find(|finding| is_charted(finding)) {
            document.blocks.extend(control::figure(finding, shown.iter().copied(), context.lang));
        }
        results::write_arithmetic(document, &findings);
    }
}

/// All of a lot's own groups are shown. Of the pool's other lots, those that are judged with them; but where a check
/// is abridged, only those that it still has.
fn is_shown(valued: &GroupValue, lot: &LotId, findings: &[&Finding]) -> bool {
    let group = &valued.group;
    if group.lot == *lot {
        return true;
    }
    let mut of_test = findings.iter().filter(|finding| finding.rule.method.test() == Some(group.test));
    let is_abridged = of_test.clone().any(|finding| finding.left_out.is_some());
    let is_judged_with_them = group.purpose == Purpose::Acceptance && group.test != Test::Grout;
    is_judged_with_them
        && (!is_abridged || of_test.any(|finding| finding.points.iter().any(|point| point.is_of(valued))))
}

/// A chart of only some of a pool's groups would mislead.
fn is_charted(finding: &Finding) -> bool {
    finding.points.len() >= FEWEST_CHARTED && finding.least_group.is_some() && finding.left_out.is_none()
}

/// One test's groups, under its name and its method.
pub fn write_groups(document: &mut Document, registry: &Registry, test: Test, groups: &[ListedGroup]) {
    let method = registry.specimen(test);
    document.heading(t!("finding.labelled", id = test, kind = method.unit));
    document.paragraph(&method.how, SMALL);
    document.space(2.0);

    let columns = [
        (78.0, Kind::Specimens.heading(Col::Group)),
        (54.0, Kind::Specimens.heading(Col::Purpose)),
        (76.0, t!("report.cast_tested")),
        (100.0, t!("report.specimens")),
        (47.0, Kind::Specimens.heading(Col::GroupValue)),
        (160.0, t!("report.group_how")),
    ];
    let rows = groups.iter().map(|group| group.cells(document)).collect();
    document.table(&columns, rows);
}

fn write_batches(document: &mut Document, batches: &[Batch]) {
    let columns = [
        (70.0, Col::Batch),
        (70.0, Col::Shift),
        (50.0, Col::VolumeM3),
        (80.0, Col::MixedAt),
        (80.0, Col::PlacedAt),
        (50.0, Col::Truck),
        (115.0, Col::Deliveries),
    ];
    let columns = columns.map(|(width, column)| (width, Kind::Batches.heading(column)));
    document.listing(Kind::Batches, &columns, batches.iter().map(batch_row));
}

fn batch_row(batch: &Batch) -> [Text; 7] {
    [
        Text::same(&batch.id),
        or_stroke(&batch.shift),
        or_stroke(&batch.volume_m3),
        or_stroke(&batch.mixed_at),
        or_stroke(&batch.placed_at),
        or_stroke(&batch.truck),
        Text::list(&batch.deliveries),
    ]
}
