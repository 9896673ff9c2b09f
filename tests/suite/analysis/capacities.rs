//! The two standards' capacities, against the commentary's example or hand arithmetic.

use super::{assess, near, refused};
use crate::site::{Site, mentions};

const SLAB: &str = "slab_depth_mm = 50\nbar_strength_mpa = 330\nsteel_strength_mpa = 275\n";

fn steel(name: &str, area: u32, depth: u32, strength: u32) -> String {
    format!("[[bending.{name}]]\narea_mm2 = {area}\ndepth_mm = {depth}\nstrength_mpa = {strength}\n")
}

#[test]
fn the_deck_commentarys_moments_come_out_within_a_thousandth() {
    let deck = format!("{SLAB}slab_width_mm = 9000\nbar_area_mm2 = 22050\nlevers.steel_area_mm2 = 361500\n");
    let levers = |far, near| format!("levers.slab_mm = {far}\nlevers.steel_mm = {near}\nlevers.bars_mm = {far}\n");
    let section = format!(
        "grade = 'STC25'\nmeasured.cube_mpa = 126\n[sagging]\n{deck}{}[hogging]\n{deck}{}",
        levers(1771, 1739),
        levers(2129, 2061)
    );
    let result = assess(&section);
    let sagging = &result["checks"][0];
    let hogging = &result["checks"][1];
    println!("deck: {} and {}", sagging["design"]["capacity_knm"], hogging["design"]["capacity_knm"]);
    near(&sagging["design"]["capacity_knm"], 118_260.0, 1e-3);
    near(&hogging["design"]["capacity_knm"], 114_395.0, 1e-3);
    near(&sagging["design"]["figures"]["near_area_mm2"], 116_500.0, 1e-3);
    // A tenth of the slab's 28,035 kN is lost, at 1.771 m.
    near(&sagging["as_built"]["capacity_knm"], 118_260.0 - 4965.0, 1e-3);
    assert_eq!(result["outcome"], "no-demand");
    mentions(&result["warnings"].to_string(), &["5.1.1"]);
    refused(&section.replace("361500", "100000"), &["neutral axis"]);
}

/// A 20 × 1000 plate of 5500 kN under a slab of 623 kN has 2438.5 kN in compression. So the axis is 443.4 down, the
/// far centroid 721.7 down, and M = 623 × 0.7467 + 2438.5 × 0.5.
#[test]
fn a_decks_levers_follow_from_its_plates() {
    let rest = "slab_width_mm = 200\nbar_area_mm2 = 0\nplates = [{ width_mm = 20, height_mm = 1000 }]";
    let result = assess(&format!("grade = 'STC25'\n[sagging]\n{SLAB}{rest}"));
    near(&result["checks"][0]["design"]["capacity_knm"], 1684.43, 1e-4);
}

/// 1.19 × 132.73 × 400 × (40.7 ÷ 206)^0.2 × 0.35^0.1 = 63,181 × 0.72301 × 0.90034.
#[test]
fn a_stud_has_the_capacity_of_7_2_1_and_three_quarters_of_it_in_service() {
    let result = assess("grade = 'STC25'\n[stud]\ndiameter_mm = 13\ndemand_kn = 38\nservice_demand_kn = 30");
    let [ultimate, service] = [0, 1].map(|at| &result["checks"][at]["design"]);
    near(&ultimate["capacity_kn"], 41.128, 1e-4);
    near(&ultimate["ratio"], 1.1 * 38.0 / 41.128, 1e-4);
    near(&service["ratio"], 30.0 / 30.846, 1e-4);
    assert_eq!([&ultimate["outcome"], &service["outcome"]], ["insufficient", "sufficient"]);
}

const WEB: &str = "grade = 'UC150'\nimportance = 1\n[bending]\nheight_mm = 1000\nweb_mm = 200\n";

