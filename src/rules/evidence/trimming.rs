//! A project's rule for a large group: drop the specimens that stray, and take the mean of the rest.

use crate::{
    model::{
        Text,
        number::{HUNDRED, mean},
    },
    rules::pack::{Centre, GroupRule},
};
use rust_decimal::Decimal;

/// A group's strengths, each in rising order.
pub struct Trimmed {
    pub kept: Vec<Decimal>,
    pub strays: Vec<Decimal>,
}

/// `sound` is in rising order. Specimens that broke outside the load points count as dropped. An error says why the
/// group is void.
pub fn trim(rule: &GroupRule, sound: &[Decimal], broken_outside: usize) -> Result<Trimmed, Text> {
    let trimmed = split(rule, sound);
    let count = trimmed.strays.len() + broken_outside;
    if count > rule.drop_at_most {
        return Err(t!("finding.group_void_dropped", count, most = rule.drop_at_most));
    }
    if rule.recheck
        && let Some(stray) = split(rule, &trimmed.kept).strays.first()
    {
        return Err(t!("finding.group_void_again", stray, percent = rule.stray_pct));
    }
    Ok(trimmed)
}

fn split(rule: &GroupRule, strengths: &[Decimal]) -> Trimmed {
    // The centre is kept as a sum and a count, so that a specimen that is just on the limit is not lost to rounding.
    let central = if rule.from == Centre::Median { middle(strengths) } else { strengths };
    let sum: Decimal = central.iter().sum();
    let count = Decimal::from(central.len());
    let is_near = |strength: &Decimal| (strength * count - sum).abs() * HUNDRED <= rule.stray_pct * sum;
    let (kept, strays) = strengths.iter().copied().partition(is_near);
    Trimmed { kept, strays }
}

/// `sorted` is in rising order. None if it is empty.
pub fn median(sorted: &[Decimal]) -> Option<Decimal> {
    mean(middle(sorted))
}

/// The middle one, or the middle two.
fn middle(sorted: &[Decimal]) -> &[Decimal] {
    sorted.get(sorted.len().saturating_sub(1) / 2..=sorted.len() / 2).unwrap_or_default()
}
