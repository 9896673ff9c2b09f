//! A notched prism loaded at mid-span (T/GDHS 003-2021 A.4.2 to A.4.4).
//!
//! 1. The crack's origin is where the load first reaches the cracking load.
//! 2. The readings from there on are filtered to even steps.
//! 3. `inversion` finds the area under the law at each step; the law is the slope of that area.
//! 4. The design points are read off the law.

mod inversion;
mod prism;

pub use prism::{Face, NotchedPrism};

use super::{
    basic::{Xy, highest, interpolate, mean, mean_stress, reach, to_tenth},
    curve::LoadCurve,
};
use crate::model::Text;

/// The filter's step in the opening; the load is smoothed over twice this.
const STEP: f64 = 0.02;
/// Each stress is the mean over this share of its crack width on either side, or over one step if that is more.
const WINDOW: f64 = 0.1;
const MOST_STEPS: u32 = 500;
/// The crack width at which the post-cracking strength is read.
const WIDTH: f64 = 0.3;
/// Until the opening reaches `GAPLESS_TO`, readings may be no further apart than this.
const MOST_GAP: f64 = 0.1;
const GAPLESS_TO: f64 = 1.5 * WIDTH;
/// A stress above this comes of a wrong unit or size.
const MOST_STRESS: f64 = 40.0;

/// What the displacement of a curve measures.
#[derive(Clone, Copy)]
pub enum Gauge {
    /// Across the notch, this far below its root.
    Opening(f64),
    Deflection,
}

impl Gauge {
    /// The opening for a unit of its reading. A.3 is this for a span of three depths.
    fn scale(self, prism: NotchedPrism) -> f64 {
        match self {
            Gauge::Opening(_) => 1.0,
            Gauge::Deflection => 3.6 * prism.depth / prism.span,
        }
    }

    fn offset(self) -> f64 {
        match self {
            Gauge::Opening(offset) => offset,
            Gauge::Deflection => 0.0,
        }
    }
}

/// What one curve says of its prism.
pub struct Notched {
    /// The gauge's reading when the crack starts.
    pub origin: f64,
    /// Load against the gauge's reading from the origin.
    pub filtered: Vec<Xy>,
    pub peak_load: f64,
    /// Stress against crack width, corrected for the edges.
    pub law: Vec<Xy>,
    /// The mean of that stress up to 0.3 mm, which is the integral of equation 19.
    pub residual: f64,
    pub points: DesignPoints,
    /// Whether the record is too coarse for the filter to average anything.
    pub sparse: bool,
}

/// The stresses that A.4.4 reads off a law.
#[derive(Clone, Copy)]
pub struct DesignPoints {
    /// At 0.3 mm.
    pub at_width: f64,
    /// That again, or a later peak, with its crack width.
    pub strength: Xy,
    /// At 1 % of the depth. None if the crack did not open so far.
    pub tail: Option<f64>,
}

impl DesignPoints {
    fn of(law: &[Xy], prism: NotchedPrism) -> DesignPoints {
        let at_width = interpolate(law, WIDTH);
        let peak = law[highest(law)];
        let peaks_later = peak.0 > WIDTH && peak.0 < prism.pull_out_width();
        let (width, strength) = if peaks_later { peak } else { (WIDTH, at_width) };
        let has_tail = prism.tail_width() <= reach(law);
        DesignPoints {
            at_width: to_tenth(at_width),
            strength: (width, to_tenth(strength)),
            tail: has_tail.then(|| to_tenth(interpolate(law, prism.tail_width()))),
        }
    }

    /// The law in straight lines, to 0.1 MPa. It starts at the elastic limit, unless the crack carries less.
    pub fn polygon(self, prism: NotchedPrism, elastic_limit: f64) -> Vec<Xy> {
        let (width, strength) = self.strength;
        let mut polygon = vec![(0.0, to_tenth(elastic_limit.min(self.at_width))), (width, to_tenth(strength))];
        if let Some(stress) = self.tail
            && prism.tail_width() > width
            && prism.tail_width() < prism.pull_out_width()
        {
            polygon.push((prism.tail_width(), to_tenth(stress)));
        }
        polygon.push((prism.pull_out_width(), 0.0));
        polygon
    }
}

