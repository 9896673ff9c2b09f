//! A lot's measured strength. A pool's groups speak for every lot in it, as they do in its verdict.

use super::grades;
use crate::{
    analysis::{
        numeric::grade::GradeLimits,
        sheet::as_built::{CitedGroup, LotStrength},
    },
    error::Result,
    model::{Purpose, Status, Test, Text, text::match_key},
    rules::Assessment,
    workflow::snapshot::{Snapshot, Subject},
};

/// The acceptance groups of the lot that a user means by `typed`, which must be of this grade.
pub(super) fn of_lot(snapshot: &Snapshot, typed: &str, grade: GradeLimits) -> Result<LotStrength> {
    let subject = snapshot.subject(typed)?;
    let Subject::Lot(lot) = &subject else { return Err(t!("analysis.not_a_lot", id = subject.id()).into()) };
    if lot.grade.as_deref().map(match_key) != Some(match_key(grade.name)) {
        let its = lot.grade.as_ref().map_or_else(|| t!("analysis.no_grade"), Text::same);
        return Err(t!("analysis.other_grade", lot = lot.id, its, grade = grade.name).into());
    }

    let assessment = snapshot.assess_lot(lot)?;
    let tension = grades::tension_test(grade.standard);
    let tests = [Test::Compressive, tension, Test::Modulus];
    let mut strength = LotStrength {
        lot: lot.id.clone(),
        cubes_mpa: values(&assessment, Test::Compressive),
        tensions_mpa: values(&assessment, tension),
        moduli_gpa: values(&assessment, Test::Modulus),
        groups: Vec::new(),
        warnings: Vec::new(),
    };
    for test in tests {
        list_groups(&mut strength, &assessment, test, &snapshot.registry.specimen(test).unit);
    }
    strength.warnings.extend(concerns(&assessment, &tests));
    Ok(strength)
}

/// The values of the acceptance groups that count.
fn values(assessment: &Assessment, test: Test) -> Vec<f64> {
    let values = assessment.groups.iter().filter_map(|valued| valued.value_for(test, Purpose::Acceptance));
    values.map(|value| value.as_f64()).collect()
}

/// Lists the acceptance groups of one test, and warns of each that is set aside.
fn list_groups(strength: &mut LotStrength, assessment: &Assessment, test: Test, unit: &str) {
    for valued in assessment.groups.iter() {
        let group = &valued.group;
        if group.test != test || group.purpose != Purpose::Acceptance {
            continue;
        }
        if let Some(why) = valued.set_aside() {
            strength.warnings.push(t!("finding.group_not_counted", group = group.id, why));
        }
        let value = valued.value_for(test, Purpose::Acceptance).map(|value| Text::same(format!("{value} {unit}")));
        strength.groups.push(CitedGroup { test, id: group.id.clone(), lot: group.lot.clone(), value });
    }
}

/// Which of these tests have too few groups, and which other checks the lot fails.
fn concerns(assessment: &Assessment, tests: &[Test]) -> Vec<Text> {
    let mut short = Vec::new();
    let mut failing = Vec::new();
    for finding in &assessment.findings {
        let method = &finding.rule.method;
        let is_used = method.is_strength() && method.test().is_some_and(|test| tests.contains(&test));
        if is_used && finding.is_short() {
            short.push(&finding.rule.name);
        } else if !is_used && matches!(finding.status, Status::Fail | Status::Conceded) {
            failing.push(&finding.rule.name);
        }
    }

    let mut concerns = Vec::new();
    if !short.is_empty() {
        concerns.push(t!("analysis.few_groups", checks = Text::list(short)));
    }
    if !failing.is_empty() {
        concerns.push(t!("analysis.other_faults", checks = Text::list(failing)));
    }
    concerns
}
