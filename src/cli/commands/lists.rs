//! `due` and `readings`: lists across all lots.

use crate::{
    cli::{
        args::{DueArgs, ReadingsArgs},
        context::Context,
        outputs,
    },
    error::Result,
    files,
    model::Text,
    workflow::{
        inspect::{
            due,
            readings::{self, Question, Reading},
        },
        json,
        publish::{export::ExportFormat, table::Table},
    },
};
use chrono::Utc;

/// Shows what waits for someone.
pub fn due(context: &Context, args: &DueArgs) -> Result<()> {
    let out = &context.out;
    context.with_snapshot(|snapshot| {
        let today = Utc::now().with_timezone(&snapshot.project.zone).date_naive();
        let due = due::due(snapshot, today)?;
        if args.json {
            out.json(&json::due(&due));
            return Ok(());
        }
        let sections = due.sections(&snapshot.registry, today);
        if sections.is_empty() {
            out.say(&t!("parties.nothing_due"));
        }
        for section in sections {
            out.say(&section.title);
            for line in section.lines {
                out.indented(&Text::join([Text::same(line.subject), line.text], "  ", "  "));
            }
        }
        Ok(())
    })
}

/// Shows the readings that fit the question, or writes them to a file.
pub fn readings(context: &Context, args: ReadingsArgs) -> Result<()> {
    let out = &context.out;
    let question = Question {
        subjects: args.lot,
        item: args.item,
        status: args.status,
        inspector: args.inspector,
        party: args.party,
        from: context.earliest_time(args.from.as_deref())?,
        to: context.latest_time(args.to.as_deref())?,
    };
    let readings = context.with_snapshot(|snapshot| readings::readings(snapshot, &question))?;
    if let Some(path) = &args.output {
        let rows = readings.found.iter().map(Reading::cells).collect();
        let table = Table { headings: Reading::headings(), rows, numeric: Reading::NUMERIC };
        files::write(path, &table.bytes(ExportFormat::of(path)?, out.lang)?)?;
        if !args.json {
            outputs::wrote(context, path);
        }
    }
    if args.json {
        out.json(&json::readings(&readings, out.lang));
        return Ok(());
    }
    if args.output.is_none() && !readings.found.is_empty() {
        out.table_under(Reading::headings(), readings.found.iter().map(Reading::cells));
    }
    out.say(&readings.summary());
    Ok(())
}
