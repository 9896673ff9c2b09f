//! A measured curve, and the smoothing that both inversions need.

use super::basic::{Xy, interpolate, mean, reach};
use crate::model::Text;

const LEAST_READINGS: usize = 30;
/// A gauge that falls back by more than this, in millimetres, is being unloaded. Less is its noise.
const UNLOADING: f64 = 0.01;
/// A gauge that moves less than this over the whole test has not moved.
const LEAST_TRAVEL: f64 = 1e-4;
/// The gauge's progress is the median of this many readings.
const MEDIAN_OF: usize = 5;

/// Load against displacement while the specimen was being loaded, both positive.
pub struct LoadCurve {
    /// In the order recorded.
    pub readings: Vec<Xy>,
    by_displacement: Vec<Xy>,
    /// How many readings were left out as unloading.
    pub unloading: usize,
}

impl LoadCurve {
    /// Refuses a record that is too short, or in which nothing happens.
    pub fn new(recorded: &[Xy]) -> Result<LoadCurve, Text> {
        require_enough(recorded)?;
        let readings = while_loading(&made_positive(recorded));
        require_enough(&readings)?;

        let mut by_displacement = readings.clone();
        by_displacement.sort_by(|a, b| a.0.total_cmp(&b.0));
        let curve = LoadCurve { unloading: recorded.len() - readings.len(), readings, by_displacement };
        if curve.end() - curve.by_displacement[0].0 < LEAST_TRAVEL || curve.greatest_load() <= 0.0 {
            return Err(t!("analysis.flat_curve"));
        }
        Ok(curve)
    }

    /// The greatest displacement.
    pub(super) fn end(&self) -> f64 {
        reach(&self.by_displacement)
    }

    pub(super) fn greatest_load(&self) -> f64 {
        self.readings.iter().fold(0.0, |most, point| point.1.max(most))
    }

    /// The load at `x`, from a line through the readings within `half` of it: the moving mean, without its bias
    /// where the readings are unevenly spaced. The line is straight against `scale` of the displacement.
    pub(super) fn load_at(&self, x: f64, half: f64, scale: impl Fn(f64) -> f64) -> f64 {
        let all = &self.by_displacement;
        let from = all.partition_point(|point| point.0 < x - half);
        let to = all.partition_point(|point| point.0 <= x + half);
        let near = &all[from..to];
        if near.len() < 3 || near[0].0 >= x || reach(near) <= x {
            return interpolate(all, x);
        }

        let centre = mean(near.iter().map(|point| scale(point.0)));
        let load = mean(near.iter().map(|point| point.1));
        let variance = mean(near.iter().map(|point| (scale(point.0) - centre).powi(2)));
        let covariance = mean(near.iter().map(|point| (scale(point.0) - centre) * (point.1 - load)));
        if variance > 0.0 { load + covariance / variance * (scale(x) - centre) } else { load }
    }

    /// The widest stretch without a reading, between these displacements.
    pub(super) fn widest_gap(&self, from: f64, to: f64) -> f64 {
        let within = self.by_displacement.windows(2).filter(|pair| pair[1].0 > from && pair[0].0 < to);
        within.fold(0.0, |widest, pair| widest.max(pair[1].0 - pair[0].0))
    }
}

fn require_enough(readings: &[Xy]) -> Result<(), Text> {
    if readings.len() < LEAST_READINGS {
        return Err(t!("analysis.few_readings", count = readings.len(), least = LEAST_READINGS));
    }
    Ok(())
}

/// Many machines count downward movement and compression as negative.
fn made_positive(recorded: &[Xy]) -> Vec<Xy> {
    let along = mean(recorded.iter().map(|point| point.0 - recorded[0].0)).signum();
    let up = mean(recorded.iter().map(|point| point.1)).signum();
    recorded.iter().map(|(x, load)| (along * x, up * load)).collect()
}

/// The readings at which the gauge has not fallen back.
fn while_loading(recorded: &[Xy]) -> Vec<Xy> {
    let middle = MEDIAN_OF / 2;
    let mut readings = Vec::new();
    let mut reached = f64::MIN;
    for (at, &(x, load)) in recorded.iter().enumerate() {
        // The median, so that one wild reading does not make all that follow look like unloading.
        let start = at.saturating_sub(middle).min(recorded.len() - MEDIAN_OF);
        let mut near: [f64; MEDIAN_OF] = std::array::from_fn(|nth| recorded[start + nth].0);
        near.sort_by(f64::total_cmp);
        reached = reached.max(near[middle]);
        if at < middle || x >= reached - UNLOADING {
            readings.push((x, load));
        }
    }
    readings
}
