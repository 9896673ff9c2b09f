//! The sheet of `assess`: a section's capacities against its demands, with the design's strength beside the measured.
//!
//! 1. `DescribedSection::read` takes the grade, and the methods of each table that the description has.
//! 2. The caller fetches the strength of a lot of that grade, if one is wanted.
//! 3. `DescribedSection::assess` works each method for both strengths, and concludes with the worst outcome.

use super::{
    as_built::{AsBuilt, LotStrength},
    calculation::Calculation,
    comparison::{self, CapacityCheck, CapacityOutcome},
    figures,
    methods::{self, Authority, CapacityMethod},
};
use crate::{
    analysis::{
        input::{
            concrete::{self, DescribedConcrete},
            description::Description,
            given::ListedInput,
        },
        numeric::grade::{DesignGrade, GradeLimits},
    },
    error::Result,
    intake::Input,
    model::{LotId, Text},
    report::calculation::{CalculationSheet, WorkingBlock},
};
use serde_json::Map;

/// A description that has been read without fault, and has at least one method.
pub struct DescribedSection<'a> {
    file: &'a Input,
    hash: String,
    title: Option<String>,
    concrete: DescribedConcrete,
    methods: Vec<CapacityMethod>,
    inputs: Vec<ListedInput>,
}

impl<'a> DescribedSection<'a> {
    /// `grades` are those that it may name. With `has_lot` it must name one, and may not state its own strengths.
    pub fn read(file: &'a Input, grades: &[DesignGrade], has_lot: bool) -> Result<DescribedSection<'a>> {
        let description = Description::parse(file)?;
        let (section, inputs) = description.read(|keys| {
            let title = keys.text("title").map(str::to_owned);
            let standards = methods::standards(keys);
            let concrete = concrete::read(keys, grades, &standards, has_lot);
            let methods = methods::read(keys, concrete.basis);
            DescribedSection { file, hash: description.hash.clone(), title, concrete, methods, inputs: Vec::new() }
        })?;
        if section.methods.is_empty() {
            return Err(t!("analysis.not_a_description", file = file.shown).into());
        }
        Ok(DescribedSection { inputs, ..section })
    }

    /// None where it has only the papers' methods, and no measured strength.
    pub fn grade(&self) -> Option<GradeLimits> {
        self.concrete.grade.map(|grade| grade.limits)
    }

    /// `lot` is the record's strength; without it, the description's `[measured]` is used if there is one.
    pub fn assess(&self, lot: Option<LotStrength>) -> Result<Calculation> {
        let built = self.as_built(lot)?;
        let built = built.as_ref();
        let checks = self.checks(built)?;
        let worst = checks.iter().map(CapacityCheck::outcome).max().unwrap_or(CapacityOutcome::NoDemand);
        let lot = built.and_then(AsBuilt::lot);

        let mut json = Map::new();
        json.insert("grade".into(), self.grade().map(|grade| grade.name).into());
        json.insert("lot".into(), lot.map(LotId::as_str).into());
        json.insert("measured".into(), built.map(AsBuilt::json).into());
        json.insert("outcome".into(), worst.id().into());
        json.insert("checks".into(), checks.iter().map(CapacityCheck::json).collect());

        let mut sheet = CalculationSheet {
            title: t!("analysis.assess_title"),
            facts: self.facts(lot),
            conclusion: conclusion(&checks, worst, built),
            adverse: worst >= CapacityOutcome::OutsideRange,
            ..CalculationSheet::default()
        };
        self.set_out(&mut sheet, &checks, built);
        Ok(Calculation { id: "assessment", sheet, json, lot: lot.cloned() })
    }

    fn as_built(&self, lot: Option<LotStrength>) -> Result<Option<AsBuilt>> {
        let Some(grade) = self.grade() else { return Ok(None) };
        match lot {
            Some(lot) => Ok(Some(AsBuilt::of_lot(grade, lot)?)),
            None => Ok(self.concrete.measured.map(|measured| AsBuilt::stated(grade, measured))),
        }
    }

    fn checks(&self, built: Option<&AsBuilt>) -> Result<Vec<CapacityCheck<'_>>> {
        let mut checks = Vec::new();
        for method in &self.methods {
            let check = CapacityCheck::work(method, built.map(AsBuilt::shares), built.and_then(AsBuilt::below_grades));
            checks.push(check.map_err(|why| Text::labelled(format!("{}, [{}]", self.file.shown, method.id), why))?);
        }
        Ok(checks)
    }

    fn facts(&self, lot: Option<&LotId>) -> Vec<(Text, Text)> {
        let mut facts = Vec::new();
        if let Some(title) = &self.title {
            facts.push((t!("analysis.member"), Text::same(title)));
        }
        if let Some(grade) = self.grade() {
            facts.push((t!("analysis.grade"), Text::same(grade.name)));
        }
        if let Some(lot) = lot {
            facts.push((t!("analysis.lot"), Text::same(lot)));
        }
        let file = format!("{} (SHA-256 {})", self.file.name, figures::short_hash(&self.hash));
        facts.push((t!("analysis.file"), Text::same(file)));
        facts
    }

    fn set_out(&self, sheet: &mut CalculationSheet, checks: &[CapacityCheck], built: Option<&AsBuilt>) {
        let mut authorities: Vec<Authority> = self.methods.iter().map(|method| method.authority).collect();
        authorities.dedup();
        sheet.basis = Text::clauses(authorities.iter().map(|authority| authority.name()));
        if authorities.iter().any(|authority| authority.is_research()) {
            sheet.warnings.push(t!("analysis.research"));
        }

        sheet.results.push(comparison::results(checks));
        sheet.warnings.extend(checks.iter().flat_map(CapacityCheck::warnings));
        sheet.working.extend(comparison::sensitivity(checks));
        sheet.working.push(WorkingBlock::Table(figures::inputs_table(&self.inputs)));
        if let Some(built) = built {
            built.set_out(sheet);
        }

        for check in checks {
            sheet.working.push(WorkingBlock::Table(check.working()));
            for note in &check.method.notes {
                if !sheet.notes.contains(note) {
                    sheet.notes.push(note.clone());
                }
            }
        }
    }
}

fn conclusion(checks: &[CapacityCheck], worst: CapacityOutcome, built: Option<&AsBuilt>) -> Text {
    let strength = if built.is_some() { t!("analysis.with_measured") } else { t!("analysis.with_design") };
    let named = Text::list(checks.iter().filter(|check| check.outcome() == worst).map(CapacityCheck::name));
    match worst {
        CapacityOutcome::Sufficient => t!("analysis.all_sufficient", strength, named),
        CapacityOutcome::NoDemand => t!("analysis.some_without_demand", named),
        CapacityOutcome::OutsideRange => t!("analysis.some_outside", strength, named),
        CapacityOutcome::Insufficient => t!("analysis.some_insufficient", strength, named),
    }
}
