//! Whether some readings say enough for a repeat of them to mean anything.

use rust_decimal::Decimal;
use std::collections::BTreeSet;

const FEWEST_DISTINCT_VALUES: usize = 4;

/// False for steady readings, such as a plateau in a cure, which look the same in every honest record.
pub(super) fn is_varied(values: impl Iterator<Item = Decimal>) -> bool {
    values.collect::<BTreeSet<_>>().len() >= FEWEST_DISTINCT_VALUES
}
