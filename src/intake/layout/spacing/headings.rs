//! Which column each word of a header stands over, where a space may as well be within a heading.

use super::{
    columns::{Column, Columns, Fit},
    pieces::{self, Piece, is_labelled, is_row, texts},
};
use crate::{
    intake::{layout::heading::Heading, parse::unit::Unit},
    model::{Col, ledger::Kind},
};

/// Where among the lines `above` the first row of data the header begins. None if none can be parted whole: a row of
/// units would make a sensor of a dew point, were the row of names above it lost.
pub(super) fn top(above: &[Vec<Piece>], columns: &Columns) -> Option<usize> {
    let mut top = None;
    for (at, line) in above.iter().enumerate().rev() {
        let is_rule = !line.iter().any(|piece| piece.text.contains(char::is_alphanumeric) || piece.text == "%");
        let is_mark = is_rule || (line.len() == 1 && !is_unit(line[0].text.trim_matches(['[', ']'])));
        // A first row that is short of a cell is refused with the rest.
        if top.is_none() && (is_mark || is_row(line)) {
            continue;
        }
        let Some(cells) = part(line, columns).filter(|_| !is_mark) else { break };
        if names_columns(&cells, columns) {
            top = Some(at);
        }
    }
    top
}

/// Whether each column of numbers but a first has a name among the cells: no unit, nor a word that all the others have.
fn names_columns(cells: &[String], columns: &Columns) -> bool {
    let numbers = cells.iter().zip(&columns.all).enumerate().filter(|(_, (_, column))| column.holds_numbers);
    let names: Vec<&String> =
        numbers.filter(|(at, (cell, _))| *at > 0 || !cell.is_empty()).map(|(_, (cell, _))| cell).collect();
    let are_alike = names.len() > 1 && names.iter().all(|name| *name == names[0]);
    !are_alike && names.iter().all(|name| !name.is_empty() && !is_unit(name))
}

/// A line of words as a cell for each column. None if it cannot be told which stands over which.
pub(super) fn part(line: &[Piece], columns: &Columns) -> Option<Vec<String>> {
    if is_labelled(line) {
        return None;
    }
    // The sign may head a count of the rows, or mark the line as no data.
    let unmarked = line.split_first().filter(|(first, _)| first.text == "#").map(|(_, rest)| rest);
    [Some(line), unmarked]
        .into_iter()
        .flatten()
        .find_map(|line| by_gaps(line, columns).or_else(|| by_words(line, columns)))
}

/// Where only a wide gap ends a heading.
fn by_gaps(line: &[Piece], columns: &Columns) -> Option<Vec<String>> {
    let phrases = pieces::joined(line.to_vec(), |_, next| !next.follows_gap);
    let placed = |fit| columns.by_place(&phrases, fit).filter(|_| !phrases.is_empty());
    placed(Fit::Flush).or_else(|| counted(&phrases, columns, true)).or_else(|| placed(Fit::Loose))
}

/// Where any space ends a heading, but for one before its unit.
fn by_words(line: &[Piece], columns: &Columns) -> Option<Vec<String>> {
    let heads_time = line.iter().any(is_of_time);
    let uses_quotes = line.iter().any(|word| word.is_quoted);
    // Page 2 of 2
    if line.iter().any(Piece::is_number) && !heads_time && !uses_quotes {
        return None;
    }
    let with_units = pieces::joined(line.to_vec(), |last, next| {
        !next.follows_gap && !last.is_quoted && !next.is_quoted && qualifies(next) && !is_unit(&last.text)
    });
    // A scale that follows its number is in that number's cell, though it has a heading.
    let mut without_unit_columns = with_units.clone();
    without_unit_columns.retain(|word| column_named(word) != Some(Col::UnitOfMeasure));

    let ways = [&with_units, line, &without_unit_columns];
    let counting = |is_whole| ways.into_iter().find_map(|words| counted(words, columns, is_whole));
    counting(false).or_else(|| counting(uses_quotes)).or_else(|| of_units(line, columns))
}

/// A heading for each column, where the time may have two: known ones, or any if each heading `is_whole` as it stands.
fn counted(headings: &[Piece], columns: &Columns, is_whole: bool) -> Option<Vec<String>> {
    let mut headings = pieces::joined(headings.to_vec(), |last, next| is_of_time(last) && is_of_time(next));
    if is_whole
        && headings.len() == columns.all.len() + 1
        && let Some(at) = columns.all.iter().position(|column| column.holds_times)
        && !headings.iter().any(is_of_time)
    {
        let clock = headings.remove(at + 1);
        headings[at].append(&clock);
    }
    // As many headings as columns may be chance, and is where the time's is not over the time.
    let is_astray = |(heading, column): (&Piece, &Column)| column.holds_numbers && is_of_time(heading);
    columns.by_count(&headings).filter(|_| !headings.iter().zip(&columns.all).any(is_astray))
}

/// A row of units, with one for each column but the time's.
fn of_units(line: &[Piece], columns: &Columns) -> Option<Vec<String>> {
    let count = columns.all.iter().filter(|column| !column.holds_times).count();
    if line.len() != count || !line.iter().all(|word| qualifies(word) || word.text.len() == 1) {
        return None;
    }
    let mut units = texts(line).into_iter();
    let unit = |column: &Column| if column.holds_times { None } else { units.next() };
    Some(columns.all.iter().map(unit).map(Option::unwrap_or_default).collect())
}

fn column_named(word: &Piece) -> Option<Col> {
    Heading::new(&word.text).column(Kind::Curing).map(|named| named.column)
}

/// Whether a word heads a date or a clock time, or is the pattern of one.
fn is_of_time(word: &Piece) -> bool {
    let lower = word.text.to_lowercase();
    matches!(column_named(word), Some(Col::At | Col::Date)) || lower.contains("yy") || lower.contains("hh:")
}

/// Whether a word is in brackets, or is a unit. A lone letter is as likely a name.
fn qualifies(word: &Piece) -> bool {
    word.text.starts_with(['(', '[', '（']) || word.text == "%" || (word.text.len() > 1 && is_unit(&word.text))
}

/// `RH` is a name before it is a unit.
fn is_unit(text: &str) -> bool {
    Unit::parse(text).is_some() && !Heading::new(text).names_a_quantity()
}
