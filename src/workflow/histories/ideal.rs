//! What should become of a deck's stud heights, worked out from the manual alone.

use crate::model::Status;
use std::{collections::BTreeMap, ops::RangeInclusive};

/// The design's 35 mm, ± 3.
const CONFORMING: RangeInclusive<u32> = 32..=38;
/// A greater height is refused as a slip.
const TALLEST: u32 = 500;
/// One point to each 50 m² of 100.
const POINTS_NEEDED: usize = 2;
const PASS_RATE_PCT: usize = 80;

/// One thing that a user does. Heights are in millimetres, and each new reading is at a new place, counted from 0.
#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// Imports the site's growing ledger, with one more row.
    Import {
        height: u32,
    },
    /// Imports it as it is.
    ImportAgain,
    Log {
        height: u32,
    },
    Correct {
        place: usize,
        height: u32,
    },
    Void {
        place: usize,
    },
    Open,
    /// This and `Close` are of the latest non-conformance.
    Rework,
    Close,
    Release,
    Accept,
    Reopen,
}

impl Action {
    pub fn kind(self) -> &'static str {
        match self {
            Action::Import { .. } => "import",
            Action::ImportAgain => "import again",
            Action::Log { .. } => "log",
            Action::Correct { .. } => "correct",
            Action::Void { .. } => "void",
            Action::Open => "open",
            Action::Rework => "rework",
            Action::Close => "close",
            Action::Release => "release",
            Action::Accept => "accept",
            Action::Reopen => "reopen",
        }
    }
}

/// What an action does to the journal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// It succeeds, as one entry.
    Written,
    /// It succeeds, with no entry.
    Unchanged,
    Refused,
}

/// How far the latest non-conformance has come.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum NcrPhase {
    /// There has been none, or it is closed.
    #[default]
    Settled,
    Opened,
    Reworked,
}

struct StudHeight {
    height: u32,
    in_force: bool,
    /// How many reworks there had been when it was first taken.
    reworks_before: usize,
}

#[derive(Default)]
pub struct IdealLot {
    /// By place.
    readings: Vec<StudHeight>,
    /// How many points each rework took out.
    reworks: Vec<usize>,
    pub ncr: NcrPhase,
    pub is_released: bool,
    pub is_accepted: bool,
}

impl IdealLot {
    /// How many places have had a reading, which is also the next new place.
    pub fn places(&self) -> usize {
        self.readings.len()
    }

    fn in_force(&self) -> impl Iterator<Item = &StudHeight> {
        self.readings.iter().filter(|reading| reading.in_force)
    }

    /// By place.
    pub fn heights_in_force(&self) -> BTreeMap<usize, u32> {
        let in_force = self.readings.iter().enumerate().filter(|(_, reading)| reading.in_force);
        in_force.map(|(place, reading)| (place, reading.height)).collect()
    }

    /// It fails if it could not reach the pass rate even with every missing point good.
    pub fn status(&self) -> Status {
        let taken = self.in_force().count();
        let bad = self.in_force().filter(|reading| !CONFORMING.contains(&reading.height)).count();
        let in_the_end = taken.max(POINTS_NEEDED);
        if (in_the_end - bad) * 100 < in_the_end * PASS_RATE_PCT {
            Status::Fail
        } else if taken < POINTS_NEEDED || self.owes_fresh_points() {
            Status::Incomplete
        } else {
            Status::Pass
        }
    }

    /// A rework is owed as many new readings as it took out, or as the later ones did together.
    fn owes_fresh_points(&self) -> bool {
        self.reworks.iter().enumerate().any(|(nth, taken_out)| {
            let taken_out_later: usize = self.reworks[nth + 1..].iter().sum();
            let fresh = self.in_force().filter(|reading| reading.reworks_before > nth).count();
            fresh < taken_out_later.max(*taken_out)
        })
    }

    fn allows(&self, action: Action) -> bool {
        let passes = self.status() == Status::Pass;
        let is_settled = self.ncr == NcrPhase::Settled;
        let height_at = |place| self.heights_in_force().get(&place).copied();
        match action {
            Action::ImportAgain => true,
            Action::Release => passes && is_settled,
            Action::Reopen => self.is_accepted,
            _ if self.is_accepted => false,
            Action::Import { height } | Action::Log { height } => height <= TALLEST,
            Action::Correct { place, height } => height <= TALLEST && height_at(place).is_some_and(|old| old != height),
            Action::Void { place } => height_at(place).is_some(),
            Action::Open => !passes && is_settled,
            Action::Rework => !is_settled,
            Action::Close => passes && self.ncr == NcrPhase::Reworked,
            Action::Accept => passes && is_settled && self.is_released,
        }
    }

    pub fn apply(&mut self, action: Action) -> Effect {
        if !self.allows(action) {
            return Effect::Refused;
        }
        match action {
            Action::ImportAgain => return Effect::Unchanged,
            Action::Release if self.is_released => return Effect::Unchanged,
            Action::Import { height } | Action::Log { height } => {
                self.readings.push(StudHeight { height, in_force: true, reworks_before: self.reworks.len() });
            }
            Action::Correct { place, height } => self.readings[place].height = height,
            Action::Void { place } => self.readings[place].in_force = false,
            Action::Open => self.ncr = NcrPhase::Opened,
            Action::Rework => self.rework(),
            Action::Close => self.ncr = NcrPhase::Settled,
            Action::Release => self.is_released = true,
            Action::Accept => self.is_accepted = true,
            Action::Reopen => self.is_accepted = false,
        }
        Effect::Written
    }

    fn rework(&mut self) {
        let mut taken_out = 0;
        for reading in &mut self.readings {
            if reading.in_force && !CONFORMING.contains(&reading.height) {
                reading.in_force = false;
                taken_out += 1;
            }
        }
        self.reworks.push(taken_out);
        self.ncr = NcrPhase::Reworked;
    }
}
