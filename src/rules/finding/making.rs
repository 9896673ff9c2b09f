//! How a method builds up its finding. Nothing here ever betters a status.

use super::{
    accounts::SetAside,
    check::{Breach, Finding, Shortage, Spot},
    note::NoteKind,
    point::Point,
    shared::Shared,
    trail::Trail,
};
use crate::{
    model::{Level, Moment, RecordId, Status, Text},
    rules::{evidence::Doubt, pack::Rule},
};
use rust_decimal::Decimal;
use std::sync::Arc;

/// The name of the figure that every check of a general or key item has.
const PASS_RATE: &str = "pass_rate";

impl Finding {
    /// One with nothing required, and nothing against it yet.
    pub(in crate::rules) fn new(rule: &Arc<Rule>, level: Level, limit: Text) -> Finding {
        Finding {
            rule: Arc::clone(rule),
            stage: rule.stage.clone(),
            level,
            limit,
            frequency: Text::default(),
            by_project: false,
            status: Status::Pass,
            status_before_remedy: None,
            spot: None,
            required: Some(0),
            taken: 0,
            missing: 0,
            shortages: Shared::default(),
            figures: Vec::new(),
            pass_rate: None,
            typical: None,
            least_group: None,
            group_mean: None,
            points: Shared::default(),
            records: Vec::new(),
            breaches: Vec::new(),
            working: Shared::default(),
            interpretations: rule.interpretations.clone(),
            left_out: None,
            notes: Shared::default(),
            accounts: Shared::default(),
            trail: Trail::default(),
        }
    }

