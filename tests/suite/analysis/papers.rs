//! The two papers' methods, against their own tables.

use super::{assess, near, refused};
use crate::site::{Site, mentions};
use std::{fs, path::Path};

#[test]
fn the_plastic_rows_of_the_bent_cap_papers_table_6_come_out_within_one_and_a_half_percent() {
    let site = Site::bare();
    let line = "assess cracking --precompression-mpa 13.1 --tensile-mpa 7.0 --section-modulus-m3 0.1475 --gamma";
    let gammas = [3.849, 2.651, 2.228, 2.004, 1.863, 1.551, 1.367, 1.298, 1.587, 2.677];
    let moments = [5853.5, 4628.0, 4194.5, 3965.4, 3820.9, 3502.5, 3314.3, 3243.1, 3539.2, 4654.1];
    for (gamma, moment) in gammas.into_iter().zip(moments) {
        let found = &site.json(&format!("{line} {gamma}"))["moment_knm"];
        println!("γ {gamma}: {:.4} of the paper's", found.as_f64().unwrap() / moment);
        near(found, moment, 0.015);
    }
    for (good, bad) in [("13.1", "-1"), ("7.0", "0"), ("7.0", "NaN"), ("0.1475", "0"), ("0.1475", "1e400")] {
        site.refused(&format!("{} 1", line.replace(good, bad)), &["--"]);
    }
    site.refused(&format!("{line} 0"), &["--gamma", "1 to 4"]);
}

#[test]
fn the_two_cracking_moments_follow_the_measured_tension_and_take_no_importance_factor() {
    let result = assess(
        "grade = 'UC150'\nmeasured = { cube_mpa = 150, tensile_mpa = 3.6 }\n[cracking]\nprecompression_mpa = 10\n\
         tensile_mpa = 7\nsection_modulus_m3 = 0.1\nfirst_crack_demand_knm = 850",
    );
    near(&result["checks"][0]["design"]["ratio"], 850.0 / 1700.0, 1e-9);
    near(&result["checks"][1]["design"]["capacity_knm"], 2400.0, 1e-9);
    near(&result["checks"][1]["as_built"]["capacity_knm"], 1700.0, 1e-9);
}

/// 200 × 500 at 100 MPa with k·f_t = 6. Elastic: 10,000·x = 520,000 + 1200·(500 − x), so x = 100 and
/// M = 520 × 0.45 + 480 × 0.3 − 1000 × 0.0333. With ε_cu twice ε₀ the block is ¾ full, its centroid 7/18 down.
#[test]
fn the_ultimate_moment_balances_the_section() {
    let section = "[ultimate]\ncompressive_mpa = 100\ntensile_mpa = 10\nmodulus_gpa = 50\n\
                   plates = [{ width_mm = 200, height_mm = 500 }]\n";
    let with_bars = |area| format!("{section}bars = [{{ area_mm2 = {area}, depth_mm = 450, strength_mpa = 500 }}]");
    let found = &assess(&with_bars(1040))["checks"][0]["design"];
    near(&found["figures"]["axis_mm"], 100.0, 1e-6);
    near(&found["capacity_knm"], 344.667, 1e-5);
    assert_eq!(assess(&with_bars(10_000))["outcome"], "outside-range");
    let plastic = format!(
        "{section}tension_factor = 0\ncrushing_microstrain = 4000\n\
         tendons = [{{ area_mm2 = 1000, depth_mm = 450, stress_mpa = 1500 }}]"
    );
    near(&assess(&plastic)["checks"][0]["design"]["capacity_knm"], 1500.0 * (0.45 - 0.7 / 18.0), 1e-6);
    refused(&plastic.replace("450", "50"), &["compression zone"]);
}

/// The paper gives no depth, fibres or loss; these are the ones that the manual states, the same for every beam.
fn beam(ratio: f64, bars: u32, jacked: f64, spacing: u32, strength: u32) -> String {
    let tendons = format!("tendons = {{ area_mm2 = 420, stress_mpa = {} }}", 0.85 * jacked);
    format!(
        "[stirrups]\ncompressive_mpa = {strength}\nweb_mm = 120\neffective_depth_mm = 280\nspan_ratio = {ratio}\n\
         flange = {{ width_mm = 300, height_mm = 50 }}\nbar_area_mm2 = {bars}\nbar_strength_mpa = 500\n\
         stirrup_area_mm2 = 157\nstirrup_spacing_mm = {spacing}\nstirrup_strength_mpa = 572\n\
         fibre_aspect = 65\nfibre_volume_pct = 1.5\n{}",
        if jacked > 0.0 { &tendons } else { "" }
    )
}

#[test]
fn the_shear_papers_nine_beams_stand_near_its_table_2_as_the_manual_shows_them() {
    // Span ratio, bars, jacking stress, spacing, f_c, tested shear, and the paper's calculated ÷ tested.
    let beams = [
        (3.13, 1418, 1023.0, 500, 120, 408.0, 1.11),
        (2.49, 1418, 1023.0, 500, 125, 499.0, 0.94),
        (1.03, 1418, 1023.0, 500, 125, 1049.0, 0.36),
        (2.09, 1714, 1023.0, 200, 123, 677.0, 0.86),
        (2.62, 1714, 1023.0, 300, 128, 568.0, 0.95),
        (2.09, 1714, 1395.0, 300, 124, 654.0, 0.81),
        (1.73, 2540, 0.0, 500, 124, 706.0, 0.68),
        (2.08, 2540, 0.0, 300, 100, 431.0, 1.03),
        (2.08, 2540, 0.0, 200, 100, 511.0, 1.00),
    ];
    let mut squares = 0.0;
    let mut rows = Vec::new();
    for (ratio, bars, jacked, spacing, strength, tested, paper) in beams {
        let result = assess(&beam(ratio, bars, jacked, spacing, strength));
        let shear = result["checks"][0]["design"]["capacity_kn"].as_f64().unwrap();
        assert!((shear / tested - paper).abs() < 0.1, "{shear} against {}", paper * tested);
        assert_eq!(result["outcome"] == "outside-range", !(2.0..=3.0).contains(&ratio));
        squares += (shear / tested - paper).powi(2);
        rows.push(format!("| {tested} | {shear:.0} | {:.2} | {paper:.2} |", shear / tested));
    }
    let rms = (squares / 9.0).sqrt();
    println!("{}\nrms {rms:.4}", rows.join("\n"));
    assert!(rms < 0.06);
    let manual = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/analysis.md")).unwrap();
    for row in &rows {
        mentions(&manual, &[row]);
    }
}

/// Equations 43 to 45: 0.8 × (0.5 − 0.645 ÷ 6.5435) × 65 × 0.015 × 0.6 × √100 = 1.8787.
#[test]
fn a_beams_fibres_and_prestress_are_as_the_papers_equations_give_them() {
    let section = beam(2.5, 1714, 1000.0, 200, 100);
    let figures = &assess(&section)["checks"][0]["design"]["figures"];
    near(&figures["fibre_stress_mpa"], 1.8787, 1e-4);
    near(&figures["prestress_kn"], 0.05 * 357.0, 1e-6);
    let hooked = assess(&format!("{section}\nfibre_hooked = true"));
    near(&hooked["checks"][0]["design"]["figures"]["fibre_stress_mpa"], 1.8787 / 0.6, 1e-4);
    refused(&section.replace("stirrup_area_mm2 = 157", "stirrup_area_mm2 = 0"), &["stirrup_area_mm2"]);
}
