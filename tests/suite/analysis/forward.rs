//! Test curves from a known tensile law. It sums thin layers and slices, and shares no code with the inversions.

pub const MODULUS: f64 = 48_000.0;
const SIDE: f64 = 100.0;
const SPAN: f64 = 300.0;
pub const NOTCH: f64 = 7.0;

pub type Points = Vec<(f64, f64)>;

pub fn along(points: &[(f64, f64)], x: f64) -> f64 {
    let Some(at) = points.iter().position(|point| point.0 >= x) else { return points[points.len() - 1].1 };
    let a = points[at.max(1) - 1];
    let b = points[at.max(1)];
    a.1 + (b.1 - a.1) * (x - a.0) / (b.0 - a.0)
}

fn root(mut low: f64, mut high: f64, rising: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..30 {
        let middle = (low + high) / 2.0;
        if rising(middle) < 0.0 { low = middle } else { high = middle }
    }
    low
}

/// The force and the moment about the tension face of a stress given by height, between two heights.
fn layers(from: f64, to: f64, stress: impl Fn(f64) -> f64) -> (f64, f64) {
    let thickness = (to - from) / 150.0;
    (0..150).map(|nth| from + (f64::from(nth) + 0.5) * thickness).fold((0.0, 0.0), |(force, moment), y| {
        let part = stress(y) * thickness * SIDE;
        (force + part, moment - part * y)
    })
}

/// Load against deflection for a law of stress against strain. Past the peak the load just falls away.
pub fn four_point(law: &[(f64, f64)]) -> Points {
    let mut curvatures = vec![(0.0, 0.0)];
    for curvature in (0..240).map(|nth| 1e-6 * 1.025_f64.powi(nth)) {
        let stress = |strain: f64| if strain < 0.0 { MODULUS * strain } else { along(law, strain) };
        let section = |axis: f64| layers(0.0, SIDE, |y| stress(curvature * (axis - y)));
        let moment = section(root(0.0, SIDE, |axis| section(axis).0)).1;
        if moment <= curvatures[curvatures.len() - 1].0 {
            break;
        }
        curvatures.push((moment, curvature));
    }
    // Virtual work, over half the span in slices of half a millimetre.
    let deflection = |moment: f64| {
        let slices = (0..300).map(|nth| (f64::from(nth) + 0.5) * 0.5);
        slices.map(|x| along(&curvatures, moment * (3.0 * x / SPAN).min(1.0)) * x * 0.5).sum()
    };
    let mut curve: Points = curvatures.iter().map(|(moment, _)| (deflection(*moment), 6.0 * moment / SPAN)).collect();
    let (x, peak) = curve[curve.len() - 1];
    curve.push((x + 0.3, 0.85 * peak));
    curve
}

/// Load against the opening `offset` below the notch's root, for a law of stress against crack width.
pub fn notched(law: &[(f64, f64)], offset: f64) -> Points {
    let height = SIDE - NOTCH;
    let limit = law[0].1;
    let elastic = 0.008;
    let mut curve = vec![(0.0, 0.0), (elastic, SIDE * height * height * limit / 6.0 * 4.0 / SPAN)];
    for width in (1..=150).map(|nth| 1.6 * (f64::from(nth) / 150.0).powi(3)) {
        let state = |crack: f64| {
            let (pull, bridged) = layers(0.0, crack, |y| along(law, width * (1.0 - y / crack)));
            // The sound part's mean stress balances the fibres.
            let curvature = 2.0 * (limit + pull / (SIDE * (height - crack))) / (MODULUS * (height - crack));
            let moment = bridged + layers(crack, height, |y| limit - MODULUS * curvature * (y - crack)).1;
            let uncracked = moment / (MODULUS * SIDE * height.powi(3) / 12.0);
            ((curvature + 2.0 * uncracked) * 2.0 * crack * crack / 3.0, moment)
        };
        let crack = root(0.0, height, |crack| state(crack).0 - width);
        curve.push((elastic + width * (crack + offset) / crack, state(crack).1 * 4.0 / SPAN));
    }
    curve
}

/// A machine's record of a curve, a reading every `step` mm. Its noise is normal and seeded: 0.3 μm on the gauge,
/// which starts at 0.05 mm, and 0.3 % of the peak on the load.
pub fn record(curve: &[(f64, f64)], step: f64, seed: u64) -> Points {
    let mut state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mut uniform = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    };
    let mut normal = || (0..12).map(|_| uniform()).sum::<f64>() - 6.0;
    let peak = curve.iter().map(|point| point.1).fold(0.0, f64::max);
    let places = (0..).map(|nth| f64::from(nth) * step).take_while(|x| *x <= curve[curve.len() - 1].0);
    places.map(|x| (0.05 + x + 3e-4 * normal(), along(curve, x) + 0.003 * peak * normal())).collect()
}

/// Five readings a second at 0.1 mm a minute, the least that A.1.2 and A.3 allow at that speed.
pub const STEP: f64 = 0.1 / 300.0;

pub fn csv(gauge: &str, readings: &[(f64, f64)]) -> String {
    let rows = readings.iter().map(|(x, load)| format!("{x:.4},{:.3}\n", load / 1e3));
    format!("{gauge} (mm),Load (kN)\n{}", rows.collect::<String>())
}

pub fn scaled(curve: &[(f64, f64)], x: f64, y: f64) -> Points {
    curve.iter().map(|point| (point.0 * x, point.1 * y)).collect()
}

pub const HARDENING: [(f64, f64); 4] = [(0.0, 0.0), (8.0 / MODULUS, 8.0), (0.004, 11.0), (0.02, 0.0)];
pub const SOFTENING: [(f64, f64); 3] = [(0.0, 0.0), (9.0 / MODULUS, 9.0), (0.012, 0.0)];
pub const CRACK_HARDENING: [(f64, f64); 4] = [(0.0, 8.0), (0.4, 11.0), (0.6, 11.0), (3.5, 0.0)];
pub const CRACK_SOFTENING: [(f64, f64); 3] = [(0.0, 9.0), (0.6, 5.5), (3.5, 0.0)];

/// `cargo test --test suite write_the_example_curves -- --ignored`
#[test]
#[ignore = "rewrites examples/analysis"]
fn write_the_example_curves() {
    for (nth, share) in (1..).zip([1.0, 1.06, 0.95, 1.02, 0.92, 1.04]) {
        let thinned = |readings: Points, dense: usize, every: usize| -> Points {
            readings.into_iter().enumerate().filter(|(at, _)| *at < dense || at % every == 0).map(|(_, p)| p).collect()
        };
        let unnotched = thinned(record(&four_point(&scaled(&HARDENING, share, share)), STEP, nth), 240, 10);
        let law = scaled(&CRACK_HARDENING, 1.0, share);
        let cut = thinned(record(&notched(&law, NOTCH), STEP, nth), 90, 15);
        for (name, text) in [("four-point", csv("Deflection", &unnotched)), ("notched", csv("CMOD", &cut))] {
            let text = format!("Made-up example: computed from a known law with noise added; no real test\n{text}");
            std::fs::write(super::examples().join(format!("{name}/{nth}.csv")), text).unwrap();
        }
    }
}
