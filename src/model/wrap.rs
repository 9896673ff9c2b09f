//! Breaks text into lines, by the Unicode rules: Chinese between characters, but never before its punctuation.

/// The units that stay on the line of the number before them.
const UNITS: [&str; 12] = ["%", "°C", "mm", "m", "h", "min", "MPa", "GPa", "kN", "t", "g", "kg"];

/// The lines of `text`, each at most `room` wide, where `width` measures one character. A word wider than `room` is
/// broken wherever it must be, so nothing is cut off.
pub fn wrap(text: &str, room: f32, width: impl Fn(char) -> f32) -> Vec<String> {
    let mut filler = LineFiller { room, width, lines: Vec::new(), line: String::new(), used: 0.0 };
    for paragraph in text.split('\n') {
        let mut start = 0;
        for (end, _) in unicode_linebreak::linebreaks(paragraph) {
            if !is_tied(&paragraph[..end], &paragraph[end..]) {
                filler.add_word(&paragraph[start..end]);
                start = end;
            }
        }
        filler.end_line();
    }
    filler.lines
}

/// Whether a break here would part a number from its sign or its unit.
fn is_tied(before: &str, after: &str) -> bool {
    let Some(before) = before.strip_suffix(' ') else { return false };
    if after.is_empty() {
        return false;
    }
    let next = after.split(|c: char| !c.is_ascii_alphabetic() && !"%°".contains(c)).next().unwrap_or_default();
    before.ends_with(['≥', '≤', '<', '>']) || (before.ends_with(|c: char| c.is_ascii_digit()) && UNITS.contains(&next))
}

struct LineFiller<Width> {
    room: f32,
    width: Width,
    lines: Vec<String>,
    /// The line that is being filled.
    line: String,
    /// The width of `line`.
    used: f32,
}

impl<Width: Fn(char) -> f32> LineFiller<Width> {
    /// The spaces that end `word` may hang over the edge.
    fn add_word(&mut self, word: &str) {
        let needed: f32 = word.trim_end().chars().map(&self.width).sum();
        self.make_room(needed);

        let must_be_broken = needed > self.room;
        for c in word.chars() {
            let width = (self.width)(c);
            if must_be_broken && c != ' ' {
                self.make_room(width);
            }
            self.line.push(c);
            self.used += width;
        }
    }

    fn make_room(&mut self, needed: f32) {
        if !self.line.is_empty() && self.used + needed > self.room {
            self.end_line();
        }
    }

    fn end_line(&mut self) {
        self.lines.push(self.line.trim_end().to_owned());
        self.line.clear();
        self.used = 0.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_between_words_and_not_before_punctuation() {
        assert_eq!(wrap("one two three", 7.0, |_| 1.0), ["one two", "three"]);
        assert_eq!(wrap("栓钉高度。合格", 4.0, |_| 1.0), ["栓钉高", "度。合格"]);
        assert_eq!(wrap("at most 3 mm", 10.0, |_| 1.0), ["at most", "3 mm"]);
        assert_eq!(wrap("abcdefgh\nij", 3.0, |_| 1.0), ["abc", "def", "gh", "ij"]);
    }
}
