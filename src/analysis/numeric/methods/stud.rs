//! The shear capacity of one stud of a composite deck (GDJTG/T A01-2015 7.2.1).

/// The share of its capacity that 7.1.3 lets a stud carry in service.
pub const SERVICE_SHARE: f64 = 0.75;

#[derive(Clone, Copy)]
pub struct Stud {
    pub diameter: f64,
    pub strength: f64,
    pub modulus: f64,
}

impl Stud {
    /// The area of its shank.
    pub fn area(self) -> f64 {
        std::f64::consts::FRAC_PI_4 * self.diameter.powi(2)
    }

    /// The load at which its shank shears off, in concrete of this cube strength and modulus.
    pub fn capacity(self, cube: f64, modulus: f64) -> f64 {
        1.19 * self.area() * self.strength * (modulus / self.modulus).powf(0.2) * (cube / self.strength).powf(0.1)
    }
}
