//! The bending tests give back the law that their curves were made from.

use super::{CUBE, NOTCH, forward, forward::*, near};
use crate::site::{Site, mentions};
use serde_json::{Value, json};

const SEEDS: u64 = 20;

/// One noisy record of the curve for each seed, as a series.
fn series(site: &Site, gauge: &str, curve: &[(f64, f64)], count: u64) -> String {
    let write = |seed| {
        site.write(&format!("{seed}.csv"), csv(gauge, &record(curve, STEP, seed)));
        format!("{seed}.csv ")
    };
    (1..=count).map(write).collect()
}

/// Stress against strain, or against crack width.
fn points(law: &Value) -> Points {
    let across = |point: &Value| point["width_mm"].as_f64().or(point["strain_microstrain"].as_f64().map(|e| e / 1e6));
    law.as_array()
        .unwrap()
        .iter()
        .map(|point| (across(point).unwrap(), point["stress_mpa"].as_f64().unwrap()))
        .collect()
}

fn mean<'a>(result: &'a Value, key: &str) -> &'a Value {
    &result["series"][key]["mean"]
}

/// The greatest error of any point of any specimen's law, as a share of the true stress there.
fn worst(result: &Value, law: &[(f64, f64)], reach: f64) -> f64 {
    let errors = result["specimens"].as_array().unwrap().iter().flat_map(|specimen| {
        let points = points(&specimen["law"]);
        assert!(points[points.len() - 1].0 >= reach, "the law ends at {:?}", points.last());
        points.into_iter().filter(|point| point.0 > 0.0).map(|(x, stress)| (stress / along(law, x) - 1.0).abs())
    });
    errors.fold(0.0, f64::max)
}

#[test]
fn a_four_point_curve_inverts_to_its_law_within_five_percent() {
    for (name, law, reach) in [("hardening", &HARDENING[..], 0.004), ("softening", &SOFTENING[..], 0.001)] {
        let site = Site::bare();
        let files = series(&site, "Deflection", &four_point(law), SEEDS);
        let result = site.json(&format!("analyse four-point {files} {CUBE}"));
        let error = worst(&result, law, reach);
        println!("four-point, {name}: worst {error:.4}; modulus {}", mean(&result, "modulus_gpa"));
        assert!(error < 0.05, "{name}: {error}");
        near(mean(&result, "modulus_gpa"), 48.0, 0.02);
        // 0.08 × 100^0.7 = 2.0095, and 2.0095 ÷ 3.0095 = 0.6677.
        near(mean(&result, "elastic_limit_mpa"), 0.6677 * mean(&result, "flexural_limit_mpa").as_f64().unwrap(), 1e-3);
    }
}

#[test]
fn a_notched_curve_inverts_to_its_law_within_five_percent() {
    for (name, law) in [("hardening", &CRACK_HARDENING[..]), ("softening", &CRACK_SOFTENING[..])] {
        let site = Site::bare();
        let files = series(&site, "CMOD", &notched(law, forward::NOTCH), SEEDS);
        let result =
            site.json(&format!("analyse notched {files} {NOTCH} --sides cast,cast --elastic-limit-mpa {}", law[0].1));
        let error = worst(&result, law, 1.3);
        println!("notched, {name}: worst {error:.4}");
        assert!(error < 0.05, "{name}: {error}");
        // The later peak where there is one, and else the stress at 0.3 mm, which then caps the start.
        let [start, strength, residual] = if name == "hardening" { [8.0, 11.0, 9.125] } else { [7.25, 7.25, 8.125] };
        near(&result["points"]["mean"][0]["stress_mpa"], start, 0.02);
        near(mean(&result, "strength_mpa"), strength, 0.02);
        near(mean(&result, "residual_mpa"), residual, 0.02);
        near(mean(&result, "tail_mpa"), along(law, 1.0), 0.02);
        assert_eq!(points(&result["specimens"][0]["points"])[3], (3.5, 0.0));
    }
}

