//! What no hash can show: records that deserve a second look. Each is a lead with its evidence, not a verdict.
//!
//! The leads come in this order:
//!
//! 1. `changes` that undid a failure, or lowered what a check needs (`reversals`).
//! 2. Failures that later rows have watered down (`dilutions`).
//! 3. Rows that were entered long after their date, or before it (`dates`).
//! 4. For each subject, specimens tested before they were cast (`dates`), what its checks show (`findings`), and where
//!    the two `parties` differ; then the quotas that were lowered.
//! 5. Entries whose clock was behind the one before (`dates`).
//! 6. Runs of readings that appear again on another subject (`series`).
//! 7. Curing curves that appear again on another lot (`curves`).
//!
//! One lot's list has the first four, within its `scope`. The others are of the whole project.

mod changes;
mod comparison;
mod curves;
mod dates;
mod dilutions;
mod findings;
mod lead;
mod parties;
mod plain;
mod reversals;
mod scope;
mod series;
mod variety;

pub use lead::Lead;

use crate::{
    error::Result,
    model::Lot,
    workflow::snapshot::{Snapshot, Subject},
};
use curves::SeenCurves;
use dilutions::Suspects;
use scope::{Bearing, Scope};
use series::SeenSeries;

/// Every lead in the project. It holds only one lot's curing log at a time.
pub fn audit(snapshot: &Snapshot) -> Result<Vec<Lead>> {
    let mut seen = Seen::default();
    let mut leads = find(snapshot, &Scope::Project, Some(&mut seen))?;
    leads.extend(dates::clocks_behind(snapshot.reader)?);
    leads.extend(seen.series.repeats());
    leads.extend(seen.curves.repeats());
    Ok(leads)
}

/// The leads on a lot, on its members and deliveries, and on the checks that its pool shares; but for repeated series
/// and curves.
pub fn of_lot(snapshot: &Snapshot, lot: &Lot) -> Result<Vec<Lead>> {
    find(snapshot, &Scope::Lot(Bearing::on(snapshot, lot)?), None)
}

/// What is compared from subject to subject.
#[derive(Default)]
struct Seen {
    series: SeenSeries,
    curves: SeenCurves,
}

/// `seen` is shown each subject's readings. It is none where no repeats are looked for.
fn find(snapshot: &Snapshot, scope: &Scope, mut seen: Option<&mut Seen>) -> Result<Vec<Lead>> {
    let mut suspects = Suspects::new(snapshot, scope);
    let mut leads = reversals::find(snapshot, scope, &mut suspects)?;

    let subjects = match scope {
        Scope::Project => snapshot.subjects()?,
        Scope::Lot(bearing) => bearing.subjects.clone(),
    };
    let mut of_subjects = Vec::new();
    for subject in &subjects {
        match subject {
            Subject::Lot(lot) => snapshot.with_lot(lot, |case, assessment| {
                if let Some(seen) = &mut seen {
                    seen.series.add_measurements(&lot.id, &case.own.measurements);
                    seen.series.add_specimens(&lot.id, &case.own.groups);
                    seen.curves.add(&lot.id, case.sensors);
                }
                of_subjects.extend(case.own.groups.iter().filter_map(dates::tested_before_cast));
                of_subjects.extend(findings::find(&assessment));
                if let Some(spot) = case.spot_checks() {
                    let of_both = [&case.own.measurements[..], &spot.measurements];
                    of_subjects.extend(parties::of_readings(&snapshot.registry, &lot.id, &case.own.design, of_both));
                    of_subjects.extend(parties::of_groups(&assessment));
                }
                suspects.note_lot(snapshot, case, &assessment)
            })?,
            Subject::Delivery(delivery) => {
                let judged = snapshot.delivery(&delivery.id)?;
                if let Some(seen) = &mut seen {
                    seen.series.add_measurements(&delivery.id, &judged.records.measurements);
                }
                of_subjects.extend(findings::find(&judged.assessment));
                let records = &judged.records;
                let of_both = [&records.measurements[..], &records.spot_checks];
                of_subjects.extend(parties::of_readings(&snapshot.registry, &delivery.id, &records.design, of_both));
                suspects.note_delivery(snapshot, &judged.records.measurements, &judged.assessment)?;
            }
        }
    }

    leads.extend(suspects.leads()?);
    match scope {
        Scope::Project => leads.extend(dates::far_from_entry(snapshot.reader, None)?),
        Scope::Lot(_) => {
            for subject in &subjects {
                leads.extend(dates::far_from_entry(snapshot.reader, Some(subject.id()))?);
            }
        }
    }
    leads.extend(of_subjects);
    leads.extend(parties::quotas_lowered(snapshot.reader)?);
    Ok(leads)
}
