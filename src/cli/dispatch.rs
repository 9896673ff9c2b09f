//! Which function runs each command.

use super::{
    args::Command,
    commands::{
        accounts, amend, analysis, auditor, check, decide, demo, details, export, import, lists, log, ncr, plan,
        project, publish, request, rules, serve, trace,
    },
    context::{Context, Ending},
    help,
};
use crate::error::Result;

/// Only `check` and `verify` can end in a finding.
pub fn run(context: &Context, command: Command) -> Result<Ending> {
    match command {
        Command::Check(args) => return check::run(context, &args),
        Command::Verify(args) => return project::verify(context, &args),
        Command::Demo(args) => demo::run(context, &args)?,
        Command::Init(args) => project::init(context, args)?,
        Command::Project(command) => details::run(context, command)?,
        Command::Labels(args) => publish::labels(context, &args)?,
        Command::Due(args) => lists::due(context, &args)?,
        Command::Readings(args) => lists::readings(context, args)?,
        Command::Request(command) => request::run(context, command)?,
        Command::Certificate(args) => decide::certificate(context, &args)?,
        Command::Import(args) => import::run(context, &args)?,
        Command::Log(args) => log::readings(context, args)?,
        Command::Add(row) => log::add(context, row)?,
        Command::Template(args) => publish::template(context, &args)?,
        Command::Plan(args) => plan::run(context, &args)?,
        Command::Report(args) => publish::report(context, &args)?,
        Command::Forms(command) => publish::forms(context, &command)?,
        Command::Rules(args) => rules::run(context, &args)?,
        Command::Trace(args) => trace::run(context, &args)?,
        Command::Correct(args) => amend::correct(context, &args)?,
        Command::Void(args) => amend::void(context, &args)?,
        Command::Attach(args) => amend::attach(context, &args)?,
        Command::Ncr(command) => ncr::run(context, command)?,
        Command::Release(args) => decide::release(context, &args)?,
        Command::Accept(args) => decide::accept(context, &args)?,
        Command::Reopen(args) => decide::reopen(context, &args)?,
        Command::Key(command) => accounts::key(context, command)?,
        Command::History(args) => auditor::history(context, args)?,
        Command::Audit(args) => auditor::audit(context, &args)?,
        Command::Query(args) => auditor::query(context, &args)?,
        Command::Backup(args) => project::backup(context, &args)?,
        Command::Restore(args) => project::restore(context, &args)?,
        Command::Salvage(args) => project::salvage(context, &args)?,
        Command::Serve(args) => serve::run(context, args)?,
        Command::User(command) => accounts::user(context, command)?,
        Command::Token(command) => accounts::token(context, command)?,
        Command::Checkpoint => project::checkpoint(context)?,
        Command::Export(args) => export::ledger(context, &args)?,
        Command::Files(args) => export::kept_files(context, &args)?,
        Command::Analysis(command) => analysis::run(context, command)?,
        Command::Completions { shell } => help::completions(shell, &context.out),
    }
    Ok(Ending::Well)
}
