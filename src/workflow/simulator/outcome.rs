//! How a trial ends early.

use crate::error::Error;

pub enum Stop {
    /// The site has no place for the fault or the episode, and nothing has been imported for it.
    DoesNotApply,
    /// An invariant does not hold, in these words.
    Broken(String),
}

pub type Outcome<T = ()> = Result<T, Stop>;

/// A refusal that the story did not expect.
impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Broken(format!("it was refused: {}", error.text().en))
    }
}

pub fn ensure(holds: bool, otherwise: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(Stop::Broken(otherwise())) }
}

/// What a fault needs of a site, if the site has it.
pub fn needed<T>(found: Option<T>) -> Outcome<T> {
    found.ok_or(Stop::DoesNotApply)
}
