//! A limit's extremes as they stand for one subject.

use crate::{
    model::{Measurement, Status, Value},
    rules::pack::Window,
};
use rust_decimal::Decimal;

/// What no single point may break.
#[derive(Clone, Copy, Debug)]
pub struct ExtremeWindows {
    pub value: Window,
    pub deviation: Window,
}

impl ExtremeWindows {
    /// `Incomplete` for a bare deviation with no `design` value, whose own value cannot be told.
    pub fn judge(&self, reading: &Measurement, design: Option<Decimal>) -> Status {
        let written_deviation = match reading.value {
            Value::Deviation(deviation) => Some(deviation),
            _ => reading.deviation,
        };
        let worked_deviation = reading.number().zip(design).map(|(value, design)| value - design);
        let worked_value = written_deviation.zip(design).map(|(deviation, design)| design + deviation);

        let breaks = |window: Window, figures: [Option<Decimal>; 2]| {
            figures.into_iter().flatten().any(|figure| !window.contains(figure))
        };
        if breaks(self.value, [reading.number(), worked_value])
            || breaks(self.deviation, [written_deviation, worked_deviation])
        {
            Status::Fail
        } else if reading.number().or(worked_value).is_none() {
            Status::Incomplete
        } else {
            Status::Pass
        }
    }
}
