//! Which of a workbook's logs may be no logger's own: a sheet of copies or of means, as is kept to draw a chart from.
//!
//! Such a sheet would add sensors that do not exist. It covers the time of a fuller sheet, for the same lot, and it
//! differs from that one in some way in which sheets for each day or each sensor do not.

use super::{draft::Draft, ledger::Ledger};
use crate::{
    error::Problems,
    intake::layout::{self, Options},
    model::{Col, Text, ledger::Kind, text::match_key},
};
use chrono::{DateTime, Offset, TimeDelta, Utc};
use std::{
    cmp::Reverse,
    collections::{HashMap, HashSet},
    hash::{DefaultHasher, Hash, Hasher},
    ptr,
};

/// Two sensors may agree at every time while they hold steady, but not through so many different values.
const VALUES_OF_A_COPY: usize = 5;
/// Rows that are this far apart on average are a day's each.
const DAILY: TimeDelta = TimeDelta::hours(20);

/// Each log among one workbook's `ledgers` that may be derived from another, with the question to ask of it.
pub(super) fn questions<'a>(ledgers: &'a [Ledger], options: &Options) -> Vec<(&'a Ledger, Text)> {
    let logs: Vec<&Ledger> = ledgers.iter().filter(|ledger| ledger.kind() == Kind::Curing).collect();
    if logs.len() < 2 || !options.sheets.is_empty() {
        return Vec::new();
    }
    let mut sheets: Vec<LogSheet> = logs.into_iter().map(|ledger| LogSheet::of(ledger, options)).collect();
    sheets.sort_by_key(|sheet| Reverse(sheet.size()));

    let mut suspects = Vec::new();
    for (at, sheet) in sheets.iter().enumerate() {
        if let Some(why) = sheets[..at].iter().find_map(|fuller| sheet.sign_of_deriving_from(fuller)) {
            suspects.push((sheet.ledger, why));
        }
    }

    let is_sound = |ledger: &&Ledger| !suspects.iter().any(|(suspect, _)| ptr::eq(*suspect, *ledger));
    let names = ledgers.iter().filter(is_sound).filter_map(Ledger::sheet_name);
    let options = names.map(|name| format!("--sheet \"{name}\"")).collect::<Vec<_>>().join(" ");
    suspects.into_iter().map(|(ledger, why)| (ledger, t!("input.ask_sheet", why, options))).collect()
}

/// What one sensor gave of one quantity, as hashes.
#[derive(Default)]
struct Series {
    /// Of each time with its value.
    readings: HashSet<u64>,
    /// Of the first few different values.
    values: HashSet<u64>,
}

/// What a sheet of a log covers.
struct LogSheet<'a> {
    ledger: &'a Ledger,
    lots: HashSet<String>,
    /// As seconds of Unix time.
    instants: HashSet<i64>,
    first: i64,
    last: i64,
    /// By the sensor and the quantity.
    series: HashMap<(String, Col), Series>,
}

