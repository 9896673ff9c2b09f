//! What a row's item is, and what its readings come to in that item's unit.

use super::{Importer, RowSource, admit::Faults};
use crate::{
    error::Result,
    intake::{self, Draft, Heading, Written, unit::Unit},
    model::{
        Col, Test, Text, Word,
        ledger::Row,
        text::{match_key, narrow},
        vocabulary,
    },
    rules::{Basis, Item, Registry, SubjectType, pack::ValueKind, tighten},
};
use rust_decimal::Decimal;
use std::rc::Rc;

/// The item that `typed` names for this subject; for any subject if there is none.
fn resolve<'r>(
    registry: &'r Registry,
    typed: &str,
    subject: Option<SubjectType>,
    measured: bool,
) -> Result<&'r Item, Text> {
    let name = Heading::new(typed).name;
    let mut spelled: Vec<&Item> = registry.spelled(typed).chain(registry.spelled(&name)).collect();
    if spelled.iter().any(|item| item.id() == typed) {
        spelled.retain(|item| item.id() == typed);
    }
    let is_for = |item: &Item, exactly: bool| match (&item.rule, subject) {
        (Some(rule), Some(subject)) => rule.when.names(subject) || (!exactly && rule.when.is_akin(subject)),
        _ => true,
    };
    let usable = |item: &Item| item.measured || !measured;
    for exactly in [true, false] {
        let mut found = spelled.iter().filter(|item| is_for(item, exactly) && usable(item));
        let Some(first) = found.next() else { continue };
        return match found.find(|other| other.id() != first.id()) {
            Some(other) => Err(t!("input.two_items", typed, one = first.id(), other = other.id())),
            None => Ok(first),
        };
    }
    let near = registry.suggest(typed, |item| is_for(item, true) && usable(item));
    Err(match spelled.iter().find(|item| is_for(item, false)).map(|item| (item.id(), &item.rule)) {
        Some((item, None)) => t!("input.design_only", item),
        Some((item, Some(rule))) if !rule.items.is_empty() => {
            t!("input.log_as", item, items = Text::list(&rule.items))
        }
        Some((item, Some(_))) => t!("input.not_measured", item),
        None => Text::sentences([
            match subject.filter(|_| !spelled.is_empty()) {
                Some(kind) => t!("input.other_subjects_item", typed, kind),
                None => t!("input.no_item", typed),
            },
            near,
        ]),
    })
}

/// A number in `unit`. Forms head every column of readings "(mm)", whatever else is written under it.
fn number(written: &Written, unit: &str) -> Result<Decimal, Text> {
    match written {
        Written::Word(text) => Err(intake::number::objection(text)),
        Written::Number { value, unit: Some(from), blanket: true }
            if from.symbol == "mm" && from.convert(*value, unit).is_none() =>
        {
            Ok(*value)
        }
        Written::Number { value, unit: from, .. } => intake::converted(*value, *from, unit),
    }
}

fn within(value: Decimal, unit: &str, range: [Decimal; 2]) -> Result<Decimal, Text> {
    intake::out_of_range(value, unit, range).map_or(Ok(value), Err)
}

fn either_way([least, most]: [Decimal; 2]) -> [Decimal; 2] {
    [least.min(-most), most]
}

fn text_of(written: &Written) -> String {
    match written {
        Written::Word(text) => text.clone(),
        Written::Number { value, .. } => value.to_string(),
    }
}

fn yes_no(item: &Item, text: &str) -> Result<String, Text> {
    let says = item.rule.as_ref().and_then(|rule| rule.says.as_ref());
    let repeats_it = [&item.quantity.name]
        .into_iter()
        .filter(|name| name.zh.starts_with(['无', '未']))
        .chain(says)
        .any(|says| [&says.en, &says.zh].iter().any(|words| match_key(words) == match_key(text)));
    let word = vocabulary::recognise("yes_no", text).or(repeats_it.then_some("yes"));
    word.map(str::to_owned).ok_or_else(|| t!("input.not_yes_no", text))
}

/// `Sa2½`, `sa 2.5级`, `2.5`.
fn step(text: &str, prefix: &str, steps: &[Decimal]) -> Result<Decimal, Text> {
    let plain: String = text.chars().map(narrow).filter(|c| !c.is_whitespace() && *c != '级').collect();
    let plain = plain.to_lowercase().replace('½', ".5").replace("1/2", ".5").replace(',', ".");
    let typed = plain.strip_prefix(&prefix.to_lowercase()).unwrap_or(&plain).parse().ok();
    steps.iter().copied().find(|step| Some(*step) == typed).ok_or_else(|| {
        t!("input.not_word", text, words = Text::list(steps.iter().map(|step| format!("{prefix}{step}"))))
    })
}

