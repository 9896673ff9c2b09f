//! What people decide about a lot, as against what they measure.

use super::{
    id::{RecordId, RuleId},
    ledger::Row,
    text::{Lang, Text},
    time::Moment,
    vocabulary::{Evidence, Remedy, Status, Supersession},
};

/// The journal entry that something was written in.
#[derive(Clone, Debug)]
pub struct Made {
    pub entry: i64,
    pub at: Moment,
    pub by: String,
    pub reason: Option<String>,
}

/// A file kept with a lot or a delivery. The store finds its bytes by `sha256`.
#[derive(Clone, Debug)]
pub struct Attachment {
    pub record: RecordId,
    pub subject: String,
    pub name: String,
    pub sha256: String,
    pub note: Option<String>,
    pub filing: Filing,
    pub made: Made,
}

/// What an attachment is, and what it is tied to besides its subject. Each is none unless it was stated.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Filing {
    pub kind: Option<Evidence>,
    pub stage: Option<String>,
    /// The record of a measurement or a specimen.
    pub reading: Option<RecordId>,
}

impl Attachment {
    /// Its name, with its kind if it has one.
    pub fn title(&self) -> Text {
        self.filing.kind.map_or_else(|| Text::same(&self.name), |kind| t!("finding.labelled", id = self.name, kind))
    }

    pub fn is_photo_of(&self, stage: &str) -> bool {
        self.filing.kind == Some(Evidence::HiddenWork) && self.filing.stage.as_deref() == Some(stage)
    }
}

/// One decision on how a non-conformance is to be resolved.
#[derive(Clone, Debug)]
pub struct Resolution {
    pub record: RecordId,
    pub remedy: Remedy,
    /// The check's status when it was made.
    pub status: Status,
    /// How many points a rework took out, or were missing at a concession.
    pub points: u64,
    /// How many of the supervisor's points a rework took out besides.
    pub spot_points: u64,
    /// The attachment that approves it, if there is one.
    pub approval: Option<RecordId>,
    /// What a concession covers.
    pub records: Vec<RecordId>,
    pub made: Made,
}

/// A failed check or an abnormal event, from its opening to its closing.
#[derive(Clone, Debug)]
pub struct Nonconformance {
    pub record: RecordId,
    pub number: i64,
    pub subject: String,
    /// The check; none for an abnormal event.
    pub item: Option<RuleId>,
    /// When it happened.
    pub at: Moment,
    pub description: String,
    pub opened: Made,
    /// In order. The last stands, and what an earlier rework took out stays out.
    pub resolutions: Vec<Resolution>,
    /// None while it is open.
    pub closed: Option<Made>,
}

impl Nonconformance {
    /// What people call it: `NCR-3`.
    pub fn id(&self) -> String {
        format!("NCR-{}", self.number)
    }

    /// Whether it was opened on this check.
    pub fn is_on(&self, rule: &RuleId) -> bool {
        self.item.as_ref() == Some(rule)
    }

    /// The remedy that stands. None until one is decided.
    pub fn remedy(&self) -> Option<Remedy> {
        self.resolutions.last().map(|resolution| resolution.remedy)
    }

    /// One line: its id, its subject and its state.
    pub fn summary(&self) -> Text {
        t!("cli.ncr_is", ncr = self.id(), subject = self.subject, state = self.state())
    }

    /// Its remedy, and whether it is open, resolved or closed.
    pub fn state(&self) -> Text {
        let state = match (&self.closed, self.remedy()) {
            (Some(_), _) => t!("finding.ncr_closed"),
            (None, Some(_)) => t!("finding.ncr_resolved"),
            (None, None) => t!("finding.ncr_open"),
        };
        Text::list([Text::list(self.remedy()), state])
    }
}

/// A supervisor's leave to go on past a stage's hold point.
#[derive(Clone, Debug)]
pub struct Release {
    pub stage: String,
    /// When the work was let go on, which may be before that was recorded.
    pub at: Moment,
    pub made: Made,
}

/// A supervisor's acceptance of a lot, which closes it to every write.
#[derive(Clone, Debug)]
pub struct Acceptance {
    pub record: RecordId,
    /// The last entry that the acceptor saw.
    pub seen_entry: i64,
    /// The rule packs that it was judged by, with their versions.
    pub packs: String,
    /// The language of the report that was issued.
    pub lang: Lang,
    /// The hash of the report that was issued.
    pub sha256: String,
    /// With `signature`, none if the report was not signed.
    pub public_key: Option<String>,
    pub signature: Option<String>,
    pub made: Made,
}

/// The interim hand-over certificate (中间交工证书) of an accepted lot.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub record: RecordId,
    pub number: i64,
    /// The language that it was issued in.
    pub lang: Lang,
    /// The hash of the PDF that was issued.
    pub sha256: String,
    pub made: Made,
}

impl Certificate {
    /// What people call the one with this number: `IHC-3`.
    pub fn id_of(number: i64) -> String {
        format!("IHC-{number}")
    }
}

/// Every decision in force on one lot or delivery.
#[derive(Clone, Debug, Default)]
pub struct Proceedings {
    pub nonconformances: Vec<Nonconformance>,
    pub releases: Vec<Release>,
    pub acceptance: Option<Acceptance>,
}

impl Proceedings {
    /// None while the stage is held.
    pub fn release(&self, stage: &str) -> Option<&Release> {
        self.releases.iter().find(|release| release.stage == stage)
    }

    /// The non-conformances that are not closed.
    pub fn open(&self) -> impl Iterator<Item = &Nonconformance> {
        self.nonconformances.iter().filter(|one| one.closed.is_none())
    }
}

/// A row that was taken out of force, and what took its place.
#[derive(Clone, Debug)]
pub struct Amendment {
    pub record: RecordId,
    pub old: Row,
    /// The record and the row that took its place. None if nothing did.
    pub new: Option<(RecordId, Row)>,
    pub how: Supersession,
    pub made: Made,
    /// How many records it stands for: one, except that an entry's first curing reading of a sensor stands for all.
    pub count: i64,
}

impl Amendment {
    /// The cells that changed; or, if nothing took its place, what it held.
    pub fn what(&self) -> Text {
        match &self.new {
            Some((_, new)) => self.old.changes(new),
            None => self.old.contents(),
        }
    }
}
