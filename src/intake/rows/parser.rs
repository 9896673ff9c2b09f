//! Takes each line of a ledger through the steps that make drafts of it.

use super::{
    cells::CellReader,
    conventions::Conventions,
    draft::Draft,
    faults::LineFaults,
    fill_down::{self, FillDown, SUBJECT_COLUMNS},
    notices,
    screen::Screen,
    settings::SheetSettings,
    soundness,
    spread::{self, Spreader},
    tally::{LineOutcome, Omissions, Tally},
    times::TimeCells,
};
use crate::{
    intake::{parse::words, source::SheetLine},
    model::{
        Col,
        ledger::{ColumnType, Kind, Row},
    },
};

/// What one line gave. The caller empties it, and uses it again for the next.
#[derive(Default)]
pub(super) struct ParsedLine {
    pub faults: LineFaults,
    pub drafts: Vec<Draft>,
}

/// The steps of reading one ledger, each with what it remembers from line to line.
pub(super) struct RowParser<'a> {
    settings: &'a SheetSettings<'a>,
    screen: Screen<'a>,
    conventions: Conventions<'a>,
    drafter: LineDrafter,
    spreader: Spreader,
    omissions: Omissions,
}

impl<'a> RowParser<'a> {
    pub(super) fn new(settings: &'a SheetSettings<'a>) -> RowParser<'a> {
        RowParser {
            settings,
            screen: Screen::new(settings),
            conventions: Conventions::new(settings),
            drafter: LineDrafter::default(),
            spreader: Spreader::default(),
            omissions: Omissions::default(),
        }
    }

    /// Reads the next line into `parsed`, which is empty, and accounts for it.
    pub(super) fn parse(&mut self, line: &SheetLine, parsed: &mut ParsedLine) {
        let outcome = match line.filled().next() {
            None => LineOutcome::Blank,
            Some((first, opening)) if self.screen.is_aside(line, first, opening) => LineOutcome::Aside,
            Some(_) => self.parse_data(line, parsed),
        };
        self.omissions.count_line(line.number, outcome);
    }

    fn parse_data(&mut self, line: &SheetLine, ParsedLine { faults, drafts }: &mut ParsedLine) -> LineOutcome {
        let mut cells = CellReader { settings: self.settings, line, conventions: &mut self.conventions, faults };
        if !soundness::check(&mut cells, &mut self.omissions.unheaded_columns) {
            return LineOutcome::Faulty;
        }

        let mut draft = self.drafter.draft(&mut cells);
        add_what_the_sheet_gives(self.settings, &mut draft.row);
        self.spreader.spread(&mut cells, draft, drafts, &mut self.omissions);
        if cells.faults.any {
            return LineOutcome::Faulty;
        }

        // The drafts of a line have all that is required in common, so the first speaks for them.
        let Some(first) = drafts.first() else { return LineOutcome::Unfilled };
        check_required(&mut cells, &first.row);
        if cells.faults.any { LineOutcome::Faulty } else { LineOutcome::Drafted }
    }

    /// The account of the ledger, after its last line.
    pub(super) fn finish(self) -> Tally {
        let filled_down = self.drafter.fill_down.lines_filled + self.drafter.times.dates_carried;
        let mut notices = notices::of(self.settings, &self.omissions, filled_down);
        notices.extend(self.conventions.notices());
        Tally { unfilled: self.omissions.unfilled_lines, notices, unused_rows: self.omissions.aside_lines }
    }
}

/// Makes one draft of what a line has only once: all but the columns that `spread` reads.
#[derive(Default)]
struct LineDrafter {
    times: TimeCells,
    fill_down: FillDown,
    /// The columns that the line in hand leaves to the line above.
    dittos: Vec<Col>,
}

impl LineDrafter {
    fn draft(&mut self, cells: &mut CellReader) -> Draft {
        self.dittos.clear();
        let row = self.own_cells(cells);
        fill_down::add_implied_dittos(&mut self.dittos, cells.settings, cells.line, &row);

        let mut draft = Draft::new(row, cells.line.number, 0);
        self.fill_down.fill(&mut draft, &self.dittos);
        // Readings come last, as their unit may be in an item that was filled down.
        self.add_unspread_readings(cells, &mut draft);
        self.fill_down.remember(&draft);
        draft
    }

    /// The line's own cells but for its readings. Those with a ditto mark are added to `dittos`.
    fn own_cells(&mut self, cells: &mut CellReader) -> Row {
        let settings = cells.settings;
        let mut row = Row::blank(settings.kind);
        for (position, (column, fields)) in settings.columns().enumerate() {
            let Some(field) = fields.first() else { continue };
            let text = words::unguarded(cells.line.get(field.index));
            if words::is_ditto(text) {
                self.dittos.push(column.name);
            } else if column.holds == ColumnType::Time {
                row.cells[position] = self.times.read(cells, column.name, &row, self.fill_down.above());
            } else if column.holds != ColumnType::Reading && !spread::is_spread(settings.kind, column.name) {
                let row_unit = if column.name == Col::QuantityT { cells.row_unit(&row) } else { None };
                row.cells[position] = cells.stored(field, text, row_unit.or(field.unit));
            }
        }

        let has_only_dates = settings.date_field.is_some() && settings.field(Col::At).is_none();
        if has_only_dates && let Some(position) = settings.kind.position(Col::At) {
            row.cells[position] = self.times.read(cells, Col::At, &row, self.fill_down.above());
        }
        row
    }

    fn add_unspread_readings(&self, cells: &mut CellReader, draft: &mut Draft) {
        let settings = cells.settings;
        for (column, fields) in settings.columns() {
            if column.holds == ColumnType::Reading
                && !spread::is_spread(settings.kind, column.name)
                && !self.dittos.contains(&column.name)
                && let Some(field) = fields.first()
                && let Some(written) = cells.reading(field, cells.line.get(field.index), &draft.row)
            {
                draft.readings.push((column.name, written));
            }
        }
    }
}

/// Adds the lot and the test that hold for the whole sheet, to a row that does not give its own.
fn add_what_the_sheet_gives(settings: &SheetSettings, row: &mut Row) {
    if let Some(lots) = &settings.default_lots
        && !has_subject(row)
    {
        row.set(Col::Lot, lots);
    }
    if let Some(test) = settings.ledger.plan().test
        && settings.field(Col::Test).is_none()
    {
        row.set(Col::Test, test);
    }
}

/// Whether the row says what it is of. A lot is its own subject.
fn has_subject(row: &Row) -> bool {
    match row.kind {
        Kind::Lots => true,
        Kind::Measurements => SUBJECT_COLUMNS.iter().any(|column| row.get(*column).is_some()),
        _ => row.get(Col::Lot).is_some() || row.get(Col::Delivery).is_some(),
    }
}

/// Notes a fault for each blank that the row cannot do without.
fn check_required(cells: &mut CellReader, row: &Row) {
    let settings = cells.settings;
    let needs_lot = row.kind == Kind::Measurements && !has_subject(row);
    for (column, cell) in row.columns() {
        if cell.is_none() && (column.required || (needs_lot && column.name == Col::Lot)) {
            let field = match settings.field(column.name) {
                None if column.name == Col::At => settings.date_field,
                field => field,
            };
            cells.fault(field, t!("input.required", column = row.kind.column_label(column.name)));
        }
    }
}
