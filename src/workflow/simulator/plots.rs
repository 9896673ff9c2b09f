//! The three things that a seed may try: an honest site, a fault, and a history.

use super::{
    build,
    episodes::EPISODES,
    faults::{Expected, Fault},
    items::Limit,
    judged::{self, Judged},
    outcome::{Outcome, Stop, ensure},
    paper::Row,
    site::{Form, Work},
    trial::Trial,
};
use crate::model::{Col, RecordId, ledger::Kind};

/// A fault that fits none of so many sites fits none at all.
const MOST_SITES: usize = 1000;

/// Lots that stand alone come up more often, as they are the cheaper and have most of the rules.
fn any_form(trial: &mut Trial) -> Form {
    let alone = &Form::ALL[..5];
    let forms = if trial.dice.one_in(2) { alone } else { &Form::ALL };
    trial.dice.choose(forms)
}

fn begin(trial: &mut Trial, form: Form) {
    let site = build::site(form, &mut trial.dice);
    trial.begin(site);
}

/// Nothing is even warned of, so that a warning elsewhere is known to come of its fault.
pub fn honest(trial: &mut Trial, form: Form, is_printed: bool) -> Outcome {
    begin(trial, form);
    trial.enter()?;
    let judged = trial.all_is_well()?;
    for Work { id, .. } in &trial.site.works {
        let assessment = judged.of(id);
        ensure(assessment.concerns().is_empty(), || format!("honest {id}: {}", judged::concerns(assessment)))?;
    }
    if is_printed {
        let last = trial.site.works.last().unwrap().id.clone();
        accept_and_meddle(trial, &last)?;
    }
    Ok(())
}

pub fn faulty(trial: &mut Trial, fault: &Fault) -> Outcome {
    let expected = inject(trial, fault)?;
    trial.seen.push(fault.name.to_owned());
    trial.enter()?;
    let judged = trial.judge()?;
    expected.is_met(trial, &judged)?;

    if trial.dice.one_in(3) {
        bad_news(trial, &judged, expected.subject())?;
    }
    Ok(())
}

/// Builds sites until the fault fits one.
fn inject(trial: &mut Trial, fault: &Fault) -> Outcome<Expected> {
    for _ in 0..MOST_SITES {
        let form = any_form(trial);
        begin(trial, form);
        match (fault.inject)(trial) {
            Err(Stop::DoesNotApply) => {}
            outcome => return outcome,
        }
    }
    Err(Stop::DoesNotApply)
}

/// Adds a bad reading or weak specimens to the subject, on a check that is unmet if there is one.
fn bad_news(trial: &mut Trial, before: &Judged, subject: &str) -> Outcome {
    let findings = &before.of(subject).findings;
    let is_unmet = |check: &str| findings.iter().any(|one| one.is_unmet() && one.rule.id.as_str() == check);

    let groups = trial.site.groups.iter().filter(|group| group.lot == subject && group.is_of_concrete());
    let group = trial.dice.pick(groups.filter(|group| is_unmet(&format!("concrete.{}", group.test)))).cloned();
    if let Some(group) = group {
        let results = vec![group.weak(&mut trial.dice); trial.dice.within(1..=4) as usize];
        trial.tell(format!("then a group like {} has {results:?}", group.id));
        trial.site.add_group_like(&group, &results);
    } else {
        let all = trial.site.series.iter().chain(&trial.site.used_series);
        let mut own: Vec<_> = all.filter(|one| one.subject == subject && one.item.limit != Limit::Unbound).collect();
        if own.iter().any(|series| is_unmet(series.item.id)) {
            own.retain(|series| is_unmet(series.item.id));
        }
        let Some(series) = trial.dice.pick(own).cloned() else { return Ok(()) };
        let Some(row) = trial.site.copies(|row| series.has(row)).pop() else { return Ok(()) };
        let value = series.item.bad(&mut trial.dice);
        trial.tell(format!("then {} reads {value} at a new place", series.item.id));
        trial.site.rows.push(row.with(Col::Location, "Z1").with(Col::Value, value));
    }
    trial.enter()?;
    trial.seen.push("bad news".to_owned());
    trial.judge()?.is_no_better_than(before)
}

/// Some episodes in any order. Successive rounds begin with each episode on each form of lot. If `is_printed`, a lot is
/// accepted on the way.
pub fn history(trial: &mut Trial, round: usize, is_printed: bool) -> Outcome {
    begin(trial, Form::ALL[(round + round / EPISODES.len()) % Form::ALL.len()]);
    trial.enter()?;

    let steps = trial.dice.within(2..=3);
    let accepted_after = trial.dice.within(1..=steps);
    let mut next = round % EPISODES.len();
    for step in 1..=steps {
        let (name, episode) = EPISODES[next];
        trial.tell(format!("episode: {name}"));
        match episode(trial) {
            Ok(()) => trial.seen.push(name.to_owned()),
            Err(Stop::DoesNotApply) => {}
            Err(broken) => return Err(broken),
        }
        trial.all_is_well()?;
        if is_printed && step == accepted_after {
            let work = trial.pick_work(|_| true)?;
            accept_and_meddle(trial, &work.id)?;
        }
        next = trial.dice.below(EPISODES.len());
    }
    Ok(())
}

/// Accepts a lot, tries to change each of its ledgers, and reopens it.
fn accept_and_meddle(trial: &mut Trial, lot: &str) -> Outcome {
    trial.tell(format!("accept {lot}"));
    trial.office.accept(lot)?;
    trial.seen.push("acceptance".to_owned());
    let before = record_of(trial, lot)?;

    let mut taken = Vec::new();
    for kind in LEDGERS_OF_A_LOT {
        if let Some(stored) = trial.dice.pick(trial.office.rows(kind, &[(Col::Lot, lot)])?) {
            taken.push(trial.office.correct(stored.record, Col::Note, "changed").is_ok());
            taken.push(trial.office.void(stored.record).is_ok());
        }
    }
    taken.push(trial.office.open_ncr(lot, None).is_ok());
    let reading: Row = trial.site.copies(|row| row.is_of(Kind::Measurements, lot)).remove(0);
    trial.site.rows.push(reading.with(Col::Location, "Y1"));
    taken.push(trial.enter().is_ok());
    trial.site.rows.pop();

    ensure(!taken.contains(&true), || format!("accepted {lot} took a change: {taken:?}"))?;
    ensure(record_of(trial, lot)? == before, || format!("the record of accepted {lot} changed"))?;
    ensure(trial.all_is_well()?.of(lot).acceptance.is_some(), || format!("{lot} is no longer accepted"))?;
    Ok(trial.office.reopen(lot)?)
}

const LEDGERS_OF_A_LOT: [Kind; 6] =
    [Kind::Lots, Kind::Design, Kind::Batches, Kind::Specimens, Kind::Measurements, Kind::Curing];

/// The lot's rows in force.
fn record_of(trial: &Trial, lot: &str) -> Outcome<Vec<(RecordId, Vec<Option<String>>)>> {
    let mut record = Vec::new();
    for kind in LEDGERS_OF_A_LOT {
        let rows = trial.office.rows(kind, &[(Col::Lot, lot)])?;
        record.extend(rows.into_iter().map(|stored| (stored.record, stored.row.cells)));
    }
    Ok(record)
}