#[test]
fn the_edges_and_a_deflection_gauge_are_allowed_for() {
    let site = Site::bare();
    let curve = notched(&CRACK_SOFTENING, 0.0);
    site.write("w.csv", csv("CMOD", &record(&curve, STEP, 1)));
    site.write("f.csv", csv("Deflection", &record(&scaled(&curve, 1.0 / 1.2, 1.0), STEP, 1)));
    // One moulded side is 1 + 0.2 × 7 ÷ 100, and two sawn ones are 1 − 0.5 × 14 ÷ 100.
    for (options, factor) in [("w.csv", 1.014), ("w.csv --sides sawn,sawn", 0.93), ("f.csv --sides cast,cast", 1.0)] {
        let result = site.json(&format!("analyse notched {options} {NOTCH} --elastic-limit-mpa 9 --gauge-offset-mm 0"));
        near(&result["specimens"][0]["edge_factor"], factor, 1e-6);
        near(mean(&result, "residual_mpa"), 8.125 / factor, 0.01);
    }
}

#[test]
fn a_series_is_classed_by_table_4() {
    let site = Site::bare();
    let files: String = (1..)
        .zip([0.9, 0.9, 1.0, 1.0, 1.1, 1.1])
        .map(|(seed, share)| {
            let curve = notched(&scaled(&CRACK_HARDENING, 1.0, share), forward::NOTCH);
            site.write(&format!("{seed}.csv"), csv("CMOD", &record(&curve, 4.0 * STEP, seed)));
            format!("{seed}.csv ")
        })
        .collect();
    // The mean is 11 and the fractile 11 × 0.805 = 8.86; over K = 1.25 they are 8.8 and 7.09.
    let line = format!("analyse notched {NOTCH} --sides cast,cast --elastic-limit-mpa 8 --characteristic-limit-mpa");
    for (rest, class) in [("6.7", "T3"), ("7.5", "T2"), ("6.7 --k-global 1.5", "T1")] {
        assert_eq!(site.json(&format!("{line} {rest} {files}"))["class"], class, "{rest}");
    }
    let whole = site.json(&format!("{line} 6.7 {files}"));
    near(&whole["series"]["strength_mpa"]["characteristic"], 8.86, 0.02);
    near(&whole["points"]["characteristic"][0]["stress_mpa"], 6.7, 1e-9);
    let five = site.json(&format!("{line} 7 1.csv 2.csv 3.csv 4.csv 5.csv"));
    assert!(five["class"].is_null() && five["series"]["strength_mpa"]["characteristic"].is_null());
    site.refused(&format!("{line} 7 {files} 1.csv"), &["same curve"]);
}

#[test]
fn a_prism_that_fails_as_it_cracks_is_never_classed_as_hardening() {
    let site = Site::bare();
    // 30 kN bends a 100 mm prism of 48 GPa by 23 × 300² × 1.5·10⁶ ÷ (216 × 4·10¹¹) = 0.0359 mm.
    let files = series(&site, "Deflection", &[(0.0, 0.0), (0.0359, 30e3), (0.05, 15e3), (0.5, 10e3)], 6);
    let result = site.json(&format!("analyse four-point {files} {CUBE} --k-global 1"));
    near(mean(&result, "flexural_limit_mpa"), 9.0, 0.05);
    assert!(result["class"].is_null() || result["class"] == "T1");
    assert!(!result["warnings"].to_string().contains("would be"));
    // With the limit picked low, B.4.3's figure is well above it.
    let picked =
        site.json(&format!("analyse four-point {files} {CUBE} --k-global 1 --linear-limit-kn 20,20,20,20,20,20"));
    assert!(picked["class"].is_null());
    mentions(&result["warnings"].to_string(), &["first crack"]);
}

