//! From specimens to one value for their group (JTG 3420-2020 T 0553 and T 0558).
//!
//! 1. Each specimen's strength is worked out from its load, or taken as stated, and rounded.
//! 2. Flexural specimens that broke outside the load points are left out.
//! 3. The pack's method makes the rest into a value, or finds the group void. A project's own rule does so for a
//!    large group of the size that it is for.
//! 4. Only where the method has nothing to say does the laboratory's own value stand.

use super::trimming;
use crate::{
    model::{
        Group, LotRecords, LotType, Purpose, Specimen, SpecimenCuring, Test, Text,
        number::{HUNDRED, mean, round},
    },
    rules::pack::{GroupMethod, GroupRule, Pack, Registry, STANDARD_GROUP_SIZE, SpecimenMethod, translate_clause},
};
use rust_decimal::Decimal;

#[derive(Clone, Debug)]
pub struct GroupValue {
    pub group: Group,
    /// Each specimen's rounded strength; none for one not yet tested.
    pub strengths: Vec<Option<Decimal>>,
    /// None if the group is void, short or not yet tested.
    pub value: Option<Decimal>,
    /// What its sound specimens suggest, where the product cannot work out a value: the lesser of their mean and their
    /// median. Where a project's rule gives the value, their median: the group may be a failed one of three that was
    /// filled up. None where the standard's method gives the value, and where there are no results.
    pub suggested: Option<Decimal>,
    /// True if it has results but no computed value, and that may be because specimens were added to a whole group.
    pub is_overfull: bool,
    /// The id of the project's pack whose rule valued or voided it. None if no such rule did.
    pub ruled_by: Option<String>,
    /// The arithmetic, or why there is no value.
    pub how: Text,
    /// Where the laboratory's figures are not the ones computed here.
    pub disagreements: Vec<Text>,
    /// True for a girder's concrete that was not cured with it, as it must be (T/GDHS 003-2021 9.1.6).
    pub cured_apart: bool,
}

impl GroupValue {
    /// Whether it was cast for this test and purpose.
    pub fn is_for(&self, test: Test, purpose: Purpose) -> bool {
        self.group.test == test && self.group.purpose == purpose
    }

    /// Its value, if it can speak for this test and purpose.
    pub fn value_for(&self, test: Test, purpose: Purpose) -> Option<Decimal> {
        if self.is_for(test, purpose) && !self.cured_apart { self.value } else { None }
    }

    /// Whether a value lies between its weakest specimen and its strongest.
    pub fn specimens_could_give(&self, value: Decimal) -> bool {
        let strengths = self.strengths.iter().flatten();
        strengths.clone().any(|strength| *strength <= value) && strengths.clone().any(|strength| *strength >= value)
    }

    /// Whether it has no value because specimens are still to be tested.
    pub fn is_waiting(&self) -> bool {
        let mut specimens = self.group.specimens.iter().zip(&self.strengths);
        self.value.is_none() && specimens.any(|(specimen, strength)| strength.is_none() && !specimen.broke_outside)
    }

    /// Why it counts toward nothing. None if it counts.
    pub fn set_aside(&self) -> Option<Text> {
        if self.cured_apart {
            return Some(t!("finding.cured_apart"));
        }
        self.value.is_none().then(|| self.how.clone())
    }
}

/// The groups of a pool, in order of id with the shorter ids first, so that G2 precedes G10.
pub fn value_pool(registry: &Registry, pool: &[LotRecords]) -> Vec<GroupValue> {
    let mut valued = Vec::new();
    for records in pool {
        let lot_type = records.lot.lot_type;
        for group in &records.groups {
            let of_test = registry.group_rules(lot_type).filter(|(_, rule)| rule.test == group.test);
            let own_rules: Vec<_> = of_test.filter(|(_, rule)| !would_reach_back(rule, group, pool)).collect();
            valued.push(value(registry.specimen(group.test), &own_rules, group, lot_type));
        }
    }
    valued.sort_by_cached_key(|valued| (valued.group.id.len(), valued.group.id.clone()));
    valued
}

/// Whether a lot of the pool was accepted on the group before the rule came.
fn would_reach_back(rule: &GroupRule, group: &Group, pool: &[LotRecords]) -> bool {
    let mut acceptances = pool.iter().filter_map(|records| records.proceedings.acceptance.as_ref());
    group.order < rule.since && acceptances.any(|acceptance| (group.order..rule.since).contains(&acceptance.record))
}

/// What a group's method makes of its specimens.
enum Computed {
    /// With its arithmetic.
    Value(Decimal, Text),
    /// With the reason.
    Void(Text),
    NotForThisSize,
}

