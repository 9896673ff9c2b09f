//! `log` and `add`: records typed without a file.

use crate::{
    cli::{
        args::{LogArgs, TypedRow},
        context::Context,
        terminal::Terminal,
    },
    error::Result,
    model::{Col, Text, ledger::Kind},
    workflow::{
        json,
        record::log::{self, Answer, Cells},
    },
};

/// `log`: readings of one item, as one row of measurements.
pub fn readings(context: &Context, args: LogArgs) -> Result<()> {
    let json = args.json;
    record(context, "log", TypedRow { kind: Kind::Measurements, cells: cells(args), reason: None, json })
}

/// `add`: one row of any other ledger.
pub fn add(context: &Context, row: TypedRow) -> Result<()> {
    record(context, "add", row)
}

fn cells(args: LogArgs) -> Cells {
    let mut cells = vec![(Col::Subject, args.subject), (Col::Item, args.item)];

    let value_column = if args.deviation { Col::Deviation } else { Col::Value };
    for value in args.values {
        cells.push((value_column, value));
    }

    let options = [
        (Col::Location, args.location),
        (Col::At, args.at),
        (Col::Batch, args.batch),
        (Col::Design, args.design),
        (Col::OutOf, args.out_of),
        (Col::Inspector, args.inspector),
        (Col::Instrument, args.instrument),
        (Col::Party, args.party),
        (Col::Note, args.note),
    ];
    for (column, given) in options {
        if let Some(text) = given {
            cells.push((column, text));
        }
    }
    cells
}

fn record(context: &Context, action: &'static str, row: TypedRow) -> Result<()> {
    let store = context.open()?;
    let intent = context.intent(action, row.reason.as_deref())?;
    let answer = log::record(&store, &intent, row.kind, vec![row.cells])?;
    show_answer(&context.out, &answer, row.json);
    Ok(())
}

/// Says what was recorded, and what the rules make of it.
pub(super) fn show_answer(out: &Terminal, answer: &Answer, as_json: bool) {
    if as_json {
        out.json(&json::answer(answer, out.lang));
        return;
    }

    let records = Text::list(answer.records());
    match answer.imported.entry {
        Some(entry) => out.say(&t!("cli.logged", entry, records)),
        None => out.say(&t!("cli.already", records)),
    }
    for line in answer.lines() {
        if line.is_indented {
            out.indented(&line.text);
        } else {
            out.say(&line.text);
        }
    }
}
