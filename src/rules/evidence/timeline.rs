//! When a lot's work was done, as far as its records say. It is worked out once, for every rule and every display.
//!
//! | Event | Is known from |
//! |---|---|
//! | pour | its batches; else the lot's `cast_at`; else its own specimens |
//! | steam | its curing log (`steam::runs`) |
//! | demoulding, lifting | the lot's own columns |
//! | stressing | `stressed_at`; else the readings that the packs name under `[events]` |
//! | grouting, erection, surfacing | the readings that the packs name |

use super::{
    case::LotCase,
    curve,
    pour::{batch_times, pour},
    removed::Removed,
    stamp::Stamp,
    steam::{self, SteamRun},
};
use crate::{
    model::{Group, LotRecords, Measurement, Moment},
    rules::pack::{DatedBy, Event, Readings, Registry, Rule, Stage},
};
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

#[derive(Clone, Debug, Default)]
pub struct Timeline {
    /// Each event that is dated, with all its times in order.
    times: BTreeMap<Event, Vec<Stamp>>,
    /// The events dated by readings that the lot has rules for, whether or not it has the readings yet.
    awaited: BTreeSet<Event>,
    /// Each event that its members have had, with the latest of their starts.
    of_members: BTreeMap<Event, Stamp>,
    /// In order of their start.
    pub steam: Vec<SteamRun>,
    /// The start of its first steam, even one that a rework has since taken out.
    pub first_steam: Option<Stamp>,
    /// When its own specimens were tested.
    pub(super) tests: Vec<Stamp>,
    /// The id of each stage that is released, and when.
    pub(super) releases: Vec<(String, Stamp)>,
}

impl Timeline {
    /// `applied` are the rules that apply to the lot.
    pub fn new(registry: &Registry, case: &LotCase, applied: &[Arc<Rule>]) -> Timeline {
        let mut timeline = Timeline::of_records(registry, case.own, case.removed, applied);
        timeline.add(Event::MembersPoured, case.members.iter().filter_map(|member| member.poured));
        let members_steam = case.members.iter().filter_map(|member| member.steam);
        timeline.add(Event::MembersSteamed, members_steam.flat_map(|(start, end)| [start, end]));
        for &(event, start) in case.members.iter().flat_map(|member| &member.began) {
            let latest = timeline.of_members.entry(event).or_insert(start);
            *latest = start.max(*latest);
        }
        timeline.tests = case.own.groups.iter().filter_map(tested_at).collect();
        for release in &case.own.proceedings.releases {
            timeline.releases.push((release.stage.clone(), Stamp::written(release.at, case.own.lot.record)));
        }
        let Some(terms) = registry.curing_terms(case.own.lot.lot_type) else { return timeline };

        let runs = steam::runs(case.curves, terms);
        timeline.add(Event::Steam, runs.iter().flat_map(|run| [run.start, run.end]));
        let earlier =
            case.removed.iter().flat_map(|removed| steam::runs(&curve::curves(&removed.sensors, terms), terms));
        timeline.first_steam = earlier.chain(runs.iter().copied()).map(|run| run.start).min();
        timeline.steam = runs;
        timeline
    }

    /// The part that needs no curing log and no members, which is all that the other lots of a pool ask of it.
    pub fn of_records(
        registry: &Registry,
        records: &LotRecords,
        removed: &[Removed],
        applied: &[Arc<Rule>],
    ) -> Timeline {
        let lot = &records.lot;
        let own_column = |at: Option<Moment>| at.map(|at| Stamp::written(at, lot.record));
        let mut timeline = Timeline::default();
        timeline.add(Event::Pour, pour(records, removed));
        timeline.add(Event::Demoulding, own_column(lot.demoulded_at));
        timeline.add(Event::Stressing, own_column(lot.stressed_at));
        timeline.add(Event::Lifting, own_column(lot.lifted_at));

        for (event, readings) in registry.events() {
            // Strand that is stressed before the pour says nothing of when it was released.
            let rules: Vec<&Rule> = rules_of(readings, applied).filter(|rule| !rule.any_time).collect();
            if !rules.is_empty() {
                timeline.awaited.insert(event);
            }
            if timeline.times(event).is_empty() {
                timeline.add(event, read_by(&rules, &records.measurements).filter_map(stamp_of));
            }
        }
        timeline
    }

    fn add(&mut self, event: Event, times: impl IntoIterator<Item = Stamp>) {
        let mut times: Vec<Stamp> = times.into_iter().collect();
        times.sort();
        if !times.is_empty() {
            self.times.insert(event, times);
        }
    }

