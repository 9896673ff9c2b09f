//! What must come of a fault.

use crate::{
    model::Status,
    workflow::simulator::{
        judged::Judged,
        outcome::{Outcome, ensure},
        trial::Trial,
    },
};

/// Each names the lot or the delivery that has the fault.
pub enum Expected {
    /// It must not pass, nor may any lot that rests on it.
    Held(String),
    /// As `Held`, and the verdict on them is a failure.
    Fails(String),
    /// It may pass, with a warning. An honest lot has none.
    Warned(String),
    /// It may pass, with an audit lead other than those that honest work has too.
    Led(String),
    /// It may pass, but this user may not accept it.
    Refused { lot: String, user: &'static str },
}

/// Late entry, releases given afterwards and chance all give these.
const EVERYDAY_LEADS: [&str; 4] = ["entered-late", "hold-point", "repeated-series", "repeated-curve"];

impl Expected {
    pub fn subject(&self) -> &str {
        let (Expected::Held(id)
        | Expected::Fails(id)
        | Expected::Warned(id)
        | Expected::Led(id)
        | Expected::Refused { lot: id, .. }) = self;
        id
    }

    pub fn is_met(&self, trial: &Trial, judged: &Judged) -> Outcome {
        let subject = self.subject();
        let assessment = judged.of(subject);
        match self {
            Expected::Held(_) => trial.is_held(judged, subject),
            Expected::Fails(_) => {
                trial.is_held(judged, subject)?;
                ensure(assessment.verdict == Status::Fail, || format!("{subject} is only incomplete"))
            }
            Expected::Warned(_) => ensure(!assessment.concerns().is_empty(), || format!("{subject} passes in silence")),
            Expected::Led(_) => {
                let leads = trial.office.leads()?;
                let is_led =
                    leads.iter().any(|lead| lead.subject == subject && !EVERYDAY_LEADS.contains(&lead.kind.id()));
                ensure(is_led || assessment.verdict != Status::Pass, || format!("{subject} passes with no lead"))
            }
            Expected::Refused { user, .. } => {
                let objections = trial.office.objections(assessment, user)?;
                ensure(!objections.is_empty(), || format!("{user} could accept {subject}"))
            }
        }
    }
}
