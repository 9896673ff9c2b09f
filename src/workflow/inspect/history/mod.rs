//! Who recorded what, when, and what replaced it; and the record as it stood.

mod lines;
mod select;
mod when;

pub use lines::{describe, entry, kind};
pub use select::history;
pub use when::{BareDate, as_of, moment};

pub(super) use select::{family_of, stored_item};