/// Refuses a curve that never cracks, jumps, or ends before the width that is read.
pub fn analyse(curve: &LoadCurve, prism: NotchedPrism, gauge: Gauge) -> Result<Notched, Text> {
    let cracking = prism.cracking_load();
    let origin = origin(curve, cracking)?;
    let scale = gauge.scale(prism);

    // A crack that jumps open leaves nothing to invert: a line across the gap would pass for readings.
    let gap = curve.widest_gap(origin, origin + GAPLESS_TO / scale) * scale;
    if gap > MOST_GAP {
        return Err(t!("analysis.wide_gap", gap = format!("{gap:.2}")));
    }
    let step = STEP / scale;
    let filtered = filter(curve, origin, step);

    let openings: Vec<Xy> = filtered.iter().map(|(x, load)| (x * scale, *load)).collect();
    let areas = inversion::areas(&openings, prism, gauge.offset());
    let law = law(&areas)?;
    Ok(Notched {
        origin,
        peak_load: filtered.iter().fold(cracking, |most, point| most.max(point.1)),
        residual: interpolate(&areas, WIDTH) / WIDTH,
        points: DesignPoints::of(&law, prism),
        sparse: curve.widest_gap(origin, origin + prism.tail_width().max(WIDTH) / scale) > step,
        filtered: [(0.0, cracking)].into_iter().chain(filtered).collect(),
        law,
    })
}

/// The gauge's reading as the load first rises through `cracking`.
fn origin(curve: &LoadCurve, cracking: f64) -> Result<f64, Text> {
    let Some(at @ 1..) = curve.readings.iter().position(|point| point.1 >= cracking) else {
        return Err(t!("analysis.no_cracking_load", load = format!("{:.2}", cracking / 1e3)));
    };
    let by_load = [at - 1, at].map(|at| (curve.readings[at].1, curve.readings[at].0));
    Ok(interpolate(&by_load, cracking))
}

/// The smoothed load at each `step` past the origin.
fn filter(curve: &LoadCurve, origin: f64, step: f64) -> Vec<Xy> {
    // A young crack's load rises about as the root of its width.
    let root = |x: f64| (x - origin).max(0.0).sqrt();
    let steps = (1..=MOST_STEPS).map(|nth| f64::from(nth) * step).take_while(|x| origin + x + step <= curve.end());
    steps.map(|x| (x, curve.load_at(origin + x, step, root))).collect()
}

/// Stress against crack width, from the area under it.
fn law(areas: &[Xy]) -> Result<Vec<Xy>, Text> {
    let end = reach(areas);
    let half = |width: f64| STEP.max(WINDOW * width);
    if end < WIDTH + half(WIDTH) {
        return Err(t!("analysis.short_crack", width = format!("{end:.2}")));
    }

    let widths = (1..=MOST_STEPS).map(|nth| f64::from(nth) * STEP).take_while(|width| width + half(*width) <= end);
    let law: Vec<Xy> = widths.map(|width| (width, mean_stress(areas, width, half(width)))).collect();
    let greatest = law[highest(&law)].1;
    if greatest > MOST_STRESS {
        return Err(t!("analysis.impossible_stress", stress = format!("{greatest:.0}")));
    }
    Ok(law)
}

/// The specimens' mean law, as far as the shortest of them goes.
pub fn mean_law(specimens: &[Notched]) -> Vec<Xy> {
    let count = specimens.iter().map(|one| one.law.len()).min().unwrap_or(0);
    let mean_stress = |at: usize| mean(specimens.iter().map(|one| one.law[at].1));
    (0..count).map(|at| (specimens[0].law[at].0, mean_stress(at))).collect()
}
