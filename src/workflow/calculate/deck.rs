//! `[sagging]`, `[hogging]` and `[stud]`: a composite deck by GDJTG/T A01-2015.

use super::{
    description::Fields,
    figures::step,
    inputs::{AREA, LENGTH},
    method::{self, Method, Source, Worked},
};
use crate::analysis::{
    deck::{Deck, Girder, Levers, SERVICE_SHARE, Stud},
    grade::{Grade, Shares},
    section::Section,
};

fn described(fields: &mut Fields) -> Deck {
    let slab_width = fields.number("slab_width_mm", t!("analysis.slab_width"), LENGTH);
    let slab_depth = fields.number("slab_depth_mm", t!("analysis.slab_depth"), 10.0..=300.0);
    let bar_area = fields.number("bar_area_mm2", t!("analysis.bar_area"), 0.0..=1e7);
    fields.require(bar_area < 0.2 * slab_width * slab_depth, "bar_area_mm2", t!("analysis.many_bars"));
    let bar_force = bar_area * fields.number("bar_strength_mpa", t!("analysis.bar_strength"), 100.0..=600.0);
    let steel_strength = fields.number("steel_strength_mpa", t!("analysis.girder_strength"), 100.0..=700.0);
    let levers = fields.table("levers", |given| {
        let area = given.number("steel_area_mm2", t!("analysis.girder_area"), AREA);
        let levers = Levers {
            slab: given.number("slab_mm", t!("analysis.slab_lever"), LENGTH),
            steel: given.number("steel_mm", t!("analysis.steel_lever"), LENGTH),
            bars: given.number("bars_mm", t!("analysis.bar_lever"), LENGTH),
        };
        let fit = levers.steel < levers.slab && (levers.bars - levers.slab).abs() <= slab_depth / 2.0;
        given.require(fit, "slab_mm", t!("analysis.bad_levers"));
        Girder::Levers { area, levers }
    });
    let plates = method::plates(fields);
    fields.require(levers.is_some() == plates.is_empty(), "plates", t!("analysis.plates_or_levers"));
    let girder = levers.unwrap_or_else(|| {
        let bars_above = fields.or("bars_above_mm", t!("analysis.bars_above"), slab_depth / 2.0, 0.0..=slab_depth);
        Girder::Plates { section: Section(plates), bars_above }
    });
    Deck { slab_area: slab_width * slab_depth, slab_depth, bar_force, steel_strength, girder }
}

pub fn moment(fields: &mut Fields, grade: Grade, importance: f64, sags: bool) -> Method {
    let demand = method::demand(fields, "demand_knm", importance);
    let deck = described(fields);
    let mut notes = vec![t!("analysis.note_plastic")];
    notes.extend(sags.then(|| t!("analysis.note_sagging")));
    notes.extend(matches!(deck.girder, Girder::Levers { .. }).then(|| t!("analysis.note_levers")));
    let [clause, first, second] = if sags { ["5.1.2", "5.1.2-1", "5.1.2-2"] } else { ["5.1.3", "5.1.3-1", "5.1.3-2"] };
    let work = move |shares: Shares| {
        let (design, share) =
            if sags { (grade.compressive, shares.compression) } else { (grade.tensile, shares.tension) };
        let found = deck.plastic(design, share)?;
        let (strength, near) = if sags {
            (
                step("f_cd_mpa", t!("analysis.f_cd"), "f = η_c·f_cd", "3.1.12", design * share),
                t!("analysis.steel_pressed"),
            )
        } else {
            (
                step("f_td_mpa", t!("analysis.f_td"), "f = η_t·f_td", "3.1.13", design * share),
                t!("analysis.steel_pulled"),
            )
        };
        #[rustfmt::skip]
        let steps = vec![
            strength,
            step("slab_kn", t!("analysis.slab_force"), "A_c·f", clause, found.slab_force),
            step("bars_kn", t!("analysis.bar_force"), "A_r·f_sd", clause, deck.bar_force),
            step("steel_kn", t!("analysis.girder_force"), "A_s·f_d", clause, deck.steel_force()),
            step("near_area_mm2", near, "A = (A_s·f_d − A_c·f − A_r·f_sd) ÷ (2·f_d)", second, found.near_area),
            step("slab_lever_mm", t!("analysis.slab_lever"), "y_1", clause, found.levers.slab),
            step("steel_lever_mm", t!("analysis.steel_lever"), "y_2", clause, found.levers.steel),
            step("bar_lever_mm", t!("analysis.bar_lever"), "y_3", clause, found.levers.bars),
            step("moment_knm", t!("analysis.moment_capacity"), "A_c·f·y_1 + A·f_d·y_2 + A_r·f_sd·y_3", first, found.moment),
        ];
        let interacts = !sags && deck.bar_force < 0.15 * deck.steel_force();
        let warnings = interacts.then(|| t!("analysis.shear_interacts")).into_iter().collect();
        Ok(Worked { capacity: found.moment, steps, warnings, outside: Vec::new() })
    };
    let (id, name) = if sags { ("sagging", t!("analysis.sagging")) } else { ("hogging", t!("analysis.hogging")) };
    Method { id, name, source: Source::Deck, capacity: "capacity_knm", demand, notes, work: Box::new(work) }
}

/// At the ultimate state, and in service too if a demand is given for that.
pub fn stud(fields: &mut Fields, grade: Grade, importance: f64) -> Vec<Method> {
    let (ultimate, service) =
        (method::demand(fields, "demand_kn", importance), method::demand(fields, "service_demand_kn", 1.0));
    let stud = Stud {
        diameter: fields.number("diameter_mm", t!("analysis.stud_diameter"), 6.0..=30.0),
        strength: fields.or("strength_mpa", t!("analysis.stud_strength"), 400.0, 200.0..=800.0),
        modulus: fields.or("modulus_gpa", t!("analysis.stud_modulus"), 206.0, 180.0..=220.0),
    };
    let method = |id, name, demand, in_service: bool| {
        let work = move |shares: Shares| {
            let (cube, modulus) = (grade.cube * shares.compression, grade.modulus * shares.modulus);
            let whole = stud.capacity(cube, modulus);
            let capacity = if in_service { SERVICE_SHARE * whole } else { whole };
            #[rustfmt::skip]
            let mut steps = vec![
                step("cube_mpa", t!("analysis.cube"), "η_c·f_cu,k", "3.1.12", cube),
                step("modulus_gpa", t!("analysis.modulus"), "η_E·E_c", "3.1.17", modulus),
                step("area_mm2", t!("analysis.stud_area"), "π·d² ÷ 4", "7.2.1", stud.area()),
                step("stud_kn", t!("analysis.stud_capacity"), "1.19·A_stud·f_stud·(E_c/E_s)^0.2·(f_cu/f_stud)^0.1", "7.2.1", whole),
            ];
            steps.extend(
                in_service.then(|| step("service_kn", t!("analysis.service_limit"), "0.75·N_v", "7.1.3", capacity)),
            );
            Ok(Worked { capacity, steps, ..Worked::default() })
        };
        let notes = vec![t!("analysis.note_stud")];
        Method { id, name, source: Source::Deck, capacity: "capacity_kn", demand, notes, work: Box::new(work) }
    };
    let in_service = service.map(|_| method("stud_service", t!("analysis.stud_service"), service, true));
    [method("stud", t!("analysis.stud"), ultimate, false)].into_iter().chain(in_service).collect()
}