fn whole(value: Decimal) -> Result<Decimal, Text> {
    let sound = value.is_integer() && value >= Decimal::ZERO;
    sound.then(|| value.normalize()).ok_or_else(|| t!("input.not_whole", value))
}

impl Importer<'_, '_> {
    /// A size in the item's unit. `may_be_metres` is false where the readings are known to be small.
    fn size(&mut self, item: &Item, written: &Written, may_be_metres: bool, from: RowSource) -> Result<Decimal, Text> {
        let (quantity, limit) = (&item.quantity, item.rule.as_ref().map(|rule| &rule.limit));
        let value = number(written, &quantity.unit)?;
        let stated = match written {
            Written::Number { unit, blanket, .. } => unit.filter(|unit| !blanket || unit.symbol != "mm"),
            Written::Word(_) => None,
        };
        let is_difference = limit.is_some_and(|limit| limit.of == Basis::Magnitude) || item.range[0] >= Decimal::ZERO;
        if stated.is_some_and(Unit::is_fahrenheit) && is_difference && item.measured {
            return Err(t!("input.wrong_unit", value = text_of(written), from = "°F", to = quantity.unit));
        } else if stated.is_some() {
            return Ok(value);
        } else if may_be_metres && value > Decimal::ZERO && quantity.metres_below.is_some_and(|edge| value < edge) {
            self.notice(from, t!("input.read_metres", item = item.id()));
            return Ok((value * Decimal::ONE_THOUSAND).normalize());
        }
        // A level in metres would be within any tolerance in millimetres.
        let is_level = quantity.unit == "mm"
            && item.range[0] < Decimal::ZERO
            && limit.is_some_and(|limit| limit.of == Basis::Deviation);
        if is_level && value.scale() > 1 {
            return Err(t!("input.maybe_metres", value, item = item.id()));
        }
        Ok(value)
    }

    pub(super) fn design_row(
        &mut self,
        draft: &mut Draft,
        subject: Option<SubjectType>,
        from: RowSource,
        faults: &mut Faults,
    ) {
        let Some(typed) = draft.row.get(Col::Item) else { return };
        let item = match resolve(self.registry, typed, subject, false) {
            Ok(item) => item,
            Err(why) => return faults.push((Col::Item, why)),
        };
        draft.row.set(Col::Item, item.id());
        let unit = &item.quantity.unit;
        let in_percent = item.rule.as_ref().is_some_and(|rule| matches!(rule.limit.of, Basis::Percent | Basis::Share));
        for (mut column, written) in std::mem::take(&mut draft.readings) {
            let stored = match (&item.quantity.takes, column) {
                (ValueKind::YesNo, Col::Value) => yes_no(item, &text_of(&written)),
                (ValueKind::Scale { prefix, steps }, _) => {
                    // The cleanliness that a design calls for is the least that it allows.
                    column = if column == Col::Value { Col::Lower } else { column };
                    step(&text_of(&written), prefix, steps).map(|step| step.to_string())
                }
                (takes, Col::Value) => {
                    let value = self.size(item, &written, true, from).and_then(|value| within(value, unit, item.range));
                    value
                        .and_then(|value| if *takes == ValueKind::Whole { whole(value) } else { Ok(value) })
                        .map(|value| value.to_string())
                }
                _ => number(&written, "%")
                    .ok()
                    .filter(|_| in_percent)
                    .map_or_else(|| number(&written, unit), Ok)
                    .map(|bound| bound.to_string()),
            };
            match stored {
                Ok(stored) => draft.row.set(column, stored),
                Err(why) => faults.push((column, why)),
            }
        }
        let mut namesakes = self.registry.items.iter().filter(|other| other.id() == item.id());
        if draft.row.get(Col::Value).is_some()
            && !namesakes.any(|other| other.rule.as_ref().is_none_or(|rule| tighten::uses_value(rule)))
        {
            self.notice(from, t!("input.value_unused", item = item.id()));
        }
    }

    pub(super) fn specimen_row(&mut self, draft: &mut Draft, faults: &mut Faults) {
        let Some(test) = draft.row.get(Col::Test).and_then(Test::from_id) else { return };
        let method = self.registry.specimen(test);
        for (column, written) in std::mem::take(&mut draft.readings) {
            match number(&written, &method.unit).and_then(|value| within(value, &method.unit, method.range)) {
                Ok(value) => draft.row.set(column, value),
                Err(why) => faults.push((column, why)),
            }
        }
        let Some(load) = draft.row.get(Col::LoadKn).and_then(|load| load.parse::<Decimal>().ok()) else { return };
        let why = match method.per_kn {
            Some(per_kn) => intake::out_of_range(load, "kN", method.range.map(|edge| (edge / per_kn).round())),
            None if draft.row.get(Col::Value).or(draft.row.get(Col::GroupValue)).is_some() => None,
            None => Some(t!("input.no_load", test)),
        };
        faults.extend(why.map(|why| (Col::LoadKn, why)));
    }

