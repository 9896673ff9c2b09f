//! `correct`, `void`, `attach`, `ncr`, `release`, `accept`, `reopen` and `key`.

use super::{Context, check, log, outputs, secret};
use crate::{
    error::Result,
    files,
    intake::Input,
    model::{Nonconformance, RecordId, Remedy, Text, Word, vocabulary},
    workflow::{
        decide::{
            accept,
            ncr::{self, Approval, Decision},
            release,
        },
        json,
        record::{amend, attach},
        setup::keys::{self, Key},
    },
};
use clap::Subcommand;
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum Command {
    Correct {
        record: RecordId,
        #[arg(long, allow_hyphen_values = true, required_unless_present = "set")]
        value: Option<String>,
        #[arg(long, value_name = "COLUMN=VALUE", value_parser = assignment)]
        set: Vec<(String, String)>,
        #[arg(long)]
        reason: String,
        #[arg(long)]
        json: bool,
    },
    Void {
        #[arg(required = true, value_name = "RECORD")]
        records: Vec<RecordId>,
        #[arg(long)]
        reason: String,
    },
    Attach {
        subject: String,
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        #[arg(long)]
        note: Option<String>,
    },
    #[command(subcommand)]
    Ncr(Ncr),
    Release {
        lot: String,
        stage: String,
        #[arg(long, value_name = "TIME")]
        at: Option<String>,
        #[arg(long)]
        note: Option<String>,
    },
    Accept {
        lot: String,
        #[arg(long, value_name = "FILE")]
        key: Option<PathBuf>,
        #[arg(short, long, value_name = "FILE.pdf")]
        output: Option<PathBuf>,
        #[arg(long)]
        note: Option<String>,
    },
    Reopen {
        lot: String,
        #[arg(long)]
        reason: String,
    },
    #[command(subcommand)]
    Key(Keys),
}

#[derive(Subcommand)]
pub enum Ncr {
    Open {
        subject: String,
        item: String,
        #[arg(long, alias = "description")]
        reason: String,
        #[arg(long)]
        json: bool,
    },
    Event {
        subject: String,
        description: String,
        #[arg(long, value_name = "TIME")]
        at: Option<String>,
    },
    Resolve {
        #[arg(value_name = "NCR", value_parser = ncr_number)]
        number: i64,
        #[arg(value_name = "rework|retest|concession|rejection", value_parser = remedy)]
        remedy: Remedy,
        #[arg(long)]
        reason: String,
        #[arg(long, value_name = "RECORD,…", value_delimiter = ',')]
        records: Vec<RecordId>,
        #[arg(long, value_name = "FILE|RECORD")]
        approval: Option<PathBuf>,
    },
    Close {
        #[arg(value_name = "NCR", value_parser = ncr_number)]
        number: i64,
        #[arg(long, alias = "note")]
        reason: Option<String>,
    },
    List {
        subject: Option<String>,
        #[arg(long)]
        open: bool,
        #[arg(long)]
        json: bool,
    },
}

#[derive(Subcommand)]
pub enum Keys {
    New {
        #[arg(default_value = "uhpc-qc.key")]
        file: PathBuf,
    },
    List,
}

fn assignment(text: &str) -> std::result::Result<(String, String), &'static str> {
    text.split_once('=').map(|(column, value)| (column.to_owned(), value.to_owned())).ok_or("COLUMN=VALUE")
}

fn ncr_number(text: &str) -> std::result::Result<i64, &'static str> {
    text.to_uppercase().trim_start_matches("NCR").trim_start_matches('-').parse().map_err(|_| "NCR-1, 1")
}

fn remedy(text: &str) -> std::result::Result<Remedy, &'static str> {
    vocabulary::recognise("remedy", text).and_then(Remedy::from_id).ok_or("rework, retest, concession, rejection")
}

