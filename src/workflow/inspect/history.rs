//! Who recorded what, when, and what replaced it; and the record as it stood.

use crate::{
    error::Result,
    intake::time,
    model::{Col, Moment, Text, Word, ledger::Kind, tidy_id, vocabulary},
    store::{Event, Reader, Selection},
    workflow::snapshot::Snapshot,
};
use chrono::FixedOffset;

/// A typed time. A bare date is the start of its day, or with `to_end` the end of it.
pub fn moment(text: &str, zone: FixedOffset, to_end: bool) -> Result<Moment> {
    let read = time::parse(text).and_then(|stamp| match stamp.day? {
        time::Day::Known(date) => {
            time::moment(date, stamp.seconds.unwrap_or(if to_end { 86_399 } else { 0 }), stamp.zone.unwrap_or(zone))
        }
        time::Day::Unordered(_) => None,
    });
    Ok(read.ok_or_else(|| time::objection(text))?.with_timezone(&zone))
}

/// The record after an entry, or at a time.
pub fn as_of<'a>(reader: Reader<'a>, typed: &str) -> Result<Reader<'a>> {
    let entry = match typed.parse() {
        // Eight digits are a date.
        Ok(entry) if typed.len() < 8 => Some(entry),
        _ => reader.entry_at(moment(typed, reader.project()?.zone, true)?)?,
    };
    let none = t!("input.no_entry", typed, last = reader.head()?.0.entries);
    Ok(entry.map(|entry| reader.as_of(entry)).transpose()?.flatten().ok_or(none)?)
}

pub fn history(snapshot: &Snapshot, mut selection: Selection) -> Result<Vec<Event>> {
    selection.id =
        selection.id.map(|id| snapshot.subject(&id).map_or_else(|_| tidy_id(&id), |subject| subject.id().to_owned()));
    if let Some(typed) = &mut selection.item {
        let is_family = snapshot.registry.items.iter().any(|item| item.id().split('.').next() == Some(typed));
        let known = snapshot.registry.spelled(typed).next().cloned();
        match known {
            Some(item) => *typed = item.id().to_owned(),
            None if is_family => {}
            None => {
                return Err(Text::sentences([
                    t!("input.no_item", typed = typed.as_str()),
                    snapshot.registry.suggest(typed, |_| true),
                ])
                .into());
            }
        }
    }
    let events = snapshot.reader.history(&selection)?;
    // A slip in the id is not an empty history.
    match &selection.id {
        Some(id)
            if events.is_empty()
                && snapshot.reader.history(&Selection { id: Some(id.clone()), ..Selection::default() })?.is_empty() =>
        {
            snapshot.subject(id).map(|_| events)
        }
        _ => Ok(events),
    }
}

pub fn entry(event: &Event) -> Text {
    let made = &event.made;
    let reason = made.reason.as_ref().map(|reason| t!("cli.because", reason));
    Text::sentences(
        [t!("cli.entry_line", entry = made.entry, at = made.at, by = made.by, action = event.action)]
            .into_iter()
            .chain(reason),
    )
}

pub fn kind(event: &Event) -> Text {
    vocabulary::name("table", event.table)
}

pub fn describe(event: &Event) -> Text {
    let name = |column| match column {
        "specimen_group" => Kind::Specimens.heading(Col::Group),
        _ if vocabulary::ids("field").any(|id| id == column) => vocabulary::name("field", column),
        _ => Text { en: String::from(column), ..vocabulary::name("column", column) },
    };
    let cells = event
        .cells
        .iter()
        .filter(|(column, _)| *column != "source_row")
        .map(|(column, text)| Text::join([name(*column), Text::same(text)], " ", " "));
    let more = (event.count > 1).then(|| t!("report.and_others", count = event.count - 1));
    let replaces = event.replaces.map(|old| t!("cli.replaces", old));
    let ended = event.ended.as_ref().map(|(how, new, made)| {
        let new = new.map(|new| format!("→ {new}"));
        let about = Text::list([Text::same(&made.by), Text::list([made.at]), Text::list(&made.reason)]);
        t!("cli.ended", how = Text::join([how.name(), Text::list(new)], " ", " "), entry = made.entry, about)
    });
    Text::clauses([Text::list(cells)].into_iter().chain(more).chain(replaces).chain(ended))
}
