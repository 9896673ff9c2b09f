//! The numbers that a limit allows.

use crate::model::{Text, number};
use rust_decimal::Decimal;

/// The most decimals that a bound is shown with.
const SHOWN_PLACES: u32 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub value: Decimal,
    /// True if the value itself is outside.
    pub excluded: bool,
}

/// A side that is none is open. The default allows everything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Window {
    pub lower: Option<Edge>,
    pub upper: Option<Edge>,
}

impl Window {
    pub fn including(lower: Option<Decimal>, upper: Option<Decimal>) -> Window {
        let edge = |value| Edge { value, excluded: false };
        Window { lower: lower.map(edge), upper: upper.map(edge) }
    }

    pub fn excluding(lower: Option<Decimal>, upper: Option<Decimal>) -> Window {
        let edge = |value| Edge { value, excluded: true };
        Window { lower: lower.map(edge), upper: upper.map(edge) }
    }

    /// ± `distance`, both ends included.
    pub fn within(distance: Decimal) -> Window {
        Window::including(Some(-distance), Some(distance))
    }

    pub fn least(self) -> Option<Decimal> {
        self.lower.map(|edge| edge.value)
    }

    pub fn most(self) -> Option<Decimal> {
        self.upper.map(|edge| edge.value)
    }

    /// The values of the bounds that it has.
    pub fn edges(self) -> impl Iterator<Item = Decimal> + Clone {
        self.least().into_iter().chain(self.most())
    }

    /// Whether it has no bound at all.
    pub fn is_open(self) -> bool {
        self == Window::default()
    }

    pub fn contains(self, value: Decimal) -> bool {
        let is_under = self.lower.is_some_and(|edge| value < edge.value || (edge.excluded && value == edge.value));
        let is_over = self.upper.is_some_and(|edge| value > edge.value || (edge.excluded && value == edge.value));
        !is_under && !is_over
    }

    /// What both allow.
    pub fn narrowed(self, other: Window) -> Window {
        Window {
            lower: self.lower.into_iter().chain(other.lower).max_by_key(|edge| (edge.value, edge.excluded)),
            upper: self.upper.into_iter().chain(other.upper).min_by_key(|edge| (edge.value, !edge.excluded)),
        }
    }

    /// The window with so many times its tolerance.
    ///
    /// Where it is `about_zero`, or has only an upper bound, each bound is its own tolerance; a bound of zero takes the
    /// other's. Any other range is a tolerance about its middle. A least value alone has no tolerance to widen.
    pub fn widened(self, times: Decimal, about_zero: bool) -> Window {
        let scaled = |bound: Decimal| bound.saturating_mul(times);
        match (self.least(), self.most()) {
            (Some(least), Some(most)) if about_zero && least <= Decimal::ZERO && most >= Decimal::ZERO => {
                let under = if least.is_zero() { -most } else { least };
                let over = if most.is_zero() { -least } else { most };
                Window::including(Some(scaled(under)), Some(scaled(over)))
            }
            (Some(least), Some(most)) => {
                let half = most.saturating_sub(least) / Decimal::TWO;
                let middle = least.saturating_add(half);
                Window::including(Some(middle.saturating_sub(scaled(half))), Some(middle.saturating_add(scaled(half))))
            }
            (None, Some(most)) if most > Decimal::ZERO => Window::including(None, Some(scaled(most))),
            (Some(least), None) if about_zero && least < Decimal::ZERO => Window::including(Some(scaled(least)), None),
            _ => Window::default(),
        }
    }

    /// How near a value is to leaving the window; positive once it is outside.
    pub fn excess(self, value: Decimal) -> Decimal {
        let under = self.least().map(|least| least.saturating_sub(value));
        let over = self.most().map(|most| value.saturating_sub(most));
        under.max(over).unwrap_or_default()
    }

    /// `±3`, `180 to 280` or `> 5 and ≤ 30`, with each bound as `show` writes it. An open window has no words.
    pub fn describe(self, show: impl Fn(Decimal) -> String) -> Text {
        let show = |edge: Edge| show(number::brief(edge.value, SHOWN_PLACES));
        match (self.lower, self.upper) {
            (Some(lower), Some(upper)) if lower.value == -upper.value && lower.excluded == upper.excluded => {
                let sign = if upper.excluded { "< " } else { "" };
                Text::same(format!("{sign}±{}", number::brief(upper.value, SHOWN_PLACES)))
            }
            (Some(lower), Some(upper)) if !lower.excluded && !upper.excluded => {
                t!("limit.range", lower = show(lower), upper = show(upper))
            }
            (lower, upper) => {
                let lower = lower.map(|edge| format!("{} {}", if edge.excluded { '>' } else { '≥' }, show(edge)));
                let upper = upper.map(|edge| format!("{} {}", if edge.excluded { '<' } else { '≤' }, show(edge)));
                Text::join(lower.into_iter().chain(upper), " and ", " 且 ")
            }
        }
    }
}
