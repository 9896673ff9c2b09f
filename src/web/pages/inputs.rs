//! A form's inputs, made from a ledger's columns.

use crate::{
    model::{
        Col,
        ledger::{Column, ColumnType, Kind},
        vocabulary,
    },
    web::request::Request,
};
use serde::Serialize;

/// One thing to choose: the value that is sent, then the words that are shown.
pub type OptionView = [String; 2];

/// The input for one column.
#[derive(Serialize)]
pub struct InputView {
    name: Col,
    label: String,
    /// `select`, `number`, or the type of an HTML input.
    sort: &'static str,
    /// What a `select` offers.
    words: Vec<OptionView>,
    required: bool,
}

/// The inputs for these columns of a ledger, in the order given.
pub fn for_columns(request: &Request, kind: Kind, names: &[Col]) -> Vec<InputView> {
    let columns = names.iter().filter_map(|name| kind.columns().iter().find(|column| column.name == *name));
    columns.map(|column| input(request, kind, column)).collect()
}

/// A word of the vocabulary, to be chosen.
pub fn word_option(request: &Request, group: &str, id: &str) -> OptionView {
    [id.to_owned(), request.say(vocabulary::name(group, id))]
}

fn input(request: &Request, kind: Kind, column: &Column) -> InputView {
    let sort = match column.holds {
        ColumnType::Word(_) => "select",
        ColumnType::Number(..) => "number",
        ColumnType::Time => "datetime-local",
        ColumnType::Date => "date",
        _ => "text",
    };
    let words = match column.holds {
        ColumnType::Word(group) => vocabulary::ids(group).map(|id| word_option(request, group, id)).collect(),
        _ => Vec::new(),
    };
    // A time that is left out is taken to be now.
    let required = column.required && column.name != Col::At;
    InputView { name: column.name, label: request.say(kind.heading(column.name)), sort, words, required }
}
