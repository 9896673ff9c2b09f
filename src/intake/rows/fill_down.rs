//! What a line leaves to the one above it: by a ditto mark, or by a blank that can mean nothing else.

use super::{draft::Draft, settings::SheetSettings};
use crate::{
    intake::source::SheetLine,
    model::{
        Col,
        ledger::{Kind, Row},
    },
};

/// The columns that can say what a measurement is of.
pub(super) const SUBJECT_COLUMNS: [Col; 3] = [Col::Lot, Col::Batch, Col::Delivery];
/// What the specimens of a group have in common.
const GROUP_COLUMNS: [Col; 8] =
    [Col::Group, Col::Lot, Col::Test, Col::Batch, Col::Purpose, Col::Curing, Col::CastAt, Col::TestedAt];

/// Remembers the last line of data, to fill the next one from.
#[derive(Default)]
pub(super) struct FillDown {
    /// That line after its own filling down, and before it was spread.
    above: Option<Draft>,
    /// How many lines took a cell from the one above.
    pub lines_filled: u64,
}

impl FillDown {
    /// The cells of the last line of data. None at the first.
    pub(super) fn above(&self) -> Option<&Row> {
        self.above.as_ref().map(|above| &above.row)
    }

    /// Gives the draft what the line above has in these columns.
    pub(super) fn fill(&mut self, draft: &mut Draft, columns: &[Col]) {
        let Some(above) = &self.above else { return };
        draft.readings.extend(above.readings.iter().filter(|(column, _)| columns.contains(column)).cloned());

        let mut took_a_cell = false;
        for &column in columns {
            if let Some(text) = above.row.get(column) {
                draft.row.set(column, text);
                took_a_cell = true;
            }
        }
        self.lines_filled += u64::from(took_a_cell);
    }

    /// Makes this the line above, in the memory that the last one had.
    pub(super) fn remember(&mut self, draft: &Draft) {
        match &mut self.above {
            Some(above) => {
                above.row.cells.clone_from(&draft.row.cells);
                above.readings.clone_from(&draft.readings);
            }
            None => self.above = Some(draft.clone()),
        }
    }
}

/// Adds to `dittos` the blanks that can only mean "as above": what a row cannot do without, and what goes with that.
pub(super) fn add_implied_dittos(dittos: &mut Vec<Col>, settings: &SheetSettings, line: &SheetLine, row: &Row) {
    let is_blank = |column: Col| {
        row.get(column).is_none() && settings.fields(column).iter().all(|field| line.get(field.index).is_empty())
    };
    let has_field = |column: Col| settings.field(column).is_some();
    let mut imply = |columns: &[Col]| dittos.extend(columns.iter().copied().filter(|column| is_blank(*column)));

    match settings.kind {
        Kind::Measurements => {
            let same_subject = SUBJECT_COLUMNS.into_iter().all(is_blank);
            let same_item = has_field(Col::Item) && is_blank(Col::Item);
            if same_subject {
                imply(&SUBJECT_COLUMNS);
            }
            if same_subject && SUBJECT_COLUMNS.into_iter().any(has_field) {
                imply(&[Col::At]);
            }
            if same_item {
                imply(&[Col::Item, Col::Design, Col::At]);
            }
            if same_subject && same_item {
                imply(&[Col::Location]);
            }
        }
        Kind::Specimens if is_blank(Col::Group) => imply(&GROUP_COLUMNS),
        Kind::Specimens => imply(&[Col::Lot, Col::Test]),
        Kind::Design | Kind::Batches => imply(&[Col::Lot]),
        Kind::Curing => imply(&[Col::Lot, Col::Sensor]),
        Kind::Instruments | Kind::Deliveries | Kind::Lots => {}
    }
}