impl<'a> LogSheet<'a> {
    fn of(ledger: &'a Ledger, options: &Options) -> LogSheet<'a> {
        let mut sheet = LogSheet {
            ledger,
            lots: HashSet::new(),
            instants: HashSet::new(),
            first: i64::MAX,
            last: i64::MIN,
            series: HashMap::new(),
        };
        // Whatever is wrong with its rows is found again when it is imported.
        let _ = ledger.read(options, Utc.fix(), &[], &mut Problems::default(), |draft, _| {
            sheet.add(&draft);
            Ok(())
        });
        sheet
    }

    fn add(&mut self, Draft { row, .. }: &Draft) {
        let Ok(at) = DateTime::parse_from_rfc3339(row.text(Col::At)).map(|at| at.timestamp()) else { return };
        self.lots.insert(row.text(Col::Lot).to_owned());
        self.instants.insert(at);
        self.first = self.first.min(at);
        self.last = self.last.max(at);
        for quantity in [Col::TemperatureC, Col::HumidityPct] {
            let Some(value) = row.get(quantity) else { continue };
            let series = self.series.entry((row.text(Col::Sensor).to_owned(), quantity)).or_default();
            series.readings.insert(hash((at, value)));
            if series.values.len() < VALUES_OF_A_COPY {
                series.values.insert(hash(value));
            }
        }
    }

    /// The fuller sheet has more times; or as many, and more readings.
    fn size(&self) -> (usize, usize) {
        (self.instants.len(), self.series.values().map(|series| series.readings.len()).sum())
    }

    /// What suggests that this sheet was made from that one. None if nothing does.
    fn sign_of_deriving_from(&self, fuller: &LogSheet) -> Option<Text> {
        if !self.covers_some_of(fuller) || self.is_within(fuller) {
            return None;
        }
        let sheet = fuller.ledger.sheet_name().unwrap_or_default();
        if self.repeats(fuller) && !self.columns().eq(fuller.columns()) {
            Some(t!("input.sheet_repeats", sheet))
        } else if (self.is_daily() && !fuller.is_daily()) || (self.speaks_of_means() && !fuller.speaks_of_means()) {
            Some(t!("input.sheet_of_means", sheet))
        } else if self.clock() != fuller.clock() {
            Some(t!("input.sheet_differs", sheet))
        } else {
            None
        }
    }

    /// Whether both have one quantity, for one lot, on one stretch of time. A day's mean may be dated its midnight.
    fn covers_some_of(&self, other: &LogSheet) -> bool {
        let shares_quantity = self.series.keys().any(|(_, own)| other.series.keys().any(|(_, theirs)| own == theirs));
        shares_quantity && !self.lots.is_disjoint(&other.lots) && self.first < other.last && other.first < self.last
    }

    /// Whether the other has all its readings under the same names, so that it adds nothing.
    fn is_within(&self, other: &LogSheet) -> bool {
        let is_there = |(key, own): (_, &Series)| {
            other.series.get(key).is_some_and(|theirs: &Series| own.readings.is_subset(&theirs.readings))
        };
        self.series.iter().all(is_there)
    }

    /// Whether a sensor's temperatures, or its humidities where it has none, are the other's under another name.
    fn repeats(&self, other: &LogSheet) -> bool {
        let has_temperatures = self.series.keys().any(|(_, quantity)| *quantity == Col::TemperatureC);
        let quantity = if has_temperatures { Col::TemperatureC } else { Col::HumidityPct };
        let mut own = self.series.iter().filter(|(key, own)| key.1 == quantity && own.values.len() == VALUES_OF_A_COPY);
        own.any(|(key, own)| {
            let is_same = |theirs: &Series| own.readings.is_subset(&theirs.readings);
            !other.series.contains_key(key) && other.series.values().any(is_same)
        })
    }

    fn is_daily(&self) -> bool {
        self.last - self.first >= DAILY.num_seconds() * (self.instants.len() as i64 - 1)
    }

    fn speaks_of_means(&self) -> bool {
        let mut thermometers = self.ledger.plan().of(Col::TemperatureC);
        layout::names_a_mean(self.ledger.sheet_name().unwrap_or_default())
            || thermometers.any(|field| layout::names_a_mean(&field.heading.text))
    }

    /// Where each column that is read stands, and what it is.
    fn columns(&self) -> impl Iterator<Item = (usize, Col)> {
        self.ledger.plan().fields.iter().filter_map(|field| Some((field.index, field.column?)))
    }

    /// Where its time stands, and how that is headed: the same on all the sheets of one logger or one form.
    fn clock(&self) -> Vec<(usize, String)> {
        let plan = self.ledger.plan();
        let times = plan.of(Col::Date).chain(plan.of(Col::At));
        times.map(|field| (field.index, match_key(&field.heading.name))).collect()
    }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
