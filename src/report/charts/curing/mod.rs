//! The curing curve, as vectors. It is drawn from the back to the front:
//!
//! 1. The gaps in the log, shaded.
//! 2. The scales and the limits: a panel for temperature, and one for humidity if any was logged.
//! 3. Each sensor's curves, and heavily again where they break a rule.
//! 4. Under the panels, a lane of bars for each rule that is broken, and one for the gaps.
//! 5. The legend.

mod axes;

use super::pens::{self, GRID_LINE, TICK, float};
use crate::{
    model::{CuringReading, Lang, Moment, Sensor, Text},
    report::page::{
        document::Block,
        fonts,
        shape::Shape,
        strips,
        style::{FINE, GREY, Ink, Pen, RED, SHADE, WIDTH},
    },
    rules::{Assessment, Finding, curve, pack::CuringTerms},
};
use axes::{LEFT, Panel, RIGHT, TimeAxis, TimeBar};
use chrono::TimeDelta;

/// The panels, with the least that their scales cover.
const TEMPERATURE: Panel =
    Panel { value_of: |reading| reading.temperature_c, top: 6.0, height: 210.0, least: 10.0, most: 100.0 };
const HUMIDITY: Panel = Panel {
    value_of: |reading| reading.humidity_pct,
    top: TEMPERATURE.top + TEMPERATURE.height + 10.0,
    height: 56.0,
    least: 90.0,
    most: 100.0,
};
const SCALE_STEP: f32 = 10.0;
/// The humidity panel is short, so a scale that spans more than this takes steps twice as long.
const WIDE_HUMIDITY_SPAN: f32 = 40.0;

const BREACH_PEN: Pen = Pen::solid(2.4, RED);
/// No more of one sensor's breaches are drawn on its curve. The lanes show them all.
const MOST_BREACHES: usize = 300;
/// For a reading that has no neighbour to be joined to.
const LONE_DOT: f32 = 1.8;

const LANE_HEIGHT: f32 = 11.0;
const BAR_HEIGHT: f32 = 6.0;
/// In the legend: the length of a sensor's line, where its name begins, and all the room that it takes but for that.
const SAMPLE_LENGTH: f32 = 24.0;
const NAME_INDENT: f32 = 28.0;
const LEGEND_ROOM: f32 = 40.0;

/// The checks that are made on the curing log.
pub fn findings(assessment: &Assessment) -> Vec<&Finding> {
    assessment.findings.iter().filter(|finding| finding.rule.method.reads_curing_log()).collect()
}

/// The chart and its legend; nothing if there is no log.
pub fn figures(sensors: &[Sensor], terms: &CuringTerms, findings: &[&Finding], lang: Lang) -> Vec<Block> {
    let Some(chart) = CuringChart::new(sensors, terms, findings, lang) else { return Vec::new() };
    let curves = curve::curves(sensors, terms);
    let gaps = chart.time.bars(curves.iter().flat_map(|curve| curve.gaps()).map(|(from, to)| (from.at, to.at)));
    let times_y = chart.lowest_panel().bottom() + 9.0;

    let mut shapes = Vec::new();
    chart.draw_gaps(&gaps, &mut shapes);
    chart.time.draw_ticks(&chart.panels(), times_y, &mut shapes);
    chart.draw_scales(&mut shapes);
    for (nth, sensor) in sensors.iter().enumerate() {
        for panel in chart.panels() {
            chart.draw_curve(&sensor.readings, panel, sensor_pen(nth), &mut shapes);
        }
        chart.draw_breaches(sensor, &mut shapes);
    }
    let height = chart.draw_lanes(gaps, times_y + 14.0, &mut shapes);

    let mut blocks = vec![Block::Figure { height, shapes }];
    blocks.extend(legend(sensors));
    blocks
}

fn sensor_pen(nth: usize) -> Pen {
    pens::series(nth, 0.8)
}

struct CuringChart<'a> {
    terms: &'a CuringTerms,
    findings: &'a [&'a Finding],
    lang: Lang,
    time: TimeAxis,
    temperature: Panel,
    /// None if no humidity was logged.
    humidity: Option<Panel>,
}

/// The stretches of time that one name stands for.
struct Lane {
    name: Text,
    bars: Vec<TimeBar>,
    ink: Ink,
}

impl<'a> CuringChart<'a> {
    fn new(sensors: &[Sensor], terms: &'a CuringTerms, findings: &'a [&Finding], lang: Lang) -> Option<Self> {
        let time = TimeAxis::covering(sensors)?;
        let mut readings = sensors.iter().flat_map(|sensor| &sensor.readings);
        let humidity = readings.any(|reading| reading.humidity_pct.is_some()).then(|| HUMIDITY.covering(sensors));
        Some(CuringChart { terms, findings, lang, time, temperature: TEMPERATURE.covering(sensors), humidity })
    }

    fn panels(&self) -> Vec<Panel> {
        [self.temperature].into_iter().chain(self.humidity).collect()
    }

    fn lowest_panel(&self) -> Panel {
        self.humidity.unwrap_or(self.temperature)
    }

    fn draw_gaps(&self, gaps: &[TimeBar], shapes: &mut Vec<Shape>) {
        let ink = SHADE.map(|part| part - 0.08);
        for panel in self.panels() {
            for gap in gaps {
                shapes.push(Shape::Fill(gap.area(panel.top, panel.height), ink));
            }
        }
    }

