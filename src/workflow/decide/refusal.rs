//! How a release or an acceptance is refused: with everything that stands in its way.

use crate::{error::Error, model::Text};

const BULLET: &str = "\n  - ";

/// `lead`, with each reason on a line under it.
pub(super) fn listing(lead: Text, reasons: &[Text]) -> Error {
    Text::join(std::iter::once(&lead).chain(reasons), BULLET, BULLET).into()
}
