//! `trace`.

use super::Context;
use crate::{
    error::Result,
    model::{Col, Text, Word, ledger::Kind},
    workflow::{inspect::trace::Traced, json},
};

pub fn run(context: &Context, id: &str, as_json: bool) -> Result<()> {
    let (trace, out) =
        (context.with_snapshot(|snapshot| crate::workflow::inspect::trace::trace(&snapshot, id))?, &context.out);
    if as_json {
        out.json(&json::trace(&trace));
        return Ok(());
    }
    out.say(&match &trace.subject {
        Some(subject) => {
            t!("cli.headline", id = subject.id, kind = subject.subject_type, verdict = subject.verdict, tally = "")
        }
        None => t!("finding.labelled", id = trace.id, kind = Kind::Batches.heading(Col::Batch)),
    });
    let row = |one: &Traced| {
        vec![Text::same(&one.id), Text::list([one.subject_type]), one.verdict.name(), Text::list(&one.through)]
    };
    for (kind, list) in [(Kind::Deliveries, &trace.deliveries), (Kind::Lots, &trace.lots)]
        .into_iter()
        .filter(|(_, list)| !list.is_empty())
    {
        out.say(&kind.name());
        let header = vec![t!("cli.id"), t!("cli.type"), t!("cli.verdict"), t!("cli.through")];
        out.table([header].into_iter().chain(list.iter().map(row)));
    }
    if !trace.batches.is_empty() {
        out.say(&Kind::Batches.name());
        let header =
            [Col::Batch, Col::Lot, Col::MixedAt, Col::Deliveries].map(|column| Kind::Batches.heading(column)).into();
        let rows = trace.batches.iter().map(|batch| {
            vec![
                Text::same(&batch.id),
                Text::same(&batch.lot),
                Text::list(batch.mixed_at),
                Text::list(&batch.deliveries),
            ]
        });
        out.table([header].into_iter().chain(rows));
    } else if trace.deliveries.is_empty() && trace.lots.is_empty() {
        out.indented(&t!("cli.untraced"));
    }
    Ok(())
}
