//! The elastic, then level, law of B.4.3.

use super::prism::FourPointPrism;
use crate::analysis::numeric::basic::{Xy, bisect, to_tenth};

pub struct SimplifiedLaw {
    /// At the peak load.
    pub curvature: f64,
    /// α: the share of the depth that has cracked by then.
    pub cracked_share: f64,
    /// f_tf, to 0.1 MPa.
    pub strength: f64,
    pub strain_limit: f64,
}

impl SimplifiedLaw {
    /// The law that carries the peak's moment at the peak's deflection.
    pub(super) fn through((deflection, moment): Xy, prism: FourPointPrism, modulus: f64) -> SimplifiedLaw {
        let curvature = deflection / prism.bending();
        let secant = moment / (modulus * prism.inertia() * curvature);
        let cracked_share = bisect(0.0, 1.0, |alpha| (1.0 - alpha).powi(2) * (1.0 + 2.0 * alpha) > secant);
        let strength = (1.0 - cracked_share).powi(2) * prism.depth * curvature * modulus / 2.0;
        let strain_limit = curvature * cracked_share * prism.depth + strength / modulus;
        SimplifiedLaw { curvature, cracked_share, strength: to_tenth(strength), strain_limit }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With α = 0.75, χ = 4·10⁻⁵ and E = 48,000, f = 0.0625 × 100 × 1.92 ÷ 2 = 6. The moment about the middle of
    /// the depth is f·b·e × (50 − 25/3) = 2.5·10⁶, and the strain is 0.003 + 6 ÷ 48,000.
    #[test]
    fn the_simplified_law_is_in_equilibrium() {
        let prism = FourPointPrism { width: 100.0, depth: 100.0, span: 300.0, kappa: 0.08, remove_shear: false };
        let law = SimplifiedLaw::through((4e-5 * 23.0 * 90_000.0 / 216.0, 2.5e6), prism, 48_000.0);
        assert_eq!(law.strength, 6.0);
        assert!((law.cracked_share - 0.75).abs() < 1e-9 && (law.strain_limit - 0.003_125).abs() < 1e-9);
    }
}
