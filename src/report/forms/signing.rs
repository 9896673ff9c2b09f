//! The foot of a form: its grade, and the lines to sign on.

use super::results::grade_cell;
use crate::{
    model::{Status, Text},
    report::page::{
        cell::{Cell, CellContent, TableRow},
        document::{Document, LABEL_WIDTH},
        style::{BODY, HEADING, SMALL},
    },
};

/// A row of one label and its value, and a row of two. Each adds up to the width of the page.
pub(super) const ONE_PAIR: [f32; 2] = [LABEL_WIDTH, 427.0];
pub(super) const TWO_PAIRS: [f32; 4] = [LABEL_WIDTH, 170.0, LABEL_WIDTH, 169.0];

const SIGNATURES_ACROSS: usize = 6;
/// The heights that are left to write in.
pub const SIGNATURE_ROOM: f32 = 24.0;
const OPINION_ROOM: f32 = 34.0;

/// The grade, over any remark on it, beside room for the supervisor's opinion; then a place for each role to sign.
pub(super) fn write_sign_off(document: &mut Document, roles: &[Text], verdict: Status, remark: Option<Text>) {
    let mut graded = grade_cell(document, verdict, HEADING);
    if let Some(remark) = remark {
        graded = graded.and(document.content(remark, SMALL.centred()));
    }
    let cells =
        [document.label(t!("report.grade")), graded, document.label(t!("report.opinion")), Cell::blank(OPINION_ROOM)];

    let mut rows = vec![TableRow::in_columns(&TWO_PAIRS, cells)];
    rows.extend(signature_rows(document, roles).into_iter().map(TableRow::attached));
    document.rows(rows);
}

/// A label beside what was said, or room to write it; then a place for each role to sign.
pub(super) fn write_opinion(document: &mut Document, roles: &[Text], label: Text, said: Text) {
    let opinion = document.cell(said, BODY).and(CellContent::Space(SIGNATURE_ROOM));
    let mut rows = vec![TableRow::in_columns(&ONE_PAIR, [document.label(label), opinion])];
    rows.extend(signature_rows(document, roles).into_iter().map(TableRow::attached));
    document.rows(rows);
}

/// Each role over room to sign in.
pub fn signature_rows(document: &Document, roles: &[Text]) -> Vec<TableRow> {
    let mut rows = Vec::new();
    for roles in roles.chunks(SIGNATURES_ACROSS) {
        rows.push(TableRow::new(roles.iter().map(|role| document.label(role))));
        rows.push(TableRow::new(vec![Cell::blank(SIGNATURE_ROOM); roles.len()]).attached());
    }
    rows
}
