//! What people decide about a lot, as against what they measure.

use super::{Lang, Moment, RecordId, Remedy, RuleId, Status, Supersession, Text, ledger::Row};

/// The journal entry that something was written in.
#[derive(Clone, Debug)]
pub struct Made {
    pub entry: i64,
    pub at: Moment,
    pub by: String,
    pub reason: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Attachment {
    pub record: RecordId,
    pub subject: String,
    pub name: String,
    pub sha256: String,
    pub note: Option<String>,
    pub made: Made,
}

#[derive(Clone, Debug)]
pub struct Resolution {
    pub record: RecordId,
    pub remedy: Remedy,
    /// The check's status when it was made.
    pub status: Status,
    /// How many points a rework took out, or were missing at a concession.
    pub points: u64,
    pub approval: Option<RecordId>,
    /// What a concession covers.
    pub records: Vec<RecordId>,
    pub made: Made,
}

#[derive(Clone, Debug)]
pub struct Nonconformance {
    pub record: RecordId,
    pub number: i64,
    pub subject: String,
    /// The check; none for an abnormal event.
    pub item: Option<RuleId>,
    pub at: Moment,
    pub description: String,
    pub opened: Made,
    /// In order. The last stands, and what an earlier rework took out stays out.
    pub resolutions: Vec<Resolution>,
    pub closed: Option<Made>,
}

impl Nonconformance {
    pub fn id(&self) -> String {
        format!("NCR-{}", self.number)
    }

    /// Whether it was opened on this check.
    pub fn is_on(&self, rule: &RuleId) -> bool {
        self.item.as_ref() == Some(rule)
    }

    pub fn remedy(&self) -> Option<Remedy> {
        self.resolutions.last().map(|resolution| resolution.remedy)
    }

    pub fn summary(&self) -> Text {
        t!("cli.ncr_is", ncr = self.id(), subject = self.subject, state = self.state())
    }

    pub fn state(&self) -> Text {
        let state = match (&self.closed, self.remedy()) {
            (Some(_), _) => t!("finding.ncr_closed"),
            (None, Some(_)) => t!("finding.ncr_resolved"),
            (None, None) => t!("finding.ncr_open"),
        };
        Text::list([Text::list(self.remedy()), state])
    }
}

#[derive(Clone, Debug)]
pub struct Release {
    pub stage: String,
    pub at: Moment,
    pub made: Made,
}

#[derive(Clone, Debug)]
pub struct Acceptance {
    pub record: RecordId,
    /// The last entry that the acceptor saw.
    pub seen_entry: i64,
    pub packs: String,
    pub lang: Lang,
    /// Of the report that was issued.
    pub sha256: String,
    pub public_key: Option<String>,
    pub signature: Option<String>,
    pub made: Made,
}

#[derive(Clone, Debug, Default)]
pub struct Proceedings {
    pub nonconformances: Vec<Nonconformance>,
    pub releases: Vec<Release>,
    pub acceptance: Option<Acceptance>,
}

impl Proceedings {
    pub fn release(&self, stage: &str) -> Option<&Release> {
        self.releases.iter().find(|release| release.stage == stage)
    }

    pub fn open(&self) -> impl Iterator<Item = &Nonconformance> {
        self.nonconformances.iter().filter(|one| one.closed.is_none())
    }
}

/// A row that was taken out of force, and what took its place.
#[derive(Clone, Debug)]
pub struct Amendment {
    pub record: RecordId,
    pub old: Row,
    pub new: Option<(RecordId, Row)>,
    pub how: Supersession,
    pub made: Made,
}

impl Amendment {
    pub fn what(&self) -> Text {
        self.new.as_ref().map_or_else(|| self.old.contents(), |(_, new)| self.old.changes(new))
    }
}
