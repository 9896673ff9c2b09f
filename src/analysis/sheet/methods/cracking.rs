//! `[cracking]` and `assess cracking`: the bent cap paper's cracking moment.

use super::capacity::{Authority, CapacityMethod, LoadEffect, WorkedCapacity};
use crate::{
    analysis::{
        input::{
            concrete::DesignBasis,
            description::Keys,
            methods::cracking::{self, CrackingOptions},
        },
        numeric::methods::cracking::{FIRST_CRACK, NOMINAL_CRACK, TensionFace},
        sheet::{
            calculation::Calculation,
            figures,
            steps::{self, step},
        },
    },
    error::Result,
    report::calculation::{CalculationSheet, WorkingBlock},
};

/// The first crack, and one 0.05 mm wide. Both are service states, so neither has the importance factor.
pub fn methods(keys: &mut Keys, _: DesignBasis) -> Vec<CapacityMethod> {
    let table = cracking::read(keys);
    let face = table.face;
    let method = |id, name, demand, gamma: f64| CapacityMethod {
        id,
        name,
        authority: Authority::BentCapPaper,
        effect: LoadEffect::MOMENT,
        demand,
        notes: vec![t!("analysis.note_cracking")],
        work: Box::new(move |shares| Ok(work(TensionFace { tensile: face.tensile * shares.tension, ..face }, gamma))),
    };
    vec![
        method("first_crack", t!("analysis.first_crack"), table.first_crack_demand, FIRST_CRACK),
        method("nominal_crack", t!("analysis.nominal_crack"), table.nominal_crack_demand, NOMINAL_CRACK),
    ]
}

/// The sheet of equation 1 alone, from typed values.
pub fn typed(options: &CrackingOptions) -> Result<Calculation> {
    let given = options.check()?;
    let worked = work(given.face, given.gamma);

    let mut sheet = CalculationSheet {
        title: t!("analysis.cracking_title"),
        basis: Authority::BentCapPaper.name(),
        conclusion: t!("analysis.cracking_is", moment = figures::with_unit("_knm", worked.capacity)),
        results: vec![steps::table(&worked.steps)],
        warnings: vec![t!("analysis.research")],
        working: vec![WorkingBlock::Table(figures::inputs_table(&given.inputs))],
        notes: vec![t!("analysis.note_cracking")],
        ..CalculationSheet::default()
    };
    if given.gamma > NOMINAL_CRACK {
        sheet.warnings.push(t!("analysis.great_gamma"));
    }

    let mut json = steps::json(&worked.steps);
    json.insert("research".into(), true.into());
    Ok(Calculation { id: "cracking-moment", sheet, json, lot: None })
}

fn work(face: TensionFace, gamma: f64) -> WorkedCapacity {
    let found = face.cracking(gamma);
    let steps = vec![
        step("tensile_mpa", t!("analysis.tensile"), face.tensile).by("f_t", "(1)"),
        step("gamma", t!("analysis.gamma"), gamma).by("γ_m", "3.3"),
        step("prestress_knm", t!("analysis.prestress_moment"), found.prestress).by("σ_p·W_0", "(1)"),
        step("concrete_knm", t!("analysis.concrete_moment"), found.concrete).by("γ_m·f_t·W_0", "(1)"),
        step("moment_knm", t!("analysis.cracking_moment"), found.moment).by("(σ_p + γ_m·f_t)·W_0", "(1)"),
    ];
    WorkedCapacity::new(found.moment, steps)
}
