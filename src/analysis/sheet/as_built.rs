//! The strength that was really got: from a lot's specimens, or as a description states it.

use super::{
    comparison::{self, case_names},
    figures,
    steps::{self, WorkingStep, step},
};
use crate::{
    analysis::{
        input::ranges::COMPRESSIVE,
        numeric::grade::{self, GradeLimits, MeasuredStrength, Shares, Standard},
    },
    error::Result,
    model::{LotId, Test, Text, Word},
    report::calculation::{CalculationSheet, Table, WorkingBlock},
};
use serde_json::{Map, Value};

/// What the record says of a lot's concrete. The values are those of the acceptance groups that count.
pub struct LotStrength {
    pub lot: LotId,
    pub cubes_mpa: Vec<f64>,
    /// From direct tension for a girder, and from bending for a deck.
    pub tensions_mpa: Vec<f64>,
    pub moduli_gpa: Vec<f64>,
    /// Every acceptance group of the three tests, counted or not.
    pub groups: Vec<CitedGroup>,
    /// What else in the record the reader must know of.
    pub warnings: Vec<Text>,
}

/// A group of specimens, as the sheet lists it.
pub struct CitedGroup {
    pub test: Test,
    pub id: String,
    /// The lot of the pool that it was cast for.
    pub lot: LotId,
    /// With its unit. None if it has none that counts.
    pub value: Option<Text>,
}

pub(super) struct AsBuilt {
    grade: GradeLimits,
    measured: MeasuredStrength,
    /// None where the description states the strengths.
    record: Option<LotStrength>,
}

impl AsBuilt {
    pub fn stated(grade: GradeLimits, measured: MeasuredStrength) -> AsBuilt {
        AsBuilt { grade, measured, record: None }
    }

    /// Takes the lowest group of each test. Refuses a lot with no cubes, or with cubes too weak to work with.
    pub fn of_lot(grade: GradeLimits, record: LotStrength) -> Result<AsBuilt> {
        let lot = &record.lot;
        let cube = grade.cube_shown_by(&record.cubes_mpa).ok_or_else(|| t!("analysis.no_cubes", lot))?;
        if cube < *COMPRESSIVE.start() {
            return Err(t!("analysis.weak_cubes", lot, cube = figures::with_unit("_mpa", cube)).into());
        }
        let tension = grade::lowest(&record.tensions_mpa);
        let modulus = grade::lowest(&record.moduli_gpa).map(|gigapascals| gigapascals * 1e3);
        Ok(AsBuilt { grade, measured: MeasuredStrength { cube, tension, modulus }, record: Some(record) })
    }

    pub fn lot(&self) -> Option<&LotId> {
        self.record.as_ref().map(|record| &record.lot)
    }

    pub fn shares(&self) -> Shares {
        self.grade.shares(self.measured)
    }

    /// Why the standard's methods do not hold for this concrete. None if it reaches the standard's lowest grade.
    pub fn below_grades(&self) -> Option<Text> {
        let least = self.grade.least_cube;
        (self.measured.cube < least).then(|| t!("analysis.below_grades", least = least.to_string()))
    }

    /// The measured strengths and their shares.
    pub fn json(&self) -> Map<String, Value> {
        steps::json(&self.working(self.measured))
    }

    /// Adds the strengths beside the design's, the groups that they come from, and their shares.
    pub fn set_out(&self, sheet: &mut CalculationSheet) {
        sheet.results.push(self.strengths_table());
        if let Some(record) = &self.record {
            sheet.warnings.extend(record.warnings.iter().cloned());
            sheet.working.push(WorkingBlock::Table(groups_table(&record.groups)));
        }
        if self.measured.tension.is_none() {
            sheet.warnings.push(t!("analysis.no_tension_test"));
        }
        let cases = [self.working(self.designed()), self.working(self.measured)];
        sheet.working.push(WorkingBlock::Table(comparison::working(t!("analysis.shares"), &cases)));
        sheet.notes.push(t!("analysis.note_strength"));
    }

    /// The grade's own values of what was tested.
    fn designed(&self) -> MeasuredStrength {
        MeasuredStrength {
            cube: self.grade.cube,
            tension: self.measured.tension.and(Some(self.grade.tension)),
            modulus: self.measured.modulus.and(Some(self.grade.modulus)),
        }
    }

    fn strengths_table(&self) -> Table {
        let with_unit = |step: &WorkingStep| figures::with_unit(step.key, step.value);
        let mut rows = Vec::new();
        for (design, built) in self.strengths(self.designed()).iter().zip(&self.strengths(self.measured)) {
            rows.push(vec![design.name.clone(), with_unit(design), with_unit(built)]);
        }
        let columns = figures::even_columns([t!("analysis.quantity")].into_iter().chain(case_names()));
        Table { heading: t!("analysis.strengths"), columns, rows }
    }

    /// The strengths of some concrete, and then their shares.
    fn working(&self, of: MeasuredStrength) -> Vec<WorkingStep> {
        let shares = self.grade.shares(of);
        let in_tension = if of.tension.is_some() { "f_t ÷ f_t,k ≤ 1" } else { "η_c" };
        let in_stiffness = if of.modulus.is_some() { "E ÷ E_c ≤ 1" } else { "√η_c" };
        let mut steps = self.strengths(of);
        steps.extend([
            step("compression_share", t!("analysis.compression_share"), shares.compression).by("f_cu ÷ f_cu,k ≤ 1", ""),
            step("tension_share", t!("analysis.tension_share"), shares.tension).by(in_tension, ""),
            step("modulus_share", t!("analysis.modulus_share"), shares.modulus).by(in_stiffness, ""),
        ]);
        steps
    }

    fn strengths(&self, of: MeasuredStrength) -> Vec<WorkingStep> {
        let (strength_clause, modulus_clause) = match self.grade.standard {
            Standard::Girder => ("4.1.3", "4.1.5"),
            Standard::Deck => ("3.1.12", "3.1.17"),
        };
        // A stated strength has no formula.
        let lowest = if self.record.is_some() { "min" } else { "" };
        let cubes = match self.grade.scatter_factor {
            Some(factor) if self.record.is_some() => format!("min(f_min, m − {factor}·S)"),
            _ => lowest.to_owned(),
        };

        let mut steps = vec![step("cube_mpa", t!("analysis.cube"), of.cube).by(&cubes, strength_clause)];
        if let Some(tension) = of.tension {
            let tension = match self.grade.standard {
                Standard::Girder => step("tensile_mpa", t!("analysis.tensile"), tension),
                Standard::Deck => step("flexural_mpa", t!("analysis.flexural"), tension),
            };
            steps.push(tension.by(lowest, strength_clause));
        }
        if let Some(modulus) = of.modulus {
            steps.push(step("modulus_gpa", t!("analysis.modulus"), modulus).by(lowest, modulus_clause));
        }
        steps
    }
}

fn groups_table(groups: &[CitedGroup]) -> Table {
    let mut rows = Vec::new();
    for group in groups {
        let value = group.value.clone().unwrap_or_else(figures::blank);
        rows.push(vec![group.test.name(), Text::same(&group.id), Text::same(&group.lot), value]);
    }
    let titles = [t!("analysis.test"), t!("analysis.group"), t!("analysis.lot"), t!("analysis.group_value")];
    Table { heading: t!("analysis.groups"), columns: figures::even_columns(titles), rows }
}