/// A law that is level at 9 MPa makes f_t,fl about 1.2 times that; one that doubles clears it at any scatter.
#[test]
fn only_a_material_that_hardens_is_classed_so_from_four_point_curves() {
    let level = [(0.0, 0.0), (9.0 / MODULUS, 9.0), (0.004, 9.0), (0.02, 0.0)];
    let doubling = [(0.0, 0.0), (7.0 / MODULUS, 7.0), (0.002, 14.0), (0.005, 14.0), (0.02, 0.0)];
    for (law, class) in [(&level[..], "T1"), (&doubling, "T3")] {
        let site = Site::bare();
        let files = series(&site, "Deflection", &four_point(law), 6);
        assert_eq!(site.json(&format!("analyse four-point {files} {CUBE}"))["class"], class);
    }
}

#[test]
fn a_crack_that_jumps_past_the_width_that_is_read_is_refused() {
    let site = Site::bare();
    let mut readings = record(&notched(&CRACK_SOFTENING, forward::NOTCH), STEP, 1);
    readings.retain(|(x, _)| !(0.15..0.6).contains(x));
    site.write("w.csv", csv("CMOD", &readings));
    site.refused(&format!("analyse notched w.csv {NOTCH} --elastic-limit-mpa 9"), &["w.csv", "jumps by 0.45 mm"]);
}

#[test]
fn the_tester_may_pick_the_limit_and_take_out_the_shear() {
    let site = Site::bare();
    // Shear adds 1.2 × (F/2) × 100 ÷ (0.4·E·A).
    let sheared: Points = four_point(&HARDENING).iter().map(|(x, f)| (x + 150.0 * f / (MODULUS * 1e4), *f)).collect();
    let line = format!("analyse four-point {} {CUBE}", series(&site, "Deflection", &sheared, 6));
    near(mean(&site.json(&line), "modulus_gpa"), 48.0 * 0.793, 0.03);
    let result = site.json(&format!("{line} --remove-shear --linear-limit-kn 30,30,30,30,30,30"));
    near(mean(&result, "modulus_gpa"), 48.0, 0.03);
    near(mean(&result, "flexural_limit_mpa"), 9.0, 1e-6);
    // One specimen's modulus rests on some 40 readings, so the elastic branch is held only by its mean, above.
    for specimen in result["specimens"].as_array().unwrap() {
        println!("shear taken out: modulus {}", specimen["modulus_gpa"]);
        near(&specimen["cracking_stress_mpa"], 8.0, 0.05);
        for (strain, stress) in points(&specimen["law"]).into_iter().skip(2) {
            near(&stress.into(), along(&HARDENING, strain), 0.05);
        }
    }
    site.refused(&format!("{line} --linear-limit-kn 30"), &["one load for each"]);
}

#[test]
fn orientation_is_the_ratio_of_the_peaks_within_its_bounds() {
    let site = Site::bare();
    let factors = |sawn: &str| site.json(&format!("analyse orientation --moulded 30,31,29,32,28,30 --sawn {sawn}"));
    let usual = factors("25,24,26,20,25,24");
    assert_eq!([&usual["k_global"], &usual["k_local"], &usual["warnings"]], [&json!(1.25), &json!(1.5), &json!([])]);
    let strong = factors("40,40,40,40,40,40");
    assert_eq!([&strong["k_global"], &strong["k_local"]], [1.0, 1.0]);
    let weak = factors("10,10,10,10,10,10");
    assert_eq!([&weak["k_global"], &weak["k_local"], &weak["k_global_measured"]], [2.0, 2.5, 3.0]);
    mentions(&weak["warnings"].to_string(), &["overrates"]);
    let line = "analyse orientation --moulded 30,31,29,32,28,30 --sawn";
    site.refused(&format!("{line} 25,24,26,20,25"), &["at least 6", "5 sawn"]);
    site.refused("analyse orientation --moulded 30,31,29,32,28 --sawn 25,24,26,20,25,24", &["5 moulded"]);
    site.refused(&format!("{line} 25000,24000,26000,20000,25000,24000"), &["one unit"]);
    for sawn in ["1,2,3,4,5,0", "-1,2,3,4,5,6", "1,2,3,4,5,NaN", "1,2,3,4,5,inf", "1,2,3,4,5,,6"] {
        site.refused(&format!("{line} {sawn}"), &["--sawn"]);
    }
}
