//! Draws the steps of a history. Chance alone would seldom bring a lot to acceptance, so some steps are the ones that
//! a sensible site would take next.

use super::ideal::{Action, IdealLot, NcrPhase};
use crate::model::Status;

/// Both sides of each limit, good heights, and one that cannot be right.
const HEIGHTS: [u32; 8] = [31, 32, 34, 35, 36, 38, 39, 900];

/// A linear congruential generator (Knuth's), so that a seed gives the same history for ever.
pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(seed)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    pub fn next_action(&mut self, lot: &IdealLot) -> Action {
        let is_sensible = self.below(5) < 2;
        if is_sensible && !lot.is_accepted {
            return toward_acceptance(lot);
        }
        let height = HEIGHTS[self.below(HEIGHTS.len())];
        let place = self.below(lot.places().max(1));
        let actions = [
            Action::Import { height },
            Action::ImportAgain,
            Action::Log { height },
            Action::Log { height },
            Action::Correct { place, height },
            Action::Void { place },
            Action::Open,
            Action::Rework,
            Action::Close,
            Action::Release,
            Action::Accept,
            Action::Reopen,
        ];
        actions[self.below(actions.len())]
    }
}

fn toward_acceptance(lot: &IdealLot) -> Action {
    match (lot.status(), lot.ncr) {
        (Status::Fail, NcrPhase::Settled) => Action::Open,
        (Status::Fail, _) | (_, NcrPhase::Opened) => Action::Rework,
        // A ledger that is imported again still holds the rows that were voided or reworked.
        (Status::Incomplete, _) => Action::Import { height: 35 },
        (_, NcrPhase::Reworked) => Action::Close,
        _ if lot.is_released => Action::Accept,
        _ => Action::Release,
    }
}
