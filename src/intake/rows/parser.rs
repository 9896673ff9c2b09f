//! Takes each line of a ledger through the steps that make drafts of it.

use super::{
    aside::AsideReason,
    cells::CellReader,
    conventions::Conventions,
    draft::Draft,
    faults::LineFaults,
    fill_down::{self, FillDown, SUBJECT_COLUMNS},
    notices,
    scale_watch::ScaleDoubt,
    screen::Screen,
    settings::SheetSettings,
    soundness::Soundness,
    spread::{self, Spreader},
    tally::{LineOutcome, Omissions, Tally},
    times::TimeCells,
};
use crate::{
    intake::{
        layout::{CellShape, ColumnReason, Field},
        parse::words,
        source::SheetLine,
    },
    model::{
        Col, Text,
        ledger::{ColumnType, Kind, Row},
    },
};

/// What parts the texts of several columns of notes, or of inspectors.
pub const FURTHER_TEXT: &str = "; ";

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
    soundness: Soundness,
    conventions: Conventions<'a>,
    drafter: LineDrafter,
    spreader: Spreader,
    omissions: Omissions,
    /// Some line has given a draft, or has had a fault.
    has_yielded: bool,
    /// Some line that gave nothing had a logger's numbers all the same.
    has_unused_numbers: bool,
}

impl<'a> RowParser<'a> {
    pub(super) fn new(settings: &'a SheetSettings<'a>) -> RowParser<'a> {
        let mut omissions = Omissions::default();
        for number in settings.ledger.header.rows_above_data() {
            omissions.add_row(number, AsideReason::AboveTable);
        }
        RowParser {
            settings,
            soundness: Soundness::default(),
            has_yielded: false,
            has_unused_numbers: false,
            screen: Screen::new(settings),
            conventions: Conventions::new(settings),
            drafter: LineDrafter::default(),
            spreader: Spreader::default(),
            omissions,
        }
    }

    /// Reads the next line into `parsed`, which is empty, and accounts for it.
    pub(super) fn parse(&mut self, line: &SheetLine, parsed: &mut ParsedLine) {
        let outcome = match line.filled().next() {
            None => LineOutcome::Blank,
            Some((first, opening)) => match self.screened(line, first, opening) {
                // What is left of a time may pass for a remark.
                Some(AsideReason::Remark) if !opening.starts_with(char::is_numeric) => {
                    LineOutcome::Aside(AsideReason::Remark)
                }
                None | Some(AsideReason::Remark | AsideReason::NoValue)
                    if self.soundness.is_cut_short(self.settings.ledger, line) =>
                {
                    LineOutcome::Aside(AsideReason::CutShort)
                }
                Some(reason) => LineOutcome::Aside(reason),
                None => self.parse_data(line, parsed),
            },
        };

        match outcome {
            LineOutcome::Aside(reason) => self.omissions.add_row(line.number, reason),
            LineOutcome::Faulty | LineOutcome::Drafted => self.has_yielded = true,
            LineOutcome::Blank => {}
        }
        if !self.has_yielded && outcome == LineOutcome::Aside(AsideReason::NoValue) {
            let has_number =
                |field: &Field| is_logged(field) && CellShape::of(line.get(field.index)) == CellShape::Number;
            self.has_unused_numbers |= self.settings.ledger.plan().fields.iter().any(has_number);
        }
    }

    /// As `Screen::reason`. A log's line that is set aside may still speak of its scale.
    fn screened(&mut self, line: &SheetLine, first: usize, opening: &str) -> Option<AsideReason> {
        let reason = self.screen.reason(line, first, opening)?;
        if self.settings.kind == Kind::Curing && reason != AsideReason::RepeatedHeader {
            self.spreader.logged.scale.note_aside(line);
        }
        Some(reason)
    }

    fn parse_data(&mut self, line: &SheetLine, ParsedLine { faults, drafts }: &mut ParsedLine) -> LineOutcome {
        let settings = self.settings;
        if let Some(row) = self.screen.other_table(line) {
            faults.add(t!("input.another_table").into(), || settings.ledger.place_of(None, row));
            return LineOutcome::Faulty;
        }
        let mut cells = CellReader { settings, line, conventions: &mut self.conventions, faults };
        if !self.soundness.check(&mut cells, &mut self.omissions) {
            return LineOutcome::Faulty;
        }

        let mut draft = self.drafter.draft(&mut cells);
        add_what_the_sheet_gives(settings, &mut draft.row);
        self.spreader.spread(&mut cells, draft, drafts, &mut self.omissions);
        if cells.faults.any {
            return LineOutcome::Faulty;
        }

        // The drafts of a line have all that is required in common, so the first speaks for them.
        let Some(first) = drafts.first() else { return LineOutcome::Aside(why_barren(settings, line)) };
        check_required(&mut cells, &first.row);
        if cells.faults.any { LineOutcome::Faulty } else { LineOutcome::Drafted }
    }

    /// The account of the ledger, after its last line. What only a whole log shows to be wrong goes into `faults`.
    pub(super) fn finish(self, faults: &mut LineFaults) -> Tally {
        let ledger = self.settings.ledger;
        let doubts = self.spreader.logged.scale.doubts(self.settings);
        let asked =
            |doubt: &ScaleDoubt| Field { column: None, reason: ColumnReason::WhichScale, ..doubt.field.clone() };
        let asked: Vec<Field> = doubts.iter().map(asked).collect();
        for ScaleDoubt { field, row, why } in doubts {
            faults.add(why.into(), || ledger.place_of(Some(field), row));
        }
        if !faults.any && self.is_barren_log() {
            let causes = notices::left_out(self.settings, &self.omissions);
            faults.add(Text::sentences([t!("input.no_readings")].into_iter().chain(causes)).into(), || ledger.place());
        }

        let filled_down = self.drafter.fill_down.lines_filled + self.drafter.times.dates_carried;
        let mut notices = notices::of(self.settings, &self.omissions, filled_down);
        notices.extend(self.conventions.notices());
        Tally {
            rows_aside: self.omissions.rows,
            cells_aside: self.omissions.cells.into_values().collect(),
            notices,
            doubtful: (!asked.is_empty()).then(|| ledger.doubting(asked.iter())),
        }
    }

    /// Whether this is a log with rows of data, none of which gave a reading. A form that is not filled in is none.
    fn is_barren_log(&self) -> bool {
        let is_lost = |reason| matches!(reason, AsideReason::CutShort | AsideReason::NoTime | AsideReason::OnlyAmbient);
        let has_lost_rows = self.omissions.rows.iter().any(|run| is_lost(run.reason));
        let has_bad_cells = self.omissions.cells.keys().any(|(_, reason)| *reason != AsideReason::BeyondHeader);
        self.settings.kind == Kind::Curing
            && !self.has_yielded
            && (has_lost_rows || has_bad_cells || self.has_unused_numbers)
    }
}

