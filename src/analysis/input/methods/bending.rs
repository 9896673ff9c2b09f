//! `[bending]`: a girder's section and its steel.

use super::parts;
use crate::analysis::{
    input::{
        description::Keys,
        ranges::{LENGTH, MOST_BAR_STRENGTH, STEEL},
    },
    numeric::{
        methods::bending::Girder,
        section::{CrossSection, Steel},
    },
};

pub struct BendingTable {
    pub demand: Option<f64>,
    pub girder: Girder,
}

pub fn read(keys: &mut Keys) -> BendingTable {
    let demand = parts::demand(keys, "demand_knm");
    let web = keys.number("web_mm", t!("analysis.web_width"), LENGTH);
    let height = keys.number("height_mm", t!("analysis.height"), LENGTH);
    let section = CrossSection::tee(web, height, parts::flange(keys, web, height));

    let bars = keys.each("bars", |layer| tension_bar(layer, height));
    let tendons = keys.each("tendons", |layer| tension_steel(layer, height, height));
    let external = keys.each("external_tendons", |layer| tension_steel(layer, height, 2.0 * height));
    let has_steel = bars.len() + tendons.len() + external.len() > 0;
    keys.require(has_steel, "tendons", t!("analysis.no_tension_steel"));

    let top_bars = keys.each("top_bars", |layer| top_steel(layer, height));
    let top_tendons = keys.each("top_tendons", |layer| top_tendon(layer, height));

    let at_joint = keys.flag("at_joint", t!("analysis.at_joint"));
    let continuous = keys.flag("bars_continuous", t!("analysis.bars_continuous"));
    let has_bars = bars.len() + top_bars.len() > 0;
    keys.require(!at_joint || continuous || !has_bars, "at_joint", t!("analysis.bars_at_joint"));

    BendingTable { demand, girder: Girder { section, bars, tendons, external, top_bars, top_tendons, at_joint } }
}

/// A layer below the middle of the girder's `height`, and above `deepest`.
fn tension_steel(layer: &mut Keys, height: f64, deepest: f64) -> Steel {
    let steel = parts::steel(layer, "strength_mpa", t!("analysis.steel_strength"));
    layer.require(steel.depth > height / 2.0 && steel.depth < deepest, "depth_mm", t!("analysis.not_in_tension"));
    steel
}

fn tension_bar(layer: &mut Keys, height: f64) -> Steel {
    let steel = tension_steel(layer, height, height);
    layer.require(steel.stress <= MOST_BAR_STRENGTH, "strength_mpa", t!("analysis.not_a_bar"));
    steel
}

/// A layer above the middle of the girder's `height`.
fn top_steel(layer: &mut Keys, height: f64) -> Steel {
    let steel = parts::steel(layer, "strength_mpa", t!("analysis.steel_compressive"));
    layer.require(steel.depth < height / 2.0, "depth_mm", t!("analysis.not_in_compression"));
    layer.require(steel.stress <= MOST_BAR_STRENGTH, "strength_mpa", t!("analysis.not_compressive"));
    steel
}

fn top_tendon(layer: &mut Keys, height: f64) -> Steel {
    let steel = top_steel(layer, height);
    let prestress = layer.number("prestress_mpa", t!("analysis.top_prestress"), STEEL);
    Steel { stress: steel.stress - prestress, ..steel }
}
