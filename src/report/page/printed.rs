//! A finished PDF, and what can go wrong in making one.

use super::fonts;
use crate::{
    error::Error,
    model::{Acceptance, Text},
};
use std::collections::BTreeSet;

#[derive(Clone)]
pub struct Printed {
    pub bytes: Vec<u8>,
    /// The text of its `.minisig` file. None if it is not signed.
    pub signature: Option<String>,
    /// The characters that no font has. Each is printed as its code.
    pub(in crate::report) unprintable: BTreeSet<char>,
}

impl Printed {
    /// A PDF that was printed earlier and kept in the record.
    pub fn kept(bytes: Vec<u8>) -> Printed {
        Printed { bytes, signature: None, unprintable: BTreeSet::new() }
    }

    /// A copy with the signature, if any, of the acceptance that issued it.
    pub fn signed(&self, acceptance: &Acceptance) -> Printed {
        Printed { signature: acceptance.signature.clone(), ..self.clone() }
    }

    /// Names the characters that no font has. None if all were printed.
    pub fn warning(&self) -> Option<Text> {
        fonts::warning(&self.unprintable)
    }
}

/// The error for a PDF that could not be made.
pub(super) fn failed(cause: impl ToString) -> Error {
    t!("report.failed", cause = cause.to_string()).into()
}
