//! The cracking moment after Li Lifeng and others' test of a prestressed bent cap. Research, not a code.

/// The plasticity factor γ_m that the paper advises for the first crack.
pub const FIRST_CRACK: f64 = 1.0;
/// The γ_m that it advises for a crack 0.05 mm wide.
pub const NOMINAL_CRACK: f64 = 2.0;

/// The face of a section at which it will crack.
#[derive(Clone, Copy)]
pub struct TensionFace {
    /// σ_p.
    pub precompression: f64,
    /// f_t.
    pub tensile: f64,
    /// W_0.
    pub section_modulus: f64,
}

pub struct CrackingMoment {
    /// The part that takes up the precompression.
    pub prestress: f64,
    /// The part that the concrete carries in tension.
    pub concrete: f64,
    pub moment: f64,
}

impl TensionFace {
    /// The paper's equation 1, with the plasticity factor `gamma`.
    pub fn cracking(self, gamma: f64) -> CrackingMoment {
        CrackingMoment {
            prestress: self.precompression * self.section_modulus,
            concrete: gamma * self.tensile * self.section_modulus,
            moment: (self.precompression + gamma * self.tensile) * self.section_modulus,
        }
    }
}