pub fn run(context: &Context, command: Command) -> Result<()> {
    let (out, store) = (&context.out, context.open()?);
    match command {
        Command::Correct { record, value, set, reason, json } => {
            log::answer(
                context,
                &amend::correct(&store, &context.intent("correct", Some(&reason))?, record, value.as_deref(), &set)?,
                json,
            );
        }
        Command::Void { records, reason } => amend::void(&store, &context.intent("void", Some(&reason))?, &records)?
            .iter()
            .for_each(|line| out.say(line)),
        Command::Attach { subject, files, note } => {
            let inputs: Vec<Input> = files.iter().map(|path| Input::at(path)).collect::<Result<_>>()?;
            for ((record, is_new), input) in
                attach::attach(&store, &context.intent("attach", None)?, &subject, &inputs, note.as_deref())?
                    .into_iter()
                    .zip(&inputs)
            {
                out.say(&if is_new {
                    t!("cli.attached", file = input.shown, record)
                } else {
                    t!("cli.already", records = record)
                });
            }
        }
        Command::Ncr(command) => nonconformance(context, command)?,
        Command::Release { lot, stage, at, note } => {
            let released = release::release(
                &store,
                &context.intent("release", note.as_deref())?,
                &lot,
                &stage,
                context.time(at.as_deref(), false)?,
            )?;
            let stage = released.stage;
            out.say(&if released.is_new {
                t!("cli.released", stage, lot)
            } else {
                t!("cli.released_before", stage, lot)
            });
            released.warnings.iter().for_each(|warning| out.indented(warning));
        }
        Command::Accept { lot, key, output, note } => {
            let key = key.map(|path| Key::unlock(&path, || secret::passphrase(out, false))).transpose()?;
            // Once it is accepted nothing may be refused, so a file that cannot be written is found out first.
            output.iter().try_for_each(|path| files::check_pdf(path))?;
            let accepted =
                accept::accept(&store, &context.intent("accept", note.as_deref())?, &lot, out.lang, key.as_ref())?;
            out.say(&t!("cli.accepted", lot, entry = accepted.acceptance.made.entry));
            output
                .iter()
                .filter_map(|path| outputs::save(context, path, &accepted.printed.signed(&accepted.acceptance)).err())
                .for_each(|error| out.note(&error.text()));
        }
        Command::Reopen { lot, reason } => {
            accept::reopen(&store, &context.intent("reopen", Some(&reason))?, &lot)?;
            out.say(&t!("cli.reopened", lot));
        }
        Command::Key(Keys::New { file }) => {
            let (key, public) =
                keys::create(&store, &context.intent("key new", None)?, &file, || secret::passphrase(out, true))?;
            out.say(&t!("cli.key_made", file = file.display(), public = public.display(), user = context.user, key));
        }
        Command::Key(Keys::List) => {
            let rows = store
                .read(|reader| reader.keys())?
                .into_iter()
                .map(|(owner, key, made)| vec![Text::same(owner), Text::list([made.at]), Text::same(key)]);
            out.table([vec![t!("cli.owner"), t!("cli.recorded_at"), t!("cli.public_key")]].into_iter().chain(rows));
        }
    }
    Ok(())
}

fn nonconformance(context: &Context, command: Ncr) -> Result<()> {
    let (out, store) = (&context.out, context.open()?);
    let as_json = matches!(command, Ncr::Open { json: true, .. });
    let standing = match command {
        Ncr::Open { subject, item, reason, .. } => {
            ncr::open(&store, &context.intent("ncr open", None)?, &subject, Some(&item), &reason, None)?
        }
        Ncr::Event { subject, description, at } => ncr::open(
            &store,
            &context.intent("ncr event", None)?,
            &subject,
            None,
            &description,
            context.time(at.as_deref(), false)?,
        )?,
        Ncr::Resolve { number, remedy, reason, records, approval } => {
            let approval = approval.map(|path| match path.to_string_lossy().parse() {
                Ok(record) if !path.exists() => Ok(Approval::Attached(record)),
                _ => Input::at(&path).map(Approval::File),
            });
            ncr::resolve(
                &store,
                &context.intent("ncr resolve", Some(&reason))?,
                number,
                &Decision { remedy, records, approval: approval.transpose()? },
            )?
        }
        Ncr::Close { number, reason } => ncr::close(&store, &context.intent("ncr close", reason.as_deref())?, number)?,
        Ncr::List { subject, open, json } => {
            let mut all = context.with_snapshot(|snapshot| {
                snapshot.reader.nonconformances(
                    subject.map(|id| snapshot.subject(&id)).transpose()?.as_ref().map(|subject| subject.id()),
                )
            })?;
            all.retain(|one| !open || one.closed.is_none());
            if json {
                out.json(&json::nonconformances(&all))
            } else {
                list(context, &all)
            }
            return Ok(());
        }
    };
    if as_json {
        out.json(&json::nonconformance(&standing.nonconformance));
        return Ok(());
    }
    out.say(&standing.nonconformance.summary());
    standing.finding.iter().for_each(|finding| out.table([check::header(), check::row(finding)]));
    Ok(())
}

fn list(context: &Context, all: &[Nonconformance]) {
    let row = |one: &Nonconformance| {
        vec![
            Text::same(one.id()),
            Text::same(&one.subject),
            one.item.as_ref().map_or_else(|| t!("report.event"), Text::same),
            one.state(),
            Text::same(&one.description),
        ]
    };
    let header = vec![t!("cli.id"), t!("cli.subject"), t!("cli.item"), t!("cli.state"), t!("report.found")];
    context.out.table([header].into_iter().chain(all.iter().map(row)));
}
