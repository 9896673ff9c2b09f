//! The ways in which a rule can be judged, with the settings of each.
//!
//! A new method is a variant here, a file in `rules/methods/`, and an arm of `methods::judge`.

use super::{cross_check::CrossCheck, term::Term};
use crate::model::{Material, Purpose, Test};
use rust_decimal::Decimal;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Method {
    /// Each reading against the limit.
    #[default]
    Points,
    /// As `Points`, with further limits on the counts.
    Counts(Counts),
    /// This item's design value against the limit.
    Detailing(String),
    /// The acceptance groups of a test, together.
    Strength { test: Test, criterion: Criterion },
    /// The last group tested before a step is taken.
    Gate(Gate),
    /// The laboratory's figures against those computed here.
    LabValue,
    /// The share of fibre in fresh concrete.
    FibreVolume(Washout),
    /// A set of fibres: this share of them in range, and their mean too.
    FibreSize { least_pct: Decimal },
    /// A count of misshapen fibres in a sample of so many.
    FibreShape { sample: Decimal },
    /// The grams of impurity in samples of this mass.
    FibreImpurity { sample_g: Decimal },
    /// A set of wires pulled to breaking.
    FibreStrength(WireTest),
    /// The steepest hour's rise of a cure.
    HeatRate,
    /// Its steepest hour's fall.
    CoolRate,
    /// Its hours at temperature.
    Hold,
    /// Its humidity while it is hot.
    Humidity,
    /// The intervals between its readings.
    Coverage,
    /// Its temperatures about the design value of the item `setpoint`.
    Band { setpoint: String },
    /// Its hours at the setpoint against the design value of the item `planned_hours`.
    Overrun { setpoint: String, planned_hours: String },
    /// Each weighing against its target.
    Dosing(Dosing),
    /// Each material's weighings over a truck load, together.
    TruckDosing(Dosing),
    /// Each batch's minutes from mixing to placing.
    HaulTime,
    /// The minutes from the first batch placed to the last.
    PourDuration,
    /// The minutes between one batch and the next.
    PourPause,
    /// The deliveries that a lot uses: that it names all it must, and that they pass.
    Materials(Vec<Requirement>),
    /// Dry mix that is used later than this after it was made needs a "yes" to the item `retest`.
    ShelfLife { months: u32, retest: String },
    /// That a delivery has a certificate.
    Certificate,
    /// A delivery's tonnage against the limit.
    DeliverySize,
    /// That a span or a bridge names its members, and that they pass.
    Members,
    /// That a girder says how it is prestressed.
    PrestressKind,
    /// That strand is released before the steam, or stressed after it.
    PrestressOrder,
    /// Readings whose item begins with one of these must come from a calibrated instrument; the others should.
    Calibration { strict: Vec<String> },
    /// One ledger against another.
    Cross(CrossCheck),
    /// That no records contradict each other, where no other check rests on them.
    Agreement,
    /// That every record is judged by some rule.
    Unjudged,
    /// That no stage began before the one before it was released.
    HoldPoints,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Counts {
    /// All the counts together may be at most this percentage of all their `out_of`.
    pub overall_max_pct: Decimal,
    /// A count that is out of so few or fewer fails the check unless it is 0, as for the wires of a single strand.
    pub none_among: Option<Decimal>,
}

/// What groups must reach. The factors are on f: the rule's `limit.min`, or the design's value where that is greater.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Criterion {
    /// Every group reaches f.
    Each,
    /// The mean reaches `mean` × f and every group `min` × f.
    Mean { mean: Decimal, min: Decimal },
    /// The mean less `k` × S reaches f and every group `min` × f. A lone group must reach `single` × f.
    Scatter { k: Decimal, min: Decimal, single: Decimal },
    /// As `Mean` for few groups; from a band's count, the mean reaches f + `k` × S, with a floor on S.
    Banded { mean: Decimal, min: Decimal, least_deviation: Decimal, bands: Vec<Band> },
}

