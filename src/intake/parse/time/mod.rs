//! Dates, clock times and zones as people, spreadsheets and loggers write them.
//!
//! `parse` tries the forms that are all figures first (`digits`). In any other text it rewrites a logger's own way with
//! a clock time (`notations`), takes out the zone (`zones`) and the clock time (`clock`), and reads what is left as a
//! date (`dates`).

mod clock;
mod dates;
mod digits;
mod notations;
mod stamp;
mod zones;

pub use stamp::{DateOrder, Day, Stamp, moment};
pub use zones::{zone, zone_within};

use crate::model::{Text, text::narrow};
use dates::DateParts;

/// As much of an instant as the text says. None if it is no date and no time.
pub fn parse(text: &str) -> Option<Stamp> {
    if let Some(stamp) = digits::iso(text).or_else(|| in_figures(text)) {
        return Some(stamp);
    }
    let narrowed: String = text.trim().chars().map(narrow).collect();
    let text = narrowed.to_lowercase().replace(['時', '點', '点'], "时");
    if let Some(stamp) = digits::bare_number(&text) {
        return Some(stamp);
    }

    let mut text = notations::with_colons(&text);
    let zone = zones::take_zone(&mut text);
    let half = clock::take_half_of_day(&mut text);
    let seconds = match clock::take_clock(&mut text) {
        Some(clock) => Some(clock::seconds(&clock, half)?),
        None if half.is_some() => return None,
        None => None,
    };

    let parts = DateParts::of(&text)?;
    match (&parts.numbers[..], parts.month) {
        ([], None) if seconds.is_some() => Some(Stamp { day: None, seconds, zone }),
        // 20260506 1430
        ([day, clock], None) if day.len() == digits::DATE_DIGITS && seconds.is_none() => {
            Some(Stamp { zone, ..digits::bare_number(&[*day, *clock].concat())? })
        }
        _ => Some(Stamp { day: Some(parts.day()?), seconds, zone }),
    }
}

/// The short way for a log's millions of times that have no words and no zone: `5/6/2026 14:30:00`.
fn in_figures(text: &str) -> Option<Stamp> {
    let (date, clock) = text.split_once(' ')?;
    let has_only = |part: &str, marks: &[u8]| part.bytes().all(|byte| byte.is_ascii_digit() || marks.contains(&byte));
    if !has_only(date, b"/-.") || !has_only(clock, b":") || !clock.contains(':') {
        return None;
    }
    Some(Stamp { day: Some(DateParts::of(date)?.day()?), seconds: Some(clock::seconds(clock, None)?), zone: None })
}

/// The clock time of a whole number from 0 to 24, where its column is known to count the hours.
pub fn hour(text: &str) -> Option<Stamp> {
    let hour = text.parse::<u8>().ok().filter(|hour| *hour <= 24)?;
    Some(Stamp { seconds: Some(i64::from(hour) * 3600), ..Stamp::default() })
}

