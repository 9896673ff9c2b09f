//! Curves on two linear axes. They differ by weight and dashes, so that they read in black and white.

use crate::{
    model::{Lang, Text},
    report::{
        charts::pens::{self, GRID_LINE, LIMIT_LINE},
        page::{
            document::Block,
            fonts,
            shape::{Area, Shape},
            style::{BORDER, COMPACT, FINE, HEADING, Pen, SMALL, WIDTH},
        },
    },
};

/// A plot's frame, within its figure.
const TOP: f32 = 30.0;
const HEIGHT: f32 = 128.0;
const BOTTOM: f32 = TOP + HEIGHT;
/// The room to the left of a frame, for its scale; and that room with the gap on its right.
const SCALE_ROOM: f32 = 26.0;
const SIDE_ROOM: f32 = 38.0;

/// In the legend: the height of a line, the length of a trace's sample, where its name begins, and the gap after.
const LEGEND_LINE: f32 = 10.0;
const SAMPLE_LENGTH: f32 = 18.0;
const NAME_INDENT: f32 = 22.0;
const LEGEND_GAP: f32 = 10.0;

/// A trace of more points than this is thinned evenly.
const MOST_POINTS: usize = 1200;
/// A scale's step is the least that covers its values in this many.
const AIMED_STEPS: f64 = 7.0;
const MOST_STEPS: u32 = 12;
const MOST_PLACES: f64 = 8.0;

/// What a trace stands for, which sets how it is drawn.
#[derive(Clone, Copy)]
pub enum Stroke {
    /// Readings, or one specimen among several.
    Faint,
    /// The nth of the results.
    Result(usize),
    /// A limit or a construction line.
    Guide,
}

/// One curve of a plot.
pub struct PlotTrace {
    /// None for one that the legend leaves out.
    pub name: Option<Text>,
    pub stroke: Stroke,
    pub points: Vec<(f64, f64)>,
}

pub struct Plot {
    /// The titles of its axes.
    pub across: Text,
    pub up: Text,
    pub traces: Vec<PlotTrace>,
}

impl Stroke {
    fn pen(self) -> Pen {
        match self {
            Stroke::Faint => Pen::solid(0.5, [0.6; 3]),
            Stroke::Result(nth) => pens::series(nth, 1.0),
            Stroke::Guide => LIMIT_LINE,
        }
    }
}

/// Plots side by side. The heading is part of the figure, so that no page ends between them.
pub(super) fn figure(heading: &Text, plots: &[Plot], lang: Lang) -> Block {
    let mut shapes = vec![Shape::text(0.0, HEADING.size, heading.get(lang), HEADING)];
    let mut height = TOP;
    let room = WIDTH / plots.len() as f32;
    for (nth, plot) in plots.iter().enumerate() {
        let frame = PlotFrame::new(plot, nth as f32 * room, room);
        frame.draw_axes(plot, lang, &mut shapes);
        height = height.max(frame.draw_traces(plot, lang, &mut shapes));
    }
    Block::Figure { height, shapes }
}

/// Whole steps of 1, 2 or 5 times a power of ten.
struct LinearScale {
    first: f64,
    step: f64,
    steps: u32,
}

impl LinearScale {
    fn over(values: impl Iterator<Item = f64> + Clone) -> LinearScale {
        let least = values.clone().fold(f64::MAX, f64::min);
        let most = values.fold(f64::MIN, f64::max);
        if least < most { LinearScale::between(least, most) } else { LinearScale::between(0.0, most.max(1.0)) }
    }

    fn between(least: f64, most: f64) -> LinearScale {
        let power = 10_f64.powf(((most - least) / AIMED_STEPS).log10().floor());
        let multiple = [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * power * AIMED_STEPS >= most - least);
        let step = multiple.unwrap_or(10.0) * power;
        // Noise just under zero is not worth a step of its own.
        let first = (least / step + 0.1).floor() * step;
        let steps = ((most - first) / step - 1e-9).ceil() as u32;
        LinearScale { first, step, steps: steps.clamp(1, MOST_STEPS) }
    }

