//! `history`, `audit` and `query`.

use crate::{
    cli::{
        args::{AuditArgs, HistoryArgs, QueryArgs},
        context::Context,
        terminal::Terminal,
    },
    error::Result,
    model::Text,
    store::{Event, Selection},
    workflow::{
        inspect::{
            audit::{self, Lead},
            history,
        },
        json,
    },
};
use serde::Serialize;
use serde_json::Value;
use std::time::Duration;

/// Lists records under the journal entries that made them.
pub fn history(context: &Context, args: HistoryArgs) -> Result<()> {
    let selection = Selection {
        id: args.id,
        item: args.item,
        by: args.by,
        since: context.earliest_time(args.since.as_deref())?,
        until: context.latest_time(args.until.as_deref())?,
    };
    let events = context.with_snapshot(|snapshot| history::history(snapshot, selection))?;

    let out = &context.out;
    if args.json {
        out.json(&json::history(&events));
    } else if events.is_empty() {
        out.say(&t!("cli.no_history"));
    } else {
        for of_entry in events.chunk_by(|a, b| a.made.entry == b.made.entry) {
            out.say(&history::entry(&of_entry[0]));
            out.table(of_entry.iter().map(event_row));
        }
    }
    Ok(())
}

fn event_row(event: &Event) -> Vec<Text> {
    vec![Text::same(event.record), history::kind(event), history::describe(event)]
}

/// Lists what is worth a second look, in the project or on one lot.
pub fn audit(context: &Context, args: &AuditArgs) -> Result<()> {
    let leads = context.with_snapshot(|snapshot| match &args.lot {
        Some(lot) => audit::of_lot(snapshot, &snapshot.lot(lot)?),
        None => audit::audit(snapshot),
    })?;

    let out = &context.out;
    if args.json {
        out.json(&json::leads(&leads, out.lang));
    } else {
        show_leads(out, &leads);
        if args.lot.is_some() {
            out.say(&t!("finding.leads_left_out"));
        }
    }
    Ok(())
}

pub(super) fn show_leads(out: &Terminal, leads: &[Lead]) {
    if leads.is_empty() {
        out.say(&t!("cli.no_leads"));
    } else {
        out.say(&t!("cli.leads", count = leads.len()));
        let header = vec![t!("cli.subject"), t!("cli.type"), t!("cli.evidence")];
        out.table_under(header, leads.iter().map(|lead| lead.row().into()));
    }
}

#[derive(Serialize)]
struct QueryJson<'a> {
    columns: &'a [String],
    rows: &'a [Vec<Value>],
}

/// Shows the answer to the user's own SQL.
pub fn query(context: &Context, args: &QueryArgs) -> Result<()> {
    let answer = context.open()?.query(&args.sql, Duration::from_secs(args.timeout.into()))?;

    if args.json {
        context.out.json(&QueryJson { columns: &answer.columns, rows: &answer.rows });
    } else {
        let header = answer.columns.iter().map(Text::same).collect();
        let rows = answer.rows.iter().map(|row| row.iter().map(query_cell).collect());
        context.out.table_under(header, rows);
    }
    Ok(())
}

fn query_cell(cell: &Value) -> Text {
    match cell {
        Value::Null => Text::default(),
        Value::String(text) => Text::same(text),
        other => Text::same(other),
    }
}
