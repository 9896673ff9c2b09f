//! The ultimate moment after Li Lifeng and others' test of a prestressed bent cap. Research, not a code.

use crate::{
    analysis::numeric::{
        basic::bisect,
        section::{BAR_MODULUS, CrossSection, Resultant, Steel},
    },
    model::Text,
};

/// The share k of the tensile strength that the paper advises over the tension zone.
pub const TENSION_FACTOR: f64 = 0.6;

/// Depths are from the compression face.
pub struct BentCap {
    pub section: CrossSection,
    /// Bonded, with their yield stress.
    pub bars: Vec<Steel>,
    /// With their stress at failure, which plane sections do not give for an unbonded tendon.
    pub tendons: Vec<Steel>,
    /// None where the concrete stays elastic until it crushes.
    pub crushing_strain: Option<f64>,
}

/// The section at failure: its four forces, and their moment.
pub struct UltimateMoment {
    /// The strain of the compression face.
    pub edge_strain: f64,
    pub axis: f64,
    pub compression: f64,
    /// The concrete's force in tension.
    pub tension: f64,
    pub bars: f64,
    pub tendons: f64,
    /// Whether the deepest bars have yielded.
    pub ductile: bool,
    pub moment: f64,
}

impl BentCap {
    /// The paper's equations 2 and 3, with `tensile` as k·f_t over the whole tension zone.
    pub fn ultimate(&self, compressive: f64, tensile: f64, modulus: f64) -> Result<UltimateMoment, Text> {
        let height = self.section.height();
        let yield_strain = compressive / modulus;
        let edge_strain = self.crushing_strain.unwrap_or(0.0).max(yield_strain);

        let compression = |axis: f64| self.section.compression(axis, axis * yield_strain / edge_strain, compressive);
        let tension = |axis: f64| self.section.under(axis, height, |_| tensile);
        let bars = |axis: f64| self.bars_at(axis, edge_strain);
        let tendons = Resultant::of(&self.tendons);
        let pulling = |axis: f64| tension(axis).and(bars(axis)).and(tendons);

        let axis = bisect(0.0, height, |axis| compression(axis).force < pulling(axis).force);
        if self.tendons.iter().any(|tendon| tendon.depth <= axis) {
            return Err(t!("analysis.tendon_compressed", axis = format!("{axis:.0}")));
        }

        let deepest = self.bars.iter().max_by(|a, b| a.depth.total_cmp(&b.depth));
        Ok(UltimateMoment {
            edge_strain,
            axis,
            compression: compression(axis).force,
            tension: tension(axis).force,
            bars: bars(axis).force,
            tendons: tendons.force,
            ductile: deepest.is_none_or(|bar| elastic_stress(bar, axis, edge_strain) >= bar.stress),
            moment: pulling(axis).moment - compression(axis).moment,
        })
    }

    /// The bars' resultant by plane sections, positive in tension.
    fn bars_at(&self, axis: f64, edge_strain: f64) -> Resultant {
        let mut bars = self.bars.clone();
        for bar in &mut bars {
            bar.stress = elastic_stress(bar, axis, edge_strain).clamp(-bar.stress, bar.stress);
        }
        Resultant::of(&bars)
    }
}

/// The stress that a bar would have if it did not yield.
fn elastic_stress(bar: &Steel, axis: f64, edge_strain: f64) -> f64 {
    BAR_MODULUS * edge_strain * (bar.depth - axis) / axis
}
