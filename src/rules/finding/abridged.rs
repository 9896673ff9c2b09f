//! A lot's findings as its own report gives them, so that the report does not grow with the lot's pool.
//!
//! Statuses, counts and statistics stay, and so does all that is about the lot itself. Of the other lots' results a few
//! stay: all if they are few, else the worst of those that stand against the check, with the remarks on the very worst.
//! A sentence counts the rest.

use super::{
    assessment::Assessment,
    check::{Finding, LeftOut, Shortage},
    point::Point,
};
use crate::{
    model::{RecordId, Status, Text},
    rules::evidence::LotCase,
};
use std::{cmp::Reverse, collections::HashSet};

/// How many results, remarks or shifts of the other lots one check shows.
const MOST_OF_OTHERS: usize = 6;

impl Assessment {
    /// `case` is what it was made from.
    pub fn abridged(mut self, case: &LotCase) -> Assessment {
        let Some(pool) = case.own.lot.pool.as_deref().filter(|_| case.pool.lots.len() > 1) else { return self };
        for finding in &mut self.findings {
            finding.abridge(case, pool);
            finding.abridge_shortages(case, pool);
            if let Some(spot) = finding.spot.as_mut().and_then(|spot| spot.finding.as_mut()) {
                spot.abridge(case, pool);
            }
        }
        self.remarks.push(t!("pool.has_report", pool));
        self
    }
}

impl Finding {
    fn abridge(&mut self, case: &LotCase, pool: &str) {
        let is_foreign = |record: RecordId| case.pool.is_of_another(record, &case.own.lot.id);
        let is_of_others =
            |point: &Point| !point.records.is_empty() && point.records.iter().all(|one| is_foreign(*one));
        let others: Vec<&Point> = self.points.iter().filter(|point| is_of_others(point)).collect();
        let mut against: Vec<&Point> =
            others.iter().copied().filter(|point| self.weight(point) > Status::Pass).collect();
        against.sort_by_key(|point| Reverse(self.weight(point)));
        let chosen =
            if others.len() <= MOST_OF_OTHERS { &others[..] } else { &against[..against.len().min(MOST_OF_OTHERS)] };
        let shown: HashSet<RecordId> = chosen.iter().flat_map(|point| &point.records).copied().collect();

        let is_left_out = |record: RecordId| is_foreign(record) && !shown.contains(&record);
        let remarks = self.notes.subjects().filter(|record| is_left_out(*record)).count();
        if chosen.len() == others.len() && remarks <= MOST_OF_OTHERS {
            return;
        }

        let mut said = vec![t!("pool.left_out", pool, own = self.points.len() - others.len(), others = others.len())];
        if !against.is_empty() {
            let worst = Text::list(against.iter().take(MOST_OF_OTHERS).map(|point| point.describe()));
            said.push(t!("pool.against", count = against.len(), worst));
        }
        let uncounted =
            self.accounts.set_aside.iter().filter(|one| one.records.iter().all(|one| is_foreign(*one))).count();
        if uncounted > 0 {
            said.push(t!("pool.uncounted", count = uncounted));
        }
        said.push(t!("pool.see_report"));

        let explained = against.first().map(|point| point.records.clone()).unwrap_or_default();
        let failing = self.points_with(Status::Fail).count();
        self.points.retain(|point| !is_of_others(point) || shown.contains(&point.records[0]));
        let failing = failing - self.points_with(Status::Fail).count();
        self.left_out = Some(LeftOut { failing, said: Text::sentences(said) });

        self.notes.leave_out(|record| is_foreign(record) && !explained.contains(&record));
        let lines = self.working.iter().enumerate();
        let kept = lines.filter(|(line, _)| !self.trail.working_about.get(line).is_some_and(|of| is_left_out(*of)));
        self.working = kept.map(|(_, text)| text.clone()).collect();
    }

    /// How much a point stands against the check. One that is only named with a fault, or doubted, weighs least.
    fn weight(&self, point: &Point) -> Status {
        let is_among = |records: &[RecordId]| point.records.iter().any(|record| records.contains(record));
        if point.is_owed_afresh() && point.status >= Status::Incomplete {
            point.status
        } else if point.status == Status::Warn || is_among(&self.trail.bystanders) {
            Status::Warn
        } else if is_among(&self.records) {
            Status::Incomplete
        } else if is_among(&self.trail.doubted) {
            Status::Warn
        } else {
            Status::Pass
        }
    }

    /// The lot's own shifts are all named, and the first few of the others.
    fn abridge_shortages(&mut self, case: &LotCase, pool: &str) {
        let (shifts, lot) = (&case.pool.shifts, &case.own.lot.id);
        let batches = case.own.batches.iter().map(|batch| Some(&batch.id));
        let worked: HashSet<_> = batches.chain([None]).filter_map(|batch| shifts.of(lot, batch)).collect();
        let (own, others): (Vec<&Shortage>, Vec<&Shortage>) =
            self.shortages.iter().partition(|one| one.shift.is_none_or(|shift| worked.contains(&shift)));
        if others.len() <= MOST_OF_OTHERS {
            return;
        }
        let named = own.iter().chain(&others[..MOST_OF_OTHERS]).map(|one| one.describe());
        let periods = Text::list(named.chain([t!("pool.more_shifts", count = others.len() - MOST_OF_OTHERS, pool)]));
        self.notes.reword_periods(|missing| t!("finding.short_in_periods", taken = self.taken, missing, periods));
    }
}
