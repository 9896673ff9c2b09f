//! `export` and `files`: ledgers and kept files, taken out of the record.

use crate::{
    cli::{
        args::{ExportArgs, FilesArgs},
        context::Context,
        outputs,
    },
    error::{Error, Result},
    files,
    model::{RecordId, Text, ledger::Kind},
    store::{Reader, StoredFile},
    workflow::{
        json,
        publish::export::{self, ExportFormat},
        snapshot::{Snapshot, Subject},
    },
};
use std::{
    cell::Cell,
    io::{self, BufWriter},
    path::Path,
};

/// `export`: one ledger, to a file in the format that its name asks for, or as CSV to standard output.
pub fn ledger(context: &Context, args: &ExportArgs) -> Result<()> {
    context.with_snapshot(|snapshot| {
        let subject = args.lot.as_deref().map(|id| snapshot.subject(id)).transpose()?;
        let Some(path) = &args.output else { return to_stdout(snapshot, args.kind, subject.as_ref()) };

        let count = to_file(snapshot, args.kind, subject.as_ref(), path)?;
        context.out.say(&t!("cli.exported", path = path.display(), count));
        Ok(())
    })
}

/// Returns how many rows were written.
fn to_file(snapshot: &Snapshot, kind: Kind, subject: Option<&Subject>, path: &Path) -> Result<u64> {
    let format = ExportFormat::of(path)?;
    let failed = |error| Error::writing(path, &error);
    files::write_with(path, |file| export::write(snapshot, kind, subject, format, file, &failed))
}

/// A reader that stops early, as `head` does, is no failure.
fn to_stdout(snapshot: &Snapshot, kind: Kind, subject: Option<&Subject>) -> Result<()> {
    let reader_has_gone = Cell::new(false);
    let failed = |error: io::Error| {
        reader_has_gone.set(error.kind() == io::ErrorKind::BrokenPipe);
        Error::writing(Path::new("stdout"), &error)
    };

    let mut stdout = BufWriter::new(io::stdout().lock());
    match export::write(snapshot, kind, subject, ExportFormat::Csv { marked: false }, &mut stdout, &failed) {
        Err(error) if !reader_has_gone.get() => Err(error),
        _ => Ok(()),
    }
}

/// `files`: lists the files that the record keeps, or writes one of them out.
pub fn kept_files(context: &Context, args: &FilesArgs) -> Result<()> {
    context.open()?.read(|reader| {
        let kept = reader.files()?;
        if let (Some(record), Some(output)) = (args.record, &args.output) {
            return take_out(context, reader, find(&kept, record)?, output);
        }

        if args.json {
            context.out.json(&json::files(&kept));
        } else {
            context.out.table_under(files_header(), kept.iter().map(file_row));
        }
        Ok(())
    })
}

fn find(kept: &[StoredFile], record: RecordId) -> Result<&StoredFile> {
    kept.iter().find(|file| file.record == record).ok_or_else(|| t!("cli.no_file", record).into())
}

/// `output` may be a folder, where the file takes its own name. Nothing is written over.
fn take_out(context: &Context, reader: Reader, file: &StoredFile, output: &Path) -> Result<()> {
    let path = if output.is_dir() { output.join(files::safe_name(&file.name)) } else { output.to_owned() };
    if outputs::has_contents(&path) {
        return Err(t!("cli.file_exists", path = path.display()).into());
    }

    files::write_parts(&path, |sink| reader.file(file.record, &file.sha256, sink))?;
    outputs::wrote(context, &path);
    Ok(())
}

fn files_header() -> Vec<Text> {
    vec![
        t!("cli.record"),
        t!("cli.entry"),
        t!("cli.recorded_at"),
        t!("cli.recorded_by"),
        t!("cli.bytes"),
        t!("cli.file"),
    ]
}

fn file_row(file: &StoredFile) -> Vec<Text> {
    vec![
        Text::same(file.record),
        Text::same(file.entry),
        Text::same(&file.recorded_at),
        Text::same(&file.recorded_by),
        Text::same(file.size),
        Text::same(&file.name),
    ]
}
