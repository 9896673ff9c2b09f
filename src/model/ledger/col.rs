//! The name of every ledger column, as a type, so that a slip in one does not compile.

use crate::model::text::{Lang, Phrase};
use serde::{Deserialize, Serialize};
use std::fmt;

macro_rules! columns {
    ($($(#[$doc:meta])* $column:ident = $name:literal,)*) => {
        /// A column of one ledger or of several. `Kind::columns` says which, and what each holds there.
        #[derive(Clone, Copy, Debug, Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Col { $($(#[$doc])* #[serde(rename = $name)] $column),* }

        impl Col {
            pub const ALL: &[Col] = &[$(Col::$column),*];

            /// As ledgers, JSON and `templates/vocabulary.toml` spell it.
            pub const fn name(self) -> &'static str {
                match self { $(Col::$column => $name),* }
            }
        }
    };
}

columns! {
    AmbientC = "ambient_c",
    AreaM2 = "area_m2",
    At = "at",
    Batch = "batch",
    BrokeOutside = "broke_outside",
    CalibratedOn = "calibrated_on",
    CastAt = "cast_at",
    Certificate = "certificate",
    Curing = "curing",
    Deliveries = "deliveries",
    Delivery = "delivery",
    DemouldedAt = "demoulded_at",
    Design = "design",
    DesignSet = "design_set",
    Deviation = "deviation",
    Division = "division",
    DueOn = "due_on",
    Grade = "grade",
    Group = "group",
    GroupValue = "group_value",
    HumidityPct = "humidity_pct",
    Inspector = "inspector",
    Instrument = "instrument",
    Item = "item",
    JointPlateM = "joint_plate_m",
    Level = "level",
    LiftedAt = "lifted_at",
    LoadKn = "load_kn",
    Location = "location",
    Lot = "lot",
    Lower = "lower",
    MadeOn = "made_on",
    Material = "material",
    Members = "members",
    MixedAt = "mixed_at",
    Name = "name",
    Note = "note",
    Ordinal = "ordinal",
    OutOf = "out_of",
    Party = "party",
    Per = "per",
    PlacedAt = "placed_at",
    Pool = "pool",
    Prestress = "prestress",
    Purpose = "purpose",
    QuantityT = "quantity_t",
    ReceivedOn = "received_on",
    Sensor = "sensor",
    Shift = "shift",
    Specimen = "specimen",
    StressedAt = "stressed_at",
    Supplier = "supplier",
    SurfacingM2 = "surfacing_m2",
    TemperatureC = "temperature_c",
    Test = "test",
    TestedAt = "tested_at",
    Truck = "truck",
    Type = "type",
    Unit = "unit",
    Upper = "upper",
    Value = "value",
    VolumeM3 = "volume_m3",
    Witness = "witness",
    // These are only read. What they say goes into the columns above.
    /// The day of `At`, where a file has the day and the clock time apart.
    Date = "date",
    /// A lot, a delivery or a batch, where a typed reading does not say which.
    Subject = "subject",
    /// The unit of the readings on its row.
    UnitOfMeasure = "unit_of_measure",
}

impl fmt::Display for Col {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Phrase for Col {
    fn phrase(&self, _: Lang) -> String {
        self.name().to_owned()
    }
}
