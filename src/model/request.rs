//! The contractor's request for the inspection of a stage (报验), and its answer.

use super::{
    id::{LotId, RecordId},
    proceedings::Made,
    text::Text,
    time::Moment,
};

#[derive(Clone, Debug)]
pub struct Request {
    pub record: RecordId,
    pub number: i64,
    pub lot: LotId,
    pub stage: String,
    /// When it was made, which may be before that was recorded.
    pub at: Moment,
    pub made: Made,
    /// None while it waits.
    pub answer: Option<RequestAnswer>,
}

/// The supervisor's release of the stage, or return of the request.
#[derive(Clone, Debug)]
pub struct RequestAnswer {
    /// False for a return, whose reason is in `made`.
    pub is_release: bool,
    pub at: Moment,
    pub made: Made,
}

impl Request {
    /// What people call it: `RFI-3`.
    pub fn id(&self) -> String {
        Request::id_of(self.number)
    }

    pub fn id_of(number: i64) -> String {
        format!("RFI-{number}")
    }

    /// The number in an id, or a number alone.
    pub fn number_in(typed: &str) -> Option<i64> {
        typed.trim().to_uppercase().trim_start_matches("RFI").trim_start_matches('-').parse().ok()
    }

    pub fn is_waiting(&self) -> bool {
        self.answer.is_none()
    }

    /// As JSON spells it.
    pub fn state_id(&self) -> &'static str {
        match &self.answer {
            None => "waiting",
            Some(answer) if answer.is_release => "released",
            Some(_) => "returned",
        }
    }

    /// That it waits; or who answered it, when and how.
    pub fn state(&self) -> Text {
        let Some(RequestAnswer { is_release, at, made }) = &self.answer else { return t!("parties.waiting") };
        let by = &made.by;
        let said = if *is_release { t!("parties.released_by", by, at) } else { t!("parties.returned_by", by, at) };
        Text::sentences([said, Text::list(&made.reason)])
    }
}
