//! What each column of a header would be, were it a ledger of one kind.
//!
//! 1. A heading that names a column outright is that column. In a log, `logger` judges the others.
//! 2. `--map` overrides that.
//! 3. A column that is still lacking goes to a heading that may loosely stand for it.
//! 4. Headings that are only numbers, or the names of items, are a series of readings.
//! 5. A log's sensors, or the specimens' test and group value, are settled.

use super::{
    field::Field,
    heading::{Heading, NamedColumn, SERIES},
    logger,
    options::{ItemUse, LayoutContext, Options},
    plan::{ColumnMapping, ColumnPlan},
};
use crate::{
    intake::parse::unit::Dimension,
    model::{Col, ledger::Kind, vocabulary},
};

/// The plan for reading `fields` as a ledger of this kind. `title` is the sheet's name, or the file's.
pub(super) fn plan(kind: Kind, fields: &[Field], title: &str, context: &LayoutContext) -> ColumnPlan {
    let mut plan = ColumnPlan { kind, fields: fields.to_vec(), test: None };
    for field in &mut plan.fields {
        recognise(field, kind);
    }
    for (left, right) in &context.options.map {
        if let Some(mapping) = plan.mapping(left, right) {
            follow_mapping(&mut plan.fields, mapping);
        }
    }
    take_loose_headings(&mut plan, context.options);

    match kind {
        Kind::Measurements => take_unnamed_series(&mut plan, context),
        Kind::Specimens => {
            take_unnamed_series(&mut plan, context);
            plan.test = test_in_headings(&plan).or_else(|| vocabulary::mentioned("test", title));
            take_group_value(&mut plan);
        }
        Kind::Curing => logger::settle(&mut plan.fields),
        _ => {}
    }
    plan
}

fn recognise(field: &mut Field, kind: Kind) {
    let named = field.headings().find_map(|heading| heading.column(kind));
    match named {
        // A log's quantities are never taken on their name alone.
        None | Some(NamedColumn { column: Col::TemperatureC | Col::HumidityPct | Col::AmbientC, .. }) => {
            if kind == Kind::Curing {
                field.column = logger::quantity(&field.heading);
            }
        }
        Some(NamedColumn { column, numbered }) => {
            if is_of_use(field, column, kind) {
                field.column = Some(column);
                field.numbered = numbered;
            }
        }
    }
}

/// Whether a field whose heading names `column` is to be read as that, in a ledger of this kind.
fn is_of_use(field: &Field, column: Col, kind: Kind) -> bool {
    let is_elapsed_time = has_dimension(field, Dimension::Time);
    match column {
        Col::At => !is_elapsed_time,
        Col::Date => !is_elapsed_time && matches!(kind, Kind::Measurements | Kind::Batches | Kind::Curing),
        Col::UnitOfMeasure => {
            matches!(kind, Kind::Measurements | Kind::Design | Kind::Specimens | Kind::Deliveries | Kind::Curing)
        }
        _ => true,
    }
}

fn has_dimension(field: &Field, dimension: Dimension) -> bool {
    field.unit.is_some_and(|unit| unit.dimension == dimension)
}

/// Whether neither its heading nor the user has given the field a meaning.
fn is_free(field: &Field) -> bool {
    field.column.is_none() && !field.mapped
}

/// The mapped field takes its column from any other that only its heading gave it to, unless that one is numbered.
fn follow_mapping(fields: &mut [Field], ColumnMapping { index, column }: ColumnMapping) {
    for rival in fields.iter_mut() {
        if rival.column == column && !rival.mapped && !rival.numbered && !rival.heading.is_numbered() {
            rival.column = None;
        }
    }

    let field = &mut fields[index];
    field.column = column;
    field.mapped = true;
    field.numbered = column.is_some_and(|column| SERIES.contains(&column));
}

fn take_loose_headings(plan: &mut ColumnPlan, options: &Options) {
    let kind = plan.kind;
    for column in kind.columns().iter().map(|column| column.name) {
        if plan.has(column) || (column == Col::Lot && has_other_subject(plan, options)) {
            continue;
        }
        if let Some(field) = plan.fields.iter_mut().find(|field| may_stand_for(field, column, kind)) {
            field.column = Some(column);
        }
    }
}

/// Whether the rows are of something without a column for their lot.
fn has_other_subject(plan: &ColumnPlan, options: &Options) -> bool {
    !options.lots.is_empty() || (plan.kind == Kind::Measurements && (plan.has(Col::Batch) || plan.has(Col::Delivery)))
}

fn may_stand_for(field: &Field, column: Col, kind: Kind) -> bool {
    // Where nothing else names the lot, the place in the structure does.
    let gives_way = column == Col::Lot && field.is(Col::Location) && !field.mapped;
    (is_free(field) || gives_way) && field.headings().any(|heading| heading.may_be(kind, column))
}

/// Columns headed `1`, `2`, `3` or `测点1`, or each by the name of an item, where no heading names a series outright.
fn take_unnamed_series(plan: &mut ColumnPlan, context: &LayoutContext) {
    if SERIES.iter().any(|column| plan.of(*column).any(|field| field.numbered && !field.mapped)) {
        return;
    }

    let kind = plan.kind;
    let lacks_items = kind == Kind::Measurements && !plan.has(Col::Item);
    for field in plan.fields.iter_mut().filter(|field| is_free(field)) {
        if lacks_items {
            field.label = measured_item(field, context);
        }
        if field.label.is_some() || field.headings().any(numbers_a_point) {
            let is_load = kind == Kind::Specimens && has_dimension(field, Dimension::Force);
            field.column = Some(if is_load { Col::LoadKn } else { Col::Value });
            field.numbered = true;
        }
    }
}

fn numbers_a_point(heading: &Heading) -> bool {
    heading.series_name().is_some_and(|name| name.is_empty() || vocabulary::recognise("point", &name).is_some())
}

/// The item that heads the field, with or without a number, if it is one that is measured.
fn measured_item(field: &Field, context: &LayoutContext) -> Option<String> {
    let mut names = field.headings().flat_map(|heading| [Some(heading.name.clone()), heading.series_name()]).flatten();
    names.find(|name| matches!((context.item_use)(name), Some(ItemUse::Measured | ItemUse::Both)))
}

fn test_in_headings(plan: &ColumnPlan) -> Option<&'static str> {
    let test_in =
        |heading: &Heading| heading.word("test").or_else(|| vocabulary::recognise("test", &heading.series_name()?));
    plan.of(Col::Value).flat_map(Field::headings).find_map(test_in)
}

/// Beside the specimens of a group, a lone strength is the group's. It is not read if the group has one already.
fn take_group_value(plan: &mut ColumnPlan) {
    let has_series = SERIES.iter().any(|column| plan.of(*column).filter(|field| field.numbered).count() > 1);
    let unnumbered: Vec<usize> = plan.of(Col::Value).filter(|field| !field.numbered).map(|field| field.index).collect();
    if has_series && let [lone] = unnumbered[..] {
        plan.fields[lone].column = if plan.has(Col::GroupValue) { None } else { Some(Col::GroupValue) };
    }
}
