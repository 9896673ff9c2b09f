//! What holds for any input.

use super::{
    basic::Xy,
    curve::LoadCurve,
    four_point::{self, FourPointPrism},
    methods::{
        bending::Girder,
        deck::{CompositeDeck, SteelGirder},
        shear::{GirderWeb, Reinforcement, Residual},
    },
    notched::{self, Face, Gauge, NotchedPrism},
    section::{CrossSection, Plate, Steel},
};
use proptest::{prelude::*, test_runner::TestRunner};
use std::cell::Cell;

/// The load at the end of every curve's elastic start.
const ELASTIC_LOAD: f64 = 30e3;
const READINGS_TO_A_LINE: u32 = 50;

/// Straight lines from the origin. Each corner is a step in the displacement, and the load that it ends at.
fn through(corners: impl IntoIterator<Item = Xy>) -> Vec<Xy> {
    let mut points = vec![(0.0, 0.0)];
    for (run, load) in corners {
        let (x, from) = points[points.len() - 1];
        for nth in 1..=READINGS_TO_A_LINE {
            let part = f64::from(nth) / f64::from(READINGS_TO_A_LINE);
            points.push((x + part * run, from + part * (load - from)));
        }
    }
    points
}

/// An elastic start, and then straight lines between any points at all, with perhaps one wild reading.
fn wild_curves() -> impl Strategy<Value = Vec<Xy>> {
    let corners = prop::collection::vec((-0.05..0.6, -2e4..1.2e5), 1..8);
    let wild = prop::option::of((0_usize..100, (-1e9..1e9, -1e9..1e9)));
    (0.01..0.08, corners, wild).prop_map(|(elastic, corners, wild)| {
        let mut points = through([(elastic, ELASTIC_LOAD)].into_iter().chain(corners));
        if let Some((at, reading)) = wild {
            points[at] = reading;
        }
        points
    })
}

/// Curves that a prism could give: they rise to a peak after cracking, and then fall away.
fn plausible_curves() -> impl Strategy<Value = Vec<Xy>> {
    let peak = (0.2..0.6, 35e3..70e3);
    let end = (0.5..1.5, 10e3..30e3);
    (0.025..0.06, peak, end).prop_map(|(elastic, peak, end)| through([(elastic, ELASTIC_LOAD), peak, end]))
}

fn is_sound(law: &[Xy]) -> bool {
    law.iter().all(|(x, stress)| x.is_finite() && stress.is_finite() && *x >= 0.0 && *stress >= 0.0)
}

/// Every point that the four-point method gives. None if it refuses the curve.
fn four_point_law(curve: &LoadCurve, remove_shear: bool) -> Option<Vec<Xy>> {
    let prism = FourPointPrism { width: 100.0, depth: 100.0, span: 300.0, kappa: 0.08, remove_shear };
    let found = four_point::analyse(curve, prism, None).ok()?;
    let simplified = (found.simplified.strain_limit, found.simplified.strength);
    Some([found.law, vec![found.peak, simplified]].concat())
}

/// Every point that the notched method gives. None if it refuses the curve.
fn notched_law(curve: &LoadCurve, by_deflection: bool) -> Option<Vec<Xy>> {
    let prism = NotchedPrism {
        width: 100.0,
        depth: 100.0,
        span: 300.0,
        notch: 7.0,
        fibre: 14.0,
        sides: [Face::Cast; 2],
        modulus: 48e3,
        elastic_limit: 8.0,
    };
    let gauge = if by_deflection { Gauge::Deflection } else { Gauge::Opening(prism.notch) };
    let found = notched::analyse(curve, prism, gauge).ok()?;
    Some([found.law, found.points.polygon(prism, prism.elastic_limit)].concat())
}

/// The share of the curves that get a law from `method`, with its option on or off. Every such law must be sound.
fn share_with_a_law(curves: impl Strategy<Value = Vec<Xy>>, method: fn(&LoadCurve, bool) -> Option<Vec<Xy>>) -> f64 {
    let mut runner = TestRunner::new(crate::seeded());
    let laws = Cell::new(0_u32);
    let outcome = runner.run(&(curves, any::<bool>()), |(readings, option)| {
        if let Ok(curve) = LoadCurve::new(&readings)
            && let Some(law) = method(&curve, option)
        {
            prop_assert!(is_sound(&law), "{law:?}");
            laws.set(laws.get() + 1);
        }
        Ok(())
    });
    outcome.unwrap();
    f64::from(laws.get()) / f64::from(runner.config().cases)
}

/// The shares keep a method from passing by refusing everything.
#[test]
fn any_curve_is_refused_or_gives_a_finite_law() {
    for (name, method) in [("four-point", four_point_law as fn(&_, _) -> _), ("notched", notched_law)] {
        let wild = share_with_a_law(wild_curves(), method);
        let plausible = share_with_a_law(plausible_curves(), method);
        println!("{name}: a law for {wild:.3} of the wild curves, and {plausible:.3} of the plausible");
        assert!(wild >= 0.25 && plausible >= 0.95, "{name}: {wild}, {plausible}");
    }
}

fn tee(web: f64) -> CrossSection {
    CrossSection::tee(web, 1000.0, Some(Plate { width: 900.0, height: 60.0 }))
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn weaker_concrete_never_carries_more_moment(
        share in 0.3..1.0, web in 60.0..400.0, area in 200.0..9000.0, top in 0.0..3000.0, cover in 20.0..200.0,
    ) {
        let girder = Girder {
            section: tee(web),
            bars: Vec::new(),
            tendons: vec![Steel { area, depth: 900.0, stress: 1260.0 }],
            external: Vec::new(),
            top_bars: vec![Steel { area: top, depth: cover, stress: 330.0 }],
            top_tendons: Vec::new(),
            at_joint: false,
        };
        prop_assert!(girder.bending(150.0, 72.5 * share).moment <= girder.bending(150.0, 72.5).moment + 1.0);
    }

    #[test]
    fn weaker_concrete_never_carries_more_shear(share in 0.3..1.0, width in 60.0..400.0, axial_stress in -5.0..100.0) {
        let web = GirderWeb {
            reinforcement: Reinforcement::Prestressed,
            width,
            height: 1000.0,
            effective_depth: None,
            axial_stress,
            angle_deg: 30.0,
            residual: Residual::Share(0.45),
            k_global: 1.25,
            bent: Vec::new(),
        };
        prop_assert!(web.shear(150.0 * share, 7.2, 1.0).capacity() <= web.shear(150.0, 7.2, 1.0).capacity());
    }

    #[test]
    fn a_weaker_slab_never_carries_more(
        share in 0.3..1.0, web in 60.0..400.0, slab_area in 4e3..180e3, bar_area in 0.0..3000.0,
    ) {
        let deck = CompositeDeck {
            slab_area,
            slab_depth: 50.0,
            bar_force: 330.0 * bar_area,
            steel_strength: 275.0,
            girder: SteelGirder::Plates { section: tee(web), bars_above: 20.0 },
        };
        prop_assert!(deck.plastic(62.3, share).unwrap().moment <= deck.plastic(62.3, 1.0).unwrap().moment);
    }
}
