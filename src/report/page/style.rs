//! The paper, and the inks, type and pens that are used on it.

/// A4.
pub const PAGE_WIDTH: f32 = 595.28;
pub const PAGE_HEIGHT: f32 = 841.89;
pub const MARGIN: f32 = 40.0;
/// The room between the margins.
pub const WIDTH: f32 = PAGE_WIDTH - 2.0 * MARGIN;

/// Red, green and blue. Colour only ever repeats what weight, marks or dashes already say.
pub type Ink = [f32; 3];

pub const BLACK: Ink = [0.0; 3];
pub const GREY: Ink = [0.33; 3];
/// For ruled lines that only guide the eye.
pub const LIGHT_GREY: Ink = [0.72; 3];
/// Behind a label.
pub const SHADE: Ink = [0.93; 3];
pub const RED: Ink = [0.66, 0.05, 0.05];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// How text is set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub size: f32,
    pub bold: bool,
    pub ink: Ink,
    pub align: Align,
}

pub const BODY: Style = Style { size: 8.0, bold: false, ink: BLACK, align: Align::Left };
pub const HEADING: Style = BODY.sized(10.0).bold();
/// For labels, and for sentences within a table.
pub const COMPACT: Style = BODY.sized(7.5);
/// For the tables that have the most columns.
pub const DENSE: Style = BODY.sized(7.3);
/// For legends, and for a second line that matters as much as the first.
pub const FINE: Style = BODY.sized(7.0);
/// For clauses, keys and other asides.
pub const SMALL: Style = BODY.sized(6.8).inked(GREY);
/// For the place that a reading was taken at, under its value in a grid.
pub const GRID_LABEL: Style = SMALL.sized(5.2).centred();

impl Style {
    pub const fn bold(self) -> Style {
        Style { bold: true, ..self }
    }

    pub const fn centred(self) -> Style {
        Style { align: Align::Centre, ..self }
    }

    pub const fn right_aligned(self) -> Style {
        Style { align: Align::Right, ..self }
    }

    pub const fn sized(self, size: f32) -> Style {
        Style { size, ..self }
    }

    pub const fn inked(self, ink: Ink) -> Style {
        Style { ink, ..self }
    }

    /// For what fails or is missing.
    pub const fn alarming(self) -> Style {
        self.bold().inked(RED)
    }
}

/// How a line is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub width: f32,
    pub ink: Ink,
    /// The lengths of dash and gap in turn. A solid line has none.
    pub dashes: &'static [f32],
}

/// Round a table's cells and a chart.
pub const BORDER: Pen = Pen::solid(0.5, BLACK);

impl Pen {
    pub const fn solid(width: f32, ink: Ink) -> Pen {
        Pen { width, ink, dashes: &[] }
    }
}
