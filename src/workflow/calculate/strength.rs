//! The strength that was really got: from a lot's specimens, or as a description states it.

use super::{
    description::Fields,
    figures::{self, Step, step},
    inputs::{COMPRESSIVE, MODULUS},
};
use crate::{
    analysis::{
        grade::{Grade, Measured, Shares},
        series::Statistics,
    },
    error::Result,
    model::{LotId, Purpose, Status, Test, Text, Word, text::match_key},
    report::calculation::Table,
    rules::Assessment,
    workflow::snapshot::{Snapshot, Subject},
};
use rust_decimal::prelude::ToPrimitive;

/// The deck standard holds the mean less so many deviations to the grade.
const DECK_SCATTER: f64 = 1.1;

pub struct AsBuilt {
    pub measured: Measured,
    pub lot: Option<LotId>,
    /// The groups that it comes from.
    pub groups: Option<Table>,
    pub warnings: Vec<Text>,
}

/// `[measured]`, as from cores.
pub fn stated(fields: &mut Fields, grade: Grade) -> AsBuilt {
    let cube = fields.number("cube_mpa", t!("analysis.cube"), COMPRESSIVE);
    let tension = if grade.is_deck {
        fields.optional("flexural_mpa", t!("analysis.flexural"), 1.0..=100.0)
    } else {
        fields.optional("tensile_mpa", t!("analysis.tensile"), 1.0..=30.0)
    };
    let modulus = fields.optional("modulus_gpa", t!("analysis.modulus"), MODULUS);
    AsBuilt { measured: Measured { cube, tension, modulus }, lot: None, groups: None, warnings: Vec::new() }
}

fn tension_test(grade: Grade) -> Test {
    if grade.is_deck { Test::Flexural } else { Test::Tensile }
}

/// The lowest acceptance group of each test. A pool's groups speak for every lot in it, as they do in its verdict.
pub fn of_lot(snapshot: &Snapshot, typed: &str, grade: Grade) -> Result<AsBuilt> {
    let subject = snapshot.subject(typed)?;
    let Subject::Lot(lot) = &subject else { return Err(t!("analysis.not_a_lot", id = subject.id()).into()) };
    if lot.grade.as_deref().map(match_key) != Some(match_key(grade.name)) {
        let its = lot.grade.as_ref().map_or_else(|| t!("analysis.no_grade"), Text::same);
        return Err(t!("analysis.other_grade", lot = lot.id, its, grade = grade.name).into());
    }
    let assessment = snapshot.assess(&subject)?;
    let values = |test| -> Vec<f64> {
        assessment.groups.iter().filter_map(|valued| valued.value_for(test, Purpose::Acceptance)?.to_f64()).collect()
    };
    let lowest = |test| values(test).into_iter().reduce(f64::min);
    let least = lowest(Test::Compressive).ok_or_else(|| t!("analysis.no_cubes", lot = lot.id))?;
    let cubes = Statistics::of(&values(Test::Compressive));
    let scattered = cubes.deviation.filter(|_| grade.is_deck).map(|deviation| cubes.mean - DECK_SCATTER * deviation);
    let cube = scattered.map_or(least, |scattered| scattered.min(least));
    if cube < *COMPRESSIVE.start() {
        return Err(t!("analysis.weak_cubes", lot = lot.id, cube = figures::with_unit("_mpa", cube)).into());
    }
    let (tension, modulus) = (lowest(tension_test(grade)), lowest(Test::Modulus).map(|modulus| modulus * 1e3));
    let (groups, warnings) = evidence(snapshot, &assessment, [Test::Compressive, tension_test(grade), Test::Modulus]);
    Ok(AsBuilt {
        measured: Measured { cube, tension, modulus },
        lot: Some(lot.id.clone()),
        groups: Some(groups),
        warnings,
    })
}

