//! The shear capacity of a girder without stirrups (T/GDHS 003-2021 6.1.2.5 and 6.1.2.6).

use crate::analysis::numeric::orientation::USUAL_GLOBAL;

const MATERIAL_FACTOR: f64 = 1.45;
/// The standard takes a cylinder to be this much weaker than a cube.
const CUBE_OVER_CYLINDER: f64 = 15.0;
/// The greatest k_N. Above this, equations 15 and 17 would give weaker concrete the greater capacity.
pub const MOST_AXIAL_FACTOR: f64 = 2.0;

/// What the girder has along its length, which picks the equation for the matrix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reinforcement {
    Prestressed,
    Reinforced,
    Plain,
}

/// What is known of the stress that the fibres carry across a crack.
#[derive(Clone, Copy)]
pub enum Residual {
    /// The mean stress across the crack, as tested: the integral of equation 19 or 21.
    Tested(f64),
    /// σ_f as a share of f_tk, which the commentary allows without tests.
    Share(f64),
}

/// A tendon that slopes across the crack.
pub struct BentTendon {
    /// A_p·f_pd.
    pub force: f64,
    pub slope_deg: f64,
}

pub struct GirderWeb {
    pub reinforcement: Reinforcement,
    pub width: f64,
    pub height: f64,
    /// None to take the most that the standard allows.
    pub effective_depth: Option<f64>,
    /// N_Ed ÷ A_c, positive in compression.
    pub axial_stress: f64,
    /// The crack's slope.
    pub angle_deg: f64,
    pub residual: Residual,
    pub k_global: f64,
    pub bent: Vec<BentTendon>,
}

pub struct WebShear {
    pub effective_depth: f64,
    pub lever: f64,
    /// k_N.
    pub axial_factor: f64,
    /// V_c.
    pub matrix: f64,
    pub fibre_stress: f64,
    /// V_f.
    pub fibres: f64,
    /// V_p.
    pub tendons: f64,
    /// The shear at which the web crushes.
    pub crushing: f64,
}

impl WebShear {
    /// What the matrix, the fibres and the tendons carry together.
    pub fn sum(&self) -> f64 {
        self.matrix + self.fibres + self.tendons
    }

    pub fn capacity(&self) -> f64 {
        self.sum().min(self.crushing)
    }
}

impl GirderWeb {
    /// `tensile` is the design's f_tk, of which the concrete has the share `in_tension`.
    pub fn shear(&self, cube: f64, tensile: f64, in_tension: f64) -> WebShear {
        let cylinder = cube - CUBE_OVER_CYLINDER;
        let slope = self.angle_deg.to_radians().tan();
        let effective_depth = (0.875 * self.height).min(self.effective_depth.unwrap_or(f64::MAX));
        let lever = 0.9 * effective_depth;

        let axial_factor = (1.0 + 3.0 * self.axial_stress.max(0.0) / cylinder).min(MOST_AXIAL_FACTOR);
        let factored_depth = match self.reinforcement {
            Reinforcement::Reinforced => 0.21 * effective_depth,
            Reinforcement::Prestressed => 0.24 * lever,
            Reinforcement::Plain => 0.18 * self.height,
        };

        let residual = match self.residual {
            Residual::Tested(mean) => 0.62 * mean,
            Residual::Share(share) => share * tensile,
        };
        // The standard's figures are read as holding its usual orientation factor; a worse one lowers them.
        let fibre_stress = residual * in_tension * (USUAL_GLOBAL / self.k_global).min(1.0);

        let mut tendons = 0.0;
        for tendon in &self.bent {
            tendons += 0.75 * tendon.force * tendon.slope_deg.to_radians().sin();
        }
        WebShear {
            effective_depth,
            lever,
            axial_factor,
            matrix: factored_depth / MATERIAL_FACTOR * axial_factor * cylinder.sqrt() * self.width,
            fibre_stress,
            fibres: self.width * lever * fibre_stress / slope,
            tendons,
            crushing: 2.3 * 0.85 / MATERIAL_FACTOR * self.width * lever * cylinder.powf(2.0 / 3.0) * slope,
        }
    }
}
