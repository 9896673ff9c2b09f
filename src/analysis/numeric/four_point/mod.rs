//! An unnotched prism loaded at its third points (T/GDHS 003-2021 A.4.1 and Appendix B).
//!
//! 1. `linear` finds the linear range, which gives the modulus and the elastic limit, and smooths the rest.
//! 2. `inversion` finds the law of stress against strain, up to the peak load.
//! 3. `simplified` finds the standard's level law, from the peak alone.

mod inversion;
mod linear;
mod prism;
mod simplified;

pub use prism::FourPointPrism;

use super::{
    basic::{Xy, highest, interpolate, mean, reach},
    curve::LoadCurve,
};
use crate::model::Text;
use linear::ElasticLine;
use simplified::SimplifiedLaw;
use std::ops::RangeInclusive;

/// A modulus outside this comes of a wrong unit or size.
const POSSIBLE_MODULUS: RangeInclusive<f64> = 10e3..=100e3;
/// A prism has cracked if its record goes to this many times the deflection of its elastic limit.
const CRACKED_BY: f64 = 1.2;
/// It hardens if its peak comes no sooner than this many times that deflection.
const HARDENS_BY: f64 = 2.0;
/// A record has passed its peak if it goes to this many times the peak's deflection.
const PEAKED_BY: f64 = 1.1;
/// The widest gap that the smoothing bridges, as a share of the peak's deflection.
const MOST_GAP: f64 = 0.1;

/// What one curve says of its prism.
pub struct FourPoint {
    pub modulus: f64,
    /// The displacement at which the elastic line has no load: the seating of the rig.
    pub origin: f64,
    /// The deflection and the load at the end of the linear range.
    pub limit: Xy,
    pub peak: Xy,
    /// 6M*/(b·a²): the elastic limit of B.4.1.
    pub flexural_limit: f64,
    /// The same with the size effect taken out (A.1).
    pub elastic_limit: f64,
    /// Stress against strain, up to the peak load. Its second point is the corner where cracking starts.
    pub law: Vec<Xy>,
    pub simplified: SimplifiedLaw,
    /// Whether the load went on rising well past the first crack. If not, the law has no more than its corner.
    pub hardens: bool,
    /// Whether the record goes on past its greatest load.
    pub peaked: bool,
    /// Whether the record has gaps before its peak that the smoothing cannot bridge.
    pub sparse: bool,
    /// Load against deflection from the origin.
    pub smoothed: Vec<Xy>,
}

/// `picked` is the load at the end of the linear range, where the tester has read it off the curve.
pub fn analyse(curve: &LoadCurve, prism: FourPointPrism, picked: Option<f64>) -> Result<FourPoint, Text> {
    let line = match picked {
        Some(load) if load > curve.greatest_load() => return Err(t!("analysis.limit_over_peak")),
        Some(load) => ElasticLine::up_to(curve, load)?,
        None => ElasticLine::find(curve)?,
    };
    let modulus = prism.moment(line.stiffness) * (prism.bending() / prism.inertia() + prism.shearing());
    if !POSSIBLE_MODULUS.contains(&modulus) {
        return Err(t!("analysis.impossible_modulus", modulus = format!("{:.1}", modulus / 1e3)));
    }
    let limit = (line.top / line.stiffness, line.top);
    let flexural_limit = 6.0 * prism.moment(line.top) / (prism.width * prism.depth.powi(2));
    let size = prism.kappa * prism.depth.powf(0.7);

    let smoothed = line.smooth(curve);
    if reach(&smoothed) < CRACKED_BY * limit.0 {
        return Err(t!("analysis.never_cracked"));
    }
    let at_peak = highest(&smoothed);
    let peak = smoothed[at_peak];

    // Moment against the deflection that bending alone gives.
    let bent = |&(x, load): &Xy| (x - prism.moment(load) * prism.shearing() / modulus, prism.moment(load));
    let rising: Vec<Xy> = smoothed[..=at_peak].iter().map(bent).collect();
    Ok(FourPoint {
        modulus,
        origin: line.origin,
        limit,
        peak,
        flexural_limit,
        elastic_limit: flexural_limit * size / (1.0 + size),
        law: inversion::law(&rising, prism, modulus, flexural_limit / modulus),
        simplified: SimplifiedLaw::through(rising[at_peak], prism, modulus),
        hardens: peak.0 >= HARDENS_BY * limit.0,
        peaked: reach(&smoothed) >= PEAKED_BY * peak.0,
        sparse: curve.widest_gap(line.origin + limit.0, line.origin + peak.0) > MOST_GAP * peak.0,
        smoothed,
    })
}

/// The specimens' mean law, as far as the shortest of them goes.
pub fn mean_law(specimens: &[FourPoint]) -> Vec<Xy> {
    let laws = || specimens.iter().map(|one| &one.law);
    let corner = (mean(laws().map(|law| law[1].0)), mean(laws().map(|law| law[1].1)));
    let shortest = laws().min_by(|a, b| reach(a).total_cmp(&reach(b)));

    let mut mean_law = vec![(0.0, 0.0), corner];
    for &(strain, _) in shortest.into_iter().flat_map(|law| &law[2..]) {
        if strain > corner.0 {
            mean_law.push((strain, mean(laws().map(|law| interpolate(law, strain)))));
        }
    }
    mean_law
}