    /// How far along the scale a value is, from 0 to 1.
    fn share(&self, value: f64) -> f32 {
        ((value - self.first) / (self.step * f64::from(self.steps))).clamp(0.0, 1.0) as f32
    }

    /// The value of each step, with its label.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let places = (-self.step.log10().floor()).clamp(0.0, MOST_PLACES) as usize;
        // Adding nought turns −0 into 0.
        let values = (0..=self.steps).map(|nth| self.first + f64::from(nth) * self.step + 0.0);
        values.map(move |value| (value, format!("{value:.places$}")))
    }
}

/// Where one plot is in its figure, and its scales.
struct PlotFrame {
    left: f32,
    width: f32,
    /// How far to the right its legend may run.
    legend_end: f32,
    across: LinearScale,
    up: LinearScale,
}

impl PlotFrame {
    /// For a plot that has `room` to the right of `from`. The upright scale always takes in nought.
    fn new(plot: &Plot, from: f32, room: f32) -> PlotFrame {
        let points = plot.traces.iter().flat_map(|trace| &trace.points);
        PlotFrame {
            left: from + SCALE_ROOM,
            width: room - SIDE_ROOM,
            legend_end: from + room,
            across: LinearScale::over(points.clone().map(|(x, _)| *x)),
            up: LinearScale::over(points.map(|(_, y)| *y).chain([0.0])),
        }
    }

    fn x(&self, value: f64) -> f32 {
        self.left + self.across.share(value) * self.width
    }

    fn y(&self, value: f64) -> f32 {
        BOTTOM - self.up.share(value) * HEIGHT
    }

    fn draw_axes(&self, plot: &Plot, lang: Lang, shapes: &mut Vec<Shape>) {
        let PlotFrame { left, width, .. } = *self;
        for (value, label) in self.across.ticks() {
            let x = self.x(value);
            shapes.push(Shape::line((x, TOP), (x, BOTTOM), GRID_LINE));
            shapes.push(Shape::text(x, BOTTOM + 8.5, label, SMALL.centred()));
        }
        for (value, label) in self.up.ticks() {
            shapes.extend(pens::level(left, left + width, self.y(value), label));
        }
        shapes.push(Shape::frame(Area { x: left, y: TOP, width, height: HEIGHT }, BORDER));
        shapes.push(Shape::text(left, TOP - 5.0, plot.up.get(lang), COMPACT));
        shapes.push(Shape::text(left + width / 2.0, BOTTOM + 18.0, plot.across.get(lang), COMPACT.centred()));
    }

    /// Draws each trace and its entry in the legend. Returns how far down the legend reaches.
    fn draw_traces(&self, plot: &Plot, lang: Lang, shapes: &mut Vec<Shape>) -> f32 {
        let mut legend = Legend { left: self.left, end: self.legend_end, x: self.left, y: BOTTOM + 29.0 };
        for trace in plot.traces.iter().filter(|trace| trace.points.len() > 1) {
            let pen = trace.stroke.pen();
            let kept = trace.points.iter().step_by(trace.points.len().div_ceil(MOST_POINTS));
            shapes.push(Shape::Line { points: kept.map(|(x, y)| (self.x(*x), self.y(*y))).collect(), pen });

            if let Some(name) = &trace.name {
                shapes.extend(legend.next_entry(name.get(lang), pen));
            }
        }
        legend.y + 3.0
    }
}

/// The edges of a legend, and where its next entry goes.
struct Legend {
    left: f32,
    end: f32,
    x: f32,
    y: f32,
}

impl Legend {
    /// A sample of the pen and then the name, on a new line if this one is full.
    fn next_entry(&mut self, name: &str, pen: Pen) -> [Shape; 2] {
        let width = fonts::measure(name, FINE.size) + NAME_INDENT;
        if self.x > self.left && self.x + width > self.end {
            self.x = self.left;
            self.y += LEGEND_LINE;
        }
        let Legend { x, y, .. } = *self;
        self.x += width + LEGEND_GAP;
        [Shape::line((x, y - 2.5), (x + SAMPLE_LENGTH, y - 2.5), pen), Shape::text(x + NAME_INDENT, y, name, FINE)]
    }
}