    /// Makes the status at least this bad.
    pub(in crate::rules) fn worsen(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    /// Makes the status at least this bad, and says why.
    pub(in crate::rules) fn raise(&mut self, status: Status, why: Text) {
        self.worsen(status);
        self.note(why);
    }

    pub(in crate::rules) fn note(&mut self, note: Text) {
        self.notes.add(NoteKind::Plain, note);
    }

    pub(in crate::rules) fn has_notes(&self) -> bool {
        !self.notes.is_empty()
    }

    /// Marks what `work` adds to the notes and the working as being about the one result that has these records.
    pub(in crate::rules) fn concerning(&mut self, records: &[RecordId], work: impl FnOnce(&mut Finding)) {
        let (notes, lines) = (self.notes.len(), self.working.len());
        work(self);
        if let Some(&record) = records.first() {
            self.notes.attribute(notes, record);
            self.trail.working_about.extend((lines..self.working.len()).map(|line| (line, record)));
        }
    }

    /// Begins the message with this.
    pub(in crate::rules) fn lead_with(&mut self, summary: Text) {
        self.notes.lead_with(summary);
    }

    /// Puts a whole sentence in the working, and in the message too.
    pub(in crate::rules) fn work_and_note(&mut self, line: Text) {
        self.notes.add(NoteKind::Working, line.clone());
        self.working.push(line);
    }

    /// Puts a line of arithmetic in the working, and in the message as a sentence.
    pub(in crate::rules) fn work_and_restate(&mut self, line: Text) {
        self.notes.add(NoteKind::WorkingAsSentence, t!("finding.sentence", text = line));
        self.working.push(line);
    }

    /// Adds a point whose status is the check's too. The message names a failing one anyway; any other gets a note.
    pub(in crate::rules) fn raise_by_point(&mut self, point: Point) {
        self.worsen(point.status);
        if point.status != Status::Fail {
            self.note(t!("finding.sentence", text = point.describe()));
        }
        self.points.push(point);
    }

    /// Holds the check back by a doubt. `records` are those of its records that the check rests on.
    pub(in crate::rules) fn take_doubt(&mut self, doubt: &Doubt, records: Vec<RecordId>) {
        self.concerning(&records, |finding| finding.raise(doubt.status, doubt.text.clone()));
        self.trail.doubted.extend(&records);
        self.rely_on(doubt.interpretation);
        if doubt.status >= Status::Incomplete {
            self.records.extend(records);
        }
    }

    /// Makes the check no better than the supervisor's spot checks of it.
    pub(in crate::rules) fn take_spot(&mut self, spot: &Finding) {
        self.spot = Some(Box::new(Spot { finding: Some(spot.clone()), required: 0, contractors_status: self.status }));
        self.worsen(spot.status);
        self.note(t!("parties.spot_says", status = spot.status, said = spot.message()));
        if spot.status > Status::Pass {
            self.records.extend(if spot.is_unmet() { spot.at_fault() } else { spot.records.clone() });
        }
        self.trail.doubted.extend(&spot.trail.doubted);
        self.trail.latest_fault = self.trail.latest_fault.max(spot.trail.latest_fault);
        self.trail.inner_gaps += spot.missing;
    }

    /// Sets how many spot checks the project's quota asks for.
    pub(in crate::rules) fn require_spot(&mut self, required: u64) {
        let contractors_status = self.status;
        self.spot.get_or_insert(Box::new(Spot { finding: None, required, contractors_status })).required = required;
    }

    /// Says why some records count toward nothing here.
    pub(in crate::rules) fn set_aside(&mut self, records: Vec<RecordId>, label: Text, why: Text) {
        self.accounts.set_aside.push(SetAside { records, label, why });
    }

    /// Adds a point that does not count, with the reason.
    pub(in crate::rules) fn add_uncounted(&mut self, point: Point, why: Text) {
        self.set_aside(point.records.clone(), point.label.clone(), why);
        self.points.push(point.counted_if(false));
    }

    /// Sorts its records for look-up, once its method has made all its points.
    pub(in crate::rules) fn close_accounts(&mut self) {
        let of_points = self.points.iter().flat_map(|point| &point.records).copied().collect();
        let counted = self.counted_records().collect();
        self.accounts.close(of_points, counted);
    }

    /// Notes that a fault arose with this record, so that no concession older than it covers the check.
    pub(in crate::rules) fn fault_arose(&mut self, record: RecordId) {
        self.trail.latest_fault = self.trail.latest_fault.max(Some(record));
    }

    /// Gives JSON a figure under this name.
    pub(in crate::rules) fn figure(&mut self, name: &str, value: Decimal) {
        self.figures.push((name.to_owned(), value));
    }

    /// Gives JSON the share of conforming points, unless it has one already.
    pub(in crate::rules) fn pass_rate_figure(&mut self, percent: Decimal) {
        if !self.figures.iter().any(|(name, _)| name == PASS_RATE) {
            self.figure(PASS_RATE, percent);
        }
    }

    pub(in crate::rules) fn rely_on(&mut self, interpretation: &str) {
        if !self.interpretations.iter().any(|id| id == interpretation) {
            self.interpretations.push(interpretation.to_owned());
        }
    }

    /// Sets how many are needed, once `taken` and `shortages` are known, and says what is missing.
    pub(in crate::rules) fn require(&mut self, required: u64) {
        let taken = self.taken;
        let missing = required.saturating_sub(taken).max(self.shortages.iter().map(|short| short.missing).sum());
        self.required = Some(required);
        self.missing = missing;
        if !self.shortages.is_empty() {
            let periods = Text::list(self.shortages.iter().map(Shortage::describe));
            self.worsen(Status::Incomplete);
            self.notes.add(NoteKind::ShortPeriods { missing }, t!("finding.short_in_periods", taken, missing, periods));
        } else if missing > 0 {
            self.worsen(Status::Incomplete);
            self.notes.add(NoteKind::Shortfall { missing }, t!("finding.short", taken, required, missing));
        }
    }

    /// Sets the counts of a check that is on things of its own rather than on samples. The caller says what is missing.
    pub(in crate::rules) fn count(&mut self, taken: u64, required: u64) {
        self.taken = taken;
        self.required = Some(required);
        self.missing = required.saturating_sub(taken);
    }

    /// Marks a stretch of a curing log. They come in about their order; one that touches the last is joined to it.
    pub(in crate::rules) fn mark_breach(&mut self, sensor: &str, from: Moment, to: Moment) {
        match self.breaches.last_mut() {
            Some(last) if last.sensor == sensor && from <= last.to => {
                last.from = last.from.min(from);
                last.to = last.to.max(to);
            }
            _ => self.breaches.push(Breach { sensor: sensor.to_owned(), from, to }),
        }
    }
}