/// `own_rules` are the project's, for the group's test.
fn value(method: &SpecimenMethod, own_rules: &[(&Pack, &GroupRule)], group: &Group, lot_type: LotType) -> GroupValue {
    let own_rule = own_rules.iter().copied().find(|(_, rule)| rule.size == group.specimens.len());
    let mut disagreements = Vec::new();
    let mut strengths = Vec::new();
    for specimen in &group.specimens {
        strengths.push(strength(method, specimen, &mut disagreements));
    }

    let stated = group.lab_value.map(|value| round(value, method.places));
    let tested = strengths.iter().flatten().count();
    let sound = sound_strengths(group, &strengths);
    let computed = match own_rule {
        Some((pack, rule)) => by_own_rule(pack, rule, group, &sound, method.places),
        None => compute(method, group, &sound),
    };
    let ruled_by = match computed {
        Computed::Value(..) | Computed::Void(_) => own_rule.map(|(pack, _)| pack.id.clone()),
        Computed::NotForThisSize => None,
    };
    let is_computed = matches!(computed, Computed::Value(..));
    let suggested = if is_computed { own_rule.and(trimming::median(&sound)) } else { suggestion(&sound) };
    let (value, how) = match computed {
        Computed::Value(value, how) => (Some(value), how),
        Computed::Void(why) => (None, why),
        Computed::NotForThisSize if stated.is_some() => (stated, t!("finding.group_from_lab")),
        Computed::NotForThisSize if tested < strengths.len() => {
            (None, t!("finding.group_waiting", tested, cast = strengths.len()))
        }
        Computed::NotForThisSize => (None, t!("finding.group_short", count = strengths.len())),
    };
    if let Some(stated) = stated
        && value != Some(stated)
    {
        let computed = value.map_or_else(|| how.clone(), Text::same);
        disagreements.push(t!("finding.group_differs", stated, computed));
    }

    let has_set_size = matches!(method.group, GroupMethod::ThreeWithin(_))
        || own_rules.iter().any(|(_, rule)| rule.size <= strengths.len());
    let is_overfull = has_set_size && !is_computed && !sound.is_empty() && strengths.len() > STANDARD_GROUP_SIZE;
    let cured_apart = !lot_type.is_deck() && group.test != Test::Grout && group.curing == SpecimenCuring::Standard;
    GroupValue {
        group: group.clone(),
        strengths,
        value,
        suggested,
        is_overfull,
        ruled_by,
        how,
        disagreements,
        cured_apart,
    }
}

/// What follows from the load stands before what is stated. None if the specimen has neither.
fn strength(method: &SpecimenMethod, specimen: &Specimen, disagreements: &mut Vec<Text>) -> Option<Decimal> {
    let stated = specimen.value.map(|value| round(value, method.places));
    let computed = specimen.load_kn.zip(method.per_kn).map(|(load, per_kn)| round(load * per_kn, method.places));
    if let (Some(stated), Some(computed)) = (stated, computed)
        && stated != computed
    {
        disagreements.push(t!("finding.specimen_differs", stated, computed));
    }
    computed.or(stated)
}

fn broke_outside(group: &Group, specimen: &Specimen) -> bool {
    group.test == Test::Flexural && specimen.broke_outside
}

/// The strengths that may go into a value, in rising order.
fn sound_strengths(group: &Group, strengths: &[Option<Decimal>]) -> Vec<Decimal> {
    let specimens = group.specimens.iter().zip(strengths).filter(|(specimen, _)| !broke_outside(group, specimen));
    let mut sound: Vec<Decimal> = specimens.filter_map(|(_, strength)| *strength).collect();
    sound.sort();
    sound
}

/// The median is there so that one strong specimen cannot lift a weak group's mean. `sound` is in rising order.
fn suggestion(sound: &[Decimal]) -> Option<Decimal> {
    mean(sound).min(trimming::median(sound))
}

fn count_broken_outside(group: &Group) -> usize {
    group.specimens.iter().filter(|specimen| broke_outside(group, specimen)).count()
}

/// A project's rule has nothing to say until every specimen is tested. `sound` is in rising order.
fn by_own_rule(pack: &Pack, rule: &GroupRule, group: &Group, sound: &[Decimal], places: u32) -> Computed {
    let broken_outside = count_broken_outside(group);
    if sound.len() + broken_outside < rule.size {
        return Computed::NotForThisSize;
    }
    let clause = translate_clause(&format!("{} {}", pack.standard, rule.clause));
    let cited = |how: Text| t!("finding.group_by_project", how, clause);
    let trimmed = match trimming::trim(rule, sound, broken_outside) {
        Ok(trimmed) => trimmed,
        Err(why) => return Computed::Void(cited(why)),
    };
    match average(&trimmed.kept, places) {
        Computed::Value(value, how) if trimmed.strays.is_empty() => Computed::Value(value, cited(how)),
        Computed::Value(value, how) => {
            let strays = Text::list(&trimmed.strays);
            Computed::Value(value, cited(t!("finding.group_dropped", how, strays, percent = rule.stray_pct)))
        }
        other => other,
    }
}

fn compute(method: &SpecimenMethod, group: &Group, sound: &[Decimal]) -> Computed {
    let broken_outside = count_broken_outside(group);
    match method.group {
        GroupMethod::ThreeWithin(percent) => of_three(sound, broken_outside, percent, method.places),
        GroupMethod::MeanOf(least) if sound.len() >= least => average(sound, method.places),
        GroupMethod::MeanOf(_) | GroupMethod::Laboratory => Computed::NotForThisSize,
    }
}

fn average(values: &[Decimal], places: u32) -> Computed {
    let Some(mean) = mean(values) else { return Computed::NotForThisSize };
    let sum: Decimal = values.iter().sum();
    Computed::Value(round(mean, places), t!("finding.group_mean", sum, count = values.len()))
}

/// `sound` is in rising order.
fn of_three(sound: &[Decimal], broken_outside: usize, percent: Decimal, places: u32) -> Computed {
    let strays = |value: Decimal, from: Decimal| (value - from).abs() * HUNDRED > percent * from;
    match (sound, broken_outside) {
        (&[least, median, most], 0) => match (strays(least, median), strays(most, median)) {
            (false, false) => average(sound, places),
            (true, false) => Computed::Value(median, t!("finding.group_median", stray = least, percent)),
            (false, true) => Computed::Value(median, t!("finding.group_median", stray = most, percent)),
            (true, true) => Computed::Void(t!("finding.group_void", percent)),
        },
        (&[less, more], 1) if strays(more, less) => Computed::Void(t!("finding.group_void_pair", percent)),
        (&[_, _], 1) => average(sound, places),
        (_, 2..) if sound.len() + broken_outside <= STANDARD_GROUP_SIZE => {
            Computed::Void(t!("finding.group_void_outside", count = broken_outside))
        }
        _ => Computed::NotForThisSize,
    }
}
