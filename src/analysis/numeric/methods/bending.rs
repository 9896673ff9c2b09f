//! The bending capacity of a girder (T/GDHS 003-2021 6.1.2.1, 6.1.2.3 and 6.1.2.4). The concrete takes no tension.

use crate::analysis::numeric::{
    basic::bisect,
    section::{CrossSection, Resultant, Steel},
};

/// φ_b at a joint between segments.
const JOINT_FACTOR: f64 = 0.95;
/// The design strength of HRB400 bars.
const HRB400: f64 = 330.0;

/// Depths are from the compression face. Some steel must be in tension.
pub struct Girder {
    pub section: CrossSection,
    pub bars: Vec<Steel>,
    pub tendons: Vec<Steel>,
    /// The tendons outside the concrete.
    pub external: Vec<Steel>,
    pub top_bars: Vec<Steel>,
    /// Their stress is f′_pd − σ′_p0, which is negative while they still pull.
    pub top_tendons: Vec<Steel>,
    /// Whether the section is a joint between segments.
    pub at_joint: bool,
}

/// Which of the standard's equations gives the moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BendingCase {
    /// Equations 3 and 10.
    Usual,
    /// The compression steel is too near the neutral axis to reach its strength: equations 7 and 9.
    Shallow,
    /// Equation 5 is not met, and the concrete would crush first.
    OverReinforced,
}

pub struct Bending {
    /// The force of all the tension steel.
    pub tension: f64,
    /// The force of all the steel in the compression zone.
    pub top_steel: f64,
    pub effective_depth: f64,
    /// The depth of the stress block that would balance the steel.
    pub block: f64,
    /// The deepest block that counts.
    pub block_limit: f64,
    pub joint_factor: f64,
    pub case: BendingCase,
    pub moment: f64,
}

impl Girder {
    /// `grade` is the design's cube strength, and `strength` is f_cd.
    pub fn bending(&self, grade: f64, strength: f64) -> Bending {
        let internal = Resultant::of(&self.bars).and(Resultant::of(&self.tendons));
        let external = Resultant::of(&self.external);
        let tension = internal.and(external);
        let top = Resultant::of(&self.top_bars).and(Resultant::of(&self.top_tendons));
        let effective_depth = if internal.force > 0.0 { internal.depth() } else { external.depth() };

        let concrete_to = |depth| self.section.under(0.0, depth, |_| strength);
        let block = bisect(0.0, self.section.height(), |depth| concrete_to(depth).force + top.force < tension.force);
        let block_limit = self.balanced(grade) * effective_depth;
        let concrete = concrete_to(block.min(block_limit));

        // About the resultant of all the tension steel, so that the external tendons need no term of their own.
        let usual = concrete.and(top).about(tension.depth());
        let shallow = self.shallow_moment(concrete, tension);
        let moment = shallow.map_or(usual, |shallow| usual.min(shallow));
        let case = if block > block_limit {
            BendingCase::OverReinforced
        } else if shallow.is_some() {
            BendingCase::Shallow
        } else {
            BendingCase::Usual
        };

        let joint_factor = if self.at_joint { JOINT_FACTOR } else { 1.0 };
        Bending {
            tension: tension.force,
            top_steel: top.force,
            effective_depth,
            block,
            block_limit,
            joint_factor,
            case,
            moment: joint_factor * moment.max(0.0),
        }
    }

    /// The moment by equations 7 and 9. None where the compression steel reaches its strength, or there is none.
    fn shallow_moment(&self, concrete: Resultant, tension: Resultant) -> Option<f64> {
        let bars = Resultant::of(&self.top_bars);
        let tendons = Resultant::of(&self.top_tendons);
        let pressed = if tendons.force > 0.0 { bars.and(tendons) } else { bars };
        // In a rectangle this is x < 2a′. In a tee, that test alone would let weaker concrete carry more.
        let is_shallow = pressed.force > 0.0 && concrete.depth() < pressed.depth();
        if !is_shallow {
            return None;
        }

        let pivot = if bars.force > 0.0 { bars.depth() } else { pressed.depth() };
        let pulling = if tendons.force < 0.0 { tendons.about(pivot) } else { 0.0 };
        Some(pulling - tension.about(pivot))
    }

    /// ξ_b of table 6, for the steel that gives the least.
    fn balanced(&self, grade: f64) -> f64 {
        let is_prestressed = !self.tendons.is_empty() || !self.external.is_empty();
        let [to_uc150, to_uc190, above] = if is_prestressed {
            [0.35, 0.32, 0.30]
        } else if self.bars.iter().any(|bar| bar.stress > HRB400) {
            [0.45, 0.42, 0.40]
        } else {
            [0.48, 0.45, 0.42]
        };
        match grade {
            ..=150.0 => to_uc150,
            ..=190.0 => to_uc190,
            _ => above,
        }
    }
}
