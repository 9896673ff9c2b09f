//! A pool's group values in the order cast, against their mean and their limit.

use super::document::{Align, BLACK, BODY, Block, Document, GREY, Mark, Pen, RED, RULE, SMALL, Style, WIDTH, pen};
use crate::rules::{Finding, Status, group::GroupValue};
use rust_decimal::{Decimal, prelude::ToPrimitive};

const LEFT: f32 = 36.0;
const RIGHT: f32 = WIDTH - 84.0;
const TOP: f32 = 8.0;
const HEIGHT: f32 = 110.0;

/// None for a check with fewer than two groups.
pub fn strength(document: &Document, finding: &Finding, groups: &[GroupValue]) -> Option<Block> {
    let float = |value: Decimal| value.to_f32().unwrap_or_default();
    let valued = |point: &crate::rules::Point| {
        let valued = groups.iter().find(|valued| valued.group.id == point.label.en)?;
        Some((
            valued.group.cast_at(),
            valued.group.order,
            valued.group.id.clone(),
            float(valued.value?),
            point.status == Status::Fail,
        ))
    };
    let mut points: Vec<_> = finding.points.iter().filter_map(valued).collect();
    points.sort_by_key(|(cast, order, ..)| (*cast, *order));
    let mean = finding.group_mean.filter(|_| points.len() > 1)?;
    let least = finding.least_group.map(|least| (least, t!("report.chart_least", value = least), RED));
    let lines: Vec<_> = [(mean, t!("report.chart_mean", value = mean), GREY)].into_iter().chain(least).collect();
    let values = points.iter().map(|point| point.3).chain(lines.iter().map(|(value, ..)| float(*value)));
    let (low, high) = values.fold((f32::MAX, f32::MIN), |(low, high), value| (low.min(value), high.max(value)));
    let step = [0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0]
        .into_iter()
        .find(|step| (high - low) / step <= 5.0)
        .unwrap_or(100.0);
    let (low, high) = ((low / step - 0.3).floor() * step, (high / step + 0.3).ceil() * step);
    let y = |value: f32| TOP + (high - value) / (high - low) * HEIGHT;
    let x = |at: usize| LEFT + (at as f32 + 0.5) / points.len() as f32 * (RIGHT - LEFT);
    let mut marks = Vec::new();
    for value in (0..=((high - low) / step).round() as i32).map(|at| low + at as f32 * step) {
        marks.push(Mark::line((LEFT, y(value)), (RIGHT, y(value)), pen(0.25, RULE)));
        marks.push(Mark::text(
            LEFT - 3.0,
            y(value) + 2.4,
            format!("{value:.*}", usize::from(step < 1.0)),
            Style { align: Align::Right, ..SMALL },
        ));
    }
    let mut label_y = f32::MIN;
    for (value, label, ink) in lines {
        let level = y(float(value));
        label_y = if (level - label_y).abs() < 8.0 { label_y + 8.0 } else { level };
        marks.push(Mark::line(
            (LEFT, level),
            (RIGHT, level),
            Pen { width: 0.6, ink, dashes: if ink == RED { &[7.0, 2.0] } else { &[1.5, 1.5] } },
        ));
        marks.push(Mark::text(RIGHT + 3.0, label_y + 2.4, document.say(label), BODY.sized(7.0).inked(ink)));
    }
    marks.push(Mark::Line {
        points: points.iter().enumerate().map(|(at, point)| (x(at), y(point.3))).collect(),
        pen: pen(0.6, BLACK),
    });
    let widest = points.iter().map(|point| super::fonts::measure(&point.2, 6.0)).fold(0.0, f32::max) + 6.0;
    let every = (widest * points.len() as f32 / (RIGHT - LEFT)).ceil().max(1.0) as usize;
    for (at, (.., id, value, fails)) in points.iter().enumerate() {
        let (side, ink) = if *fails { (6.0, RED) } else { (3.0, BLACK) };
        marks.push(Mark::Fill { x: x(at) - side / 2.0, y: y(*value) - side / 2.0, width: side, height: side, ink });
        marks.extend(
            (at % every == 0 && widest < 200.0)
                .then(|| Mark::text(x(at), TOP + HEIGHT + 9.0, id, SMALL.sized(6.0).centred())),
        );
    }
    marks.push(Mark::frame(LEFT, TOP, RIGHT - LEFT, HEIGHT, pen(0.5, BLACK)));
    Some(Block::Figure { height: TOP + HEIGHT + 15.0, marks })
}
