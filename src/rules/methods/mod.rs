//! How one rule is judged for one subject, a file to each method. `pack::Method` has the settings of each.
//!
//! A method takes a `RuleContext`, starts from `context.finding()`, and worsens that by what it finds. It returns no
//! finding where its rule has nothing to judge. It knows nothing of advice, remedies or the verdict: `assess` applies
//! those to every method alike.

mod calibration;
mod context;
mod counts;
mod cross;
mod curing;
mod delivery;
mod description;
mod dosing;
mod fibre;
mod gate;
mod hold_points;
mod leftovers;
mod off_hours;
mod parts;
mod places;
mod points;
mod pour;
mod prestress_order;
mod rate;
mod sampling;
mod shelf_life;
mod strength;
mod weak_groups;

pub use context::{RuleContext, SubjectContext};
pub use places::work_of;

use super::{finding::Finding, pack::Method};

/// Runs the method of the context's rule.
pub fn judge(context: &RuleContext) -> Option<Finding> {
    match &context.rule.method {
        Method::Points => points::judge(context, None),
        Method::Counts(counts) => points::judge(context, Some(counts)),
        Method::Detailing(item) => description::detailing(context, item),
        Method::Strength { test, criterion } => strength::judge(context, *test, criterion),
        Method::Gate(gate) => gate::judge(context, gate),
        Method::LabValue => strength::lab_value(context),
        Method::FibreVolume(washout) => fibre::volume::judge(context, washout),
        Method::FibreSize { least_pct } => fibre::delivery::size(context, *least_pct),
        Method::FibreShape { sample } => fibre::delivery::shape(context, *sample),
        Method::FibreImpurity { sample_g } => fibre::delivery::impurity(context, *sample_g),
        Method::FibreStrength(test) => fibre::wires::judge(context, test),
        Method::HeatRate => curing::judge(context, curing::ramps::heating),
        Method::CoolRate => curing::judge(context, curing::ramps::cooling),
        Method::Hold => curing::judge(context, curing::hold::hours_held),
        Method::Humidity => curing::judge(context, curing::humidity::least),
        Method::Coverage => curing::judge(context, curing::coverage::intervals),
        Method::Band { setpoint } => {
            curing::judge(context, |cure, finding| curing::setpoint::band(cure, finding, setpoint))
        }
        Method::Overrun { setpoint, planned_hours } => {
            curing::judge(context, |cure, finding| curing::setpoint::overrun(cure, finding, setpoint, planned_hours))
        }
        Method::Dosing(dosing) => dosing::by_batch(context, dosing),
        Method::TruckDosing(dosing) => dosing::by_truck(context, dosing),
        Method::HaulTime => pour::haul_time(context),
        Method::PourDuration => pour::duration(context),
        Method::PourPause => pour::pause(context),
        Method::Materials(requirements) => parts::materials(context, requirements),
        Method::Members => parts::members(context),
        Method::ShelfLife { months, retest } => shelf_life::judge(context, *months, retest),
        Method::Certificate => delivery::certificate(context),
        Method::DeliverySize => delivery::size(context),
        Method::PrestressKind => description::prestress_kind(context),
        Method::PrestressOrder => prestress_order::judge(context),
        Method::Calibration { strict } => calibration::judge(context, strict),
        Method::HoldPoints => hold_points::judge(context),
        Method::Cross(check) => cross::judge(context, check),
        Method::Agreement => leftovers::agreement(context),
        Method::Unjudged => leftovers::unjudged(context),
    }
}
