//! What every capacity calculation has in common.

use super::{
    description::Fields,
    figures::Step,
    inputs::{AREA, LENGTH, STEEL},
};
use crate::{
    analysis::{
        Outcome,
        grade::Shares,
        section::{Plate, Steel},
    },
    model::Text,
};

#[derive(Default)]
pub struct Worked {
    pub capacity: f64,
    pub steps: Vec<Step>,
    /// Each condition of the method that is not met. With any, the capacity proves nothing.
    pub outside: Vec<Text>,
    pub warnings: Vec<Text>,
}

/// One capacity of a described section, which can be worked for concrete of any strength.
pub struct Method {
    pub id: &'static str,
    pub name: Text,
    pub source: Source,
    /// The key of its capacity, which names the unit.
    pub capacity: &'static str,
    /// With the importance factor, where that applies.
    pub demand: Option<f64>,
    pub notes: Vec<Text>,
    pub work: Box<dyn Fn(Shares) -> Outcome<Worked>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Girder,
    Deck,
    BentCapPaper,
    ShearPaper,
}

impl Source {
    pub fn is_research(self) -> bool {
        matches!(self, Source::BentCapPaper | Source::ShearPaper)
    }

    pub fn name(self) -> Text {
        match self {
            Source::Girder => Text::same("T/GDHS 003-2021"),
            Source::Deck => Text::same("GDJTG/T A01-2015"),
            Source::BentCapPaper => t!("analysis.bent_cap_paper"),
            Source::ShearPaper => t!("analysis.shear_paper"),
        }
    }
}

pub fn demand(fields: &mut Fields, key: &'static str, importance: f64) -> Option<f64> {
    fields.optional(key, t!("analysis.demand_given"), 0.001..=1e8).map(|demand| demand * importance)
}

pub fn plates(fields: &mut Fields) -> Vec<Plate> {
    fields.each("plates", |plate| Plate {
        width: plate.number("width_mm", t!("analysis.plate_width"), LENGTH),
        height: plate.number("height_mm", t!("analysis.plate_height"), LENGTH),
    })
}

/// A compression flange on a web of this width, within this depth.
pub fn flange(fields: &mut Fields, web: f64, depth: f64) -> Option<Plate> {
    fields.table("flange", |flange| {
        let width = flange.number("width_mm", t!("analysis.flange_width"), LENGTH);
        let height = flange.number("height_mm", t!("analysis.flange_height"), LENGTH);
        flange.require(width >= web && height < depth, "width_mm", t!("analysis.bad_flange"));
        Plate { width, height }
    })
}

/// A layer of steel, with its stress under `stress`.
pub fn steel(layer: &mut Fields, stress: &'static str, name: Text) -> Steel {
    Steel {
        area: layer.number("area_mm2", t!("analysis.steel_area"), AREA),
        depth: layer.number("depth_mm", t!("analysis.steel_depth"), LENGTH),
        stress: layer.number(stress, name, STEEL),
    }
}
