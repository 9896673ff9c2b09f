//! What a journal entry says of itself.

use crate::{error::Result, model::Moment};

/// Who writes, through which command, and why.
#[derive(Clone, Debug)]
pub struct Intent {
    /// The command, as the journal names it.
    pub action: &'static str,
    pub user: String,
    pub reason: Option<String>,
    /// True if everything is to be tried and nothing kept.
    pub dry_run: bool,
    /// The time to record in place of the clock's. Only the made-up project of the demo has one.
    pub at: Option<Moment>,
    /// The id that its sender gave it, if it may be sent more than once.
    pub submission: Option<String>,
}

impl Intent {
    pub fn new(action: &'static str, user: &str) -> Intent {
        Intent { action, user: user.to_owned(), reason: None, dry_run: false, at: None, submission: None }
    }

    /// Gives it a reason, or none. A blank one is refused.
    pub fn because(self, reason: Option<&str>) -> Result<Intent> {
        match reason.map(str::trim) {
            Some("") => Err(t!("input.blank_reason").into()),
            reason => Ok(Intent { reason: reason.map(str::to_owned), ..self }),
        }
    }
}
