//! How many points, groups or tests a rule needs, and how many are still missing.

use super::{Finding, Shortage, Status, scope::RuleContext, term::no_design_value};
use crate::model::{Col, Lot, Text, ledger::Kind, number};
use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde::Deserialize;
use std::collections::BTreeSet;

/// `each` × (⌈`of` × `share` ÷ `per`⌉ − `less`), held between `at_least` and `at_most` before the `each`.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Need {
    /// A quantity column of the lot, `members`, or a design value. Without it the quantity is 1.
    pub of: Option<String>,
    pub per: Decimal,
    pub share: Decimal,
    /// `of` is in millimetres and `per` in metres.
    pub in_metres: bool,
    pub less: u64,
    pub at_least: u64,
    pub at_most: Option<u64>,
    pub each: u64,
    /// Counted over the lot's pool.
    pub pooled: bool,
    /// And `each` in every shift of the pour.
    pub every_shift: bool,
    /// And `each` on every day on which an item that begins with this is dated.
    pub every_day_of: Option<String>,
}

impl Default for Need {
    fn default() -> Need {
        Need {
            of: None,
            per: Decimal::ONE,
            share: Decimal::ONE,
            in_metres: false,
            less: 0,
            at_least: 1,
            at_most: None,
            each: 1,
            pooled: false,
            every_shift: false,
            every_day_of: None,
        }
    }
}

/// The quantities that a need can be counted on without a design value, and their units.
pub const LOT_QUANTITIES: [(&str, &str); 5] =
    [("area_m2", "m²"), ("volume_m3", "m³"), ("joint_plate_m", "m"), ("surfacing_m2", "m²"), ("members", "")];

/// A zero is no more a quantity of work than a blank is.
pub fn lot_quantity(lot: &Lot, column: &str) -> Option<Decimal> {
    let quantity = match column {
        "area_m2" => lot.area_m2,
        "joint_plate_m" => lot.joint_plate_m,
        "surfacing_m2" => lot.surfacing_m2,
        "members" => Some(lot.members.len().into()),
        _ => None,
    };
    quantity.filter(|quantity| !quantity.is_zero())
}

/// Where one valid point, group or test comes from.
#[derive(Clone, Copy, Default)]
pub struct Taken<'a> {
    pub batch: Option<&'a str>,
    pub day: Option<NaiveDate>,
}

impl Need {
    pub fn describe(&self) -> Text {
        self.describe_per(self.per)
    }

    fn describe_per(&self, per: Decimal) -> Text {
        let each = self.each;
        let unit = LOT_QUANTITIES.iter().find(|(column, _)| self.of.as_deref() == Some(column)).map(|(_, unit)| *unit);
        let unit = if self.in_metres { Some("m") } else { unit.filter(|unit| !unit.is_empty()) };
        let base = match (&self.of, unit) {
            (None, _) => Text::same(each),
            (_, Some(unit)) => t!("limit.need_per", each, per, unit),
            (Some(of), None) if self.share != Decimal::ONE => {
                t!("limit.need_share", each, of, share = (self.share * number::HUNDRED).normalize())
            }
            (Some(of), None) if per != Decimal::ONE => t!("limit.need_per_count", each, per, of),
            (Some(of), None) if self.less > 0 => t!("limit.need_less", of, less = self.less),
            (Some(of), None) => Text::same(format!("{each} × {of}")),
        };
        let further = [
            (self.at_least > 1).then(|| t!("limit.need_at_least", count = self.at_least.saturating_mul(each))),
            self.at_most.map(|most| t!("limit.need_at_most", count = most.saturating_mul(each))),
            self.every_shift.then(|| t!("limit.need_every_shift", each)),
            self.every_day_of.as_ref().map(|_| t!("limit.need_every_day", each)),
            self.pooled.then(|| t!("limit.need_pooled")),
        ];
        Text::join([base].into_iter().chain(further.into_iter().flatten()), ", ", "，")
    }
}

impl RuleContext<'_> {
    /// The standard's sampling interval, or the project's if that is closer.
    pub fn per(&self, need: &Need) -> Decimal {
        let asked = self.design.get(&self.rule.id).and_then(|row| row.per).filter(|per| *per > Decimal::ZERO);
        asked.map_or(need.per, |per| per.min(need.per))
    }

    fn quantity(&self, need: &Need) -> Result<Decimal, Text> {
        let Some(of) = need.of.as_deref() else { return Ok(Decimal::ONE) };
        let Some(case) = self.lot.filter(|_| LOT_QUANTITIES.iter().any(|(column, _)| *column == of)) else {
            let value = self.design.value(of).ok_or_else(|| no_design_value(of))?;
            return Ok(if need.in_metres { value / Decimal::ONE_THOUSAND } else { value });
        };
        let lots = if need.pooled { &case.pool[..] } else { std::slice::from_ref(&case.own) };
        lots.iter().try_fold(Decimal::ZERO, |sum, records| {
            let quantity = if of == "volume_m3" { records.volume_m3() } else { lot_quantity(&records.lot, of) };
            let blank = || {
                t!(
                    "finding.no_quantity",
                    lot = records.lot.id,
                    column = Kind::Lots.column_label(Col::from_name(of).unwrap_or(Col::VolumeM3))
                )
            };
            Ok(sum + quantity.ok_or_else(blank)?)
        })
    }

    /// The shifts or days that must each be sampled, with how many of `taken` each has.
    fn periods(&self, need: &Need, taken: &[Taken]) -> Vec<(Text, u64)> {
        if let (true, Some(shifts)) = (need.every_shift, self.shifts) {
            let count = |shift| taken.iter().filter(|one| shifts.of(one.batch) == Some(shift)).count() as u64;
            return (0..shifts.count()).map(|shift| (shifts.name(shift), count(shift))).collect();
        }
        let Some(prefix) = &need.every_day_of else { return Vec::new() };
        let dated = self.measurements.iter().filter(|m| m.item.starts_with(prefix)).filter_map(|m| m.at);
        let days: BTreeSet<NaiveDate> = dated.map(|at| at.date_naive()).collect();
        let count = |day| taken.iter().filter(|one| days.len() == 1 || one.day == Some(day)).count() as u64;
        days.iter().map(|day| (Text::same(day), count(*day))).collect()
    }

    /// Sets the finding's counts, and marks it incomplete if they fall short.
    pub fn count(&self, finding: &mut Finding, taken: &[Taken]) {
        finding.taken = taken.len() as u64;
        let Some(need) = self.need() else { return };
        let per = self.per(need);
        finding.by_project |= per != need.per;
        finding.frequency = need.describe_per(per);
        let periods = self.periods(need, taken);
        let units = self.quantity(need).map(|quantity| {
            let units = quantity.saturating_mul(need.share).checked_div(per).map_or(u64::MAX, number::ceiling);
            units.saturating_sub(need.less).max(need.at_least).min(need.at_most.unwrap_or(u64::MAX))
        });
        // "Six, or all if there are fewer" is met by six, however many there are.
        let units = units.or_else(|what| need.at_most.ok_or(what));
        let short = periods.iter().filter(|(_, count)| *count < need.each && periods.len() > 1);
        finding.shortages =
            short.map(|(period, count)| Shortage { period: period.clone(), missing: need.each - count }).collect();
        match units {
            Ok(units) => finding.require(units.max(periods.len() as u64).saturating_mul(need.each)),
            Err(what) => {
                finding.required = None;
                finding.raise(Status::Incomplete, what);
            }
        }
    }
}
