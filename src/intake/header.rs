//! Finds a sheet's header among its titles and preambles, and which ledger it heads.

use super::{
    ItemUse,
    columns::{Context, Field, Plan},
    heading::{Heading, numbered},
    limits, logger, number,
    sheet::Line,
    time,
    unit::Unit,
};
use crate::model::{
    Col, Word,
    ledger::{EVERY_LOT, Kind},
    text::{match_key, narrow},
    vocabulary,
};
use std::collections::HashSet;

/// Once a whole header is found, a better one is looked for this much further down.
const FURTHER_ROWS: usize = 12;

pub struct Header {
    pub plan: Plan,
    pub missing: Vec<Col>,
    /// Another kind that fits just as well.
    pub rival: Option<Kind>,
    /// The header's own rows, to be known again where a page repeats them.
    pub lines: Vec<Line>,
    /// The text above it, a row to a line.
    pub preamble: Vec<String>,
    /// The lot that the title block names.
    pub lot: Option<String>,
}

impl Header {
    pub fn rank(&self) -> (bool, usize) {
        (self.missing.is_empty(), self.plan.score())
    }

    pub fn last_row(&self) -> u64 {
        self.lines.last().map_or(0, |line| line.number)
    }
}

fn is_data(text: &str) -> bool {
    text.contains(|c: char| c.is_numeric()) && (number::parse(text).is_some() || time::parse(text).is_some())
}

/// A cell of a second row that says nothing of what its column is: a unit, or "single values".
fn only_qualifies(text: &str) -> bool {
    Unit::parse(text.trim_matches(['[', ']'])).is_some() || vocabulary::recognise("qualifier", text).is_some()
}

/// Whether `lower` goes on with the header that `upper` begins.
fn continues(upper: &Line, lower: &Line) -> bool {
    let counts: Vec<Option<u32>> =
        lower.filled().filter(|(_, text)| is_data(text)).map(|(_, text)| match_key(text).parse().ok()).collect();
    let counting = counts
        .iter()
        .enumerate()
        .all(|(at, count)| *count == Some(1) || (at > 0 && count.is_some() && *count == counts[at - 1].map(|n| n + 1)));
    let names = |text: &str| only_qualifies(text) || Heading::new(text).is_known();
    let is_key = |text: &str| {
        let heading = Heading::new(text);
        let keys = [Col::Lot, Col::Item, Col::Group, Col::Batch, Col::Delivery, Col::Instrument, Col::At, Col::Date];
        Kind::ALL.iter().any(|kind| {
            heading.may_be(*kind, Col::Lot) || heading.column(*kind).is_some_and(|(column, _)| keys.contains(&column))
        })
    };
    counting
        && counts.len() != 1
        && lower.number == upper.number + 1
        && lower.filled().all(|(index, text)| names(text) || !is_key(upper.get(index)))
        && lower.filled().any(|(_, text)| {
            names(text)
                || numbered(&match_key(&Heading::new(text).name)).is_some()
                || logger::quantity(&Heading::new(text)).is_some()
        })
}

fn fields(upper: &Line, lower: Option<&Line>) -> Vec<Field> {
    let width = upper.cells.len().max(lower.map_or(0, |lower| lower.cells.len())).min(limits::COLUMNS);
    let mut spanning = "";
    let field = |index| {
        let below = lower.map_or("", |lower| lower.own(index));
        // Saved as CSV, a heading merged across columns is in the first of them alone.
        spanning = if upper.get(index).is_empty() && !below.is_empty() { spanning } else { upper.get(index) };
        let above = if below.is_empty() { upper.own(index) } else { spanning };
        let (heading, part) = match () {
            () if below.is_empty() && above.is_empty() && Heading::new(spanning).word("series").is_some() => {
                (Heading::new(spanning), None)
            }
            () if below.is_empty() || above.is_empty() => (Heading::new(&[above, below].concat()), None),
            () if only_qualifies(below) && Unit::parse(below).is_none() => (Heading::new(above), None),
            () if only_qualifies(below) => {
                (Heading::new(&format!("{above} ({})", below.trim_matches(['(', ')', '（', '）']))), None)
            }
            () => (Heading::new(&format!("{above} {below}")), Some(Heading::new(below))),
        };
        let unit = part.as_ref().and_then(|part| part.unit).or(heading.unit).or_else(|| Heading::new(above).unit);
        Field { index, heading: Heading { unit, ..heading }, part, unit, ..Field::default() }
    };
    (0..width).map(field).collect()
}

