//! What no hash can show: records that deserve a second look. Each is a lead with its evidence, not a verdict.

mod repeats;
mod reversals;

use crate::{
    error::Result,
    model::{Group, RecordId, Status, Text, Word, time},
    rules::Assessment,
    workflow::snapshot::{Snapshot, Subject},
};

const DAY: i64 = 86_400;
/// A month of ledgers may be entered at once, and a laboratory's report may take as long to arrive.
const LATE_DAYS: i64 = 31;
/// Clocks differ, but not by this much.
const AHEAD_SECONDS: i64 = 2 * 3600;

pub struct Lead {
    /// What sort of lead it is; the same in every language.
    pub kind: &'static str,
    pub subject: String,
    pub entry: Option<i64>,
    pub records: Vec<RecordId>,
    pub message: Text,
}

impl Lead {
    /// Its message, and the first of its records.
    pub fn evidence(&self) -> Text {
        let records = Text::list(
            self.records
                .iter()
                .take(12)
                .map(RecordId::to_string)
                .chain((self.records.len() > 12).then(|| "…".to_owned())),
        );
        let records = (!records.is_empty()).then(|| t!("finding.lead_records", records));
        Text::sentences([&self.message].into_iter().chain(&records))
    }
}

pub fn audit(snapshot: &Snapshot) -> Result<Vec<Lead>> {
    let mut leads = reversals::find(snapshot)?;
    timings(snapshot, &mut leads)?;
    let mut repeats = repeats::Repeats::default();
    for subject in snapshot.subjects()? {
        match &subject {
            Subject::Lot(lot) => snapshot.with_lot(lot, |case, assessment| {
                repeats.add(case);
                leads.extend(case.own.groups.iter().filter_map(tested_before_cast));
                of_findings(&assessment, &mut leads);
                Ok(())
            })?,
            Subject::Delivery(delivery) => {
                let judged = snapshot.delivery(&delivery.id)?;
                repeats.add_readings(&delivery.id, &judged.records.measurements);
                of_findings(&judged.assessment, &mut leads);
            }
        }
    }
    leads.extend(repeats.leads());
    Ok(leads)
}

fn timings(snapshot: &Snapshot, leads: &mut Vec<Lead>) -> Result<()> {
    for (kind, seconds) in [("entered-late", LATE_DAYS * DAY), ("dated-ahead", -AHEAD_SECONDS)] {
        for timing in snapshot.reader.timings(seconds)? {
            let (ledger, count, made, (first, last)) = (timing.kind.name(), timing.count, &timing.made, timing.records);
            let dated = crate::model::Moment::parse_from_rfc3339(&timing.dated)
                .map_or_else(|_| timing.dated.clone(), time::brief);
            let message = match seconds > 0 {
                true => t!("finding.lead_late", ledger, count, dated, at = made.at, by = made.by, days = LATE_DAYS),
                false => t!("finding.lead_ahead", ledger, count, dated, at = made.at, by = made.by),
            };
            let records = [first].into_iter().chain((last > first).then_some(last)).collect();
            leads.push(Lead { kind, subject: timing.subject, entry: Some(made.entry), records, message });
        }
    }
    Ok(())
}

fn tested_before_cast(group: &Group) -> Option<Lead> {
    let cast = group.cast_at()?;
    // A bare date of testing may be any time of that day.
    let is_early = |at| if time::is_midnight(at) { at.date_naive() < cast.date_naive() } else { at < cast };
    let early: Vec<_> = group
        .specimens
        .iter()
        .filter_map(|specimen| Some((specimen.record, specimen.tested_at.filter(|at| is_early(*at))?)))
        .collect();
    let message =
        t!("finding.lead_untimely", group = group.id, tested = time::brief(early.first()?.1), cast = time::brief(cast));
    Some(Lead {
        kind: "tested-before-cast",
        subject: group.lot.to_string(),
        entry: None,
        records: early.iter().map(|(record, _)| *record).collect(),
        message,
    })
}

fn of_findings(assessment: &Assessment, leads: &mut Vec<Lead>) {
    let lead = |kind, records, message| Lead { kind, subject: assessment.id.clone(), entry: None, records, message };
    for finding in &assessment.findings {
        let kind = match finding.rule.id.as_str() {
            "instrument.calibration" => "calibration",
            "hold.order" => "hold-point",
            _ => continue,
        };
        leads.extend(
            finding
                .points
                .iter()
                .map(|point| lead(kind, point.records.clone(), t!("finding.sentence", text = point.describe()))),
        );
    }
    if assessment.is_overturned() {
        let against = assessment.findings.iter().filter(|finding| finding.status >= Status::Incomplete);
        let messages =
            crate::workflow::snapshot::blockers::unmet_checks(&assessment.findings).map(|blocker| blocker.text());
        leads.push(lead(
            "accepted-no-longer-passes",
            against.flat_map(|finding| finding.records.clone()).collect(),
            Text::sentences(assessment.standing().into_iter().chain(messages)),
        ));
    }
}
