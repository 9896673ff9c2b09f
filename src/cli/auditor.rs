//! `history`, `audit`, `query` and `backup`.

use super::Context;
use crate::{
    error::Result,
    model::{Text, vocabulary},
    store::Selection,
    workflow::{inspect::history, json},
};
use clap::Subcommand;
use serde_json::Value;
use std::{path::PathBuf, time::Duration};

#[derive(Subcommand)]
pub enum Command {
    History {
        id: Option<String>,
        #[arg(long)]
        item: Option<String>,
        #[arg(long, value_name = "NAME")]
        by: Option<String>,
        #[arg(long, value_name = "TIME")]
        since: Option<String>,
        #[arg(long, value_name = "TIME")]
        until: Option<String>,
        #[arg(long)]
        json: bool,
    },
    Audit {
        #[arg(long)]
        json: bool,
    },
    Query {
        sql: String,
        #[arg(long, value_name = "SECONDS", default_value_t = 10)]
        timeout: u16,
        #[arg(long)]
        json: bool,
    },
    Backup {
        file: PathBuf,
    },
}

pub fn run(context: &Context, command: Command) -> Result<()> {
    let out = &context.out;
    match command {
        Command::History { id, item, by, since, until, json } => {
            let selection = Selection {
                id,
                item,
                by,
                since: context.time(since.as_deref(), false)?,
                until: context.time(until.as_deref(), true)?,
            };
            let events =
                context.with_snapshot(|snapshot| crate::workflow::inspect::history::history(&snapshot, selection))?;
            if json {
                out.json(&json::history(&events));
            } else if events.is_empty() {
                out.say(&t!("cli.no_history"));
            }
            for entry in events.chunk_by(|a, b| a.made.entry == b.made.entry).filter(|_| !json) {
                out.say(&history::entry(&entry[0]));
                out.table(
                    entry
                        .iter()
                        .map(|event| vec![Text::same(event.record), history::kind(event), history::describe(event)]),
                );
            }
        }
        Command::Audit { json } => {
            let leads = context.with_snapshot(|snapshot| crate::workflow::inspect::audit::audit(&snapshot))?;
            if json {
                out.json(&json::leads(&leads, out.lang));
            } else if leads.is_empty() {
                out.say(&t!("cli.no_leads"));
            } else {
                out.say(&t!("cli.leads", count = leads.len()));
                let rows = leads
                    .iter()
                    .map(|lead| vec![Text::same(&lead.subject), vocabulary::name("lead", lead.kind), lead.evidence()]);
                out.table([vec![t!("cli.subject"), t!("cli.type"), t!("cli.evidence")]].into_iter().chain(rows));
            }
        }
        Command::Query { sql, timeout, json } => {
            let answer = context.open()?.query(&sql, Duration::from_secs(timeout.into()))?;
            let shown = |cell: &Value| {
                cell.as_str()
                    .map_or_else(|| if cell.is_null() { String::new() } else { cell.to_string() }, str::to_owned)
            };
            match json {
                true => out.json(&serde_json::json!({ "columns": answer.columns, "rows": answer.rows })),
                false => out.table(
                    [answer.columns.iter().map(Text::same).collect()]
                        .into_iter()
                        .chain(answer.rows.iter().map(|row| row.iter().map(shown).map(Text::same).collect())),
                ),
            }
        }
        Command::Backup { file } => {
            let checkpoint = Text::same(context.open()?.backup(&file)?);
            out.say(&t!("cli.backed_up", path = file.display(), checkpoint));
        }
    }
    Ok(())
}
