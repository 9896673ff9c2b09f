//! The command line: it parses, calls one use case, and shows the result.

mod analysis;
mod args;
mod auditor;
mod check;
mod decide;
mod demo;
mod help;
mod import;
mod log;
mod outputs;
mod plan;
mod record;
mod rules;
mod secret;
mod serve;
mod terminal;
mod trace;

use crate::{
    error::Result,
    model::{Lang, Moment, Text},
    store::{Intent, Store},
    workflow::{inspect::history, snapshot::Snapshot},
};
use args::{Cli, Command};
use clap::FromArgMatches;
use std::{ffi::OsString, panic, path::PathBuf, process::ExitCode};
use terminal::Terminal;

/// How a command that was not refused ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Well = 0,
    /// `check` found a verdict other than a pass, or `verify` found damage.
    Finding = 1,
}

const REFUSED: u8 = 2;

/// What every command is given.
struct Context {
    db: PathBuf,
    user: String,
    out: Terminal,
}

impl Context {
    fn open(&self) -> Result<Store> {
        Store::open(&self.db)
    }

    fn with_snapshot<T>(&self, work: impl FnOnce(&Snapshot) -> Result<T>) -> Result<T> {
        self.with_snapshot_as_of(None, work)
    }

    fn with_snapshot_as_of<T>(&self, as_of: Option<&str>, work: impl FnOnce(&Snapshot) -> Result<T>) -> Result<T> {
        self.open()?
            .read(|reader| work(&Snapshot::new(as_of.map_or(Ok(reader), |typed| history::as_of(reader, typed))?)?))
    }

    fn time(&self, typed: Option<&str>, to_end: bool) -> Result<Option<Moment>> {
        typed
            .map(|typed| history::moment(typed, self.open()?.read(|reader| reader.project())?.zone, to_end))
            .transpose()
    }

    fn intent(&self, action: &'static str, reason: Option<&str>) -> Result<Intent> {
        Intent::new(action, &self.user).because(reason)
    }
}

pub fn main() -> ExitCode {
    let words: Vec<OsString> = std::env::args_os().collect();
    let out = Terminal::new(language(&words));
    // The workbook reader's panics are caught, and reported as a damaged file.
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if info.location().is_none_or(|at| !at.file().contains("calamine")) {
            usual(info);
        }
    }));
    let parsed =
        help::command(out.lang).try_get_matches_from(words).and_then(|matches| Cli::from_arg_matches(&matches));
    let cli = match parsed {
        Ok(cli) => cli,
        Err(error) => return help::explain(&error, &out),
    };
    let login = || {
        ["USER", "USERNAME", "LOGNAME"].iter().find_map(|name| std::env::var(name).ok().filter(|user| !user.is_empty()))
    };
    let user = cli.user.filter(|user| !user.trim().is_empty()).or_else(login).or_else(|| whoami::username().ok());
    let context =
        Context { db: cli.db, user: user.map_or_else(|| "unknown".to_owned(), |user| user.trim().to_owned()), out };
    match run(&context, cli.command).and_then(|ending| context.out.finish().map(|()| ending)) {
        Ok(ending) => ExitCode::from(ending as u8),
        Err(error) => {
            context.out.note(&error.text());
            ExitCode::from(REFUSED)
        }
    }
}

/// Needed before the line is parsed, for its help and its errors.
fn language(words: &[OsString]) -> Lang {
    let words: Vec<_> = words.iter().map(|word| word.to_string_lossy()).take_while(|word| word != "--").collect();
    let given = words.iter().enumerate().rev().find_map(|(at, word)| match word.strip_prefix("--lang")? {
        "" => words.get(at + 1).map(|next| next.to_string()),
        rest => rest.strip_prefix('=').map(str::to_owned),
    });
    let named = given
        .or_else(|| std::env::var("UHPC_QC_LANG").ok().filter(|code| !code.is_empty()))
        .or_else(sys_locale::get_locale);
    if named.is_some_and(|code| code.to_lowercase().starts_with("zh")) { Lang::Zh } else { Lang::En }
}

fn run(context: &Context, command: Command) -> Result<Ending> {
    match command {
        Command::Check(args) => return check::run(context, &args),
        Command::Verify { checkpoint } => return record::verify(context, checkpoint.as_deref()),
        Command::Demo { dir } => demo::run(context, &dir),
        Command::Init(args) => record::init(context, args),
        Command::Import(args) => import::run(context, args),
        Command::Log(args) => log::readings(context, args),
        Command::Add(row) => log::row(context, row),
        Command::Template { subject, output, force } => outputs::template(context, subject.as_deref(), &output, force),
        Command::Plan { subject, json } => plan::run(context, &subject, json),
        Command::Report(args) => outputs::report(context, &args),
        Command::Forms(command) => outputs::forms(context, &command),
        Command::Rules(args) => rules::run(context, &args),
        Command::Trace { id, json } => trace::run(context, &id, json),
        Command::Decide(command) => decide::run(context, command),
        Command::Auditor(command) => auditor::run(context, command),
        Command::Analysis(command) => analysis::run(context, command),
        Command::Serve(command) => serve::run(context, command),
        Command::Checkpoint => record::checkpoint(context),
        Command::Export { kind, lot, output } => outputs::export(context, kind, lot.as_deref(), output.as_deref()),
        Command::Files { record, output, json } => outputs::files(context, record, output.as_deref(), json),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut help::command(context.out.lang), "uhpc-qc", &mut script);
            context.out.say(&Text::same(String::from_utf8_lossy(&script)));
            Ok(())
        }
    }
    .map(|()| Ending::Well)
}
