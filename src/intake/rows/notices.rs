//! Words what was left out of a ledger, and what was taken for granted in reading it.

use super::{
    settings::SheetSettings,
    tally::{MissingValues, Omissions},
};
use crate::{
    intake::{
        layout::{ColumnPlan, Field},
        source::letter,
    },
    model::{Col, Text, ledger::Kind, text::nearest, vocabulary},
};

/// No more rows than these are listed by number.
const LISTED_ROWS: usize = 20;

/// The notices of a ledger that has been read. `filled_down` counts what was taken from a line above.
pub(super) fn of(settings: &SheetSettings, omissions: &Omissions, filled_down: u64) -> Vec<Text> {
    let plan = settings.ledger.plan();
    let unused_columns = unused_columns(plan, omissions);
    let mut notices = Vec::new();

    if !unused_columns.is_empty() {
        notices.push(t!("input.unused_columns", columns = Text::list(&unused_columns)));
    }
    if !omissions.aside_lines.is_empty() {
        notices.push(t!("input.unused_rows", rows = row_list(&omissions.aside_lines)));
    }
    if filled_down > 0 {
        notices.push(t!("input.filled_down", count = filled_down));
    }
    if let Some(MissingValues { count, first }) = &omissions.missing_values {
        notices.push(t!("input.missing_values", count, first));
    }
    if settings.zone != settings.project_zone {
        notices.push(t!("input.read_zone", zone = settings.zone.to_string()));
    }

    if settings.kind == Kind::Curing && !settings.ledger.is_typed() {
        if names_no_sensor(settings) {
            notices.push(t!("input.read_sensor", sensor = settings.default_sensor));
        }
        if !unused_columns.is_empty() {
            notices.extend(chosen_log_columns(plan));
        }
    }

    if let Some(lot) = &settings.ledger.header.preamble.lot
        && !plan.has(Col::Lot)
        && settings.options.lots.is_empty()
    {
        notices.push(t!("input.read_lot", lot));
    }
    if let Some(test) = plan.test
        && !plan.has(Col::Test)
    {
        notices.push(t!("input.read_test", test = vocabulary::name("test", test)));
    }
    notices
}

/// The columns that were not read: those with a heading, then those without.
fn unused_columns(plan: &ColumnPlan, omissions: &Omissions) -> Vec<String> {
    let headed = plan.unread().filter(|field| field.is_headed()).map(|field| unused_column(plan, field));
    headed.chain(omissions.unheaded_columns.iter().map(|index| letter(*index))).collect()
}

/// `F (Remark)`, or `F (locaton → location?)` where the heading is like a column that the ledger lacks.
fn unused_column(plan: &ColumnPlan, field: &Field) -> String {
    let letter = letter(field.index);
    let heading = &field.heading.text;
    let columns = plan.kind.columns().iter().map(|column| column.name);
    let lacking = columns.filter(|column| !plan.has(*column) && *column != Col::Ordinal);
    match nearest(heading, lacking.map(Col::name)) {
        Some(name) if !field.mapped => format!("{letter} ({heading} → {name}?)"),
        _ => format!("{letter} ({heading})"),
    }
}

fn row_list(rows: &[u64]) -> Text {
    let mut listed: Vec<String> = rows.iter().take(LISTED_ROWS).map(u64::to_string).collect();
    if rows.len() > LISTED_ROWS {
        listed.push("…".to_owned());
    }
    Text::list(listed)
}

fn names_no_sensor(settings: &SheetSettings) -> bool {
    let plan = settings.ledger.plan();
    !plan.has(Col::Sensor) && settings.options.sensor.is_none() && plan.fields.iter().all(|field| field.label.is_none())
}

/// Which columns were taken for the ambient and the humidity, in a log that has others that could have been.
fn chosen_log_columns(plan: &ColumnPlan) -> Vec<Text> {
    let headings = |column| Text::list(plan.of(column).map(|field| &field.heading.text));
    let mut notices = Vec::new();
    if plan.has(Col::AmbientC) {
        notices.push(t!("input.read_ambient", columns = headings(Col::AmbientC)));
    }
    if plan.has(Col::HumidityPct) {
        notices.push(t!("input.read_humidity", columns = headings(Col::HumidityPct)));
    }
    notices
}
