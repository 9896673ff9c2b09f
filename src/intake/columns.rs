//! What each column of a header is, were it a ledger of one kind.

use super::{
    ItemUse, Options,
    heading::{Heading, SERIES},
    logger,
    sheet::letter,
    unit::{Dimension, Unit},
};
use crate::model::{
    Col, Text,
    ledger::{ColumnType, Kind},
    text::match_key,
    vocabulary,
};

/// One column of a header, over one row or two.
#[derive(Clone, Debug, Default)]
pub struct Field {
    pub index: usize,
    pub heading: Heading,
    /// Where two rows head it, the one that names it.
    pub part: Option<Heading>,
    pub unit: Option<Unit>,
    pub column: Option<Col>,
    /// One of a numbered series.
    pub numbered: bool,
    /// The sensor, or the item, that the whole column is of.
    pub label: Option<String>,
    /// The user has said what it is.
    pub mapped: bool,
}

impl Field {
    pub fn is(&self, column: Col) -> bool {
        self.column == Some(column)
    }

    fn headings(&self) -> impl Iterator<Item = &Heading> {
        [&self.heading].into_iter().chain(&self.part)
    }

    pub fn answers_to(&self, name: &str) -> bool {
        let same = |heading: &Heading| {
            !heading.text.is_empty()
                && [&heading.text, &heading.name].iter().any(|text| match_key(text) == match_key(name))
        };
        letter(self.index) == name || self.headings().any(same)
    }
}

pub struct Context<'a> {
    pub options: &'a Options,
    pub items: &'a dyn Fn(&str) -> Option<ItemUse>,
}

#[derive(Clone)]
pub struct Plan {
    pub kind: Kind,
    pub fields: Vec<Field>,
    /// The test that a heading or the sheet's name gives to specimens with no such column.
    pub test: Option<&'static str>,
}

/// What `--map` can call a column. The inner none is a column to leave out.
pub fn target(name: &str, kind: Kind) -> Option<Option<Col>> {
    if ["", "ignore", "skip", "none", "忽略"].contains(&&*match_key(name)) {
        return Some(None);
    }
    Heading::new(name).column(kind).map(|(column, _)| Some(column))
}

impl Plan {
    pub fn new(kind: Kind, fields: &[Field], title: &str, context: &Context) -> Plan {
        let mut plan = Plan { kind, fields: fields.to_vec(), test: None };
        plan.fields.iter_mut().for_each(|field| recognise(field, kind));
        plan.follow_map(context.options);
        plan.fill_in(context);
        match kind {
            Kind::Curing => logger::settle(&mut plan.fields),
            Kind::Specimens => plan.settle_specimens(title),
            _ => {}
        }
        plan
    }

