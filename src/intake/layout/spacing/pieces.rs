//! A line as the pieces that stand between its spaces. A time is one piece, and so is a number with its scale.

use crate::intake::{
    layout::logger::is_fault_word,
    parse::{
        number, time,
        unit::{Dimension, Unit},
    },
};
use std::ops::Range;
use unicode_width::UnicodeWidthChar;

/// A date takes up no more words before its clock time, as in `May 8, 2026 下午 2:30`; nor what follows it more after.
const WORDS_BEFORE_CLOCK: usize = 4;
const WORDS_AFTER_CLOCK: usize = 3;
const TIME_DIGITS: usize = 4;
const TAB_STOP: usize = 8;

/// One word of a line, or several that are one cell.
#[derive(Clone)]
pub(super) struct Piece {
    pub text: String,
    /// Where it stands on the line, as a terminal shows that.
    pub span: Range<usize>,
    /// A tab, or more than one space, parts it from the piece before.
    pub follows_gap: bool,
    pub is_quoted: bool,
    /// It is a date, a clock time or both.
    pub is_time: bool,
}

impl Piece {
    pub(super) fn is_number(&self) -> bool {
        !self.is_time && number::parse(&self.text).is_some()
    }

    /// Whether it has the digits of a date or a clock time, and is no number.
    pub(super) fn may_be_a_time(&self) -> bool {
        self.text.starts_with(char::is_numeric)
            && self.text.matches(char::is_numeric).count() >= TIME_DIGITS
            && !self.is_number()
    }

    pub(super) fn append(&mut self, next: &Piece) {
        self.text.push(' ');
        self.text.push_str(&next.text);
        self.span.end = next.span.end;
    }
}

/// The pieces of a line, from left to right.
pub(super) fn of(line: &str) -> Vec<Piece> {
    let is_temperature = |text: &str| Unit::parse(text).is_some_and(|unit| unit.dimension == Dimension::Temperature);
    let is_scale = |text: &str| text == "%" || (text.len() > 1 && is_temperature(text));
    let is_reading = |piece: &Piece| {
        let is_mark = piece.text.parse::<f64>().is_ok() || piece.text.contains("++") || is_fault_word(&piece.text);
        piece.is_number() || is_mark
    };
    // Deg C
    let words = joined(words(line), |last, next| {
        !next.follows_gap && last.text.to_lowercase().starts_with("deg") && ["C", "F"].contains(&next.text.as_str())
    });
    joined(with_whole_times(words), |last, next| !next.follows_gap && is_scale(&next.text) && is_reading(last))
}

/// Whether a line has a time and a number, and no label, as a row of readings does.
pub(super) fn is_row(line: &[Piece]) -> bool {
    line.iter().any(|piece| piece.is_time) && line.iter().any(Piece::is_number) && !is_labelled(line)
}

/// `Interval: 10 min`, or `Range =100 °C`.
pub(super) fn is_labelled(line: &[Piece]) -> bool {
    line.iter().any(|piece| !piece.is_time && (piece.text.contains(['=', '：']) || piece.text.ends_with(':')))
}

pub(super) fn texts(line: &[Piece]) -> Vec<String> {
    line.iter().map(|piece| piece.text.clone()).collect()
}

/// The pieces, each appended to the one before if it `belongs` to that.
pub(super) fn joined(pieces: Vec<Piece>, belongs: impl Fn(&Piece, &Piece) -> bool) -> Vec<Piece> {
    let mut joined: Vec<Piece> = Vec::new();
    for piece in pieces {
        match joined.last_mut() {
            Some(last) if belongs(last, &piece) => last.append(&piece),
            _ => joined.push(piece),
        }
    }
    joined
}

