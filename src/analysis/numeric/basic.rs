//! The small tools that every calculation uses.

/// A point of a curve or a law: across, then up.
pub type Xy = (f64, f64);

/// Enough to narrow any interval to the precision of its ends.
const HALVINGS: u32 = 60;

/// Where `is_below` turns false between `low` and `high`. Halving ends, whatever the function does.
pub(super) fn bisect(mut low: f64, mut high: f64, is_below: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..HALVINGS {
        let middle = (low + high) / 2.0;
        if is_below(middle) {
            low = middle;
        } else {
            high = middle;
        }
    }
    (low + high) / 2.0
}

/// Whether what `bisect` ended on really balances: it also ends where there is no root.
pub(super) fn balances(found: f64, wanted: f64) -> bool {
    (found - wanted).abs() < 1e-6 * wanted
}

pub(super) fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut sum = 0.0;
    let mut count = 0.0;
    for value in values {
        sum += value;
        count += 1.0;
    }
    sum / count
}

/// A stress to 0.1 MPa, as the appendices give their laws.
pub fn to_tenth(stress: f64) -> f64 {
    (stress * 10.0).round() / 10.0
}

/// The height at `x` of straight lines through points in rising order of x, and level beyond their ends.
pub(super) fn interpolate(points: &[Xy], x: f64) -> f64 {
    let after = points.partition_point(|point| point.0 < x);
    match (points[..after].last(), points.get(after)) {
        (Some(a), Some(b)) => a.1 + (b.1 - a.1) * (x - a.0) / (b.0 - a.0),
        (Some(only), None) | (None, Some(only)) => only.1,
        (None, None) => 0.0,
    }
}

/// The mean stress within `half` of `x`, from the running area under a law. Fibres carry no compression.
pub(super) fn mean_stress(areas: &[Xy], x: f64, half: f64) -> f64 {
    ((interpolate(areas, x + half) - interpolate(areas, x - half)) / (2.0 * half)).max(0.0)
}

/// The index of the highest point, or of the first among equals.
pub(super) fn highest(points: &[Xy]) -> usize {
    let mut best = 0;
    for (at, point) in points.iter().enumerate() {
        if point.1 > points[best].1 {
            best = at;
        }
    }
    best
}

/// How far across some points go. There must be one at least.
pub(super) fn reach(points: &[Xy]) -> f64 {
    points[points.len() - 1].0
}
