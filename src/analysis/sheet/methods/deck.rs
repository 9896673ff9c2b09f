//! `[sagging]` and `[hogging]`: a composite deck's plastic moments by GDJTG/T A01-2015.

use super::capacity::{Authority, CapacityMethod, LoadEffect, WorkedCapacity};
use crate::{
    analysis::{
        input::{concrete::DesignBasis, description::Keys, methods::deck},
        numeric::{
            grade::{DesignGrade, Shares},
            methods::deck::{CompositeDeck, PlasticMoment, SteelGirder},
        },
        sheet::steps::{WorkingStep, step},
    },
    model::Text,
};

/// In hogging, shear bears on the moment where the bars have less than this share of the girder's force.
const LEAST_BAR_SHARE: f64 = 0.15;

pub fn sagging(keys: &mut Keys, basis: DesignBasis) -> Vec<CapacityMethod> {
    let table = deck::read(keys);
    let mut notes = vec![t!("analysis.note_plastic"), t!("analysis.note_sagging")];
    notes.extend(levers_note(&table.deck));
    vec![CapacityMethod {
        id: "sagging",
        name: t!("analysis.sagging"),
        authority: Authority::DeckStandard,
        effect: LoadEffect::MOMENT,
        demand: basis.factored(table.demand),
        notes,
        work: Box::new(move |shares| work_sagging(&table.deck, basis.grade, shares)),
    }]
}

pub fn hogging(keys: &mut Keys, basis: DesignBasis) -> Vec<CapacityMethod> {
    let table = deck::read(keys);
    let mut notes = vec![t!("analysis.note_plastic")];
    notes.extend(levers_note(&table.deck));
    vec![CapacityMethod {
        id: "hogging",
        name: t!("analysis.hogging"),
        authority: Authority::DeckStandard,
        effect: LoadEffect::MOMENT,
        demand: basis.factored(table.demand),
        notes,
        work: Box::new(move |shares| work_hogging(&table.deck, basis.grade, shares)),
    }]
}

fn levers_note(deck: &CompositeDeck) -> Option<Text> {
    match deck.girder {
        SteelGirder::Levers { .. } => Some(t!("analysis.note_levers")),
        SteelGirder::Plates { .. } => None,
    }
}

fn work_sagging(deck: &CompositeDeck, grade: DesignGrade, shares: Shares) -> Result<WorkedCapacity, Text> {
    let found = deck.plastic(grade.compressive, shares.compression)?;
    let strength = grade.compressive * shares.compression;
    let mut steps = vec![step("f_cd_mpa", t!("analysis.f_cd"), strength).by("f = η_c·f_cd", "3.1.12")];
    steps.extend(plastic_steps(deck, &found, t!("analysis.steel_pressed"), ["5.1.2", "5.1.2-1", "5.1.2-2"]));
    Ok(WorkedCapacity::new(found.moment, steps))
}

fn work_hogging(deck: &CompositeDeck, grade: DesignGrade, shares: Shares) -> Result<WorkedCapacity, Text> {
    let found = deck.plastic(grade.tensile, shares.tension)?;
    let strength = grade.tensile * shares.tension;
    let mut steps = vec![step("f_td_mpa", t!("analysis.f_td"), strength).by("f = η_t·f_td", "3.1.13")];
    steps.extend(plastic_steps(deck, &found, t!("analysis.steel_pulled"), ["5.1.3", "5.1.3-1", "5.1.3-2"]));

    let mut worked = WorkedCapacity::new(found.moment, steps);
    if deck.bar_force < LEAST_BAR_SHARE * deck.steel_force() {
        worked.warnings.push(t!("analysis.shear_interacts"));
    }
    Ok(worked)
}

/// `near` names the steel that works with the slab.
fn plastic_steps(
    deck: &CompositeDeck,
    found: &PlasticMoment,
    near: Text,
    [clause, moment_equation, area_equation]: [&'static str; 3],
) -> Vec<WorkingStep> {
    vec![
        step("slab_kn", t!("analysis.slab_force"), found.slab_force).by("A_c·f", clause),
        step("bars_kn", t!("analysis.bar_force"), deck.bar_force).by("A_r·f_sd", clause),
        step("steel_kn", t!("analysis.girder_force"), deck.steel_force()).by("A_s·f_d", clause),
        step("near_area_mm2", near, found.near_area).by("A = (A_s·f_d − A_c·f − A_r·f_sd) ÷ (2·f_d)", area_equation),
        step("slab_lever_mm", t!("analysis.slab_lever"), found.levers.slab).by("y_1", clause),
        step("steel_lever_mm", t!("analysis.steel_lever"), found.levers.steel).by("y_2", clause),
        step("bar_lever_mm", t!("analysis.bar_lever"), found.levers.bars).by("y_3", clause),
        step("moment_knm", t!("analysis.moment_capacity"), found.moment)
            .by("A_c·f·y_1 + A·f_d·y_2 + A_r·f_sd·y_3", moment_equation),
    ]
}
