//! `[stud]`: a deck's stud by GDJTG/T A01-2015.

use super::capacity::{Authority, CapacityMethod, LoadEffect, WorkedCapacity};
use crate::analysis::{
    input::{concrete::DesignBasis, description::Keys, methods::stud},
    numeric::{
        grade::{DesignGrade, Shares},
        methods::stud::{SERVICE_SHARE, Stud},
    },
    sheet::steps::step,
};

/// At the ultimate state, and in service too if a demand is given for that.
pub fn methods(keys: &mut Keys, basis: DesignBasis) -> Vec<CapacityMethod> {
    let table = stud::read(keys);
    let mut methods = vec![CapacityMethod {
        id: "stud",
        name: t!("analysis.stud"),
        authority: Authority::DeckStandard,
        effect: LoadEffect::FORCE,
        demand: basis.factored(table.demand),
        notes: vec![t!("analysis.note_stud")],
        work: Box::new(move |shares| Ok(ultimate(table.stud, basis.grade, shares))),
    }];
    if table.service_demand.is_some() {
        methods.push(CapacityMethod {
            id: "stud_service",
            name: t!("analysis.stud_service"),
            authority: Authority::DeckStandard,
            effect: LoadEffect::FORCE,
            demand: table.service_demand,
            notes: vec![t!("analysis.note_stud")],
            work: Box::new(move |shares| Ok(in_service(table.stud, basis.grade, shares))),
        });
    }
    methods
}

fn ultimate(stud: Stud, grade: DesignGrade, shares: Shares) -> WorkedCapacity {
    let cube = grade.limits.cube * shares.compression;
    let modulus = grade.limits.modulus * shares.modulus;
    let capacity = stud.capacity(cube, modulus);
    let steps = vec![
        step("cube_mpa", t!("analysis.cube"), cube).by("η_c·f_cu,k", "3.1.12"),
        step("modulus_gpa", t!("analysis.modulus"), modulus).by("η_E·E_c", "3.1.17"),
        step("area_mm2", t!("analysis.stud_area"), stud.area()).by("π·d² ÷ 4", "7.2.1"),
        step("stud_kn", t!("analysis.stud_capacity"), capacity)
            .by("1.19·A_stud·f_stud·(E_c/E_s)^0.2·(f_cu/f_stud)^0.1", "7.2.1"),
    ];
    WorkedCapacity::new(capacity, steps)
}

fn in_service(stud: Stud, grade: DesignGrade, shares: Shares) -> WorkedCapacity {
    let mut worked = ultimate(stud, grade, shares);
    worked.capacity *= SERVICE_SHARE;
    worked.steps.push(step("service_kn", t!("analysis.service_limit"), worked.capacity).by("0.75·N_v", "7.1.3"));
    worked
}
