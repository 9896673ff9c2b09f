//! What no hash can show: records that deserve a second look. Each is a lead with its evidence, not a verdict.
//!
//! The leads come in this order:
//!
//! 1. Changes that undid a failure (`reversals`).
//! 2. Rows that were entered long after their date, or before it (`dates`).
//! 3. For each subject, specimens tested before they were cast (`dates`), and what its checks show (`findings`).
//! 4. Runs of readings that appear again on another subject (`series`).
//! 5. Curing curves that appear again on another lot (`curves`).

mod curves;
mod dates;
mod findings;
mod lead;
mod reversals;
mod series;
mod variety;

pub use lead::Lead;

use crate::{
    error::Result,
    workflow::snapshot::{Snapshot, Subject},
};
use curves::SeenCurves;
use series::SeenSeries;

/// Every lead in the project. It holds only one lot's curing log at a time.
pub fn audit(snapshot: &Snapshot) -> Result<Vec<Lead>> {
    let mut leads = reversals::find(snapshot)?;
    leads.extend(dates::far_from_entry(snapshot.reader)?);

    let mut series = SeenSeries::default();
    let mut curves = SeenCurves::default();
    for subject in snapshot.subjects()? {
        match &subject {
            Subject::Lot(lot) => snapshot.with_lot(lot, |case, assessment| {
                series.add_measurements(&lot.id, &case.own.measurements);
                series.add_specimens(&lot.id, &case.own.groups);
                curves.add(&lot.id, case.sensors);
                leads.extend(case.own.groups.iter().filter_map(dates::tested_before_cast));
                leads.extend(findings::find(&assessment));
                Ok(())
            })?,
            Subject::Delivery(delivery) => {
                let judged = snapshot.delivery(&delivery.id)?;
                series.add_measurements(&delivery.id, &judged.records.measurements);
                leads.extend(findings::find(&judged.assessment));
            }
        }
    }

    leads.extend(series.repeats());
    leads.extend(curves.repeats());
    Ok(leads)
}
