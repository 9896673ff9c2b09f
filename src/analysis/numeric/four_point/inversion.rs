//! From moments and deflections to a law of stress against strain (B.4.2).

use super::prism::FourPointPrism;
use crate::analysis::numeric::basic::{Xy, interpolate, mean_stress, reach};

/// Each stress of the law is the mean over this share of its strain, on either side.
const STEP: f64 = 0.15;
/// The law's cracked branch starts at this many times the strain of the elastic limit.
const FIRST_CRACKED: f64 = 1.6;
const MOST_POINTS: i32 = 200;

/// The law, from moment against deflection up to the peak. Its second point is the corner where cracking starts.
pub(super) fn law(rising: &[Xy], prism: FourPointPrism, modulus: f64, limit_strain: f64) -> Vec<Xy> {
    let areas = areas(&curvatures(rising, prism.span), prism, modulus);
    let corner = corner_strain(&areas, modulus, limit_strain);

    let mut law = vec![(0.0, 0.0), (corner, corner * modulus)];
    let strains = (0..MOST_POINTS).map(|nth| FIRST_CRACKED * limit_strain * (1.0 + STEP).powi(nth));
    for strain in strains.take_while(|strain| strain * (1.0 + STEP) <= reach(&areas)) {
        if strain > corner {
            law.push((strain, mean_stress(&areas, strain, STEP * strain)));
        }
    }
    law
}

/// Moment against the curvature of the middle third, step by step. Integrating twice along the span,
/// δ = 5p²χ/72 + p²/(9M²)·∫χ(m)·m·dm, where the outer thirds have the curvatures found at smaller moments.
fn curvatures(rising: &[Xy], span: f64) -> Vec<Xy> {
    let middle = 5.0 * span * span / 72.0;
    let outer = span * span / 9.0;
    let mut found = vec![(0.0, 0.0)];
    // ∫χ(m)·m·dm against the moment, and the curvature at the greatest moment so far.
    let mut integrals = vec![(0.0, 0.0)];
    let mut curvature = 0.0;
    for &(deflection, moment) in rising.iter().filter(|point| point.1 > 0.0) {
        let share = outer / (moment * moment);
        let (reached, integral) = integrals[integrals.len() - 1];
        if moment <= reached {
            // In a dip the outer thirds go back down the path that they came up.
            found.push(((deflection - share * interpolate(&integrals, moment)) / middle, moment));
            continue;
        }

        // Over this step the integral is `known`, and `weight` times the curvature that is sought.
        let rise = (moment - reached) / 6.0;
        let known = integral + rise * curvature * (2.0 * reached + moment);
        let weight = rise * (reached + 2.0 * moment);
        curvature = (deflection - share * known) / (middle + share * weight);
        integrals.push((moment, known + weight * curvature));
        found.push((curvature, moment));
    }
    found
}

/// The area S under the law, against the strain of the tension face. With the compression zone elastic, B.2 is
/// S = E·ε_c²/2, and B.7 then sums to S = (M·χ + ∫M·dχ)/(b·e), so that no step needs an iteration.
fn areas(curvatures: &[Xy], prism: FourPointPrism, modulus: f64) -> Vec<Xy> {
    let mut areas = vec![(0.0, 0.0)];
    let mut work = 0.0;
    for pair in curvatures.windows(2) {
        let (last_curvature, last_moment) = pair[0];
        let (curvature, moment) = pair[1];
        work += (curvature - last_curvature) * (moment + last_moment) / 2.0;
        let area = (moment * curvature + work) / (prism.width * prism.depth);
        let strain = curvature * prism.depth - (2.0 * area / modulus).sqrt();
        if strain > reach(&areas) {
            areas.push((strain, area));
        }
    }
    areas
}

/// The corner of two straight lines that have the law's area and slope at a strain `past` the elastic limit. Close
/// to the limit the area is mostly elastic, and a small error in the modulus would move the corner far.
fn corner_strain(areas: &[Xy], modulus: f64, limit_strain: f64) -> f64 {
    let end = reach(areas);
    let stress = |times: f64| mean_stress(areas, times * limit_strain, limit_strain);
    // The slope is read between two windows, which together cover 1.5 to 5.5 times the limit's strain.
    let has_slope = end >= 5.5 * limit_strain;
    let past = if has_slope { 3.0 * limit_strain } else { end.min(FIRST_CRACKED * limit_strain) };
    let slope = if has_slope { ((stress(4.5) - stress(2.5)) / (2.0 * limit_strain)).min(modulus / 2.0) } else { 0.0 };

    let shortfall = (modulus * past * past - 2.0 * interpolate(areas, past)).max(0.0);
    (past - (shortfall / (modulus - slope)).sqrt()).max(0.0)
}
