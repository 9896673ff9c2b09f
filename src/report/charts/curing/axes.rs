//! The curing chart's scales: time across, and a panel for each quantity.

use crate::{
    model::{CuringReading, Moment, Sensor},
    report::{
        charts::pens::{self, BASELINE_DROP, GRID_LINE, LIMIT_LINE, float},
        page::{
            shape::{Area, Shape},
            strips,
            style::{BORDER, COMPACT, Pen, RED, SMALL, Style, WIDTH},
        },
    },
};
use chrono::TimeDelta;
use rust_decimal::Decimal;

/// The edges of the panels.
pub const LEFT: f32 = 84.0;
pub const RIGHT: f32 = WIDTH - 30.0;

/// A panel's scale begins and ends on a multiple of this.
const ROUND: f32 = 10.0;
const HOUR_SECONDS: i64 = 3600;
/// Ticks are so many hours apart, or else a number of days that is a power of two.
const TICK_HOURS: [i64; 5] = [1, 2, 3, 6, 12];
const MOST_INTERVALS: f32 = 10.0;
const MOST_TICKS: i64 = 12;
const TIME_LABEL: Style = SMALL.sized(6.3).centred();
/// However short a stretch is, its bar can be seen.
const NARROWEST_BAR: f32 = 1.2;

/// One quantity of a reading. None where it was not logged.
pub type ValueOf = fn(&CuringReading) -> Option<Decimal>;

/// A plot area, with the quantity that it shows and its vertical scale.
#[derive(Clone, Copy)]
pub struct Panel {
    pub value_of: ValueOf,
    pub top: f32,
    pub height: f32,
    pub least: f32,
    pub most: f32,
}

impl Panel {
    /// With its scale widened to take in every reading.
    pub fn covering(mut self, sensors: &[Sensor]) -> Panel {
        for value in sensors.iter().flat_map(|sensor| &sensor.readings).filter_map(self.value_of).map(float) {
            self.least = self.least.min(value);
            self.most = self.most.max(value);
        }
        Panel { least: (self.least / ROUND).floor() * ROUND, most: (self.most / ROUND).ceil() * ROUND, ..self }
    }

    pub fn y(self, value: f32) -> f32 {
        self.top + (self.most - value) / (self.most - self.least) * self.height
    }

    pub fn bottom(self) -> f32 {
        self.top + self.height
    }

    /// The scale, its title and the frame.
    pub fn draw_axis(self, step: f32, title: &str, shapes: &mut Vec<Shape>) {
        let steps = ((self.most - self.least) / step) as i32;
        for nth in 0..=steps {
            let value = self.least + nth as f32 * step;
            shapes.extend(pens::level(LEFT, RIGHT, self.y(value), value));
        }
        let title = strips::text(title, COMPACT, 0.0, LEFT - 22.0);
        shapes.extend(strips::stacked(title, 0.0, self.top + self.height / 2.0 - 10.0));
        shapes.push(Shape::frame(Area { x: LEFT, y: self.top, width: RIGHT - LEFT, height: self.height }, BORDER));
    }

    /// A limit, labelled on the right.
    pub fn draw_threshold(self, value: Decimal, unit: &str, shapes: &mut Vec<Shape>) {
        let value = float(value);
        let y = self.y(value);
        shapes.push(Shape::line((LEFT, y), (RIGHT, y), Pen { width: 0.5, ..LIMIT_LINE }));
        shapes.push(Shape::text(RIGHT + 2.0, y + BASELINE_DROP, format!("{value} {unit}"), SMALL.inked(RED)));
    }
}

/// A stretch of time, by its ends on paper.
#[derive(Clone, Copy)]
pub struct TimeBar {
    left: f32,
    right: f32,
}

impl TimeBar {
    pub fn area(self, y: f32, height: f32) -> Area {
        Area { x: self.left, y, width: self.right - self.left, height }
    }
}

/// From a log's first reading to its last, and at least an hour.
pub struct TimeAxis {
    first: Moment,
    seconds: f32,
}

impl TimeAxis {
    /// None if there are no readings.
    pub fn covering(sensors: &[Sensor]) -> Option<TimeAxis> {
        let times = sensors.iter().flat_map(|sensor| &sensor.readings).map(|reading| reading.at);
        let first = times.clone().min()?;
        let last = times.max()?;
        Some(TimeAxis { first, seconds: (last - first).num_seconds().max(HOUR_SECONDS) as f32 })
    }

    pub fn x(&self, at: Moment) -> f32 {
        LEFT + (at - self.first).num_seconds() as f32 / self.seconds * (RIGHT - LEFT)
    }

    /// A bar for each stretch, those that touch on paper as one.
    pub fn bars(&self, stretches: impl Iterator<Item = (Moment, Moment)>) -> Vec<TimeBar> {
        let bar = |(from, to)| TimeBar { left: self.x(from), right: self.x(to).max(self.x(from) + NARROWEST_BAR) };
        let mut bars: Vec<TimeBar> = stretches.map(bar).collect();
        bars.sort_by(|a, b| a.left.total_cmp(&b.left));

        let mut merged: Vec<TimeBar> = Vec::new();
        for bar in bars {
            match merged.last_mut() {
                Some(last) if bar.left <= last.right => last.right = last.right.max(bar.right),
                _ => merged.push(bar),
            }
        }
        merged
    }

    /// A line down the panels at each round hour of the project's clock, with its time and date at `y`.
    pub fn draw_ticks(&self, panels: &[Panel], y: f32, shapes: &mut Vec<Shape>) {
        let hours = self.hours_between_ticks();
        let local_seconds = self.first.timestamp() + i64::from(self.first.offset().local_minus_utc());
        let start = self.first + TimeDelta::seconds((-local_seconds).rem_euclid(hours.min(24) * HOUR_SECONDS));
        for nth in 0..MOST_TICKS {
            let at = start + TimeDelta::hours(nth * hours);
            let x = self.x(at);
            if x > RIGHT + 0.1 {
                break;
            }
            for panel in panels {
                shapes.push(Shape::line((x, panel.top), (x, panel.bottom()), GRID_LINE));
            }
            shapes.push(Shape::text(x, y, at.format("%H:%M"), TIME_LABEL));
            shapes.push(Shape::text(x, y + 8.0, at.format("%Y-%m-%d"), TIME_LABEL));
        }
    }

    fn hours_between_ticks(&self) -> i64 {
        let total_hours = self.seconds / HOUR_SECONDS as f32;
        let mut choices = TICK_HOURS.into_iter().chain((0..20).map(|doubling| 24 << doubling));
        choices.find(|hours| total_hours / *hours as f32 <= MOST_INTERVALS).unwrap_or(1)
    }
}
