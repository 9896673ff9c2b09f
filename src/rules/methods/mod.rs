//! The ways in which a rule is judged. A method returns no finding where its rule has nothing to judge.

mod calibration;
pub(super) mod curing;
mod dosing;
mod fibre_delivery;
mod fibre_volume;
mod gate;
mod materials;
mod points;
mod pour;
mod strength;
mod subject;

use crate::{
    model::Test,
    rules::{Finding, scope::RuleContext},
};
use rust_decimal::Decimal;
use serde::Deserialize;

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Method {
    /// Each reading against the limit.
    #[default]
    Points,
    /// As `Points`, and all the counts together may be at most this percentage of all their `out_of`.
    Counts {
        overall_max_pct: Decimal,
    },
    /// This design value against the limit.
    Detailing(String),
    Strength {
        test: Test,
        criterion: strength::Criterion,
    },
    Gate(gate::Gate),
    LabValue,
    FibreVolume(fibre_volume::Washout),
    FibreSize {
        least_pct: Decimal,
    },
    FibreShape {
        sample: Decimal,
    },
    FibreImpurity {
        sample_g: Decimal,
    },
    FibreStrength {
        stray_pct: Decimal,
    },
    HeatRate,
    CoolRate,
    Hold,
    Humidity,
    Coverage,
    Band,
    Overrun,
    Dosing(dosing::Dosing),
    TruckDosing(dosing::Dosing),
    HaulTime,
    PourDuration,
    PourPause,
    Materials(materials::Requires),
    ShelfLife {
        months: u32,
    },
    Certificate,
    DeliverySize,
    Members,
    PrestressKind,
    PrestressOrder,
    /// Readings whose item begins with one of these must come from a calibrated instrument; the others should.
    Calibration {
        strict: Vec<String>,
    },
    Unjudged,
    HoldPoints,
}

impl Method {
    pub(super) fn judge(&self, scope: &RuleContext) -> Option<Finding> {
        match self {
            Method::Points => points::judge(scope, None),
            Method::Counts { overall_max_pct } => points::judge(scope, Some(*overall_max_pct)),
            Method::Detailing(item) => subject::detailing(scope, item),
            Method::Strength { test, criterion } => strength::judge(scope, *test, criterion),
            Method::Gate(gate) => gate.judge(scope),
            Method::LabValue => strength::lab_value(scope),
            Method::FibreVolume(washout) => washout.judge(scope),
            Method::FibreSize { least_pct } => fibre_delivery::size(scope, *least_pct),
            Method::FibreShape { sample } => fibre_delivery::shape(scope, *sample),
            Method::FibreImpurity { sample_g } => fibre_delivery::impurity(scope, *sample_g),
            Method::FibreStrength { stray_pct } => fibre_delivery::strength(scope, *stray_pct),
            Method::HeatRate => curing::on_curves(scope, curing::heat_rate),
            Method::CoolRate => curing::on_curves(scope, curing::cool_rate),
            Method::Hold => curing::on_curves(scope, curing::hold),
            Method::Humidity => curing::on_curves(scope, curing::humidity),
            Method::Coverage => curing::on_curves(scope, curing::coverage),
            Method::Band => curing::on_curves(scope, curing::band),
            Method::Overrun => curing::on_curves(scope, curing::overrun),
            Method::Dosing(dosing) => dosing.by_batch(scope),
            Method::TruckDosing(dosing) => dosing.by_truck(scope),
            Method::HaulTime => pour::haul_time(scope),
            Method::PourDuration => pour::duration(scope),
            Method::PourPause => pour::pause(scope),
            Method::Materials(requires) => materials::accepted(scope, requires),
            Method::ShelfLife { months } => materials::shelf_life(scope, *months),
            Method::Certificate => materials::certificate(scope),
            Method::DeliverySize => materials::delivery_size(scope),
            Method::Members => subject::members(scope),
            Method::PrestressKind => subject::prestress_method(scope),
            Method::PrestressOrder => gate::prestress_order(scope),
            Method::Calibration { strict } => calibration::judge(scope, strict),
            Method::HoldPoints => super::hold_points::judge(scope),
            Method::Unjudged => subject::unjudged(scope),
        }
    }

    /// Whether measurements are logged under the rule's own id, unless it lists its items.
    pub fn reads_own_id(&self) -> bool {
        use Method::*;
        matches!(self, Points | Counts { .. } | FibreSize { .. } | FibreShape { .. } | FibreImpurity { .. })
    }

    /// A criterion on strengths or hours has no use for a maximum.
    pub fn takes_upper_bound(&self) -> bool {
        !matches!(self, Method::Strength { .. } | Method::Hold)
    }

    /// The specimens that it is judged on.
    pub fn test(&self) -> Option<Test> {
        match self {
            Method::Strength { test, .. } | Method::Gate(gate::Gate { test, .. }) => Some(*test),
            _ => None,
        }
    }

    pub fn reads_curing_log(&self) -> bool {
        use Method::*;
        matches!(self, HeatRate | CoolRate | Hold | Humidity | Coverage | Band | Overrun)
    }

    pub fn is_hold_points(&self) -> bool {
        matches!(self, Method::HoldPoints)
    }

    /// Whether its points are results that can be had again, rather than a list of objections.
    pub fn takes_fresh_points(&self) -> bool {
        !matches!(self, Method::Calibration { .. } | Method::LabValue | Method::HoldPoints)
    }

    pub fn is_strength(&self) -> bool {
        matches!(self, Method::Strength { .. })
    }

    pub fn is_calibration(&self) -> bool {
        matches!(self, Method::Calibration { .. })
    }

    /// Whether each reading is written with its own target.
    pub fn has_targets(&self) -> bool {
        matches!(self, Method::Dosing(_) | Method::TruckDosing(_))
    }

    /// Whether it only adds up readings that are recorded for another rule.
    pub fn sums_truck_loads(&self) -> bool {
        matches!(self, Method::TruckDosing(_))
    }

    pub fn is_washout(&self) -> bool {
        matches!(self, Method::FibreVolume(_))
    }
}