/// The lot in a title block's `工程部位：第1跨`, whether in one cell or two.
fn lot_in(lines: &[Line]) -> Option<String> {
    lines.iter().find_map(|line| {
        let cells: Vec<&str> = line.filled().map(|(_, text)| text).collect();
        cells.iter().enumerate().find_map(|(at, cell)| {
            let (label, value) = cell.split_once([':', '：'])?;
            let label = Heading::new(label);
            let names_lot =
                label.column(Kind::Batches) == Some((Col::Lot, false)) || label.may_be(Kind::Batches, Col::Lot);
            let value = Some(value.trim()).filter(|value| !value.is_empty()).or(cells.get(at + 1).copied())?;
            let value = value.split("  ").next()?.split('\u{3000}').next()?;
            (names_lot && !value.contains([':', '：'])).then(|| value.to_owned())
        })
    })
}

/// The best header in the first rows. `title` is the sheet's name, or the file's.
pub fn find(head: &[Line], title: &str, kinds: &[Kind], context: &Context) -> Option<Header> {
    let (mut best, mut found_at): (Option<Header>, usize) = (None, 0);
    for (at, line) in head.iter().enumerate() {
        if best.as_ref().is_some_and(|best| best.missing.is_empty()) && at > found_at + FURTHER_ROWS {
            break;
        }
        let words = line.filled().filter(|(_, text)| !is_data(text) && text.len() < 300);
        let mapped = !context.options.map.is_empty();
        if line.filled().count() < 2
            || !words.take(limits::COLUMNS).any(|(_, text)| mapped || Heading::new(text).is_known())
        {
            continue;
        }
        let lower = head.get(at + 1).filter(|lower| continues(line, lower));
        let mut lines: Vec<Line> = [line].into_iter().chain(lower).cloned().collect();
        let rest =
            head[at + lines.len()..].iter().take_while(|next| next.filled().all(|(_, text)| only_qualifies(text)));
        lines.extend(rest.filter(|next| next.filled().next().is_some()).cloned().collect::<Vec<_>>());
        let (fields, lot) = (fields(line, lower), lot_in(&head[..at]));
        let has_lot = lot.is_some() || !context.options.lots.is_empty();
        let plans = kinds.iter().map(|kind| Plan::new(*kind, &fields, title, context));
        let mut plans: Vec<(Plan, Vec<Col>)> =
            plans.map(|plan| (plan.missing(has_lot), plan)).map(|(missing, plan)| (plan, missing)).collect();
        // The closest fit even if it lacks a column: measurements with `item` mistyped are not a list of batches.
        let fit = |(plan, missing): &(Plan, Vec<Col>)| (plan.score(), std::cmp::Reverse(missing.len()));
        let top = plans.iter().map(fit).max()?;
        plans.retain(|plan| fit(plan) == top);
        let chosen = choose(&plans, title, &head[at + lines.len()..], context);
        let rival = plans.get(1).filter(|_| chosen.is_none()).map(|(plan, _)| plan.kind);
        let (plan, missing) = plans.swap_remove(chosen.unwrap_or(0));
        let text = |line: &Line| line.filled().flat_map(|(_, text)| text.chars().map(narrow).chain([' '])).collect();
        let header = Header { plan, missing, rival, lines, preamble: head[..at].iter().map(text).collect(), lot };
        if best.as_ref().is_none_or(|best| header.rank() > best.rank()) {
            (best, found_at) = (Some(header), at);
        }
    }
    best.filter(|header| header.plan.score() >= 2 || header.missing.is_empty())
}

/// Among kinds that the header fits alike, the one that the rows or the name speak for.
fn choose(plans: &[(Plan, Vec<Col>)], title: &str, rows: &[Line], context: &Context) -> Option<usize> {
    let place = |kind| plans.iter().position(|(plan, _)| plan.kind == kind);
    let named = || vocabulary::mentioned("kind", title).and_then(Kind::from_id).and_then(place);
    let (Some(design), Some(measurements)) = (place(Kind::Design), place(Kind::Measurements)) else {
        return if plans.len() == 1 { Some(0) } else { named() };
    };
    let column = |name| plans[design].0.of(name).next().map_or(usize::MAX, |field| field.index);
    let rows = rows
        .iter()
        .map(|row| (row.get(column(Col::Lot)), row.get(column(Col::Item))))
        .filter(|(_, item)| !item.is_empty());
    let uses = |wanted| rows.clone().any(|(_, item)| (context.items)(item) == Some(wanted));
    let is_design = uses(ItemUse::Design) || rows.clone().any(|(lot, _)| lot == EVERY_LOT);
    let is_measured = uses(ItemUse::Measured) || rows.clone().collect::<HashSet<_>>().len() < rows.clone().count();
    named().or(match (is_design, is_measured) {
        (true, false) => Some(design),
        (false, true) => Some(measurements),
        _ => None,
    })
}
