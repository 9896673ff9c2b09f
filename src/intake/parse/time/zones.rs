//! Time zones, alone or within other text.

use super::digits::DATE_DIGITS;
use crate::model::text::narrow;
use chrono::FixedOffset;

const BEIJING_TIME: &str = "北京时间";
const BEIJING_SECONDS: i32 = 8 * 3600;
/// No zone is further than this from UTC.
const MOST_HOURS: u8 = 14;

/// A zone alone: `+08:00`, `-0700`, `+8`, `UTC+01:00`, `GMT`, `Z`.
pub fn zone(text: &str) -> Option<FixedOffset> {
    let text: String = text.chars().map(narrow).filter(|c| !c.is_whitespace()).collect();
    let text = text.to_lowercase().replace('−', "-");
    let after_name = ["utc", "gmt", "z"].iter().find_map(|name| text.strip_prefix(name));
    if after_name == Some("") {
        return FixedOffset::east_opt(0);
    }

    let offset = after_name.unwrap_or(&text);
    let (hours, minutes) = hours_and_minutes(offset.strip_prefix(['+', '-'])?)?;
    let hours: u8 = hours.parse().ok().filter(|hours| *hours <= MOST_HOURS)?;
    let minutes: u8 = minutes.parse().ok().filter(|minutes| *minutes < 60)?;
    let seconds = i32::from(hours) * 3600 + i32::from(minutes) * 60;
    FixedOffset::east_opt(if offset.starts_with('-') { -seconds } else { seconds })
}

/// `08:00`, `0800` or `8`.
fn hours_and_minutes(digits: &str) -> Option<(&str, &str)> {
    match digits.split_once(':') {
        Some(parts) => Some(parts),
        None if digits.len() == 4 => digits.split_at_checked(2),
        None => Some((digits, "0")),
    }
}

/// The zone that a heading or a preamble names, and the text without it, in lower case.
pub fn zone_within(text: &str) -> Option<(FixedOffset, String)> {
    let lower = text.chars().map(narrow).collect::<String>().to_ascii_lowercase();
    if lower.contains(BEIJING_TIME) {
        return Some((FixedOffset::east_opt(BEIJING_SECONDS)?, lower.replace(BEIJING_TIME, "时间")));
    }

    let start = ["utc", "gmt"].iter().find_map(|name| lower.find(name))?;
    let before = &lower[..start];
    if before.ends_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    let after = lower[start + "utc".len()..].trim_start_matches(|c: char| c.is_ascii_digit() || "+-−: ".contains(c));
    Some((zone(&lower[start..lower.len() - after.len()])?, [before, after].concat()))
}

/// Takes the zone out of a date and time in lower case.
pub(super) fn take_zone(text: &mut String) -> Option<FixedOffset> {
    if let Some((zone, rest)) = zone_within(text) {
        *text = rest.replace("时间", "");
        return Some(zone);
    }

    // A minus is a zone's only after a clock time, and where no date follows it.
    let clock = text.find(':').or_else(|| text.find('t').filter(|at| *at == DATE_DIGITS))?;
    let start = clock + text[clock..].find(['+', '-', 'z'])?;
    let zone = zone(&text[start..])?;
    text.truncate(start);
    Some(zone)
}
