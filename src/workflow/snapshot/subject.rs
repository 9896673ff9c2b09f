//! From an id as someone typed it to the lot or delivery that it names.

use crate::{
    error::Result,
    model::{
        Delivery, Lot, Text,
        ledger::Kind,
        text::{narrow, suggestion},
        tidy_id,
    },
    store::Reader,
};

/// What is judged and reported on.
#[derive(Clone, Debug)]
pub enum Subject {
    Lot(Box<Lot>),
    Delivery(Box<Delivery>),
}

impl Subject {
    pub fn id(&self) -> &str {
        match self {
            Subject::Lot(lot) => &lot.id,
            Subject::Delivery(delivery) => &delivery.id,
        }
    }
}

/// None if no lot or delivery in force has just this id.
pub fn exactly(reader: Reader, id: &str) -> Result<Option<Subject>> {
    if let Some(lot) = reader.find(id)? {
        return Ok(Some(Subject::Lot(Box::new(lot))));
    }
    Ok(reader.find(id)?.map(|delivery| Subject::Delivery(Box::new(delivery))))
}

pub(super) fn find(reader: Reader, typed: &str) -> Result<Subject> {
    let id = tidy_id(typed);
    if let Some(subject) = exactly(reader, &id)? {
        return Ok(subject);
    }
    let ids = [reader.ids(Kind::Lots)?, reader.ids(Kind::Deliveries)?].concat();
    // Only an id in its stored form is sure to be found, and so to end the search.
    if let Some(other) = respelled(&id, &ids)
        && *other != id
        && tidy_id(other) == *other
    {
        return find(reader, other);
    }
    let near = suggestion(&id, ids.iter().map(String::as_str));
    Err(Text::sentences([t!("cli.no_subject", id), near]).into())
}

pub(super) fn all(reader: Reader) -> Result<Vec<Subject>> {
    let lots = reader.all(&[])?.into_iter().map(|lot| Subject::Lot(Box::new(lot)));
    let deliveries = reader.all(&[])?.into_iter().map(|delivery| Subject::Delivery(Box::new(delivery)));
    Ok(lots.chain(deliveries).collect())
}

/// The id among `ids` that differs from `typed` only in width and spaces. None unless there is just one.
pub fn respelled<'i>(typed: &str, ids: &'i [String]) -> Option<&'i String> {
    let bare = |id: &str| id.chars().map(narrow).filter(|c| !c.is_whitespace()).collect::<String>();
    let typed = bare(typed);
    let alike: Vec<&String> = ids.iter().filter(|id| bare(id) == typed).collect();
    match alike[..] {
        [only] => Some(only),
        _ => None,
    }
}

/// Says that there is no such lot, delivery or batch, and which of `ids` was perhaps meant.
pub fn unknown(id: &str, kind: Kind, ids: &[String]) -> Text {
    let none = match kind {
        Kind::Batches => t!("input.no_batch", id),
        Kind::Deliveries => t!("input.no_delivery", id),
        _ => t!("input.no_lot", id),
    };
    Text::sentences([none, suggestion(id, ids.iter().map(String::as_str))])
}
