//! `add`, which has a command for each of several ledgers. Their options are made from the ledgers' columns.

use super::record::CorrectionArgs;
use crate::{
    model::{
        Col, Lang, Text,
        ledger::{Column, ColumnType, Kind},
        vocabulary,
    },
    workflow::record::log::Cells,
};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, Subcommand, error::ErrorKind};

/// How many results one group of specimens may be given.
const MOST_SPECIMENS: usize = 12;

/// One of `add`'s commands.
struct AddCommand {
    name: &'static str,
    kind: Kind,
    /// The columns that are given without an option's name.
    positional: &'static [Col],
}

static COMMANDS: [AddCommand; 7] = [
    AddCommand { name: "lot", kind: Kind::Lots, positional: &[Col::Lot] },
    AddCommand { name: "design", kind: Kind::Design, positional: &[Col::Lot, Col::Item] },
    AddCommand { name: "delivery", kind: Kind::Deliveries, positional: &[Col::Delivery] },
    AddCommand { name: "batch", kind: Kind::Batches, positional: &[Col::Batch] },
    AddCommand { name: "specimens", kind: Kind::Specimens, positional: &[Col::Group] },
    AddCommand { name: "curing", kind: Kind::Curing, positional: &[Col::Lot] },
    AddCommand { name: "instrument", kind: Kind::Instruments, positional: &[Col::Instrument] },
];

impl AddCommand {
    fn named(name: &str) -> Option<&'static AddCommand> {
        COMMANDS.iter().find(|command| command.name == name)
    }

    fn columns(&self) -> impl Iterator<Item = &'static Column> {
        self.kind.filled_columns().map(|(_, column)| column)
    }

    fn declare(&self) -> Command {
        let command = Command::new(self.name).args(self.columns().map(|column| self.argument(column)));
        let json = Arg::new("json").long("json").action(ArgAction::SetTrue);
        CorrectionArgs::augment_args(command).arg(json)
    }

    fn argument(&self, column: &Column) -> Arg {
        let name = column.name.name();
        let arg = Arg::new(name).value_name(name.to_uppercase()).allow_negative_numbers(true);
        if self.positional.contains(&column.name) {
            return arg.required(true);
        }

        // A time that is left out is taken to be now.
        let is_required = column.required && column.name != Col::At;
        let is_series = self.kind == Kind::Specimens && [Col::Value, Col::LoadKn].contains(&column.name);
        let most_values = if is_series { MOST_SPECIMENS } else { 1 };
        arg.long(name.replace('_', "-")).aliases(aliases(column)).required(is_required).num_args(1..=most_values)
    }

    fn read(&self, matches: &ArgMatches) -> TypedRow {
        let mut cells = Cells::new();
        for column in self.columns() {
            for text in matches.get_many::<String>(column.name.name()).unwrap_or_default() {
                cells.push((column.name, text.clone()));
            }
        }
        TypedRow { kind: self.kind, cells, reason: matches.get_one("reason").cloned(), json: matches.get_flag("json") }
    }
}

/// An option's other spellings: `--area` will do for `--area-m2`, and `--area_m2` too.
fn aliases(column: &Column) -> Vec<String> {
    let name = column.name.name();
    let Some((without_unit, _)) = name.rsplit_once('_') else { return Vec::new() };
    match column.holds {
        ColumnType::Number(..) => vec![without_unit.replace('_', "-"), name.to_owned()],
        _ => vec![name.to_owned()],
    }
}

/// One row of a ledger, as it was typed.
pub struct TypedRow {
    pub kind: Kind,
    pub cells: Cells,
    /// Why it corrects a row that is recorded; none if it is not a correction.
    pub reason: Option<String>,
    pub json: bool,
}

impl Subcommand for TypedRow {
    fn augment_subcommands(command: Command) -> Command {
        command.subcommands(COMMANDS.iter().map(AddCommand::declare))
    }

    fn augment_subcommands_for_update(command: Command) -> Command {
        TypedRow::augment_subcommands(command)
    }

    fn has_subcommand(name: &str) -> bool {
        AddCommand::named(name).is_some()
    }
}

impl FromArgMatches for TypedRow {
    fn from_arg_matches(matches: &ArgMatches) -> Result<TypedRow, clap::Error> {
        if let Some((name, matches)) = matches.subcommand()
            && let Some(command) = AddCommand::named(name)
        {
            return Ok(command.read(matches));
        }
        Err(clap::Error::new(ErrorKind::MissingSubcommand))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = TypedRow::from_arg_matches(matches)?;
        Ok(())
    }
}

/// The help for an option of one of `add`'s commands: its column's heading, and the words that it takes. None if the
/// option is not a column.
pub fn column_help(command: &str, option: &str, lang: Lang) -> Option<String> {
    let command = AddCommand::named(command)?;
    let column = command.columns().find(|column| column.name.name() == option)?;
    let heading = command.kind.heading(column.name);
    let help = match column.holds {
        ColumnType::Word(group) => Text::labelled(heading, Text::list(vocabulary::ids(group))),
        _ => heading,
    };
    Some(help.get(lang).to_owned())
}
