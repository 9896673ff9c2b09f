//! What every method has in common.

use crate::{
    analysis::{numeric::grade::Shares, sheet::steps::WorkingStep},
    model::Text,
};

/// One capacity of a described section, which can be worked for concrete of any strength.
pub struct CapacityMethod {
    /// Names it in JSON and in messages.
    pub id: &'static str,
    pub name: Text,
    pub authority: Authority,
    pub effect: LoadEffect,
    /// With the importance factor, where that applies. None if the description gives none.
    pub demand: Option<f64>,
    /// What it assumes, for the end of the sheet.
    pub notes: Vec<Text>,
    /// Gives the same steps whatever the shares are.
    pub work: Box<dyn Fn(Shares) -> Result<WorkedCapacity, Text>>,
}

/// What a capacity and its demand are of: their keys in JSON, which name their unit.
pub struct LoadEffect {
    pub capacity_key: &'static str,
    pub demand_key: &'static str,
}

impl LoadEffect {
    pub const MOMENT: LoadEffect = LoadEffect { capacity_key: "capacity_knm", demand_key: "demand_knm" };
    pub const FORCE: LoadEffect = LoadEffect { capacity_key: "capacity_kn", demand_key: "demand_kn" };
}

/// A method, worked for one strength.
pub struct WorkedCapacity {
    pub capacity: f64,
    pub steps: Vec<WorkingStep>,
    /// Each condition of the method that is not met. With any, the capacity proves nothing.
    pub outside: Vec<Text>,
    pub warnings: Vec<Text>,
}

impl WorkedCapacity {
    /// With nothing against it yet.
    pub fn new(capacity: f64, steps: Vec<WorkingStep>) -> WorkedCapacity {
        WorkedCapacity { capacity, steps, outside: Vec::new(), warnings: Vec::new() }
    }

    /// The conditions that are not met, and then the warnings.
    pub fn remarks(&self) -> impl Iterator<Item = &Text> {
        self.outside.iter().chain(&self.warnings)
    }
}

/// The standard or the paper that a method comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Authority {
    GirderStandard,
    DeckStandard,
    BentCapPaper,
    ShearPaper,
}

impl Authority {
    /// Whether it is a paper, and so no code provision.
    pub fn is_research(self) -> bool {
        match self {
            Authority::GirderStandard | Authority::DeckStandard => false,
            Authority::BentCapPaper | Authority::ShearPaper => true,
        }
    }

    pub fn name(self) -> Text {
        match self {
            Authority::GirderStandard => Text::same("T/GDHS 003-2021"),
            Authority::DeckStandard => Text::same("GDJTG/T A01-2015"),
            Authority::BentCapPaper => t!("analysis.bent_cap_paper"),
            Authority::ShearPaper => t!("analysis.shear_paper"),
        }
    }
}
