//! The control chart: a pool's group values in the order cast, against their mean and their limit.

use super::pens::{self, BASELINE_DROP, LIMIT_LINE, float};
use crate::{
    model::{Lang, Text},
    report::page::{
        document::Block,
        fonts,
        shape::{Area, Shape},
        style::{BLACK, BORDER, FINE, GREY, Pen, RED, SMALL, Style, WIDTH},
    },
    rules::{Finding, Status, group::GroupValue},
};
use std::collections::HashMap;

const LEFT: f32 = 36.0;
const RIGHT: f32 = WIDTH - 84.0;
const TOP: f32 = 8.0;
const HEIGHT: f32 = 110.0;
const BOTTOM: f32 = TOP + HEIGHT;

/// The scale takes the first of these steps that covers the values in `MOST_STEPS`.
const STEPS: [f32; 8] = [0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0];
const WIDEST_STEP: f32 = 100.0;
const MOST_STEPS: f32 = 5.0;
/// The scale reaches at least this much of a step beyond the values.
const HEADROOM: f32 = 0.3;

const MEAN_LINE: Pen = Pen { width: 0.6, ink: GREY, dashes: &[1.5, 1.5] };
/// The labels of the mean and the limit are kept this far apart.
const LABEL_HEIGHT: f32 = 8.0;
const GROUP_ID: Style = SMALL.sized(6.0).centred();
/// If any group's id is this wide, none is shown.
const WIDEST_ID: f32 = 200.0;
const DOT: f32 = 3.0;
const FAILING_DOT: f32 = 6.0;

/// One group on the chart.
struct Plotted<'a> {
    valued: &'a GroupValue,
    value: f32,
    fails: bool,
}

/// The mean or the limit.
struct Guide {
    value: f32,
    label: Text,
    pen: Pen,
}

/// The chart of one check. None if it has no mean, or fewer than two groups.
pub fn figure<'a>(finding: &Finding, groups: impl IntoIterator<Item = &'a GroupValue>, lang: Lang) -> Option<Block> {
    let mean = finding.group_mean?;
    let plotted = plotted(finding, groups);
    if plotted.len() < 2 {
        return None;
    }

    let mut guides = vec![Guide { value: float(mean), label: t!("report.chart_mean", value = mean), pen: MEAN_LINE }];
    if let Some(least) = finding.least_group {
        guides.push(Guide { value: float(least), label: t!("report.chart_least", value = least), pen: LIMIT_LINE });
    }

    let axes = ControlAxes::over(&plotted, &guides);
    let mut shapes = Vec::new();
    axes.draw_scale(&mut shapes);
    axes.draw_guides(&guides, lang, &mut shapes);
    axes.draw_groups(&plotted, &mut shapes);
    shapes.push(Shape::frame(Area { x: LEFT, y: TOP, width: RIGHT - LEFT, height: HEIGHT }, BORDER));
    Some(Block::Figure { height: BOTTOM + 15.0, shapes })
}

/// The check's groups that have a value, in the order cast.
fn plotted<'a>(finding: &Finding, groups: impl IntoIterator<Item = &'a GroupValue>) -> Vec<Plotted<'a>> {
    let by_first_specimen: HashMap<_, _> =
        groups.into_iter().filter_map(|valued| Some((valued.group.specimens.first()?.record, valued))).collect();
    let mut plotted = Vec::new();
    for point in &finding.points {
        if let Some(valued) = point.records.first().and_then(|record| by_first_specimen.get(record))
            && point.is_of(valued)
            && let Some(value) = valued.value
        {
            plotted.push(Plotted { valued, value: float(value), fails: point.status == Status::Fail });
        }
    }
    plotted.sort_by_key(|one| (one.valued.group.cast_at(), one.valued.group.order));
    plotted
}

struct ControlAxes {
    low: f32,
    high: f32,
    step: f32,
    group_count: usize,
}

impl ControlAxes {
    fn over(plotted: &[Plotted], guides: &[Guide]) -> ControlAxes {
        let values = plotted.iter().map(|one| one.value).chain(guides.iter().map(|guide| guide.value));
        let least = values.clone().fold(f32::MAX, f32::min);
        let most = values.fold(f32::MIN, f32::max);
        let step = STEPS.into_iter().find(|step| (most - least) / step <= MOST_STEPS).unwrap_or(WIDEST_STEP);
        ControlAxes {
            low: (least / step - HEADROOM).floor() * step,
            high: (most / step + HEADROOM).ceil() * step,
            step,
            group_count: plotted.len(),
        }
    }

    fn x(&self, nth: usize) -> f32 {
        LEFT + (nth as f32 + 0.5) / self.group_count as f32 * (RIGHT - LEFT)
    }

    fn y(&self, value: f32) -> f32 {
        TOP + (self.high - value) / (self.high - self.low) * HEIGHT
    }

    fn draw_scale(&self, shapes: &mut Vec<Shape>) {
        let places = usize::from(self.step < 1.0);
        let steps = ((self.high - self.low) / self.step).round() as i32;
        for nth in 0..=steps {
            let value = self.low + nth as f32 * self.step;
            shapes.extend(pens::level(LEFT, RIGHT, self.y(value), format!("{value:.places$}")));
        }
    }

    fn draw_guides(&self, guides: &[Guide], lang: Lang, shapes: &mut Vec<Shape>) {
        let mut label_y = f32::MIN;
        for guide in guides {
            let y = self.y(guide.value);
            label_y = if (y - label_y).abs() < LABEL_HEIGHT { label_y + LABEL_HEIGHT } else { y };
            shapes.push(Shape::line((LEFT, y), (RIGHT, y), guide.pen));
            let style = FINE.inked(guide.pen.ink);
            shapes.push(Shape::text(RIGHT + 3.0, label_y + BASELINE_DROP, guide.label.get(lang), style));
        }
    }

    /// A line through the groups, a dot on each, and as many of their ids as there is room for.
    fn draw_groups(&self, plotted: &[Plotted], shapes: &mut Vec<Shape>) {
        let points = plotted.iter().enumerate().map(|(nth, one)| (self.x(nth), self.y(one.value))).collect();
        shapes.push(Shape::Line { points, pen: Pen::solid(0.6, BLACK) });

        let id_widths = plotted.iter().map(|one| fonts::measure(&one.valued.group.id, GROUP_ID.size));
        let id_width = id_widths.fold(0.0, f32::max) + 6.0;
        let id_every = (id_width * plotted.len() as f32 / (RIGHT - LEFT)).ceil().max(1.0) as usize;
        for (nth, one) in plotted.iter().enumerate() {
            let point = (self.x(nth), self.y(one.value));
            shapes.push(if one.fails { Shape::dot(point, FAILING_DOT, RED) } else { Shape::dot(point, DOT, BLACK) });
            if nth % id_every == 0 && id_width < WIDEST_ID {
                shapes.push(Shape::text(self.x(nth), BOTTOM + 9.0, &one.valued.group.id, GROUP_ID));
            }
        }
    }
}
