//! The rows of the measurements sheet for the points that a subject still needs, with guidance beside each.

use super::{
    items,
    ledgers::MEASUREMENT_COLUMNS,
    style::{self, XlsxResult},
};
use crate::{
    error::Result,
    model::{Col, Lang},
    rules::{Assessment, Finding, Item, Registry, SubjectType, pack::ValueKind},
    workflow::snapshot::{Snapshot, Subject},
};
use rust_xlsxwriter::{Color, Format, Worksheet};
use std::{collections::BTreeSet, sync::Arc};

/// The guidance begins where the ledger's own columns end.
const GUIDANCE_COLUMN: u16 = MEASUREMENT_COLUMNS.len() as u16;
const GUIDANCE_INK: Color = Color::RGB(0x555555);

pub struct WantedPoints {
    assessment: Assessment,
    /// The item and the location of each reading that the subject has.
    recorded: BTreeSet<(String, String)>,
}

impl WantedPoints {
    pub fn of(snapshot: &Snapshot, subject: &Subject) -> Result<WantedPoints> {
        let assessment = snapshot.assess(subject)?;
        let readings = match subject {
            Subject::Lot(lot) => snapshot.reader.lot_records((**lot).clone())?.measurements,
            Subject::Delivery(delivery) => snapshot.delivery(&delivery.id)?.records.measurements.clone(),
        };
        let recorded = readings.into_iter().filter_map(|reading| Some((reading.item, reading.location?))).collect();
        Ok(WantedPoints { assessment, recorded })
    }

    pub fn subject_type(&self) -> SubjectType {
        self.assessment.subject_type
    }

    pub fn write(&self, sheet: &mut Worksheet, registry: &Registry, lang: Lang) -> XlsxResult<()> {
        let guidance = [(40, t!("cli.limit")), (36, t!("cli.method")), (13, t!("cli.in_unit"))];
        style::write_headings(sheet, GUIDANCE_COLUMN, &guidance, lang)?;

        let subject_column = if matches!(self.subject_type(), SubjectType::Lot(_)) { Col::Lot } else { Col::Delivery };
        let mut row = 0;
        for finding in &self.assessment.findings {
            for (id, nth) in finding.wanted() {
                let Some(item) = item_of(registry, finding, id) else { continue };
                row += 1;
                sheet.write_string(row, place(subject_column), &self.assessment.id)?;
                sheet.write_string(row, place(Col::Item), items::written_as(registry, item, lang))?;
                sheet.write_string(row, place(Col::Location), self.free_location(id, nth))?;
                write_guidance(sheet, row, finding, item, lang)?;
            }
        }
        Ok(())
    }

    /// The nth of `#1`, `#2`… that the item has no reading at, so that no new reading is taken for an old one.
    fn free_location(&self, item: &str, nth: u64) -> String {
        let labels = (1..).map(|number| format!("#{number}"));
        let mut free = labels.filter(|label| !self.recorded.contains(&(item.to_owned(), label.clone())));
        free.nth(nth as usize).unwrap_or_default()
    }
}

/// The item with this id that the finding's own rule judges, since two packs may use one id.
fn item_of<'a>(registry: &'a Registry, finding: &Finding, id: &str) -> Option<&'a Item> {
    let is_of_rule = |item: &Item| item.rule.as_ref().is_some_and(|rule| Arc::ptr_eq(rule, &finding.rule));
    registry.items.iter().find(|item| item.id() == id && is_of_rule(item))
}

/// The limit, the method and the unit; and a drop-down list where the answer is yes or no.
fn write_guidance(sheet: &mut Worksheet, row: u32, finding: &Finding, item: &Item, lang: Lang) -> XlsxResult<()> {
    let method = finding.rule.how.as_ref().map_or("", |how| how.get(lang));
    let guidance = [finding.limit.get(lang), method, &item.quantity.unit];
    sheet.write_row_with_format(row, GUIDANCE_COLUMN, guidance, &Format::new().set_font_color(GUIDANCE_INK))?;

    if item.quantity.takes == ValueKind::YesNo {
        let value = place(Col::Value);
        sheet.add_data_validation(row, value, row, value, &style::word_list("yes_no", lang)?)?;
    }
    Ok(())
}

/// Where a column is on the measurements sheet.
fn place(column: Col) -> u16 {
    MEASUREMENT_COLUMNS.iter().position(|other| *other == column).unwrap_or_default() as u16
}
