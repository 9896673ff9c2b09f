//! The sheet that the item columns choose from. Its headings are no ledger's, so import passes it over.

use super::style::{self, XlsxResult};
use crate::{
    model::Lang,
    rules::{Item, Registry, SubjectType},
};
use rust_xlsxwriter::{DataValidation, Formula, Worksheet};

/// Lists the items that are for this type of subject, or all of them.
pub fn write(sheet: &mut Worksheet, registry: &Registry, subject: Option<SubjectType>, lang: Lang) -> XlsxResult<()> {
    sheet.set_name(sheet_name(lang))?.set_freeze_panes(1, 0)?;
    let columns = [
        (34, t!("cli.write_as")),
        (28, t!("cli.item_id")),
        (12, t!("cli.in_unit")),
        (60, t!("cli.limit")),
        (36, t!("cli.clause")),
        (30, t!("cli.applies_to")),
    ];
    style::write_headings(sheet, 0, &columns, lang)?;

    for (item, row) in registry.items.iter().filter(|item| is_listed(item, subject)).zip(1..) {
        sheet.write_row(row, 0, [written_as(registry, item, lang), item.id(), &item.quantity.unit])?;
        if let Some(rule) = &item.rule {
            let about = [rule.requirement(None), rule.cited(), rule.when.describe()];
            sheet.write_row(row, 3, about.iter().map(|text| text.get(lang)))?;
        }
    }
    Ok(())
}

/// A drop-down list of the sheet's first column.
pub fn list(registry: &Registry, lang: Lang) -> DataValidation {
    let range = format!("='{}'!$A$2:$A${}", sheet_name(lang), registry.items.len() + 1);
    DataValidation::new().allow_list_formula(Formula::new(range))
}

/// An item's name, or its id if another item shares that name.
pub fn written_as<'a>(registry: &Registry, item: &'a Item, lang: Lang) -> &'a str {
    let name = item.quantity.name.get(lang);
    if registry.spelled(name).all(|other| other.id() == item.id()) { name } else { item.id() }
}

fn is_listed(item: &Item, subject: Option<SubjectType>) -> bool {
    match (&item.rule, subject) {
        (Some(rule), Some(subject)) => rule.when.names(subject),
        _ => true,
    }
}

fn sheet_name(lang: Lang) -> String {
    t!("cli.sheet_items").get(lang).to_owned()
}