    pub(super) fn measurement_row(
        &mut self,
        draft: &mut Draft,
        subject: SubjectType,
        from: RowSource,
        faults: &mut Faults,
    ) -> Result<()> {
        let Some(typed) = draft.row.get(Col::Item) else { return Ok(()) };
        let item = match resolve(self.registry, typed, Some(subject), true) {
            Ok(item) => item,
            Err(why) => {
                faults.push((Col::Item, why));
                return Ok(());
            }
        };
        let (row, unit) = (&mut draft.row, &item.quantity.unit);
        row.set(Col::Item, item.id());
        let owner = row.get(Col::Lot).unwrap_or(row.text(Col::Delivery));
        if !self.designs.contains_key(owner) {
            self.designs.insert(owner.to_owned(), Rc::new(self.reader.design(owner)?));
        }
        let mut design = self.designs[owner].value(item.id());
        let written = |wanted| draft.readings.iter().find(|(column, _)| *column == wanted).map(|(_, written)| written);
        let rule = item.rule.as_ref();
        let basis = rule.map_or(Basis::Value, |rule| rule.limit.of);
        // On most items the design column is the form's own note of the limit, which is not for the form to set.
        let own_design = written(Col::Design).filter(|written| {
            rule.is_some_and(|rule| tighten::uses_value(rule))
                && (matches!(written, Written::Number { .. }) || basis != Basis::Value)
        });
        match own_design
            .map(|written| self.size(item, written, true, from).and_then(|value| within(value, unit, item.range)))
        {
            Some(Ok(value)) => {
                row.set(Col::Design, value);
                design = Some(value);
            }
            Some(Err(why)) => faults.push((Col::Design, why)),
            None => {}
        }
        if let Some(value) = written(Col::Value) {
            let about_zero = basis == Basis::Deviation && design.is_some_and(|design| design.is_zero());
            if let Err(why) = self.reading(item, value, about_zero, row, from) {
                faults.push((Col::Value, why));
            }
        }
        match written(Col::Deviation) {
            Some(deviation) if matches!(basis, Basis::Deviation | Basis::Magnitude) => {
                match self
                    .size(item, deviation, false, from)
                    .and_then(|value| within(value, unit, either_way(item.range)))
                {
                    Ok(value) => row.set(Col::Deviation, value),
                    Err(why) => faults.push((Col::Deviation, why)),
                }
            }
            Some(_) if written(Col::Value).is_none() => {
                faults.push((Col::Deviation, t!("input.no_deviation", item = item.id())));
            }
            _ => {}
        }
        Ok(())
    }

    fn reading(
        &mut self,
        item: &Item,
        written: &Written,
        about_zero: bool,
        row: &mut Row,
        from: RowSource,
    ) -> Result<(), Text> {
        let (text, unit) = (text_of(written), &item.quantity.unit);
        let stored = match (&item.quantity.takes, written) {
            (ValueKind::YesNo, _) | (ValueKind::NumberOrYesNo, Written::Word(_)) => yes_no(item, &text)?,
            (ValueKind::Scale { prefix, steps }, _) => format!("{prefix}{}", step(&text, prefix, steps)?),
            (ValueKind::Count, _) => {
                let part =
                    |text: &str| intake::number::parse(text).filter(|numeral| numeral.unit.is_none())?.with_point;
                let fraction = text.split_once(['/', '／']).and_then(|(count, of)| part(count).zip(part(of)));
                let count = whole(fraction.map_or_else(|| number(written, ""), |(count, _)| Ok(count))?)?;
                let out_of = fraction.map(|(_, of)| of).or(row.get(Col::OutOf).and_then(|of| of.parse().ok()));
                match out_of {
                    Some(of) => row.set(Col::OutOf, within(whole(of)?, "", [1, 1_000_000].map(Decimal::from))?),
                    None => self.notice(from, t!("input.no_out_of", item = item.id())),
                }
                within(count, "", [Decimal::ZERO, out_of.unwrap_or(Decimal::ONE_THOUSAND)])?.to_string()
            }
            (takes, _) => {
                let value = self.size(item, written, !about_zero, from)?;
                let value = within(value, unit, if about_zero { either_way(item.range) } else { item.range })?;
                if *takes == ValueKind::Whole { whole(value)? } else { value }.to_string()
            }
        };
        row.set(Col::Value, stored);
        Ok(())
    }
}
