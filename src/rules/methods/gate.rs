//! What must hold before a step is taken: the strength for demoulding, release, tensioning and lifting, and the
//! order of stressing and steam.

use crate::{
    model::{
        Curing, Lot, Moment, Prestress, Purpose, Test, Text,
        number::round_clear_of_limits,
        time::{hours, is_midnight},
    },
    rules::{Finding, Point, Status, group::GroupValue, need::Taken, scope::RuleContext, term::Term},
};
use rust_decimal::Decimal;
use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Gate {
    pub test: Test,
    purpose: Purpose,
    age_hours: Option<Term>,
}

/// Whether `a` was no later than `b`; unknown if they share a day and just one of them is a bare date.
fn no_later(a: Moment, b: Moment) -> Option<bool> {
    (a.date_naive() != b.date_naive() || is_midnight(a) == is_midnight(b)).then_some(a <= b)
}

impl Gate {
    fn step(&self, lot: &Lot) -> Option<Moment> {
        match self.purpose {
            Purpose::Demould => lot.demoulded_at,
            Purpose::Release | Purpose::Tensioning => lot.stressed_at,
            Purpose::Lifting => lot.lifted_at,
            Purpose::Acceptance => None,
        }
    }

    pub fn judge(&self, scope: &RuleContext) -> Option<Finding> {
        let lot = &scope.lot?.own.lot;
        let mut finding = scope.finding();
        let age = self.age_hours.as_ref().and_then(|term| term.value(scope.facts()).ok());
        if let Some(age) = age {
            finding.limit = t!("limit.at_age", limit = finding.limit, age);
        }
        let own = scope.groups.iter().filter(|valued| valued.group.lot == lot.id);
        let mut groups: Vec<_> = own.filter_map(|v| Some((v, v.value_for(self.test, self.purpose)?))).collect();
        groups.sort_by_key(|(valued, _)| (valued.group.tested_at(), valued.group.order));
        let step = self.step(lot);
        let in_time = |valued: &GroupValue| match step {
            Some(step) => no_later(valued.group.tested_at()?, step),
            None => Some(true),
        };
        let last = groups.iter().rposition(|(valued, _)| in_time(valued) == Some(true));
        let standing = scope.standing();
        for (index, (valued, value)) in groups.iter().enumerate() {
            let (counted, group) = (Some(index) == last, &valued.group);
            let status = if counted { standing.judge(*value) } else { Status::Incomplete };
            finding.points.push(Point { counted, ..Point::new(group.records(), Text::same(&group.id), value, status) });
            // A group whose time is not known might be the one that decides.
            let unplaced = in_time(valued).is_none()
                || (group.tested_at().is_none() && last.is_some_and(|last| groups[last].0.group.tested_at().is_some()));
            if unplaced && (last.is_none() || standing.judge(*value) == Status::Fail) {
                finding.raise(Status::Incomplete, t!("finding.no_tested_at", group = group.id));
            }
        }
        let unplaced = finding.status == Status::Incomplete;
        scope.count(&mut finding, &vec![Taken::default(); usize::from(last.is_some())]);
        finding.raise(
            standing.missing.as_ref().map_or(Status::Pass, |_| Status::Incomplete),
            standing.missing.clone().unwrap_or_default(),
        );
        match (last, step) {
            (Some(last), _) => {
                let (valued, value) = groups[last];
                finding.figure("value", value);
                finding.typical = Some(value.to_string());
                finding.raise(
                    standing.judge(value),
                    t!("finding.last_group", group = valued.group.id, value, unit = scope.rule.unit),
                );
                age.into_iter().for_each(|age| judge_age(&mut finding, valued, age));
            }
            (None, Some(at)) if !unplaced => {
                finding.records.push(lot.record);
                finding.raise(Status::Fail, t!("finding.step_untested", step = self.purpose, at));
            }
            (None, _) => {}
        }
        Some(finding)
    }
}

fn judge_age(finding: &mut Finding, valued: &GroupValue, least: Decimal) {
    let group = &valued.group;
    let first_tested = group.specimens.iter().filter_map(|specimen| specimen.tested_at).min();
    let Some((cast, tested)) = group.cast_at().zip(first_tested) else {
        return finding.raise(Status::Incomplete, t!("finding.no_age", group = group.id));
    };
    let age = hours((tested - cast).num_seconds());
    // A bare date of casting may be any time of that day.
    let doubtful = is_midnight(cast) && age - Decimal::from(24) < least;
    let shown = round_clear_of_limits(age, 1, [least]);
    finding.figure("age_hours", shown);
    finding.raise(if age < least { Status::Fail } else { Status::Pass }, t!("finding.age", age = shown));
    if age < least {
        finding.records.extend(group.records());
    } else if doubtful {
        finding.raise(Status::Incomplete, t!("finding.age_doubtful"));
    }
}

pub fn prestress_order(scope: &RuleContext) -> Option<Finding> {
    let case = scope.lot?;
    let lot = &case.own.lot;
    let stressed = lot.stressed_at?;
    let (prestress, hot) = if case.members.is_empty() {
        let hot = crate::rules::curve::hot_period(case.sensors, scope.curing_terms()?);
        (lot.prestress.filter(|_| lot.curing == Curing::Steam)?, hot)
    } else {
        (Prestress::Post, Some(case.members.iter().filter_map(|member| member.hot).max_by_key(|(_, last)| *last)?))
    };
    let mut finding = scope.finding();
    let Some((first, last)) = hot else {
        finding.raise(Status::Incomplete, t!("finding.order_no_cure", stressed));
        return Some(finding);
    };
    let (edge, in_order) =
        if prestress == Prestress::Pre { (first, stressed < first) } else { (last, stressed > last) };
    let status = match in_order {
        _ if is_midnight(stressed) && stressed.date_naive() == edge.date_naive() => Status::Incomplete,
        true => Status::Pass,
        false => Status::Fail,
    };
    finding.taken = 1;
    finding.raise(status, t!("finding.order", stressed, first, last));
    match status {
        Status::Incomplete => finding.note(t!("finding.order_doubtful")),
        Status::Fail => finding.records.push(lot.record),
        _ => {}
    }
    Some(finding)
}
