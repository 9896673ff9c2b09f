//! Readings taken with an instrument whose calibration had run out.

use crate::{
    model::{BatchId, Calibration, Level, Moment, Provenance, RecordId, Text},
    rules::{Finding, Point, Status, scope::RuleContext},
};
use chrono::NaiveDate;
use std::collections::BTreeMap;

struct Use<'a> {
    record: RecordId,
    instrument: &'a str,
    /// When it was observed; or, if that is not known, when it was recorded, which is no earlier.
    at: Moment,
    dated: bool,
    strict: bool,
}

fn used<'a>(record: RecordId, by: &'a Provenance, at: Option<Moment>, strict: bool) -> Option<Use<'a>> {
    Some(Use {
        record,
        instrument: by.instrument.as_deref()?,
        at: at.unwrap_or(by.recorded_at),
        dated: at.is_some(),
        strict,
    })
}

fn uses<'a>(scope: &RuleContext<'a>, strict: &[String]) -> Vec<Use<'a>> {
    let mixed_at = |id: &BatchId| scope.lot?.own.batches.iter().find(|batch| batch.id == *id)?.used_at();
    let measured = scope.measurements.iter().filter_map(|m| {
        let strict = strict.iter().any(|prefix| m.item.starts_with(prefix));
        used(m.record, &m.provenance, m.at.or_else(|| mixed_at(m.batch.as_ref()?)), strict)
    });
    let mut uses: Vec<Use> = measured.collect();
    if let Some(case) = scope.lot {
        let tested =
            case.own.groups.iter().flat_map(|group| &group.specimens).filter(|s| s.value.or(s.load_kn).is_some());
        uses.extend(tested.filter_map(|s| used(s.record, &s.provenance, s.tested_at, false)));
        uses.extend(case.sensors.iter().flat_map(|sensor| &sensor.readings).filter_map(|r| {
            Some(Use { record: r.record, instrument: r.instrument.as_deref()?, at: r.at, dated: true, strict: false })
        }));
    }
    uses
}

/// When the calibration that was the latest on `day` falls due. None if the ledger has nothing to say.
fn due_on(calibrations: &[Calibration], instrument: &str, day: NaiveDate) -> Option<NaiveDate> {
    let made = calibrations.iter().filter(|c| c.instrument == instrument && c.calibrated_on.is_none_or(|on| on <= day));
    made.filter_map(|calibration| calibration.due_on).max()
}

pub fn judge(scope: &RuleContext, strict: &[String]) -> Option<Finding> {
    let raised = scope.project_level() > Some(Level::Advice);
    let mut finding = scope.finding();
    let mut overdue: BTreeMap<_, Vec<RecordId>> = BTreeMap::new();
    for used in uses(scope, strict) {
        let Some(due) = due_on(scope.calibrations, used.instrument, used.at.date_naive()) else { continue };
        finding.taken += 1;
        if used.at.date_naive() > due {
            let status = match (used.strict || raised, used.dated) {
                (true, true) => Status::Fail,
                (true, false) => Status::Incomplete,
                (false, _) => Status::Warn,
            };
            overdue.entry((used.instrument, due, used.dated, status)).or_default().push(used.record);
        }
    }
    for ((instrument, due, dated, status), records) in overdue {
        let count = records.len();
        let shown = match dated {
            true => t!("finding.overdue", due, count),
            false => t!("finding.overdue_undated", due, count),
        };
        finding.records.extend(&records);
        let point = Point { shown, ..Point::new(records, Text::same(instrument), "", status) };
        finding.raise(
            status,
            if status == Status::Fail { Text::default() } else { t!("finding.sentence", text = point.describe()) },
        );
        finding.points.push(point);
    }
    if finding.points.is_empty() {
        finding.note(t!("finding.calibrated", count = finding.taken));
    }
    (finding.taken > 0).then_some(finding)
}
