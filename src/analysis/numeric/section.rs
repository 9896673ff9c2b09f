//! A cross-section as rectangles, one under another. Depths are from its first face.

/// E_s of reinforcing bars.
pub(super) const BAR_MODULUS: f64 = 200e3;

/// One rectangle of a section.
#[derive(Clone, Copy)]
pub struct Plate {
    pub width: f64,
    pub height: f64,
}

/// Steel that acts at one depth, with the stress that it can reach.
#[derive(Clone, Copy)]
pub struct Steel {
    pub area: f64,
    pub depth: f64,
    pub stress: f64,
}

/// A force, and its moment about the first face.
#[derive(Clone, Copy, Default)]
pub(super) struct Resultant {
    pub force: f64,
    pub moment: f64,
}

impl Resultant {
    /// The resultant of these layers, each at its stress.
    pub fn of(layers: &[Steel]) -> Resultant {
        let mut sum = Resultant::default();
        for steel in layers {
            let force = steel.area * steel.stress;
            sum = sum.and(Resultant { force, moment: force * steel.depth });
        }
        sum
    }

    pub fn and(self, other: Resultant) -> Resultant {
        Resultant { force: self.force + other.force, moment: self.moment + other.moment }
    }

    /// Where the force acts.
    pub fn depth(self) -> f64 {
        self.moment / self.force
    }

    /// The moment about `depth`, which is positive if the force acts above it.
    pub fn about(self, depth: f64) -> f64 {
        self.force * depth - self.moment
    }
}

#[derive(Clone)]
pub struct CrossSection {
    pub plates: Vec<Plate>,
}

impl CrossSection {
    /// A web `height` high overall, with the flange, if any, at its top.
    pub fn tee(web: f64, height: f64, flange: Option<Plate>) -> CrossSection {
        let plates = match flange {
            Some(flange) => vec![flange, Plate { width: web, height: height - flange.height }],
            None => vec![Plate { width: web, height }],
        };
        CrossSection { plates }
    }

    pub fn height(&self) -> f64 {
        self.plates.iter().map(|plate| plate.height).sum()
    }

    /// The resultant, between two depths, of a stress that is linear in the depth.
    pub(super) fn under(&self, from: f64, to: f64, stress: impl Fn(f64) -> f64) -> Resultant {
        let mut sum = Resultant::default();
        let mut top = 0.0_f64;
        for plate in &self.plates {
            let a = top.max(from);
            let b = (top + plate.height).min(to);
            if b > a {
                let area = plate.width * (b - a);
                let upper = stress(a);
                let lower = stress(b);
                let moment = area * (upper * (2.0 * a + b) + lower * (a + 2.0 * b)) / 6.0;
                sum = sum.and(Resultant { force: area * (upper + lower) / 2.0, moment });
            }
            top += plate.height;
        }
        sum
    }

    /// The resultant of concrete that is elastic for `elastic` above the neutral axis, and at `strength` beyond.
    pub(super) fn compression(&self, axis: f64, elastic: f64, strength: f64) -> Resultant {
        let level = self.under(0.0, axis - elastic, |_| strength);
        let sloping = self.under(axis - elastic, axis, |depth| strength * (axis - depth) / elastic);
        level.and(sloping)
    }
}
