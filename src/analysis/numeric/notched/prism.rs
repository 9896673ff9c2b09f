//! The prism of a notched test.

/// How one side of a prism was formed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Moulded,
    Sawn,
    /// The open top of the mould.
    Cast,
}

impl Face {
    /// How much more effective than the core's are the fibres within half their length of it (A.4.3).
    fn excess(self) -> f64 {
        match self {
            Face::Moulded => 0.2,
            Face::Sawn => -0.5,
            Face::Cast => 0.0,
        }
    }
}

#[derive(Clone, Copy)]
pub struct NotchedPrism {
    pub width: f64,
    pub depth: f64,
    pub span: f64,
    /// The notch's depth.
    pub notch: f64,
    /// The fibres' length.
    pub fibre: f64,
    pub sides: [Face; 2],
    pub modulus: f64,
    /// The mean f_te, from unnotched prisms.
    pub elastic_limit: f64,
}

impl NotchedPrism {
    /// The depth above the notch.
    pub(super) fn ligament(self) -> f64 {
        self.depth - self.notch
    }

    /// The load at which the notch's root reaches the elastic limit (A.16).
    pub fn cracking_load(self) -> f64 {
        self.width * self.ligament().powi(2) * self.elastic_limit / 6.0 * 4.0 / self.span
    }

    /// How effective the fibres are over the whole width, against those of the core (A.4.3).
    pub fn edge_factor(self) -> f64 {
        1.0 + self.sides.map(Face::excess).iter().sum::<f64>() * self.fibre / 2.0 / self.width
    }

    /// The crack width at which the law's tail is read: 1 % of the depth.
    pub(super) fn tail_width(self) -> f64 {
        self.depth / 100.0
    }

    /// The crack width at which the fibres have pulled out.
    pub(super) fn pull_out_width(self) -> f64 {
        self.fibre / 4.0
    }
}
