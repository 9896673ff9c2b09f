//! From loads and openings to the area under the law of stress against crack width (A.4.2).

use super::prism::NotchedPrism;
use crate::analysis::numeric::basic::{Xy, balances, bisect};

/// The crack at one step.
#[derive(Clone, Copy, Default)]
struct Crack {
    /// At the notch's root.
    width: f64,
    /// ∫σ·dw.
    area: f64,
    /// ∫σ·w·dw.
    first_moment: f64,
    /// The moment that the section then carries.
    carried: f64,
}

impl Crack {
    /// The next crack, if one of this width and height can leave no axial force.
    fn grown(self, prism: NotchedPrism, width: f64, height: f64, moment: f64) -> Option<Crack> {
        let elastic = 12.0 * moment / (prism.modulus * prism.width * prism.ligament().powi(3));
        // A.10 gives the curvature above the crack, and A.11 the depth that is in tension there.
        let gradient = prism.modulus * (1.5 * width / (height * height) - 2.0 * elastic);
        let stretched = prism.elastic_limit / gradient;
        let compressed = prism.ligament() - height - stretched;
        if gradient <= 0.0 || compressed < stretched {
            return None;
        }

        let bridging = gradient * (compressed.powi(2) - stretched.powi(2)) / 2.0;
        let area = bridging * width / height;
        let first_moment = self.first_moment + (area - self.area) * (width + self.width) / 2.0;
        let carried = gradient * (compressed.powi(3) + stretched.powi(3)) / 3.0
            + bridging * stretched
            + first_moment * (height / width).powi(2);
        Some(Crack { width, area, first_moment, carried: carried * prism.width })
    }
}

/// ∫σ·dw against the crack width, corrected for the edges, for as long as some crack balances the load. The
/// `openings` are read `offset` below the notch's root.
pub(super) fn areas(openings: &[Xy], prism: NotchedPrism, offset: f64) -> Vec<Xy> {
    let mut areas = vec![(0.0, 0.0)];
    let mut last = Crack::default();
    for &(opening, load) in openings {
        let moment = load * prism.span / 4.0;
        // The crack's faces are straight, so the gauge reads more than the root of the notch opens (A.12).
        let at = |height: f64| last.grown(prism, opening * height / (height + offset), height, moment);
        let height = bisect(0.0, prism.ligament(), |height| at(height).is_some_and(|crack| crack.carried > moment));
        let Some(crack) = at(height).filter(|crack| balances(crack.carried, moment)) else { break };
        if crack.width > last.width {
            areas.push((crack.width, crack.area / prism.edge_factor()));
            last = crack;
        }
    }
    areas
}
