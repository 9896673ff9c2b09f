//! A time as a record gives it: to the minute, or as a bare date that may be any time of its day.

use crate::model::{
    Lang, Moment, RecordId,
    text::Phrase,
    time::{self, is_midnight},
};
use chrono::{NaiveDate, NaiveTime, TimeDelta};

/// They sort by their earliest time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stamp {
    /// The earliest that it may be.
    pub at: Moment,
    /// The record that gives it.
    pub record: RecordId,
    /// True for a bare date.
    pub whole_day: bool,
}

impl Stamp {
    /// From a ledger, where a bare date is stored as its midnight.
    pub fn written(at: Moment, record: RecordId) -> Stamp {
        Stamp { at, record, whole_day: is_midnight(at) }
    }

    /// From a logger or the journal, where midnight is a time like any other.
    pub fn exact(at: Moment, record: RecordId) -> Stamp {
        Stamp { at, record, whole_day: false }
    }

    /// From a column of dates. `now` gives the project's zone.
    pub fn of_day(day: NaiveDate, now: Moment, record: RecordId) -> Option<Stamp> {
        let at = day.and_time(NaiveTime::MIN).and_local_timezone(*now.offset()).single()?;
        Some(Stamp { at, record, whole_day: true })
    }

    pub fn day(self) -> NaiveDate {
        self.at.date_naive()
    }

    /// The least that can have passed from this time to `later`. It is negative if `later` may be the earlier one.
    pub fn least_until(self, later: Stamp) -> TimeDelta {
        let rest_of_day = if self.whole_day { TimeDelta::days(1) - TimeDelta::seconds(1) } else { TimeDelta::zero() };
        later.at - self.at - rest_of_day
    }

    /// The most that can have passed from this time to `later`.
    pub fn most_until(self, later: Stamp) -> TimeDelta {
        -later.least_until(self)
    }

    /// Whether it is before `other`, whatever time of day a bare date stands for.
    pub fn is_surely_before(self, other: Stamp) -> bool {
        self.least_until(other) > TimeDelta::zero()
    }

    /// Whether the two can be within so many days of each other.
    pub fn may_be_near(self, other: Stamp, days: i64) -> bool {
        self.least_until(other).max(other.least_until(self)) <= TimeDelta::days(days)
    }
}

impl Phrase for Stamp {
    fn phrase(&self, lang: Lang) -> String {
        if self.whole_day { time::brief(self.at) } else { self.at.phrase(lang) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(text: &str) -> Stamp {
        Stamp::written(Moment::parse_from_rfc3339(&format!("2026-05-{text}:00+08:00")).unwrap(), 1)
    }

    #[test]
    fn a_bare_date_is_before_only_what_no_time_of_its_day_could_follow() {
        assert!(!at("14T00:00").is_surely_before(at("14T23:59")));
        assert!(!at("14T23:59").is_surely_before(at("14T00:00")));
        assert!(at("14T00:00").is_surely_before(at("15T00:00")));
        assert!(at("14T00:01").is_surely_before(at("14T00:02")));
        assert!(!at("14T08:00").is_surely_before(at("14T08:00")));
    }

    #[test]
    fn nearness_includes_its_limit_and_gives_a_bare_date_its_whole_day() {
        assert!(at("14T08:00").may_be_near(at("15T08:00"), 1));
        assert!(!at("15T08:01").may_be_near(at("14T08:00"), 1));
        assert!(at("14T00:00").may_be_near(at("15T23:59"), 1));
        assert!(!at("14T00:00").may_be_near(at("16T00:01"), 1));
    }
}
