//! What falls due next: samples during a pour, tests of specimens already cast, and the end of the steam.

use super::{Assessment, Finding, LotCase, Registry, curve, methods::curing::holds, shift::Shifts};
use crate::model::{
    Curing, Moment, Purpose, RuleId, Test, Text,
    number::{brief, ceiling},
    time::hours,
};
use chrono::TimeDelta;
use rust_decimal::Decimal;

/// The next specimens or test of something that is sampled from the pour.
pub struct Sampling {
    pub item: RuleId,
    pub poured_m3: Decimal,
    /// What is already cast or tested serves up to this volume; past it, the next is due.
    pub covered_m3: Decimal,
    pub due_now: u64,
    /// The shifts that have not had theirs.
    pub shifts: Vec<Text>,
    pub text: Text,
}

pub struct Waiting {
    pub group: String,
    pub test: Test,
    pub purpose: Purpose,
    pub cast_at: Option<Moment>,
    pub text: Text,
}

pub struct Steam {
    /// The hours in the present run at each temperature, on the sensor that has the fewest.
    pub credited: Vec<(Decimal, Decimal)>,
    pub complete: bool,
    /// None while a sensor is under the lowest holding temperature.
    pub earliest_stop: Option<Moment>,
    pub text: Text,
}

#[derive(Default)]
pub struct Outlook {
    pub sampling: Vec<Sampling>,
    pub waiting: Vec<Waiting>,
    pub steam: Option<Steam>,
}

impl Outlook {
    pub fn lines(&self) -> impl Iterator<Item = &Text> {
        let (sampling, waiting) = (self.sampling.iter().map(|s| &s.text), self.waiting.iter().map(|w| &w.text));
        sampling.chain(waiting).chain(self.steam.iter().map(|steam| &steam.text))
    }
}

pub fn look_ahead(registry: &Registry, case: &LotCase, assessment: &Assessment) -> Outlook {
    let waiting = assessment.groups.iter().filter(|valued| valued.is_waiting()).map(|valued| {
        let (group, cast_at) = (&valued.group, valued.group.cast_at());
        let cast = cast_at.map(|at| t!("finding.cast_at", at));
        let about = Text::list([Text::list([group.test]), Text::list([group.purpose])].into_iter().chain(cast));
        let text = t!("finding.awaiting", group = group.id, about);
        Waiting { group: group.id.clone(), test: group.test, purpose: group.purpose, cast_at, text }
    });
    Outlook {
        sampling: assessment.findings.iter().filter_map(|finding| sampling(case, assessment, finding)).collect(),
        waiting: waiting.collect(),
        steam: steam(registry, case),
    }
}

fn sampling(case: &LotCase, assessment: &Assessment, finding: &Finding) -> Option<Sampling> {
    let rule = &finding.rule;
    let need = rule.need.as_ref().filter(|need| need.of.as_deref() == Some("volume_m3"))?;
    let lots = if need.pooled { &case.pool[..] } else { std::slice::from_ref(&case.own) };
    let poured_m3: Decimal = lots.iter().map(|records| records.poured_m3()).sum();
    if lots.iter().all(|records| records.batches.is_empty()) {
        return None;
    }
    // Specimens that are cast need not be cast again, though they have no result yet.
    let waiting = assessment.groups.iter().filter(|valued| {
        Some(valued.group.test) == rule.method.test()
            && valued.group.purpose == Purpose::Acceptance
            && valued.is_waiting()
            && !valued.cured_apart
    });
    let shifts = Shifts::new(&case.pool);
    let waiting: Vec<_> =
        waiting.map(|valued| shifts.of(valued.group.batch.as_deref()).map(|shift| shifts.name(shift))).collect();
    let in_hand = finding.taken + waiting.len() as u64;
    let cast_in = |period: &Text| waiting.iter().filter(|shift| shift.as_ref() == Some(period)).count() as u64;
    let short =
        finding.shortages.iter().map(|short| (&short.period, short.missing.saturating_sub(cast_in(&short.period))));
    let short: Vec<(&Text, u64)> = short.filter(|(_, missing)| *missing > 0).collect();
    let per = case.own.design.get(&rule.id).and_then(|row| row.per).map_or(need.per, |per| per.min(need.per));
    let by_volume = ceiling(poured_m3.checked_div(per)?).max(1).saturating_mul(need.each);
    let due_now = by_volume.saturating_sub(in_hand).max(short.iter().map(|(_, missing)| missing).sum());
    let covered_m3 = Decimal::from(in_hand / need.each) * per;
    let planned: Option<Decimal> = lots.iter().map(|records| records.lot.volume_m3).sum();
    let (item, poured) = (&rule.name, poured_m3.normalize());
    let text = if !short.is_empty() {
        t!(
            "finding.due_in_shift",
            item,
            count = due_now,
            poured,
            shifts = Text::list(short.iter().map(|(period, _)| *period))
        )
    } else if due_now > 0 {
        t!("finding.due_now", item, count = due_now, poured)
    } else if planned.is_some_and(|planned| poured_m3 >= planned || (covered_m3 >= planned && !need.every_shift)) {
        return None;
    } else if need.every_shift {
        t!("finding.due_later_or_shift", item, count = need.each, covered = covered_m3, poured)
    } else {
        t!("finding.due_later", item, covered = covered_m3, poured)
    };
    let shifts = short.into_iter().map(|(period, _)| period.clone()).collect();
    Some(Sampling { item: rule.id.clone(), poured_m3, covered_m3, due_now, shifts, text })
}

/// While a cure runs: the soonest that every sensor completes a hold, if each stays at or above the holding
/// temperature that it has now.
fn steam(registry: &Registry, case: &LotCase) -> Option<Steam> {
    let terms = registry.curing_terms(case.own.lot.lot_type).filter(|_| case.own.lot.curing == Curing::Steam)?;
    let curves = case.curves;
    if curves.iter().all(curve::Curve::is_finished) {
        return None;
    }
    let holds = holds(terms, case.own.design.get("curing.hold").and_then(|row| row.lower));
    let seconds = |hours: Decimal| ceiling(hours * Decimal::from(3600)) as i64;
    let done =
        |curve: &curve::Curve| holds.iter().any(|hold| curve.held(hold.celsius, false).best >= seconds(hold.hours));
    let stop = |curve: &curve::Curve| {
        let last = curve.samples.last()?;
        let open = holds.iter().filter(|hold| last.celsius >= hold.celsius);
        let remaining = open.map(|hold| seconds(hold.hours) - curve.held(hold.celsius, false).latest).min()?;
        last.at.checked_add_signed(TimeDelta::try_seconds(remaining)?)
    };
    let least = |celsius| {
        curves
            .iter()
            .map(|c| (c.held(celsius, false), done(c)))
            .map(|(held, done)| if done { held.best } else { held.latest })
            .min()
    };
    let credited: Vec<_> =
        holds.iter().rev().map(|hold| (hold.celsius, brief(hours(least(hold.celsius).unwrap_or(0)), 2))).collect();
    let stops: Option<Vec<Moment>> = curves.iter().filter(|curve| !done(curve)).map(stop).collect();
    let (complete, earliest_stop) = (curves.iter().all(done), stops.and_then(|stops| stops.into_iter().max()));
    let so_far = Text::list(credited.iter().map(|(celsius, hours)| t!("limit.hours_at", hours, celsius)));
    let text = match earliest_stop {
        Some(at) => t!("finding.steam_until", so_far, at),
        None if complete => t!("finding.steam_done", so_far),
        None => t!("finding.steam_cool", so_far, hot = terms.hot_c()),
    };
    Some(Steam { credited, complete, earliest_stop, text })
}