    pub fn of<'a>(&'a self, column: Col) -> impl Iterator<Item = &'a Field> + Clone {
        self.fields.iter().filter(move |field| field.is(column))
    }

    pub fn has(&self, column: Col) -> bool {
        self.of(column).next().is_some()
    }

    /// How well the header fits the kind.
    pub fn score(&self) -> usize {
        let mut columns: Vec<Col> = self.fields.iter().filter_map(|field| field.column).collect();
        columns.sort_unstable();
        columns.dedup();
        columns.len()
    }

    fn follow_map(&mut self, options: &Options) {
        for (left, right) in &options.map {
            let meant = [(left, right), (right, left)].into_iter().find_map(|(from, to)| {
                let index = self.fields.iter().position(|field| field.answers_to(from))?;
                Some((index, target(to, self.kind)?))
            });
            let Some((index, column)) = meant else { continue };
            let rivals = self.fields.iter_mut().filter(|field| !field.mapped && field.column == column);
            rivals
                .filter(|field| !field.numbered && field.heading.number().is_none())
                .for_each(|field| field.column = None);
            let field = &mut self.fields[index];
            (field.column, field.mapped, field.numbered) =
                (column, true, column.is_some_and(|column| SERIES.contains(&column)));
        }
    }

    /// Headings that mean a column only where nothing else does.
    fn fill_in(&mut self, context: &Context) {
        let kind = self.kind;
        let free = |field: &Field| field.column.is_none() && !field.mapped;
        for column in kind.columns().iter().map(|column| column.name) {
            let elsewhere = column == Col::Lot
                && (!context.options.lots.is_empty()
                    || (kind == Kind::Measurements && (self.has(Col::Batch) || self.has(Col::Delivery))));
            let candidate = |field: &&mut Field| {
                (free(field) || (column == Col::Lot && field.is(Col::Location) && !field.mapped))
                    && field.headings().any(|heading| heading.may_be(kind, column))
            };
            if !self.has(column)
                && !elsewhere
                && let Some(field) = self.fields.iter_mut().find(candidate)
            {
                field.column = Some(column);
            }
        }
        if !matches!(kind, Kind::Measurements | Kind::Specimens)
            || SERIES.iter().copied().any(|column| self.of(column).any(|field| field.numbered && !field.mapped))
        {
            return;
        }
        let by_item = kind == Kind::Measurements && !self.has(Col::Item);
        for field in self.fields.iter_mut().filter(|field| free(field)) {
            let counted = field
                .headings()
                .filter_map(Heading::number)
                .any(|name| name.is_empty() || vocabulary::recognise("point", &name).is_some());
            let names = field.headings().flat_map(|heading| [Some(heading.name.clone()), heading.number()]).flatten();
            let item = names
                .filter(|_| by_item)
                .find(|name| (context.items)(name).is_some_and(|used| used != ItemUse::Design));
            field.label = item;
            if counted || field.label.is_some() {
                let force =
                    kind == Kind::Specimens && field.unit.is_some_and(|unit| unit.dimension == Dimension::Force);
                (field.column, field.numbered) = (Some(if force { Col::LoadKn } else { Col::Value }), true);
            }
        }
    }

    fn settle_specimens(&mut self, title: &str) {
        // Beside the specimens of a group, a lone strength is the group's.
        let across = SERIES.iter().copied().any(|column| self.of(column).filter(|field| field.numbered).count() > 1);
        let lone = self.of(Col::Value).filter(|field| !field.numbered).count() == 1;
        let named = self
            .of(Col::Value)
            .flat_map(Field::headings)
            .find_map(|heading| heading.word("test").or_else(|| vocabulary::recognise("test", &heading.number()?)));
        self.test = named.or_else(|| vocabulary::mentioned("test", title));
        if across && lone {
            let column = Some(Col::GroupValue).filter(|column| !self.has(*column));
            self.fields
                .iter_mut()
                .filter(|field| field.is(Col::Value) && !field.numbered)
                .for_each(|field| field.column = column);
        }
    }

    /// The columns that it needs and has not. `has_lot` says that the lot is known without a column.
    pub fn missing(&self, has_lot: bool) -> Vec<Col> {
        let any = |columns: &[Col]| columns.iter().copied().any(|column| self.has(column));
        let supplied = |column: Col| match column {
            Col::Lot => has_lot && self.kind != Kind::Lots,
            Col::At => self.has(Col::Date),
            Col::Test => self.test.is_some(),
            Col::Item => self.fields.iter().any(|field| field.label.is_some()),
            _ => false,
        };
        let required = self.kind.columns().iter().filter(|column| column.required).map(|column| column.name);
        let mut missing: Vec<Col> = required.filter(|column| !self.has(*column) && !supplied(*column)).collect();
        let one_of: &[&[Col]] = match self.kind {
            Kind::Measurements if has_lot => &[&[Col::Value, Col::Deviation]],
            Kind::Measurements => &[&[Col::Lot, Col::Batch, Col::Delivery], &[Col::Value, Col::Deviation]],
            Kind::Design => &[&[Col::Value, Col::Lower, Col::Upper, Col::Level, Col::Per]],
            Kind::Curing => &[&[Col::TemperatureC, Col::HumidityPct]],
            _ => &[],
        };
        missing.extend(one_of.iter().filter(|columns| !any(columns)).map(|columns| columns[0]));
        missing
    }

    /// A column that is there twice, where it can be there only once.
    pub fn doubled(&self) -> Option<(&Field, Text)> {
        self.fields.iter().enumerate().find_map(|(at, field)| {
            let column = field.column?;
            let mut earlier = self.fields[..at].iter().filter(|other| other.is(column));
            let (first, third) = (earlier.next()?, earlier.next().is_some());
            let is_time =
                self.kind.position(column).is_some_and(|at| self.kind.columns()[at].holds == ColumnType::Time);
            let alike = (field.numbered && first.numbered) || field.heading.text == first.heading.text;
            let series = matches!(self.kind, Kind::Measurements | Kind::Specimens) && SERIES.contains(&column) && alike;
            let allowed = series
                || (is_time && !third)
                || [Col::TemperatureC, Col::HumidityPct, Col::Note, Col::Inspector].contains(&column);
            (!allowed).then(|| {
                (
                    field,
                    t!(
                        "input.doubled",
                        other = letter(first.index),
                        heading = first.heading.text,
                        column,
                        letter = letter(field.index)
                    ),
                )
            })
        })
    }
}

fn recognise(field: &mut Field, kind: Kind) {
    let named = field.headings().find_map(|heading| heading.column(kind));
    let is_quantity = |column| [Col::TemperatureC, Col::HumidityPct, Col::AmbientC].contains(&column);
    let elapsed = field.unit.is_some_and(|unit| unit.dimension == Dimension::Time);
    (field.column, field.numbered) = match named {
        Some((Col::At | Col::Date, _)) if elapsed => (None, false),
        Some((Col::UnitOfMeasure, _))
            if !matches!(
                kind,
                Kind::Measurements | Kind::Design | Kind::Specimens | Kind::Deliveries | Kind::Curing
            ) =>
        {
            (None, false)
        }
        Some((Col::Date, _)) if !matches!(kind, Kind::Measurements | Kind::Batches | Kind::Curing) => (None, false),
        Some((column, numbered)) if !is_quantity(column) => (Some(column), numbered),
        _ if kind == Kind::Curing => (logger::quantity(&field.heading), false),
        _ => (None, false),
    };
}