#[test]
fn a_girder_bends_as_each_of_its_equations_says() {
    let flange = "flange = { width_mm = 400, height_mm = 50 }\n";
    let tendons = steel("tendons", 2000, 900, 1450);
    let top = steel("top_bars", 1000, 120, 290);
    let pulling = steel("top_tendons", 100, 150, 390) + "prestress_mpa = 1390\n";
    // 2900 kN needs 200 mm of a web at 72.5 MPa.
    for (rest, expected) in [
        (tendons.clone(), 2900.0 * 0.8),
        (format!("at_joint = true\n{tendons}"), 0.95 * 2320.0),
        // The overhangs take 725 kN, and 150 mm of web the rest.
        (format!("{flange}{tendons}"), 725.0 * 0.875 + 2175.0 * 0.825),
        // 290 kN more at 600 makes x 220; equation 3 about the internal tendons.
        (tendons.clone() + &steel("external_tendons", 290, 600, 1000), 3190.0 * 0.79 - 290.0 * 0.3),
        // Top bars at 50 leave x = 180, and reach their strength.
        (tendons.clone() + &steel("top_bars", 1000, 50, 290), 2610.0 * 0.81 + 290.0 * 0.85),
        // x = 180 is under 2 × 120: equation 7, and then 9 with 100 kN pulling 30 mm below the pivot.
        (format!("{tendons}{top}"), 2900.0 * 0.78),
        (format!("{tendons}{top}{pulling}"), 2900.0 * 0.78 + 100.0 * 0.03),
    ] {
        near(&assess(&format!("{WEB}{rest}"))["checks"][0]["design"]["capacity_knm"], expected, 1e-6);
    }
    refused(WEB, &["no tension steel"]);
    for depth in [100, 1100] {
        refused(&format!("{WEB}{}", steel("tendons", 2000, depth, 1450)), &["bending.tendons[1].depth_mm"]);
    }
}

/// x = 300 is within 0.35 × 900 = 315 as designed, and 333 is not, at nine tenths of the strength.
#[test]
fn a_girder_that_weak_concrete_leaves_over_reinforced_is_not_called_sufficient() {
    let result =
        assess(&format!("measured.cube_mpa = 135\n{WEB}demand_knm = 100\n{}", steel("tendons", 3000, 900, 1450)));
    let check = &result["checks"][0];
    near(&check["as_built"]["capacity_knm"], 65.25 * 0.2 * 315.0 * 0.7425, 1e-6);
    assert_eq!([&check["design"]["outcome"], &result["outcome"]], ["sufficient", "outside-range"]);
}

#[test]
fn the_least_shortfall_is_not_rounded_away() {
    let site = Site::bare();
    site.write("s.toml", format!("{WEB}demand_knm = 2320.1\n{}", steel("tendons", 2000, 900, 1450)));
    mentions(&site.ok("assess s.toml"), &["1.001", "NOT sufficient"]);
}

/// h₀ = 700, z = 630, √135 = 11.619 and 135^⅔ = 26.316; 9 MPa of precompression makes k_N 1.2.
#[test]
fn a_girder_without_stirrups_has_three_shares_and_a_limit() {
    let web =
        "grade = 'UC150'\n[shear]\nheight_mm = 800\nweb_mm = 100\naxial = { force_kn = 1800, area_mm2 = 200000 }\n";
    for (kind, matrix) in [("prestressed", 145.39), ("reinforced", 141.35), ("plain", 138.47)] {
        let found = &assess(&format!("{web}reinforcement = '{kind}'"))["checks"][0]["design"];
        near(&found["figures"]["matrix_kn"], matrix, 1e-4);
        near(&found["capacity_kn"], matrix + 63.0 * 3.24 * 3_f64.sqrt(), 1e-4);
    }
    let rest = "reinforcement = 'prestressed'\nresidual_mpa = 10\nk_global = 2\n\
                bent_tendons = [{ area_mm2 = 2000, strength_mpa = 1200, slope_deg = 30 }]";
    let found = &assess(&format!("{web}{rest}"))["checks"][0]["design"];
    near(&found["figures"]["fibre_stress_mpa"], 3.875, 1e-6);
    near(&found["figures"]["tendons_kn"], 900.0, 1e-6);
    near(&found["capacity_kn"], 1.34828 * 63.0 * 26.316 * 0.57735, 1e-4);
    refused(&format!("{web}reinforcement = 'plain'\nangle_deg = 25"), &["shear.angle_deg", "30"]);
}

#[test]
fn bars_count_at_a_joint_only_if_they_are_said_to_cross_it() {
    let site = Site::bare();
    let section = "grade = \"UC150\"\n[bending]\nweb_mm = 200\nheight_mm = 1000\nat_joint = true\n".to_owned()
        + "bars = [{ area_mm2 = 1000, depth_mm = 910, strength_mpa = 290 }]\n";
    site.write("joint.toml", &section);
    site.refused("assess joint.toml", &["bars_continuous"]);
    site.write("joint.toml", section + "bars_continuous = true");
    // 290 kN needs 20 mm of the web: 0.95 × 290 × 0.9.
    let capacity = site.json("assess joint.toml")["checks"][0]["design"]["capacity_knm"].as_f64().unwrap();
    assert!((capacity - 247.95).abs() < 0.01);
}
