//! Findings to paper. The forms build a document of blocks, `layout` breaks it into pages, and `pdf` writes those.
//!
//! Nothing here decides or rounds anything that is printed as a result.

mod binder;
pub mod calculation;
mod chart;
mod control_chart;
mod document;
mod fonts;
mod form_template;
mod forms;
mod layout;
mod pdf;
mod picture;
pub mod reference;
mod strips;
mod subset;
pub mod svg;
pub mod volume;
mod xlsx;

pub use binder::Sink;
pub use form_template::FormTemplate;
pub use forms::{About, Papers, PrintContext, Seal, SubjectReport, field_sheet, k1_workbook, rollup, subject};
pub use picture::Picture;

use crate::model::{Acceptance, Text};
use std::collections::BTreeSet;

#[derive(Clone)]
pub struct Printed {
    pub bytes: Vec<u8>,
    /// The text of its `.minisig` file.
    pub signature: Option<String>,
    /// The characters that no font has. Each is printed as its code.
    unprintable: BTreeSet<char>,
}

impl Printed {
    pub fn kept(bytes: Vec<u8>) -> Printed {
        Printed { bytes, signature: None, unprintable: BTreeSet::new() }
    }

    pub fn signed(&self, acceptance: &Acceptance) -> Printed {
        Printed { signature: acceptance.signature.clone(), ..self.clone() }
    }

    pub fn warning(&self) -> Option<Text> {
        let codes = Text::list(self.unprintable.iter().map(|c| fonts::code(*c)));
        (!codes.is_empty()).then(|| t!("report.unprintable", codes))
    }
}
