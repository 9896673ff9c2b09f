//! The keys that several methods share.

use crate::{
    analysis::{
        input::{
            description::Keys,
            ranges::{AREA, LENGTH, STEEL},
        },
        numeric::section::{CrossSection, Plate, Steel},
    },
    model::Text,
};

/// A force or a moment that the section must carry. None if it is not given.
pub(super) fn demand(keys: &mut Keys, key: &'static str) -> Option<f64> {
    keys.optional(key, t!("analysis.demand_given"), 0.001..=1e8)
}

/// The section that `plates` lists, which may have none.
pub(super) fn plates(keys: &mut Keys) -> CrossSection {
    let plates = keys.each("plates", |plate| Plate {
        width: plate.number("width_mm", t!("analysis.plate_width"), LENGTH),
        height: plate.number("height_mm", t!("analysis.plate_height"), LENGTH),
    });
    CrossSection { plates }
}

/// A compression flange on a web of this width, within this depth. None if it is not given.
pub(super) fn flange(keys: &mut Keys, web: f64, depth: f64) -> Option<Plate> {
    keys.table("flange", |flange| {
        let width = flange.number("width_mm", t!("analysis.flange_width"), LENGTH);
        let height = flange.number("height_mm", t!("analysis.flange_height"), LENGTH);
        flange.require(width >= web && height < depth, "width_mm", t!("analysis.bad_flange"));
        Plate { width, height }
    })
}

/// A layer of steel, whose stress has this key and this name.
pub(super) fn steel(layer: &mut Keys, stress_key: &'static str, stress_name: Text) -> Steel {
    Steel {
        area: layer.number("area_mm2", t!("analysis.steel_area"), AREA),
        depth: layer.number("depth_mm", t!("analysis.steel_depth"), LENGTH),
        stress: layer.number(stress_key, stress_name, STEEL),
    }
}
