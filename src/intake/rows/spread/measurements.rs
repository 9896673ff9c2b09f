//! A line of measurements into a row for each reading.

use crate::{
    intake::{
        layout::Field,
        parse::number,
        rows::{cells::CellReader, draft::Draft},
    },
    model::Col,
};
use rust_decimal::Decimal;

/// What the heading of a K-1 form's column says where it holds values and deviations alike.
const VALUE_OR_DEVIATION: &str = "或实测偏差";

/// Adds a draft for each value or deviation that is filled in. The two are paired in their order.
pub(super) fn spread(cells: &mut CellReader, common: &Draft, drafts: &mut Vec<Draft>) {
    let values = cells.settings.fields(Col::Value);
    let mut deviations = cells.settings.fields(Col::Deviation);
    // Beside more readings than deviations, a deviation is of none of them in particular.
    if values.len() > deviations.len() {
        deviations = &[];
    }

    for nth in 0..values.len().max(deviations.len()) {
        let mut draft = common.for_nth(nth);
        for (column, field) in [(Col::Value, values.get(nth)), (Col::Deviation, deviations.get(nth))] {
            let Some(field) = field else { continue };
            let text = cells.line.own(field.index);
            if let Some(written) = cells.reading(field, text, &common.row) {
                let column = if is_deviation_among_values(field, text) { Col::Deviation } else { column };
                draft.readings.push((column, written));
            }
            if let Some(item) = &field.label {
                draft.row.set(Col::Item, item);
            }
        }
        if draft.readings.len() > common.readings.len() {
            drafts.push(draft);
        }
    }
}

/// In a column of both, a deviation is told by its sign, or by being zero.
fn is_deviation_among_values(field: &Field, text: &str) -> bool {
    field.heading.text.contains(VALUE_OR_DEVIATION)
        && number::parse(text).is_some_and(|numeral| numeral.signed || numeral.with_point == Some(Decimal::ZERO))
}