/// The factors of `Criterion::Banded` for `from` groups or more.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Band {
    pub from: usize,
    pub k: Decimal,
    pub min: Decimal,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Gate {
    pub test: Test,
    /// The step that the groups were cast for.
    pub purpose: Purpose,
    /// The least age of the deciding group. None if any will do.
    pub age_hours: Option<Term>,
    /// A value under this percentage of the mean of the pool's acceptance groups is warned of. None if none is.
    pub advised_pct: Option<Decimal>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Washout {
    /// A pair is valid if its readings differ by less than this percentage of their mean.
    pub agree_within_pct: Decimal,
    /// True if the tests are required, but the standard sets no tolerance on their result.
    #[serde(default)]
    pub tolerance_advises: bool,
    /// Even then, a result that is this percentage or more under the design fails.
    pub fails_under_pct: Option<Decimal>,
    /// The item whose design value is the fibre's density, in kg/m³.
    pub density: String,
    /// The item whose design value is the cylinder's volume, in litres.
    pub cylinder: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WireTest {
    /// A wire that is further than this percentage from its set's mean is dropped from it.
    pub stray_pct: Decimal,
    /// The items of a wire's breaking load and its diameter, for where its strength is not given.
    pub load: String,
    pub diameter: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dosing {
    /// Materials that are held closer than the rule's limit, in ± percent.
    #[serde(default)]
    pub closer: BTreeMap<String, Decimal>,
    /// In every shift, one batch must have all the items of one of these lists.
    #[serde(default)]
    pub every_shift: Vec<Vec<String>>,
}

/// Something that a lot must name deliveries for. All the materials of any one of the choices meet it.
#[derive(Debug, Deserialize)]
#[serde(transparent)]
pub struct Requirement {
    pub choices: Vec<Vec<Material>>,
}

impl Method {
    /// Whether measurements are logged under the rule's own id, unless it lists its items.
    pub fn reads_own_id(&self) -> bool {
        matches!(
            self,
            Method::Points
                | Method::Counts(_)
                | Method::FibreSize { .. }
                | Method::FibreShape { .. }
                | Method::FibreImpurity { .. }
        )
    }

    pub fn reads_curing_log(&self) -> bool {
        matches!(
            self,
            Method::HeatRate
                | Method::CoolRate
                | Method::Hold
                | Method::Humidity
                | Method::Coverage
                | Method::Band { .. }
                | Method::Overrun { .. }
        )
    }

    /// The specimens that it is judged on. None if it is judged on something else.
    pub fn test(&self) -> Option<Test> {
        match self {
            Method::Strength { test, .. } | Method::Gate(Gate { test, .. }) => Some(*test),
            _ => None,
        }
    }

    /// A criterion on strengths or hours has no use for a maximum.
    pub fn takes_upper_bound(&self) -> bool {
        !matches!(self, Method::Strength { .. } | Method::Hold)
    }

    /// Whether its points are results that can be had again, rather than a list of objections.
    pub fn takes_fresh_points(&self) -> bool {
        !matches!(self, Method::Calibration { .. } | Method::LabValue | Method::HoldPoints)
    }

    /// Whether it judges readings or specimens by themselves, so that the supervisor's can be judged apart.
    pub fn takes_spot_checks(&self) -> bool {
        self.reads_own_id()
            || self.test().is_some()
            || matches!(self, Method::FibreVolume(_) | Method::FibreStrength(_) | Method::Dosing(_) | Method::LabValue)
    }

    /// Whether it answers for what the other checks leave over, and so runs after them.
    pub fn takes_leftovers(&self) -> bool {
        matches!(self, Method::Agreement | Method::Unjudged | Method::Cross(_))
    }

    /// Whether each reading is written with its own target.
    pub fn has_targets(&self) -> bool {
        matches!(self, Method::Dosing(_) | Method::TruckDosing(_))
    }

    /// Whether it only adds up readings that are recorded for another rule.
    pub fn sums_truck_loads(&self) -> bool {
        matches!(self, Method::TruckDosing(_))
    }

    pub fn is_calibration(&self) -> bool {
        matches!(self, Method::Calibration { .. })
    }

    pub fn is_hold_points(&self) -> bool {
        matches!(self, Method::HoldPoints)
    }

    pub fn is_strength(&self) -> bool {
        matches!(self, Method::Strength { .. })
    }

    /// The k of a criterion that holds the mean less k × S to the limit. None for any other method.
    pub fn mean_factor(&self) -> Option<Decimal> {
        match self {
            Method::Strength { criterion: Criterion::Scatter { k, .. }, .. } => Some(*k),
            _ => None,
        }
    }

    pub fn is_washout(&self) -> bool {
        matches!(self, Method::FibreVolume(_))
    }
}
