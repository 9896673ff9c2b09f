//! Dates as people write them: `2026年5月6日`, `6.5.26`, `Wed, May 6th, 2026`.

use super::{
    digits::{self, DATE_DIGITS},
    stamp::{DateOrder, Day, date},
};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
/// What stands before `月`.
const CHINESE_MONTHS: [&str; 12] = ["一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二"];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// What stands beside a clock time, and the endings of ordinals. `CST` is China's zone or Chicago's, so it states none.
const IDLE_WORDS: [&str; 8] = ["t", "at", "uhr", "cst", "st", "nd", "rd", "th"];
/// The name of a month or a weekday may be cut to so many letters.
const SHORTEST_NAME: usize = 3;

/// What is left of a cell's text once its zone and its clock time are out.
pub(super) struct DateParts<'a> {
    /// Each run of digits, in order.
    pub numbers: Vec<&'a str>,
    /// None unless the month is given by name.
    pub month: Option<u32>,
    /// A number stands before that name.
    month_is_between: bool,
    /// The text has `年`, so its year comes first.
    year_is_marked: bool,
}

impl DateParts<'_> {
    /// None if the text, which is in lower case, has a word or a mark that no date has.
    pub(super) fn of(text: &str) -> Option<DateParts<'_>> {
        if text.chars().any(|c| !c.is_alphanumeric() && !" -/.,_()".contains(c)) {
            return None;
        }

        let mut month = None;
        let mut month_is_between = false;
        let ends_word = |c: char| !c.is_alphabetic() || "年月日号號".contains(c);
        for word in text.split(ends_word).filter(|word| !word.is_empty()) {
            let in_chinese =
                CHINESE_MONTHS.iter().position(|name| *name == word && text.contains(&format!("{name}月")));
            if let Some(index) = position_among(&MONTHS, word).or(in_chinese) {
                month = Some(index as u32 + 1);
                month_is_between = text.find(|c: char| c.is_ascii_digit()) < text.find(word);
            } else if !is_weekday(word) && !IDLE_WORDS.contains(&word) {
                return None;
            }
        }

        let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).collect();
        Some(DateParts { numbers, month, month_is_between, year_is_marked: text.contains('年') })
    }

    /// None if the parts make no date in any order.
    pub(super) fn day(&self) -> Option<Day> {
        match (&self.numbers[..], self.month) {
            ([whole], None) if whole.len() == DATE_DIGITS => digits::bare_number(whole)?.day,
            ([year, day], Some(month)) if year.len() == 4 => known(year, month, day),
            ([first, last], Some(month)) if first.len() == 2 && last.len() <= 2 && self.month_is_between => {
                if self.year_is_marked {
                    return known(first, month, last);
                }
                let day = Day::AroundMonth([first.parse().ok()?, month, last.parse().ok()?]);
                day.readings().next().map(|_| day)
            }
            ([day, year], Some(month)) => known(year, month, day),
            ([first, second, third], None) => {
                let day = Day::Unordered([first.parse().ok()?, second.parse().ok()?, third.parse().ok()?]);
                if first.len() == 4 || self.year_is_marked {
                    return day.in_order(DateOrder::Ymd).map(Day::Known);
                }
                day.readings().next().map(|_| day)
            }
            _ => None,
        }
    }
}

fn known(year: &str, month: u32, day: &str) -> Option<Day> {
    date(year.parse().ok()?, month, day.parse().ok()?).map(Day::Known)
}

fn position_among(names: &[&str], word: &str) -> Option<usize> {
    names.iter().position(|name| word.len() >= SHORTEST_NAME && name.starts_with(word))
}

fn is_weekday(word: &str) -> bool {
    position_among(&WEEKDAYS, word).is_some() || word.starts_with("星期") || word.starts_with('周')
}
