//! What is drawn on a page or in a figure.

use super::{
    picture::Picture,
    style::{Ink, Pen, Style},
};
use std::sync::Arc;

/// A rectangle, by its top left corner.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// One line of text, by its baseline; `x` is its left end, its middle or its right end, as it is aligned.
    Text {
        x: f32,
        y: f32,
        text: String,
        style: Style,
    },
    Line {
        points: Vec<(f32, f32)>,
        pen: Pen,
    },
    Fill(Area, Ink),
    Picture(Area, Arc<Picture>),
}

impl Shape {
    pub fn text(x: f32, y: f32, text: impl ToString, style: Style) -> Shape {
        Shape::Text { x, y, text: text.to_string(), style }
    }

    pub fn line(from: (f32, f32), to: (f32, f32), pen: Pen) -> Shape {
        Shape::Line { points: vec![from, to], pen }
    }

    /// The outline of an area.
    pub fn frame(Area { x, y, width, height }: Area, pen: Pen) -> Shape {
        Shape::Line { points: vec![(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)], pen }
    }

    /// A filled square about a point.
    pub fn dot((x, y): (f32, f32), side: f32, ink: Ink) -> Shape {
        Shape::Fill(Area { x: x - side / 2.0, y: y - side / 2.0, width: side, height: side }, ink)
    }

    pub fn moved(mut self, right: f32, down: f32) -> Shape {
        match &mut self {
            Shape::Text { x, y, .. } | Shape::Fill(Area { x, y, .. }, _) | Shape::Picture(Area { x, y, .. }, _) => {
                *x += right;
                *y += down;
            }
            Shape::Line { points, .. } => {
                for (x, y) in points {
                    *x += right;
                    *y += down;
                }
            }
        }
        self
    }
}
