//! `import`.

use super::{Context, Terminal, args::Import};
use crate::{
    error::{Error, Result},
    intake::{Input, Options},
    model::{Text, Word},
    store::Intent,
    workflow::{
        json,
        record::import::{self, Imported},
    },
};
use indicatif::{ProgressBar, ProgressStyle};

pub fn run(context: &Context, args: Import) -> Result<()> {
    let options = Options {
        kind: args.kind,
        lots: args.lot.iter().flat_map(|list| Options::lot_list(list)).collect(),
        sensor: args.sensor.map(|name| crate::model::tidy_id(&name)).filter(|name| !name.is_empty()),
        sheets: args.sheet,
        map: args.map,
        encoding: args.encoding,
        date_order: args.date_order,
        decimal: args.decimal,
        zone: args.zone,
    };
    let intent = Intent { dry_run: args.dry_run, ..context.intent("import", args.correction.reason.as_deref())? };
    // It draws itself only on a terminal.
    let bar = ProgressBar::no_length();
    ProgressStyle::with_template("{msg} {wide_bar} {percent} %").into_iter().for_each(|style| bar.set_style(style));
    let progress = |input: &Input, read: u64| {
        bar.set_message(input.name.replace(char::is_control, " "));
        bar.set_length(input.size);
        bar.set_position(read);
    };
    let result = import::files(&context.open()?, &intent, &args.files, Vec::new(), &options, &progress);
    bar.finish_and_clear();
    match &result {
        Ok(imported) if args.json => context.out.json(&json::imported(imported, args.dry_run, context.out.lang)),
        Ok(imported) => summary(&context.out, imported, args.dry_run),
        Err(Error::Input(problems)) if args.json => context.out.json(&json::problems(problems, context.out.lang)),
        Err(_) => {}
    }
    result.map(drop)
}

fn summary(out: &Terminal, imported: &Imported, dry_run: bool) {
    for (ledger, outcome) in &imported.ledgers {
        let encoding = ledger.encoding().filter(|name| dry_run || *name != "UTF-8").map(Text::same);
        let kind = Text::list([ledger.kind().name()].into_iter().chain(encoding));
        out.say(&t!("cli.imported", file = ledger.place().text(), kind, counts = outcome.counts()));
        if dry_run {
            let header = vec![t!("cli.column"), t!("cli.heading"), t!("cli.read_as"), Text::default()];
            out.table([header].into_iter().chain(ledger.understood().map(|(letter, heading, column, detail)| {
                let column = column.map_or_else(
                    || t!("cli.not_used"),
                    |column| Text {
                        en: column.to_string(),
                        zh: format!("{column} {}", ledger.kind().heading(column).zh),
                    },
                );
                vec![Text::same(letter), Text::same(heading), column, Text::same(detail)]
            })));
        }
        outcome.notices.iter().chain(&outcome.changes).for_each(|line| out.indented(line));
    }
    if !imported.skipped.is_empty() {
        out.say(&t!("cli.skipped", files = Text::clauses(&imported.skipped)));
    }
    out.say(&imported.outcome(dry_run));
}
