//! Exact decimal arithmetic, rounded as GB/T 8170 asks.

use rust_decimal::{Decimal, RoundingStrategy, prelude::ToPrimitive};

pub const HUNDRED: Decimal = Decimal::ONE_HUNDRED;

/// No figure is shown to more decimals than this.
const MOST_PLACES: u32 = 16;

/// The decimals to which a square root is worked out before it is rounded.
const ROOT_PLACES: u32 = 8;

/// Rounds once, half to even, and keeps the trailing zeros that show the precision.
pub fn round(value: Decimal, places: u32) -> Decimal {
    let mut rounded = value.round_dp_with_strategy(places, RoundingStrategy::MidpointNearestEven);
    rounded.rescale(places);
    if rounded.is_zero() {
        rounded.set_sign_positive(true);
    }
    rounded
}

/// A figure for reading, to at most `places` decimals.
pub fn brief(value: Decimal, places: u32) -> Decimal {
    round(value, places).normalize()
}

/// A figure that is judged unrounded, shown with as many decimals as it takes not to look equal to a limit that it
/// differs from: 79.96 beside a limit of 80 is not shown as 80.0.
pub fn round_clear_of_limits(
    value: Decimal,
    places: u32,
    limits: impl IntoIterator<Item = Decimal> + Clone,
) -> Decimal {
    let honest = |shown: &Decimal| limits.clone().into_iter().all(|limit| shown.cmp(&limit) == value.cmp(&limit));
    (places..=MOST_PLACES).map(|places| round(value, places)).find(honest).unwrap_or(value)
}

/// `+2`, `0`, `-1.5`.
pub fn signed(value: Decimal) -> String {
    if value > Decimal::ZERO { format!("+{value}") } else { value.to_string() }
}

/// `part` as a percentage of `whole`. None if `whole` is zero.
pub fn percent(part: impl Into<Decimal>, whole: impl Into<Decimal>) -> Option<Decimal> {
    part.into().checked_mul(HUNDRED)?.checked_div(whole.into())
}

/// Unrounded. None if there are no values.
pub fn mean(values: &[Decimal]) -> Option<Decimal> {
    values.iter().sum::<Decimal>().checked_div(values.len().into())
}

/// The sample standard deviation (n − 1), correctly rounded to `places` (at most 7). None for fewer than two values.
pub fn standard_deviation(values: &[Decimal], places: u32) -> Option<Decimal> {
    let n = Decimal::from(values.len());
    let sum: Decimal = values.iter().sum();
    let squares: Decimal = values.iter().map(|value| value * value).sum();
    let variance = (n * squares - sum * sum).checked_div(n * (n - Decimal::ONE))?;

    let scaled = variance.checked_mul(Decimal::from(10_u64.pow(2 * ROOT_PLACES)))?;
    let root = scaled.to_u128()?.isqrt();
    // One more digit marks an inexact root, so that one just above a half is not taken for the half.
    let inexact = Decimal::from(root * root) != scaled;
    let digits = root as i128 * 10 + i128::from(inexact);
    Some(round(Decimal::from_i128_with_scale(digits, ROOT_PLACES + 1), places))
}

/// How many of something a quantity needs: any part of one counts as one.
pub fn ceiling(value: Decimal) -> u64 {
    value.ceil().max(Decimal::ZERO).to_u64().unwrap_or(u64::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn d(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn a_half_goes_to_the_even_digit() {
        for (value, rounded) in [("160.25", "160.2"), ("160.35", "160.4"), ("160.251", "160.3"), ("-0.04", "0.0")] {
            assert_eq!(round(d(value), 1).to_string(), rounded);
        }
    }

    #[test]
    fn the_deviation_divides_by_one_less_than_the_count() {
        assert_eq!(standard_deviation(&[d("141"), d("151"), d("161")], 2), Some(d("10")));
        assert_eq!(standard_deviation(&[d("150"), d("155")], 2), Some(d("3.54"))); // 5 ÷ √2
        assert_eq!(standard_deviation(&[d("0"), d("0.125"), d("0.25")], 2), Some(d("0.12")));
        assert_eq!(standard_deviation(&[d("150")], 2), None);
    }

    #[test]
    fn a_figure_never_looks_equal_to_a_limit_that_it_misses() {
        assert_eq!(round_clear_of_limits(d("79.96"), 1, [d("80")]).to_string(), "79.96");
        assert_eq!(round_clear_of_limits(d("66.666"), 1, [d("80")]).to_string(), "66.7");
    }
}
