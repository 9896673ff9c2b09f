//! A stored row as it must be written to be read again: an import questions some numbers that have no unit.

use super::registry::Registry;
use crate::model::{
    Col,
    ledger::{Kind, Row},
};
use rust_decimal::Decimal;

impl Registry {
    /// Puts the item's unit after each of the row's numbers that is over the item's `bare_up_to`.
    pub fn state_units(&self, row: &mut Row) {
        let columns: &[Col] = match row.kind {
            Kind::Measurements => &[Col::Value, Col::Design],
            Kind::Design => &[Col::Value, Col::Lower, Col::Upper],
            _ => return,
        };
        let Some(quantity) = self.quantity(row.text(Col::Item)) else { return };
        let Some(most) = quantity.bare_up_to else { return };
        for &column in columns {
            if let Ok(value) = row.text(column).parse::<Decimal>()
                && value > most
            {
                row.set(column, format!("{value} {}", quantity.unit));
            }
        }
    }
}