/// The groups of these tests, and what else in the record the reader must know of.
fn evidence(snapshot: &Snapshot, assessment: &Assessment, tests: [Test; 3]) -> (Table, Vec<Text>) {
    let (mut rows, mut warnings) = (Vec::new(), Vec::new());
    for test in tests {
        let all =
            assessment.groups.iter().filter(|one| one.group.test == test && one.group.purpose == Purpose::Acceptance);
        for valued in all {
            let (group, unit) = (&valued.group, &snapshot.registry.specimen(test).unit);
            let value = valued.value_for(test, Purpose::Acceptance).map(|value| Text::same(format!("{value} {unit}")));
            warnings.extend(valued.set_aside().map(|why| t!("finding.group_not_counted", group = group.id, why)));
            rows.push(vec![
                test.name(),
                Text::same(&group.id),
                Text::same(&group.lot),
                value.unwrap_or_else(figures::blank),
            ]);
        }
    }
    let (used, others): (Vec<_>, Vec<_>) = assessment
        .findings
        .iter()
        .partition(|finding| tests.iter().any(|test| finding.rule.id.strip_prefix("concrete.") == Some(test.id())));
    let short = Text::list(used.iter().filter(|finding| finding.is_short()).map(|finding| &finding.rule.name));
    warnings.extend((!short.is_empty()).then(|| t!("analysis.few_groups", checks = short)));
    let failing = others.iter().filter(|finding| matches!(finding.status, Status::Fail | Status::Conceded));
    let failing = Text::list(failing.map(|finding| &finding.rule.name));
    warnings.extend((!failing.is_empty()).then(|| t!("analysis.other_faults", checks = failing)));
    let titles = [t!("analysis.test"), t!("analysis.group"), t!("analysis.lot"), t!("analysis.group_value")];
    (Table { heading: t!("analysis.groups"), columns: titles.map(|title| (1.0, title)).into(), rows }, warnings)
}

impl AsBuilt {
    /// The strengths and their shares, for the design and as built.
    pub fn steps(&self, grade: Grade) -> [Vec<Step>; 2] {
        let (measured, is_deck) = (self.measured, grade.is_deck);
        let design = Measured { cube: grade.cube, tension: Some(grade.tested_tension), modulus: Some(grade.modulus) };
        let (strengths, moduli) = if is_deck { ("3.1.12", "3.1.17") } else { ("4.1.3", "4.1.5") };
        let (lowest, cubes) = match (self.lot.is_some(), is_deck) {
            (false, _) => ("", ""),
            (true, false) => ("min", "min"),
            (true, true) => ("min", "min(f_min, m − 1.1·S)"),
        };
        [(design, Shares::DESIGN), (measured, grade.shares(measured))].map(|(of, shares)| {
            let (key, name) = if is_deck {
                ("flexural_mpa", t!("analysis.flexural"))
            } else {
                ("tensile_mpa", t!("analysis.tensile"))
            };
            let tension = measured.tension.and(of.tension).map(|value| step(key, name, lowest, strengths, value));
            let modulus = (measured.modulus.and(of.modulus))
                .map(|value| step("modulus_gpa", t!("analysis.modulus"), lowest, moduli, value));
            let in_tension = if tension.is_some() { "f_t ÷ f_t,k ≤ 1" } else { "η_c" };
            let in_stiffness = if modulus.is_some() { "E ÷ E_c ≤ 1" } else { "√η_c" };
            let shares = [
                step(
                    "compression_share",
                    t!("analysis.compression_share"),
                    "f_cu ÷ f_cu,k ≤ 1",
                    "",
                    shares.compression,
                ),
                step("tension_share", t!("analysis.tension_share"), in_tension, "", shares.tension),
                step("modulus_share", t!("analysis.modulus_share"), in_stiffness, "", shares.modulus),
            ];
            let cube = step("cube_mpa", t!("analysis.cube"), cubes, strengths, of.cube);
            [cube].into_iter().chain(tension).chain(modulus).chain(shares).collect()
        })
    }
}