/// Spaces within quotation marks or brackets part nothing, as long as those are closed.
fn words(line: &str) -> Vec<Piece> {
    let mut words: Vec<Piece> = Vec::new();
    let last_closings = ['"', ')', ']'].map(|mark| (mark, line.rfind(mark)));
    let mut closing = None;
    let mut place = 0;
    // How wide the white space is since the last word, where a tab counts as a gap whatever its width.
    let mut spaces = 1;
    for (at, c) in line.char_indices() {
        let start = place;
        place = if c == '\t' { (place / TAB_STOP + 1) * TAB_STOP } else { place + c.width().unwrap_or(0) };
        if c.is_whitespace() && closing.is_none() {
            spaces += if c == ' ' { 1 } else { 2 };
            continue;
        }
        if spaces > 0 {
            words.push(Piece {
                text: String::new(),
                span: start..place,
                follows_gap: spaces > 1,
                is_quoted: c == '"',
                is_time: false,
            });
        }
        let is_quote = c == '"' && (closing == Some('"') || (spaces > 0 && last_closings[0].1 > Some(at)));
        closing = match (closing, c) {
            (Some(mark), _) => Some(mark).filter(|mark| *mark != c),
            (None, '"') => is_quote.then_some('"'),
            (None, '(') => last_closings[1].1.filter(|last| *last > at).map(|_| ')'),
            (None, '[') => last_closings[2].1.filter(|last| *last > at).map(|_| ']'),
            (None, _) => None,
        };
        spaces = 0;
        if let Some(word) = words.last_mut() {
            word.span.end = place;
            word.text.extend(Some(c).filter(|_| !is_quote));
        }
    }
    words
}

fn with_whole_times(words: Vec<Piece>) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut rest = &words[..];
    while let Some((word, after)) = rest.split_first() {
        let is_time = word.text.contains([':', '：', '时', '-', '/', '.', '年'])
            && number::parse(&word.text).is_none()
            && time::parse(&word.text).is_some();
        let mut piece = Piece { is_time, ..word.clone() };
        rest = after;
        if is_time && time::parse(&word.text).is_some_and(|stamp| stamp.seconds.is_some()) {
            take_date(&mut piece, &mut pieces);
            rest = &rest[take_ending(&mut piece, rest)..];
        }
        pieces.push(piece);
    }
    pieces
}

/// Puts before a clock time the fewest of the `earlier` pieces that give it a day, if any do.
fn take_date(clock: &mut Piece, earlier: &mut Vec<Piece>) {
    if has_day(&clock.text) {
        return;
    }
    let mut whole = clock.clone();
    for at in (0..earlier.len()).rev().take(WORDS_BEFORE_CLOCK) {
        let mut longer = earlier[at].clone();
        longer.append(&whole);
        whole = longer;
        if has_day(&whole.text) {
            *clock = Piece { is_time: true, ..whole };
            earlier.truncate(at);
            return;
        }
    }
}

/// Appends to a time the `later` words that go on with it, such as `PM`, its zone or its date, and says how many.
/// A number is a reading, though `-5` could be a zone.
fn take_ending(time: &mut Piece, later: &[Piece]) -> usize {
    let mut count = 0;
    for word in later.iter().take(WORDS_AFTER_CLOCK) {
        if word.text.len() < 2 || word.is_number() || time::parse(&format!("{} {}", time.text, word.text)).is_none() {
            break;
        }
        time.append(word);
        count += 1;
    }
    count
}

pub(super) fn has_day(text: &str) -> bool {
    time::parse(text).is_some_and(|stamp| stamp.day.is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_one_piece_and_takes_no_reading() {
        let parted = |line| of(line).into_iter().map(|piece| piece.text).collect::<Vec<_>>().join("|");
        assert_eq!(parted("7 2026-05-08  10:00:00.0 -5 91.5"), "7|2026-05-08 10:00:00.0|-5|91.5");
        assert_eq!(parted("3 May 8, 2026 2:30 PM UTC 91 °C T1"), "3|May 8, 2026 2:30 PM UTC|91 °C|T1");
        assert_eq!(parted("10:00 08.05.2026 91,5"), "10:00 08.05.2026|91,5");
        assert_eq!(parted("\"Probe A\" \"\" Temp(Deg C) 5\" (open"), "Probe A||Temp(Deg C)|5\"|(open");
    }
}
