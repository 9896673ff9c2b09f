//! A composite deck's plastic moments (GDJTG/T A01-2015 5.1.2 and 5.1.3).

use crate::{
    analysis::numeric::{
        basic::bisect,
        section::{CrossSection, Resultant},
    },
    model::Text,
};

/// The distances y₁, y₂ and y₃, from the centroid of the steel on the far side of the neutral axis.
#[derive(Clone, Copy)]
pub struct Levers {
    pub slab: f64,
    pub steel: f64,
    pub bars: f64,
}

/// The two ways to describe the steel under the slab.
pub enum SteelGirder {
    /// From the top of the deck plate down, with the height of the bars above that plate.
    Plates { section: CrossSection, bars_above: f64 },
    /// Its area, with the levers that the designer found for the design strength.
    Levers { area: f64, levers: Levers },
}

pub struct CompositeDeck {
    pub slab_area: f64,
    pub slab_depth: f64,
    /// A_r·f_sd of the bars in the slab.
    pub bar_force: f64,
    pub steel_strength: f64,
    pub girder: SteelGirder,
}

pub struct PlasticMoment {
    pub slab_force: f64,
    /// The steel that works with the slab: A_sc in sagging, A_st in hogging.
    pub near_area: f64,
    pub levers: Levers,
    pub moment: f64,
}

impl CompositeDeck {
    /// The force of the whole girder at its design strength.
    pub fn steel_force(&self) -> f64 {
        let area = match &self.girder {
            SteelGirder::Plates { section, .. } => area_between(section, 0.0, f64::MAX).force,
            SteelGirder::Levers { area, .. } => *area,
        };
        self.steel_strength * area
    }

    /// Sagging and hogging differ only in the slab's `design` strength, of which it has `share`.
    pub fn plastic(&self, design: f64, share: f64) -> Result<PlasticMoment, Text> {
        let designed_area = self.near_area(self.slab_area * design);
        if designed_area <= 0.0 {
            return Err(t!("analysis.axis_in_slab"));
        }

        let slab_force = self.slab_area * design * share;
        let (near_area, levers) = match &self.girder {
            // The levers hold only for the design's neutral axis, so it stays, and the far steel is eased by what
            // the slab has lost. That is in equilibrium, and so a lower bound.
            SteelGirder::Levers { levers, .. } => (designed_area, *levers),
            SteelGirder::Plates { section, bars_above } => {
                let area = self.near_area(slab_force);
                (area, self.levers(section, *bars_above, area))
            }
        };
        let moment =
            slab_force * levers.slab + near_area * self.steel_strength * levers.steel + self.bar_force * levers.bars;
        Ok(PlasticMoment { slab_force, near_area, levers, moment })
    }

    /// The area of steel that must work with the slab and its bars, to balance the rest.
    fn near_area(&self, slab_force: f64) -> f64 {
        (self.steel_force() - slab_force - self.bar_force) / (2.0 * self.steel_strength)
    }

    /// The levers when `near_area` of the girder is above the neutral axis.
    fn levers(&self, section: &CrossSection, bars_above: f64, near_area: f64) -> Levers {
        let axis = bisect(0.0, section.height(), |depth| area_between(section, 0.0, depth).force < near_area);
        let near = area_between(section, 0.0, axis).depth();
        let far = area_between(section, axis, f64::MAX).depth();
        Levers { slab: far + self.slab_depth / 2.0, steel: far - near, bars: far + bars_above }
    }
}

/// The resultant of a unit stress: its force is the area, and its depth the centroid's.
fn area_between(section: &CrossSection, from: f64, to: f64) -> Resultant {
    section.under(from, to, |_| 1.0)
}
