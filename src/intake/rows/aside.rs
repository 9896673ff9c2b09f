//! The rows and cells of a ledger that were not used, each with its reason.

use crate::model::Text;

/// Why a row or a cell was not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum AsideReason {
    // Of rows.
    AboveTable,
    RepeatedHeader,
    Summary,
    Remark,
    /// A form's row that is not filled in yet, or a logger's row with a time and no reading.
    NoValue,
    /// A log's row that has the ambient, and no sensor's reading for it to go with.
    OnlyAmbient,
    /// A logger's row with a sentence in place of its time, as before its clock is set.
    NoTime,
    CutShort,

    // Of cells.
    FaultMark,
    Impossible,
    OtherQuantity,
    BeyondHeader,
    Unpaired,
}

impl AsideReason {
    /// Its id, as JSON spells it, and its wording.
    pub fn described(self) -> (&'static str, Text) {
        match self {
            AsideReason::AboveTable => ("above-table", t!("input.why_above_table")),
            AsideReason::RepeatedHeader => ("repeated-header", t!("input.why_repeated_header")),
            AsideReason::Summary => ("summary", t!("input.why_summary")),
            AsideReason::Remark => ("remark", t!("input.why_remark")),
            AsideReason::NoValue => ("no-value", t!("input.why_no_value")),
            AsideReason::OnlyAmbient => ("only-ambient", t!("input.why_only_ambient")),
            AsideReason::NoTime => ("no-time", t!("input.why_no_time")),
            AsideReason::CutShort => ("cut-short", t!("input.why_cut_short")),
            AsideReason::FaultMark => ("fault-mark", t!("input.why_fault_mark")),
            AsideReason::Impossible => ("impossible", t!("input.why_impossible")),
            AsideReason::OtherQuantity => ("other-quantity", t!("input.why_other_row_quantity")),
            AsideReason::BeyondHeader => ("beyond-header", t!("input.why_beyond_header")),
            AsideReason::Unpaired => ("unpaired", t!("input.why_unpaired")),
        }
    }
}

/// Rows that follow one another, and were set aside for one reason.
#[derive(Clone, Copy, Debug)]
pub struct AsideRows {
    pub first: u64,
    pub last: u64,
    pub reason: AsideReason,
}

/// The cells of one column that were set aside for one reason.
#[derive(Clone, Debug)]
pub struct AsideCells {
    /// The column's place in its sheet, from 0.
    pub(super) index: usize,
    pub letter: String,
    pub reason: AsideReason,
    pub count: u64,
    /// The row and the text of the first.
    pub first_row: u64,
    pub first_text: String,
}
