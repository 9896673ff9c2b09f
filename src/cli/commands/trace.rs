//! `trace`.

use crate::{
    cli::{args::TraceArgs, context::Context, terminal::Terminal},
    error::Result,
    model::{Batch, Col, Text, Word, ledger::Kind},
    workflow::{
        inspect::trace::{self, Trace, Traced},
        json,
    },
};

/// Shows the deliveries, lots and batches that one id is linked to.
pub fn run(context: &Context, args: &TraceArgs) -> Result<()> {
    let trace = context.with_snapshot(|snapshot| trace::trace(snapshot, &args.id))?;

    let out = &context.out;
    if args.json {
        out.json(&json::trace(&trace));
        return Ok(());
    }

    out.say(&headline(&trace));
    show_subjects(out, Kind::Deliveries, &trace.deliveries);
    show_subjects(out, Kind::Lots, &trace.lots);
    show_batches(out, &trace.batches);
    if trace.deliveries.is_empty() && trace.lots.is_empty() && trace.batches.is_empty() {
        out.indented(&t!("cli.untraced"));
    }
    Ok(())
}

fn headline(trace: &Trace) -> Text {
    match &trace.subject {
        Some(one) => t!("cli.headline", id = one.id, kind = one.subject_type, verdict = one.verdict, tally = ""),
        None => t!("finding.labelled", id = trace.id, kind = Kind::Batches.heading(Col::Batch)),
    }
}

fn show_subjects(out: &Terminal, kind: Kind, subjects: &[Traced]) {
    if subjects.is_empty() {
        return;
    }
    out.say(&kind.name());
    let header = vec![t!("cli.id"), t!("cli.type"), t!("cli.verdict"), t!("cli.through")];
    out.table_under(header, subjects.iter().map(subject_row));
}

fn subject_row(one: &Traced) -> Vec<Text> {
    vec![Text::same(&one.id), Text::of(one.subject_type), one.verdict.name(), Text::list(&one.through)]
}

fn show_batches(out: &Terminal, batches: &[Batch]) {
    if batches.is_empty() {
        return;
    }
    out.say(&Kind::Batches.name());
    let header = [Col::Batch, Col::Lot, Col::MixedAt, Col::Deliveries].map(|column| Kind::Batches.heading(column));
    out.table_under(header.into(), batches.iter().map(batch_row));
}

fn batch_row(batch: &Batch) -> Vec<Text> {
    vec![Text::same(&batch.id), Text::same(&batch.lot), Text::list(batch.mixed_at), Text::list(&batch.deliveries)]
}
