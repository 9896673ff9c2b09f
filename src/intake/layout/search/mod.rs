//! Finds the table in a sheet's first lines.
//!
//! A log is found by its data, which `by_data` then explains from what stands above it. Ids and words have no shape
//! that headings lack, so any other ledger, and a log with no readings yet, is found `by_headings`.

mod by_data;
mod by_headings;

use super::{header::Header, options::LayoutContext};
use crate::{
    intake::source::SheetLine,
    model::{Col, ledger::Kind},
};

/// The best header of any of these kinds in a sheet's first rows. `title` is the sheet's name, or the file's.
pub(super) fn find(head: &[SheetLine], title: &str, kinds: &[Kind], context: &LayoutContext) -> Option<Header> {
    let log = if kinds.contains(&Kind::Curing) { by_data::find(head, context) } else { None };
    let ledger = by_headings::find(head, title, kinds, context);
    // The headings of a summary further up do not head data that has its own.
    let is_of_summary = |ledger: &Header| {
        let has_own_header = |log: &Header| !log.lines.is_empty() && ledger.last_row < log.first_row();
        ledger.plan.kind == Kind::Curing && log.as_ref().is_some_and(has_own_header)
    };
    let ledger = ledger.filter(|ledger| !is_of_summary(ledger));
    match (log.filter(by_data::is_plausible), ledger) {
        (Some(log), Some(ledger)) => Some(if is_log(&log, &ledger) { log } else { ledger }),
        (log, ledger) => log.or(ledger),
    }
}

/// Whether a sheet that has rows of times and numbers is a log, though its headings suggest this ledger.
fn is_log(log: &Header, ledger: &Header) -> bool {
    if ledger.plan.kind == Kind::Curing {
        return log.lacks_only_lot() || !ledger.lacks_only_lot();
    }
    if ledger.lacks_only_lot() {
        // A line of a log's preamble can pass for a short header.
        let is_preamble = ledger.last_row < log.first_row();
        let score = if is_preamble { log.plan.score() + 1 } else { log.plan.score_by_headings() };
        return log.lacks_only_lot() && score > ledger.plan.score();
    }

    // A column in doubt may be the temperature, unless the sheet is plainly a ledger of lots' rows.
    let may_have_more = !log.lacks_only_lot() && log.plan.has_doubt() && !ledger.plan.has(Col::Lot);
    (log.lacks_only_lot() || log.plan.has_doubt())
        && log.plan.score() + usize::from(may_have_more) >= ledger.plan.score()
}
