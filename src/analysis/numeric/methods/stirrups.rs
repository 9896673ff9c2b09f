//! The shear capacity of a beam with stirrups, after Xu Haibin and Deng Zongcai (2015). Research, not a code.

use crate::{
    analysis::numeric::{
        basic::{balances, bisect},
        section::{BAR_MODULUS, CrossSection, Plate},
    },
    model::Text,
};

/// The strain at the concrete's peak stress.
const PEAK_STRAIN: f64 = 0.003;
const STRAND_MODULUS: f64 = 195e3;
/// The method is for a cracked section; prestress can keep the strain of equation 18 below zero.
pub const LEAST_STRAIN: f64 = 1e-6;
/// A balance that strains the bars more than this is no solution.
const MOST_STRAIN: f64 = 0.02;
/// α_1 of a beam with a compression flange.
const FLANGE_FACTOR: f64 = 1.1;

pub struct Beam {
    /// The web's.
    pub width: f64,
    pub effective_depth: f64,
    pub flange: Option<Plate>,
    /// λ: the shear span over the effective depth.
    pub span_ratio: f64,
    pub bar_area: f64,
    pub tendon_area: f64,
    /// After losses.
    pub tendon_stress: f64,
    /// ρ_v, as a fraction.
    pub stirrup_ratio: f64,
    pub stirrup_strength: f64,
}

pub struct Fibres {
    /// Length over diameter.
    pub aspect: f64,
    /// As a fraction.
    pub volume: f64,
    pub hooked: bool,
}

impl Fibres {
    /// f_tp across a crack (equations 43 to 45).
    pub fn stress(&self, compressive: f64) -> f64 {
        let anchorage = if self.hooked { 1.0 } else { 0.6 };
        let bond = anchorage * compressive.sqrt();
        0.8 * (0.5 - 0.645 / self.aspect.powf(0.45)) * self.aspect * self.volume * bond
    }
}

pub struct BeamShear {
    /// ε_sx, of the tension steel.
    pub strain: f64,
    /// x_n.
    pub axis: f64,
    /// x_0: how far above the axis the concrete is elastic.
    pub elastic_depth: f64,
    pub beta: f64,
    /// The crack's slope.
    pub angle_deg: f64,
    /// V_c.
    pub compression_zone: f64,
    /// V_cs.
    pub tension_zone: f64,
    /// V_p.
    pub prestress: f64,
}

impl BeamShear {
    pub fn capacity(&self) -> f64 {
        self.compression_zone + self.tension_zone + self.prestress
    }

    /// The stress that the bars would have if they did not yield.
    pub fn bar_stress(&self) -> f64 {
        self.strain * BAR_MODULUS
    }
}

impl Beam {
    /// The shear that equals the resistance which it leaves.
    pub fn shear(&self, strength: f64, fibre_stress: f64) -> Result<BeamShear, Text> {
        let at = |shear| self.resistance(shear, strength, fibre_stress);
        let shear = bisect(0.0, strength * self.width * self.effective_depth, |shear| at(shear).capacity() > shear);
        let found = at(shear);
        if balances(found.capacity(), shear) && found.strain <= MOST_STRAIN {
            Ok(found)
        } else {
            Err(t!("analysis.no_shear_solution"))
        }
    }

    /// What the section under the load resists while it carries `shear`: one pass of the paper's steps.
    fn resistance(&self, shear: f64, strength: f64, fibre_stress: f64) -> BeamShear {
        let b = self.width;
        let d = self.effective_depth;

        // Equations 46 and 18.
        let stiffness = BAR_MODULUS * self.bar_area + STRAND_MODULUS * self.tendon_area;
        let tendon_force = self.tendon_area * self.tendon_stress;
        let prestress = 0.05 * tendon_force;
        let strain = ((shear * self.span_ratio / 0.9 + shear - prestress - tendon_force) / stiffness).max(LEAST_STRAIN);

        // Equations 17 and 24.
        let section = CrossSection::tee(b, d, self.flange);
        let elastic = |axis: f64| PEAK_STRAIN * (d - axis) / strain;
        let pulling = |axis: f64| strain * stiffness + fibre_stress * b * (d - axis);
        let axis = bisect(0.0, d, |axis| section.compression(axis, elastic(axis), strength).force < pulling(axis));

        // Equation 36, over the web's part of the compression zone.
        let pressed = CrossSection::tee(b, d, None).compression(axis, elastic(axis), strength).force;
        let flange_factor = if self.flange.is_some() { FLANGE_FACTOR } else { 1.0 };
        let compression_zone = flange_factor * (0.0845 * strength * b * axis + 0.1521 * pressed);

        // Equations 41, 42 and 40.
        let stirrups = self.stirrup_ratio * self.stirrup_strength;
        let beta = (0.66 - 0.038 * stirrups.sqrt()) / (1.0 + 398.0 * strain);
        let angle_deg = (29.0 + 214.0 * self.stirrup_ratio) * (1.0 + 85.0 * strain / (1.0 + 0.72 * stirrups.sqrt()));
        let across = (stirrups + fibre_stress) / angle_deg.min(90.0).to_radians().tan();
        let tension_zone = (beta * strength.sqrt() + across) * b * (d - axis);

        let elastic_depth = elastic(axis);
        BeamShear { strain, axis, elastic_depth, beta, angle_deg, compression_zone, tension_zone, prestress }
    }
}
