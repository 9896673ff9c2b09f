//! `log` and `add`: records typed without a file.

use super::{
    Context,
    args::{Correction, Log},
};
use crate::{
    error::Result,
    model::{
        Col, Lang, Text,
        ledger::{ColumnType, Kind},
        vocabulary,
    },
    workflow::{
        json,
        publish::export::columns,
        record::log::{self, Answer},
    },
};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, Subcommand, error::ErrorKind};

/// Each of `add`'s commands, its ledger, and the columns that are given without an option's name.
const ADDS: [(&str, Kind, &[Col]); 7] = [
    ("lot", Kind::Lots, &[Col::Lot]),
    ("design", Kind::Design, &[Col::Lot, Col::Item]),
    ("delivery", Kind::Deliveries, &[Col::Delivery]),
    ("batch", Kind::Batches, &[Col::Batch]),
    ("specimens", Kind::Specimens, &[Col::Group]),
    ("curing", Kind::Curing, &[Col::Lot]),
    ("instrument", Kind::Instruments, &[Col::Instrument]),
];

/// One row of a ledger, with an option for each of its columns.
pub struct TypedRow {
    kind: Kind,
    cells: Vec<(Col, String)>,
    reason: Option<String>,
    json: bool,
}

impl Subcommand for TypedRow {
    fn augment_subcommands(command: Command) -> Command {
        command.subcommands(ADDS.map(|(name, kind, leading)| {
            let args = columns(kind).map(|(_, column)| {
                let arg = Arg::new(column.name.name())
                    .help(column.name.name())
                    .value_name(column.name.name().to_uppercase())
                    .allow_negative_numbers(true);
                if leading.contains(&column.name) {
                    return arg.required(true);
                }
                // --area will do for --area-m2, and --area_m2 too.
                let bare = matches!(column.holds, ColumnType::Number(..))
                    .then(|| column.name.name().rsplit_once('_'))
                    .flatten()
                    .map(|(bare, _)| bare.replace('_', "-"));
                let arg = arg
                    .long(column.name.name().replace('_', "-"))
                    .aliases(bare)
                    .aliases(Some(column.name.name()).filter(|name| name.contains('_')));
                let several = kind == Kind::Specimens && [Col::Value, Col::LoadKn].contains(&column.name);
                arg.required(column.required && column.name != Col::At).num_args(1..=if several { 12 } else { 1 })
            });
            let json = Arg::new("json").long("json").action(ArgAction::SetTrue);
            Correction::augment_args(Command::new(name).args(args)).arg(json)
        }))
    }

    fn augment_subcommands_for_update(command: Command) -> Command {
        TypedRow::augment_subcommands(command)
    }

    fn has_subcommand(name: &str) -> bool {
        ADDS.iter().any(|(known, ..)| *known == name)
    }
}

impl FromArgMatches for TypedRow {
    fn from_arg_matches(matches: &ArgMatches) -> Result<TypedRow, clap::Error> {
        let chosen = ADDS.iter().find_map(|(name, kind, _)| Some((*kind, matches.subcommand_matches(name)?)));
        let (kind, matches) = chosen.ok_or_else(|| clap::Error::new(ErrorKind::MissingSubcommand))?;
        let cells = columns(kind).flat_map(|(_, column)| {
            matches.get_many::<String>(column.name.name()).into_iter().flatten().map(|text| (column.name, text.clone()))
        });
        Ok(TypedRow {
            kind,
            cells: cells.collect(),
            reason: matches.get_one("reason").cloned(),
            json: matches.get_flag("json"),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        TypedRow::from_arg_matches(matches).map(|row| *self = row)
    }
}

/// The help for one of `add`'s options: its column's name, and the words that it takes.
pub fn column_help(key: &str, column: &str, lang: Lang) -> Option<String> {
    let (_, kind, _) = ADDS.iter().find(|(name, ..)| key.strip_prefix("add_") == Some(name))?;
    let column = Col::from_name(column)?;
    let words = match kind.columns()[kind.position(column)?].holds {
        ColumnType::Word(group) => vocabulary::ids(group).collect(),
        _ => Vec::new(),
    };
    Some(Text::join([kind.heading(column), Text::list(words)], ": ", "：").get(lang).to_owned())
}

pub fn readings(context: &Context, args: Log) -> Result<()> {
    let column = if args.deviation { Col::Deviation } else { Col::Value };
    let options = [
        (Col::Location, args.location),
        (Col::At, args.at),
        (Col::Batch, args.batch),
        (Col::Design, args.design),
        (Col::OutOf, args.out_of),
        (Col::Inspector, args.inspector),
        (Col::Instrument, args.instrument),
        (Col::Note, args.note),
    ];
    let cells = [(Col::Subject, args.subject), (Col::Item, args.item)]
        .into_iter()
        .chain(args.values.into_iter().map(|value| (column, value)));
    let cells = cells.chain(options.into_iter().filter_map(|(column, text)| Some((column, text?)))).collect();
    row(context, TypedRow { kind: Kind::Measurements, cells, reason: None, json: args.json })
}

pub fn row(context: &Context, row: TypedRow) -> Result<()> {
    let action = if row.kind == Kind::Measurements { "log" } else { "add" };
    let answer =
        log::record(&context.open()?, &context.intent(action, row.reason.as_deref())?, row.kind, vec![row.cells])?;
    self::answer(context, &answer, row.json);
    Ok(())
}

pub fn answer(context: &Context, answer: &Answer, as_json: bool) {
    if as_json {
        return context.out.json(&json::answer(answer, context.out.lang));
    }
    let (out, records) = (&context.out, Text::list(answer.records()));
    out.say(
        &answer.imported.entry.map_or_else(|| t!("cli.already", records), |entry| t!("cli.logged", entry, records)),
    );
    answer.lines().iter().for_each(|(under, line)| if *under { out.indented(line) } else { out.say(line) });
}
