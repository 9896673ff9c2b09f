//! The prism of a four-point test, as an elastic beam.

#[derive(Clone, Copy)]
pub struct FourPointPrism {
    pub width: f64,
    pub depth: f64,
    pub span: f64,
    /// The coefficient of the size effect (A.1).
    pub kappa: f64,
    /// Whether to take the elastic shear deflection out. The standard leaves it in.
    pub remove_shear: bool,
}

impl FourPointPrism {
    /// The moment in the middle third.
    pub(super) fn moment(self, load: f64) -> f64 {
        load * self.span / 6.0
    }

    pub(super) fn inertia(self) -> f64 {
        self.width * self.depth.powi(3) / 12.0
    }

    /// Elastic deflection for a unit of curvature (B.8).
    pub(super) fn bending(self) -> f64 {
        23.0 * self.span.powi(2) / 216.0
    }

    /// Shear deflection times the modulus, for a unit of moment: 1.2/(G·A), with G = 0.4·E (4.1.6).
    pub(super) fn shearing(self) -> f64 {
        if self.remove_shear { 3.0 / (self.width * self.depth) } else { 0.0 }
    }
}
