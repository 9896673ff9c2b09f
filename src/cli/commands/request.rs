//! `request`: the contractor's requests for inspection.

use crate::{
    cli::{args::RequestCommand, context::Context, outputs, terminal::Terminal},
    error::Result,
    model::{Request, Text},
    rules::Registry,
    workflow::{decide::request, json, publish::handover},
};

pub fn run(context: &Context, command: RequestCommand) -> Result<()> {
    let out = &context.out;
    match command {
        RequestCommand::Open { lot, stage, at, note, json } => {
            let intent = context.intent("request open", note.as_deref())?;
            let at = context.earliest_time(at.as_deref())?;
            let requested = request::open(&context.open()?, &intent, &lot, &stage, at)?;
            if json {
                out.json(&json::requested(&requested, out.lang));
            } else {
                out.say(&requested.headline());
                requested.details().for_each(|line| out.indented(line));
            }
        }
        RequestCommand::Return { request, stage, reason, at } => {
            let number = match stage {
                Some(stage) => context.with_snapshot(|snapshot| request::waiting_on(snapshot, &request, &stage))?,
                None => number(&request)?,
            };
            let intent = context.intent("request return", Some(&reason))?;
            let at = context.earliest_time(at.as_deref())?;
            let returned = request::send_back(&context.open()?, &intent, number, at)?;
            out.say(&Text::labelled(returned.id(), returned.state()));
        }
        RequestCommand::List { lot, waiting, json } => context.with_snapshot(|snapshot| {
            let lot = lot.map(|id| snapshot.lot(&id)).transpose()?;
            let mut all = snapshot.reader.requests(lot.as_ref().map(|lot| lot.id.as_str()))?;
            all.retain(|one| one.is_waiting() || !waiting);
            if json {
                out.json(&json::requests(&all))
            } else {
                show_list(out, &snapshot.registry, &all)
            }
            Ok(())
        })?,
        RequestCommand::Print { request, output } => {
            let printed =
                context.with_snapshot(|snapshot| handover::request_form(snapshot, number(&request)?, out.lang))?;
            outputs::save_pdf(context, &output, &printed)?;
        }
    }
    Ok(())
}

fn number(typed: &str) -> Result<i64> {
    Request::number_in(typed).ok_or_else(|| t!("parties.not_a_request", typed).into())
}

fn show_list(out: &Terminal, registry: &Registry, all: &[Request]) {
    let header = vec![t!("cli.id"), t!("cli.subject"), t!("cli.stage"), t!("parties.requested_at"), t!("cli.state")];
    let row = |one: &Request| {
        vec![Text::same(one.id()), Text::same(&one.lot), registry.stage_name(&one.stage), Text::of(one.at), one.state()]
    };
    out.table_under(header, all.iter().map(row));
}