    /// In order. Empty if nothing dates the event.
    pub fn times(&self, event: Event) -> &[Stamp] {
        self.times.get(&event).map_or(&[], Vec::as_slice)
    }

    pub fn start_of(&self, event: Event) -> Option<Stamp> {
        self.times(event).first().copied()
    }

    /// A bare date is the end, where its day has the last of the times.
    pub fn end_of(&self, event: Event) -> Option<Stamp> {
        self.times(event).iter().copied().max_by_key(|stamp| (stamp.day(), stamp.whole_day, stamp.at))
    }

    /// When the last of its members began the event. None if none dates it.
    pub fn of_members(&self, event: Event) -> Option<Stamp> {
        self.of_members.get(&event).copied()
    }

    /// The events that are dated, in about the order of the work.
    pub fn events(&self) -> impl Iterator<Item = Event> {
        self.times.keys().copied()
    }

    /// False for work that the lot has none of, such as grouting on a deck.
    pub fn has_work_for(&self, event: Event) -> bool {
        match event {
            Event::Grouting | Event::Erection | Event::Surfacing => self.awaited.contains(&event),
            _ => true,
        }
    }

    /// The start of the last steam that completes a hold; with none, of the last steam.
    pub fn last_steam(&self) -> Option<Stamp> {
        self.steam.iter().rfind(|run| run.is_whole).or(self.steam.last()).map(|run| run.start)
    }
}

/// None until it has a result, since a date before then is only a plan.
fn tested_at(group: &Group) -> Option<Stamp> {
    let has_result = group.lab_value.is_some() || group.specimens.iter().any(|one| one.value.or(one.load_kn).is_some());
    if has_result { Some(Stamp::written(group.tested_at()?, group.order)) } else { None }
}

pub fn stamp_of(reading: &Measurement) -> Option<Stamp> {
    Some(Stamp::written(reading.at?, reading.record))
}

/// When each item was first read. A reading with no date comes before all others.
pub fn first_readings(measurements: &[Measurement]) -> BTreeMap<String, Option<Stamp>> {
    let mut first = BTreeMap::new();
    for run in measurements.chunk_by(|one, next| one.item == next.item) {
        let at = run.iter().map(stamp_of).min().flatten();
        let earliest = first.entry(run[0].item.to_string()).or_insert(at);
        *earliest = at.min(*earliest);
    }
    first
}

/// The rules among `applied` whose readings are meant.
pub fn rules_of<'r>(readings: &Readings, applied: &'r [Arc<Rule>]) -> impl Iterator<Item = &'r Rule> {
    applied.iter().map(Arc::as_ref).filter(|rule| {
        readings.items.iter().any(|item| rule.reads_item(item))
            || (!rule.any_time && readings.stages.contains(&rule.stage))
    })
}

pub fn read_by<'m>(rules: &[&Rule], measurements: &'m [Measurement]) -> impl Iterator<Item = &'m Measurement> {
    measurements.iter().filter(|reading| rules.iter().any(|rule| rule.reads_item(&reading.item)))
}

/// What dates a stage for its hold point: the measurements of its rules, and whatever else its pack names.
pub fn work_of_stage(case: &LotCase, stage: &Stage, applied: &[Arc<Rule>]) -> Vec<Stamp> {
    let lot = &case.own.lot;
    let own_column = |at: Option<Moment>| at.map(|at| Stamp::written(at, lot.record));
    let of_stage = Readings { items: Vec::new(), stages: vec![stage.id.clone()] };
    let rules: Vec<&Rule> = rules_of(&of_stage, applied).collect();
    let mut work: Vec<Stamp> = read_by(&rules, &case.own.measurements).filter_map(stamp_of).collect();
    match stage.dated_by {
        Some(DatedBy::Batches) => {
            work.extend(case.own.batches.iter().filter_map(|batch| batch_times(batch).next()));
            work.extend(own_column(lot.cast_at));
        }
        Some(DatedBy::CuringLog) => {
            let first_warm = case.curves.iter().filter_map(|curve| Some(curve.warmth()?.first));
            work.extend(first_warm.map(|sample| Stamp::exact(sample.at, sample.record)));
        }
        Some(DatedBy::DemouldedAt) => work.extend(own_column(lot.demoulded_at)),
        Some(DatedBy::StressedAt) => work.extend(own_column(lot.stressed_at)),
        Some(DatedBy::LiftedAt) => work.extend(own_column(lot.lifted_at)),
        None => {}
    }
    work
}
