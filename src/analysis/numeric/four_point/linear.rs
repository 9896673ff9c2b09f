//! The linear range of a curve (B.4.1), and the smoothed curve beyond it.

use crate::{
    analysis::numeric::{
        basic::{Xy, highest, mean},
        curve::LoadCurve,
    },
    model::Text,
};

/// The curve has "visibly" left its line once it stays this far under it.
const DEPARTURE: f64 = 0.02;
/// Each deflection of the smoothed curve is this many times the last, and is smoothed over `WINDOW` of itself.
const GROWTH: f64 = 1.02;
const WINDOW: f64 = 0.06;
const MOST_POINTS: i32 = 800;
/// The line is fitted to no fewer readings than this.
const LEAST_READINGS: usize = 5;
/// How often the range and its line are each found from the other.
const ROUNDS: u32 = 6;

pub(super) struct ElasticLine {
    /// The displacement at which it has no load.
    pub origin: f64,
    pub stiffness: f64,
    /// The load at the end of the linear range.
    pub top: f64,
}

impl ElasticLine {
    /// The line through the middle third of a linear range that ends at the load `top`.
    pub fn up_to(curve: &LoadCurve, top: f64) -> Result<ElasticLine, Text> {
        let all = &curve.readings;
        let end = all.iter().position(|point| point.1 > top * 2.0 / 3.0).unwrap_or(0);
        let start = all[..end].iter().rposition(|point| point.1 < top / 3.0).map_or(0, |at| at + 1);
        let third = &all[start..end];
        if third.len() < LEAST_READINGS {
            return Err(t!("analysis.no_linear_part"));
        }

        // Both channels against the reading's number: noise in the deflection would flatten a direct regression.
        let stiffness = trend(third, |point| point.1) / trend(third, |point| point.0);
        if !(stiffness.is_finite() && stiffness > 0.0) {
            return Err(t!("analysis.no_linear_part"));
        }
        let origin = mean(third.iter().map(|(x, load)| x - load / stiffness));
        Ok(ElasticLine { origin, stiffness, top })
    }

    /// The line where nobody has said where the range ends. The range and its line each depend on the other.
    pub fn find(curve: &LoadCurve) -> Result<ElasticLine, Text> {
        let mut line = ElasticLine::up_to(curve, 0.5 * curve.greatest_load())?;
        for _ in 0..ROUNDS {
            line = ElasticLine::up_to(curve, line.departure(curve))?;
        }
        Ok(line)
    }

    /// The greatest load before the curve leaves the line for good.
    fn departure(&self, curve: &LoadCurve) -> f64 {
        let smoothed = self.smooth(curve);
        let last_on_line = smoothed.iter().rposition(|(x, load)| *load >= (1.0 - DEPARTURE) * self.stiffness * x);
        smoothed[highest(&smoothed[..=last_on_line.unwrap_or(1)])].1
    }

    /// Load against deflection from the origin: the line to the top of its middle third, then the readings.
    pub fn smooth(&self, curve: &LoadCurve) -> Vec<Xy> {
        let start = self.top * 2.0 / 3.0 / self.stiffness;
        let mut smoothed = vec![(0.0, 0.0), (start, start * self.stiffness)];
        let deflections = (1..MOST_POINTS).map(|nth| start * GROWTH.powi(nth));
        for x in deflections.take_while(|x| x + self.origin <= curve.end()) {
            smoothed.push((x, curve.load_at(x + self.origin, WINDOW * x, |x| x)));
        }
        smoothed
    }
}

/// The covariance of one channel with the reading's number.
fn trend(readings: &[Xy], channel: fn(&Xy) -> f64) -> f64 {
    let middle = (readings.len() - 1) as f64 / 2.0;
    mean(readings.iter().enumerate().map(|(at, point)| (at as f64 - middle) * channel(point)))
}
