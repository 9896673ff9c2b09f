//! `ncr`: non-conformances and abnormal events.

use super::check;
use crate::{
    cli::{
        args::{NcrCommand, ResolveArgs},
        context::Context,
        terminal::Terminal,
    },
    error::Result,
    intake::Input,
    model::{Nonconformance, Text},
    store::Store,
    workflow::{
        decide::ncr::{self, Approval, NcrDecision, NcrState},
        json,
        snapshot::{Snapshot, Subject},
    },
};
use std::path::Path;

/// Each command but `list` ends by showing how the non-conformance now stands.
pub fn run(context: &Context, command: NcrCommand) -> Result<()> {
    let store = context.open()?;
    let out = &context.out;
    match command {
        NcrCommand::Open { subject, item, reason, json } => {
            let intent = context.intent("ncr open", None)?;
            let state = ncr::open(&store, &intent, &subject, Some(&item), &reason, None)?;
            if json {
                out.json(&json::nonconformance(&state.nonconformance));
            } else {
                show(out, &state);
            }
        }
        NcrCommand::Event { subject, description, at } => {
            let intent = context.intent("ncr event", None)?;
            let at = context.earliest_time(at.as_deref())?;
            show(out, &ncr::open(&store, &intent, &subject, None, &description, at)?);
        }
        NcrCommand::Resolve(args) => show(out, &resolve(context, &store, args)?),
        NcrCommand::Close { number, reason } => {
            let intent = context.intent("ncr close", reason.as_deref())?;
            show(out, &ncr::close(&store, &intent, number)?);
        }
        NcrCommand::List { subject, open, json } => {
            let mut all = store.read(|reader| recorded(&Snapshot::new(reader)?, subject.as_deref()))?;
            if open {
                all.retain(|one| one.closed.is_none());
            }
            if json {
                out.json(&json::nonconformances(&all));
            } else {
                show_list(out, &all);
            }
        }
    }
    Ok(())
}

fn resolve(context: &Context, store: &Store, args: ResolveArgs) -> Result<NcrState> {
    let intent = context.intent("ncr resolve", Some(&args.reason))?;
    let approval = args.approval.as_deref().map(approval).transpose()?;
    let decision = NcrDecision { remedy: args.remedy, records: args.records, approval };
    ncr::resolve(store, &intent, args.number, &decision)
}

/// A number is an attachment's record, unless a file has that name.
fn approval(typed: &Path) -> Result<Approval> {
    match typed.to_string_lossy().parse() {
        Ok(record) if !typed.exists() => Ok(Approval::Attached(record)),
        _ => Ok(Approval::File(Input::at(typed)?)),
    }
}

/// The non-conformances of the subject that was typed, or of all.
fn recorded(snapshot: &Snapshot, typed: Option<&str>) -> Result<Vec<Nonconformance>> {
    let subject = typed.map(|id| snapshot.subject(id)).transpose()?;
    snapshot.reader.nonconformances(subject.as_ref().map(Subject::id))
}

fn show(out: &Terminal, state: &NcrState) {
    out.say(&state.nonconformance.summary());
    if let Some(finding) = &state.finding {
        out.table_under(check::findings_header(), [check::finding_row(finding)]);
    }
}

fn show_list(out: &Terminal, all: &[Nonconformance]) {
    let header = vec![t!("cli.id"), t!("cli.subject"), t!("cli.item"), t!("cli.state"), t!("report.found")];
    out.table_under(header, all.iter().map(list_row));
}

fn list_row(one: &Nonconformance) -> Vec<Text> {
    let item = one.item.as_ref().map_or_else(|| t!("report.event"), Text::same);
    vec![Text::same(one.id()), Text::same(&one.subject), item, one.state(), Text::same(&one.description)]
}
