//! How every chart is drawn. Lines differ by their dashes, so that a chart reads in black and white.

use crate::report::page::{
    shape::Shape,
    style::{BLACK, Ink, LIGHT_GREY, Pen, RED, SMALL, Style},
};
use rust_decimal::{Decimal, prelude::ToPrimitive};

pub const GRID_LINE: Pen = Pen::solid(0.25, LIGHT_GREY);
pub const LIMIT_LINE: Pen = Pen { width: 0.6, ink: RED, dashes: &[7.0, 2.0] };
/// For the figures of a vertical scale.
pub const TICK: Style = SMALL.right_aligned();
/// A label's baseline is this far under the level that it names, which centres it there.
pub const BASELINE_DROP: f32 = 2.4;

const DASHES: [&[f32]; 5] = [&[], &[4.0, 1.5], &[1.0, 1.2], &[6.0, 1.5, 1.0, 1.5], &[2.5, 2.5]];
const INKS: [Ink; 4] = [BLACK, [0.05, 0.3, 0.62], [0.0, 0.42, 0.25], [0.5, 0.25, 0.55]];

/// The pen for the nth of several curves.
pub fn series(nth: usize, width: f32) -> Pen {
    Pen { width, ink: INKS[nth % INKS.len()], dashes: DASHES[nth % DASHES.len()] }
}

/// One step of a vertical scale: a line across the chart, and its figure to the left.
pub fn level(left: f32, right: f32, y: f32, label: impl ToString) -> [Shape; 2] {
    [Shape::line((left, y), (right, y), GRID_LINE), Shape::text(left - 3.0, y + BASELINE_DROP, label, TICK)]
}

/// A value, near enough to plot.
pub fn float(value: Decimal) -> f32 {
    value.to_f32().unwrap_or_default()
}
