//! What the rest of the project says of a delivery, of a span's members, or of a bridge.

use crate::{
    error::Result,
    model::{Col, Delivery, Lot, LotId, LotType, Material, Word},
    rules::SpanMember,
    store::Reader,
};
use rust_decimal::Decimal;

/// The stated volume of the lots that name this dry mix and no other. Zero for any other material.
pub fn sole_mix_of_m3(reader: Reader, delivery: &Delivery) -> Result<Decimal> {
    if delivery.material != Material::Drymix {
        return Ok(Decimal::ZERO);
    }
    Ok(reader.lots_naming_only(delivery)?.iter().filter_map(|lot| lot.volume_m3).sum())
}

/// Empty unless the lot is a span.
pub fn span_members(reader: Reader, span: &Lot) -> Result<Vec<SpanMember>> {
    let mut members = Vec::new();
    if span.lot_type != LotType::Span {
        return Ok(members);
    }
    for id in &span.members {
        let mut other_spans = Vec::new();
        for whole in reader.lots_naming(id)?.into_iter().filter(|whole| *whole != span.id) {
            if reader.find::<Lot>(&whole)?.is_some_and(|whole| whole.lot_type == LotType::Span) {
                other_spans.push(whole);
            }
        }
        members.push(SpanMember { id: id.clone(), design: reader.design(id)?, other_spans });
    }
    Ok(members)
}

/// The project's spans that no bridge names. Empty unless the lot is a bridge.
pub fn loose_spans(reader: Reader, bridge: &Lot) -> Result<Vec<LotId>> {
    let mut loose = Vec::new();
    if bridge.lot_type == LotType::Bridge {
        for span in reader.all::<Lot>(&[(Col::Type, Some(LotType::Span.id()))])? {
            if reader.lots_naming(&span.id)?.is_empty() {
                loose.push(span.id);
            }
        }
    }
    Ok(loose)
}