/// Why this text is refused where a date or a time is wanted.
pub fn objection(text: &str) -> Text {
    t!("source.not_time", text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::time::stored;
    use chrono::DateTime;
    use proptest::prelude::*;

    fn read(text: &str, order: DateOrder) -> Option<String> {
        let stamp = parse(text)?;
        let china = zone("+08:00")?;
        let at = moment(stamp.day?.in_order(order)?, stamp.seconds.unwrap_or(0), stamp.zone.unwrap_or(china))?;
        Some(stored(at.with_timezone(&china)))
    }

    #[test]
    fn every_spelling_of_one_instant_is_that_instant() {
        for text in [
            "2026-05-06 14:30",
            "2026/5/6 14:30:00",
            "2026.5.6 下午2:30",
            "2026年5月6日14时30分",
            "２０２６－５－６　１４：３０",
            "202605061430",
            "20260506 1430",
            "20260506T063000Z",
            "46148.6041666667",
            "06/05/2026 2:30 PM",
            "6.5.26 14:30",
            "6-May-2026 14:30",
            "Wed, May 6th, 2026 2:30 p.m.",
            "2026-05-06T06:30:00Z",
            "2026-05-05T23:30:00-07:00",
            "2026-05-06 07:30 UTC+1",
            "2026-05-06 14:29:59.999",
            "14:30 2026-05-06",
            "2026年5月6日 星期三 14:30",
            "1778049000",
            "1778049000000000",
            "6/5/2026 14:30:00:460",
            "06.05.2026 14:29:59,870",
            "2026/05/06 14:30'00\"",
            "06/05/2026 14h30",
            "2026-05-06 14h30m00s",
            "06.05.2026 14.30.00",
            "2026_05_06_14_30",
            "2026-05-06T14-30-00",
            "2026:05:06 14:30:00",
            "06MAY2026:14:30:00",
            "[06/May/2026:06:30:00 +0000]",
            "'2026-05-06 14:30",
            "06-五月-26 02.30.00.000000 下午",
            "06/05/26 下午02时30分00秒",
            "06/05/2026 2:30:00 p. m.",
            "2026/05/06 午後 2:30",
            "Wed May 06 14:30:00 CST 2026",
            "Wed May 06 06:30:00 GMT 2026",
            "Tue May 05 23:30:00 PDT 2026",
            "2026-05-06 08:30 CEST",
            "Wed May 06 2026 14:30:00 GMT+0800 (中国标准时间)",
        ] {
            assert_eq!(read(text, DateOrder::Dmy).as_deref(), Some("2026-05-06T14:30:00+08:00"), "{text}");
        }
    }

    #[test]
    fn midnight_has_several_names() {
        for text in ["2026-05-07", "20260507", "46149", "2026-05-06 24:00", "5/7/26 12:00 AM", "2026年5月6日晚上12点"]
        {
            assert_eq!(read(text, DateOrder::Mdy).as_deref(), Some("2026-05-07T00:00:00+08:00"), "{text}");
        }
    }

    #[test]
    fn noon_is_either_side_of_twelve() {
        let seconds = |text| parse(text).and_then(|stamp| stamp.seconds);
        assert_eq!(["中午11:30", "中午12:30", "中午1:00"].map(seconds), [41_400, 45_000, 46_800].map(Some));
    }

    #[test]
    fn a_two_digit_year_may_stand_at_either_end() {
        let readings = |text| {
            let day = parse(text).and_then(|stamp| stamp.day).unwrap();
            day.readings().map(|(order, date)| format!("{order:?} {date}")).collect::<Vec<_>>()
        };
        assert_eq!(readings("18-08-10 14:00"), ["Dmy 2010-08-18", "Ymd 2018-08-10"]);
        assert_eq!(readings("05/18/26"), ["Mdy 2026-05-18"]);
        assert_eq!(readings("05/06/07"), ["Dmy 2007-06-05", "Mdy 2007-05-06", "Ymd 2005-06-07"]);
    }

    #[test]
    fn a_heading_names_a_zone_by_its_letters_only_in_brackets() {
        let hours = |text| zone_within(text).map(|(zone, _)| zone.local_minus_utc() / 3600);
        assert_eq!(hours("Date-Time (PDT)"), Some(-7));
        assert_eq!(hours("Date-Time (China Standard Time)"), Some(8));
        assert_eq!(hours("Date Time, GMT-05:00"), Some(-5));
        assert_eq!(["Model PST 100", "Strength (est)", "Time (CST)", "outcome"].map(hours), [None; 4]);
    }

    #[test]
    fn what_is_no_time_is_refused() {
        for text in [
            "2026-02-30",
            "2026-05-06 25:00",
            "2026-05-06 24:01",
            "2026-05",
            "5月6日",
            "13:00 AM",
            "1900-01-01",
            "35",
            "soon",
            "2026.5.6-5.10",
            "06.05.26-08.05.26",
            "2026-05-06 14:30:00:00:00",
            "2026-05-06 14:30,15:30",
        ] {
            assert_eq!(parse(text), None, "{text}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn no_text_makes_it_panic(text in "\\PC{0,20}|[-+0-9.:/ TZ年月日时分上下午apmutcg]{0,30}") {
            prop_assert_eq!(read(&text, DateOrder::Dmy), read(&text, DateOrder::Dmy));
            prop_assert_eq!(zone_within(&text), zone_within(&text));
        }

        #[test]
        fn the_short_way_agrees_with_the_long(
            text in "[0-2]?[0-9][-/.]1?[0-9][-/.](20)?[0-3][0-9] [0-2]?[0-9](:[0-6][0-9]){1,2}",
        ) {
            prop_assert_eq!(in_figures(&text), parse(&format!(" {text}")));
        }

        #[test]
        fn what_is_stored_reads_back(second in 700_000_000_i64..4_000_000_000) {
            let text = stored(DateTime::from_timestamp(second, 0).unwrap().with_timezone(&zone("+8").unwrap()));
            prop_assert_eq!(read(&text, DateOrder::Mdy), Some(text));
        }
    }
}
