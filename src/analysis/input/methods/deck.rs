//! `[sagging]` and `[hogging]`, which have the same keys: a slab, its bars, and the steel girder under it.

use super::parts;
use crate::analysis::{
    input::{
        description::Keys,
        ranges::{AREA, LENGTH, MOST_BAR_STRENGTH},
    },
    numeric::methods::deck::{CompositeDeck, Levers, SteelGirder},
};

/// Bars that fill this share of the slab come of a slip.
const MOST_BAR_SHARE: f64 = 0.2;

pub struct DeckTable {
    pub demand: Option<f64>,
    pub deck: CompositeDeck,
}

pub fn read(keys: &mut Keys) -> DeckTable {
    let demand = parts::demand(keys, "demand_knm");
    let slab_width = keys.number("slab_width_mm", t!("analysis.slab_width"), LENGTH);
    let slab_depth = keys.number("slab_depth_mm", t!("analysis.slab_depth"), 10.0..=300.0);

    let bar_area = keys.number("bar_area_mm2", t!("analysis.bar_area"), 0.0..=1e7);
    keys.require(bar_area < MOST_BAR_SHARE * slab_width * slab_depth, "bar_area_mm2", t!("analysis.many_bars"));
    let bar_strength = keys.number("bar_strength_mpa", t!("analysis.bar_strength"), 100.0..=MOST_BAR_STRENGTH);

    let deck = CompositeDeck {
        slab_area: slab_width * slab_depth,
        slab_depth,
        bar_force: bar_area * bar_strength,
        steel_strength: keys.number("steel_strength_mpa", t!("analysis.girder_strength"), 100.0..=700.0),
        girder: girder(keys, slab_depth),
    };
    DeckTable { demand, deck }
}

/// By its levers or by its plates, but not both.
fn girder(keys: &mut Keys, slab_depth: f64) -> SteelGirder {
    let by_levers = keys.table("levers", |levers| girder_by_levers(levers, slab_depth));
    let section = parts::plates(keys);
    keys.require(by_levers.is_some() == section.plates.is_empty(), "plates", t!("analysis.plates_or_levers"));
    if let Some(girder) = by_levers {
        return girder;
    }

    let bars_above = keys.number_or("bars_above_mm", t!("analysis.bars_above"), slab_depth / 2.0, 0.0..=slab_depth);
    SteelGirder::Plates { section, bars_above }
}

fn girder_by_levers(keys: &mut Keys, slab_depth: f64) -> SteelGirder {
    let area = keys.number("steel_area_mm2", t!("analysis.girder_area"), AREA);
    let levers = Levers {
        slab: keys.number("slab_mm", t!("analysis.slab_lever"), LENGTH),
        steel: keys.number("steel_mm", t!("analysis.steel_lever"), LENGTH),
        bars: keys.number("bars_mm", t!("analysis.bar_lever"), LENGTH),
    };
    let bars_in_slab = (levers.bars - levers.slab).abs() <= slab_depth / 2.0;
    keys.require(levers.steel < levers.slab && bars_in_slab, "slab_mm", t!("analysis.bad_levers"));
    SteelGirder::Levers { area, levers }
}
