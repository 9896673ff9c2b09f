//! A lot's timeline: a row to each milestone, with its name, its place on a scale of days, and its times in words.

use super::pens::{BASELINE_DROP, GRID_LINE};
use crate::{
    model::{Lang, Moment},
    report::page::{
        document::Block,
        shape::{Area, Shape},
        style::{BLACK, BORDER, FINE, GREY, SMALL, WIDTH},
    },
    rules::{Milestone, Stamp},
};
use chrono::{Datelike, TimeDelta, Timelike};

const LEFT: f32 = 130.0;
/// The times in words need this much room in a browser, whose font may be wider than the report's.
const RIGHT: f32 = WIDTH - 156.0;
const TOP: f32 = 4.0;
const ROW: f32 = 12.0;
const BAR: f32 = 5.0;
/// An instant is drawn this wide.
const NARROWEST: f32 = 1.6;
/// The room under the last row, for the dates.
const SCALE: f32 = 16.0;
const MOST_STEPS: i64 = 6;

/// Whole days, in equal steps, from the first milestone's midnight.
struct DayScale {
    start: Moment,
    step_days: i64,
    steps: i64,
}

impl DayScale {
    fn over(first: Stamp, last: Stamp) -> DayScale {
        let start = first.at - TimeDelta::seconds(first.at.num_seconds_from_midnight().into());
        let days = (last.day() - first.day()).num_days() + 1;
        let step_days = (days + MOST_STEPS - 1) / MOST_STEPS;
        DayScale { start, step_days, steps: (days + step_days - 1) / step_days }
    }

    fn x(&self, at: Moment) -> f32 {
        let whole = TimeDelta::days(self.step_days * self.steps).as_seconds_f32();
        LEFT + (RIGHT - LEFT) * (at - self.start).as_seconds_f32() / whole
    }

    fn draw(&self, bottom: f32, shapes: &mut Vec<Shape>) {
        let day_of = |step: i64| self.start + TimeDelta::days(self.step_days * step);
        let pattern = if day_of(0).year() == day_of(self.steps).year() { "%m-%d" } else { "%Y-%m-%d" };
        for day in (0..=self.steps).map(day_of) {
            let x = self.x(day);
            shapes.push(Shape::line((x, TOP), (x, bottom), GRID_LINE));
            shapes.push(Shape::text(x, bottom + 9.0, day.format(pattern), SMALL.centred()));
        }
    }

    /// A bare date takes up its whole day, in grey.
    fn bar(&self, (from, to): (Stamp, Stamp), middle: f32) -> Shape {
        let end = if to.whole_day { to.at + TimeDelta::days(1) } else { to.at };
        let x = self.x(from.at);
        let area = Area { x, y: middle - BAR / 2.0, width: (self.x(end) - x).max(NARROWEST), height: BAR };
        Shape::Fill(area, if to.whole_day { GREY } else { BLACK })
    }
}

/// None if nothing is dated.
pub fn figure(milestones: &[Milestone], lang: Lang) -> Option<Block> {
    let first = milestones.iter().map(|milestone| milestone.first).min()?;
    let last = milestones.iter().map(|milestone| milestone.last).max()?;
    let scale = DayScale::over(first, last);
    let height = ROW * milestones.len() as f32;

    let mut shapes = Vec::new();
    scale.draw(TOP + height, &mut shapes);
    for (row, milestone) in milestones.iter().enumerate() {
        let middle = TOP + ROW * (row as f32 + 0.5);
        let baseline = middle + BASELINE_DROP;
        shapes.push(Shape::text(LEFT - 5.0, baseline, milestone.name.get(lang), FINE.right_aligned()));
        shapes.push(Shape::text(RIGHT + 5.0, baseline, milestone.when().get(lang), FINE));
        shapes.extend(milestone.stretches.iter().map(|stretch| scale.bar(*stretch, middle)));
    }
    shapes.push(Shape::frame(Area { x: LEFT, y: TOP, width: RIGHT - LEFT, height }, BORDER));
    Some(Block::Figure { height: TOP + height + SCALE, shapes })
}