    fn draw_scales(&self, shapes: &mut Vec<Shape>) {
        self.temperature.draw_axis(SCALE_STEP, t!("report.axis_temperature").get(self.lang), shapes);
        for hold in &self.terms.holds {
            self.temperature.draw_threshold(hold.celsius, "°C", shapes);
        }

        let Some(humidity) = self.humidity else { return };
        let step = if humidity.most - humidity.least > WIDE_HUMIDITY_SPAN { 2.0 * SCALE_STEP } else { SCALE_STEP };
        humidity.draw_axis(step, t!("report.axis_humidity").get(self.lang), shapes);
        for least in self.findings.iter().filter_map(|finding| finding.rule.least_humidity()) {
            humidity.draw_threshold(least, "%", shapes);
        }
    }

    /// A line for each run of readings that has no gap in it.
    fn draw_curve(&self, readings: &[CuringReading], panel: Panel, pen: Pen, shapes: &mut Vec<Shape>) {
        let longest_interval = TimeDelta::minutes(self.terms.gap_min);
        let values: Vec<(Moment, f32)> =
            readings.iter().filter_map(|reading| Some((reading.at, float((panel.value_of)(reading)?)))).collect();
        for run in values.chunk_by(|(earlier, _), (later, _)| *later - *earlier <= longest_interval) {
            let points: Vec<(f32, f32)> = run.iter().map(|(at, value)| (self.time.x(*at), panel.y(*value))).collect();
            let points = thinned(&points);
            shapes.push(match points[..] {
                [only] => Shape::dot(only, LONE_DOT, pen.ink),
                _ => Shape::Line { points, pen },
            });
        }
    }

    fn draw_breaches(&self, sensor: &Sensor, shapes: &mut Vec<Shape>) {
        let all = self.findings.iter().flat_map(|finding| finding.breaches.iter().map(move |breach| (finding, breach)));
        for (finding, breach) in all.filter(|(_, breach)| breach.sensor == sensor.name).take(MOST_BREACHES) {
            let panel = if finding.rule.least_humidity().is_some() { self.humidity } else { Some(self.temperature) };
            let Some(panel) = panel else { continue };
            let first = sensor.readings.partition_point(|reading| reading.at < breach.from);
            let end = sensor.readings.partition_point(|reading| reading.at <= breach.to);
            self.draw_curve(&sensor.readings[first..end], panel, BREACH_PEN, shapes);
        }
    }

    /// Draws the lanes that have any bars, from `top` down. Returns where they end.
    fn draw_lanes(&self, gaps: Vec<TimeBar>, top: f32, shapes: &mut Vec<Shape>) -> f32 {
        let mut lanes = Vec::new();
        for finding in self.findings {
            let bars = self.time.bars(finding.breaches.iter().map(|breach| (breach.from, breach.to)));
            lanes.push(Lane { name: finding.rule.name.clone(), bars, ink: RED });
        }
        lanes.push(Lane { name: t!("report.gaps"), bars: gaps, ink: GREY });

        let mut y = top;
        for lane in lanes.iter().filter(|lane| !lane.bars.is_empty()) {
            let label = strips::text(lane.name.get(self.lang), TICK.inked(lane.ink), 0.0, LEFT - 3.0);
            let height = strips::height(&label).max(LANE_HEIGHT);
            shapes.extend(strips::stacked(label, 0.0, y));
            shapes.push(Shape::line((LEFT, y + 4.5), (RIGHT, y + 4.5), GRID_LINE));
            for bar in &lane.bars {
                shapes.push(Shape::Fill(bar.area(y + 1.5, BAR_HEIGHT), lane.ink));
            }
            y += height;
        }
        y
    }
}

/// Keeps the highest and the lowest in each point of width, so that a dense log stays small and loses no spike.
fn thinned(points: &[(f32, f32)]) -> Vec<(f32, f32)> {
    let by_height = |a: &(f32, f32), b: &(f32, f32)| a.1.total_cmp(&b.1);
    let mut kept = Vec::new();
    for near in points.chunk_by(|a, b| a.0 as i32 == b.0 as i32) {
        let highest = near.iter().copied().min_by(by_height);
        let lowest = near.iter().copied().max_by(by_height);
        let mut extremes: Vec<(f32, f32)> = highest.into_iter().chain(lowest).collect();
        extremes.sort_by(|a, b| a.0.total_cmp(&b.0));
        extremes.dedup();
        kept.extend(extremes);
    }
    kept
}

/// A figure to a line, so that any number of sensors can be listed.
fn legend(sensors: &[Sensor]) -> Vec<Block> {
    let mut lines = Vec::new();
    let mut x = LEFT;
    for (nth, sensor) in sensors.iter().enumerate() {
        let name = strips::text(&sensor.name, FINE, 0.0, RIGHT - LEFT - NAME_INDENT);
        let width = fonts::measure(&sensor.name, FINE.size) + LEGEND_ROOM;
        if lines.is_empty() || x + width > WIDTH {
            lines.push(Block::Figure { height: strips::height(&name) + 2.0, shapes: Vec::new() });
            x = LEFT;
        }
        if let Some(Block::Figure { shapes, .. }) = lines.last_mut() {
            shapes.push(Shape::line((x, 5.0), (x + SAMPLE_LENGTH, 5.0), sensor_pen(nth)));
            shapes.extend(strips::stacked(name, x + NAME_INDENT, 0.0));
        }
        x += width;
    }
    lines
}
