//! One thing for an auditor to look into.

use crate::model::{RecordId, Text, vocabulary};

/// The evidence names at most so many records.
const RECORDS_NAMED: usize = 12;

/// What sort of lead it is.
#[derive(Clone, Copy)]
pub enum LeadKind {
    FailUndone,
    NeedLowered,
    EnteredLate,
    DatedAhead,
    ClockBehind,
    TestedBeforeCast,
    Calibration,
    HoldPoint,
    AcceptedNoLongerPasses,
    RepeatedSeries,
    RepeatedCurve,
    PartiesDiffer,
    QuotaLowered,
}

impl LeadKind {
    /// As JSON and the vocabulary's group `lead` spell it.
    pub fn id(self) -> &'static str {
        match self {
            LeadKind::FailUndone => "fail-undone",
            LeadKind::NeedLowered => "need-lowered",
            LeadKind::EnteredLate => "entered-late",
            LeadKind::DatedAhead => "dated-ahead",
            LeadKind::ClockBehind => "clock-behind",
            LeadKind::TestedBeforeCast => "tested-before-cast",
            LeadKind::Calibration => "calibration",
            LeadKind::HoldPoint => "hold-point",
            LeadKind::AcceptedNoLongerPasses => "accepted-no-longer-passes",
            LeadKind::RepeatedSeries => "repeated-series",
            LeadKind::RepeatedCurve => "repeated-curve",
            LeadKind::PartiesDiffer => "parties-differ",
            LeadKind::QuotaLowered => "quota-lowered",
        }
    }
}

/// Some records that deserve a second look, and why.
pub struct Lead {
    pub kind: LeadKind,
    /// The lot or the delivery.
    pub subject: String,
    /// The journal entry to look at. None unless the lead is about one.
    pub entry: Option<i64>,
    pub records: Vec<RecordId>,
    pub message: Text,
}

impl Lead {
    pub(super) fn new(kind: LeadKind, subject: &str, records: Vec<RecordId>, message: Text) -> Lead {
        Lead { kind, subject: subject.to_owned(), entry: None, records, message }
    }

    pub(super) fn in_entry(self, entry: i64) -> Lead {
        Lead { entry: Some(entry), ..self }
    }

    /// Its subject, its kind and its evidence, as a table shows them.
    pub fn row(&self) -> [Text; 3] {
        [Text::same(&self.subject), vocabulary::name("lead", self.kind.id()), self.evidence()]
    }

    /// Its message, and the first of its records.
    pub fn evidence(&self) -> Text {
        if self.records.is_empty() {
            return self.message.clone();
        }
        let mut named: Vec<String> = self.records.iter().take(RECORDS_NAMED).map(RecordId::to_string).collect();
        if self.records.len() > RECORDS_NAMED {
            named.push("…".to_owned());
        }
        Text::sentences([&self.message, &t!("finding.lead_records", records = Text::list(named))])
    }
}