/// Why a sound line of data gave no draft.
fn why_barren(settings: &SheetSettings, line: &SheetLine) -> AsideReason {
    let is_number = |field: &Field| CellShape::of(line.get(field.index)) == CellShape::Number;
    if settings.field(Col::AmbientC).is_some_and(is_number) { AsideReason::OnlyAmbient } else { AsideReason::NoValue }
}

/// Whether a field's numbers are measured, and not such as a blank form may have: its rows' numbers, or a target.
fn is_logged(field: &Field) -> bool {
    use ColumnReason::*;
    matches!(field.reason, OtherUnit | OtherQuantity | OuterHumidity | LeftOut | Displaced)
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

        let mut draft = Draft::new(row, cells.line.number);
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
            } else if fields.len() > 1 && matches!(column.name, Col::Note | Col::Inspector) {
                row.cells[position] = cells.joined(fields, FURTHER_TEXT);
            } else if fields.len() > 1 && column.name == Col::Sensor {
                row.cells[position] = cells.joined(fields, " ");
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

/// Adds the lot, the logger and the test that hold for the whole sheet, to a row that does not give its own.
fn add_what_the_sheet_gives(settings: &SheetSettings, row: &mut Row) {
    if let Some(lots) = &settings.default_lots
        && row.kind.has(Col::Lot)
        && !has_subject(row)
    {
        row.set(Col::Lot, lots);
    }
    // The user has named the logger, and the column its probes.
    if settings.has_found_series
        && let Some(logger) = &settings.given_sensor
        && let Some(probe) = row.get(Col::Sensor)
    {
        row.put(Col::Sensor, format!("{logger} {probe}"));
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
