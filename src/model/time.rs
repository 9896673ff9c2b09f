//! Instants, to the second, in the project's zone.

use super::text::{Lang, Phrase};
use chrono::{DateTime, FixedOffset, SecondsFormat, Timelike};
use rust_decimal::Decimal;

/// An instant, with the offset that it is shown in.
pub type Moment = DateTime<FixedOffset>;

/// The stored form. A project has one zone, so equal instants have equal text and sort as text.
pub fn stored(moment: Moment) -> String {
    moment.to_rfc3339_opts(SecondsFormat::Secs, false)
}

/// So many seconds in minutes, unrounded.
pub fn minutes(seconds: i64) -> Decimal {
    Decimal::from(seconds) / Decimal::from(60)
}

/// So many seconds in hours, unrounded.
pub fn hours(seconds: i64) -> Decimal {
    Decimal::from(seconds) / Decimal::from(3600)
}

/// A date written without a time is stored as its midnight.
pub fn is_midnight(moment: Moment) -> bool {
    moment.num_seconds_from_midnight() == 0
}

/// The date alone, if that is all that was written.
pub fn brief(moment: Moment) -> String {
    if is_midnight(moment) { moment.date_naive().to_string() } else { moment.phrase(Lang::En) }
}

impl Phrase for Moment {
    fn phrase(&self, _: Lang) -> String {
        let pattern = if self.second() == 0 { "%Y-%m-%d %H:%M" } else { "%Y-%m-%d %H:%M:%S" };
        self.format(pattern).to_string()
    }
}
