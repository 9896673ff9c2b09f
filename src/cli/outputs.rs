//! `report`, `template`, `forms`, `export` and `files`: what is written out as files.

use super::{
    Context,
    args::{Forms, Report},
};
use crate::{
    error::{Error, Result},
    files,
    model::{LotId, RecordId, Text, ledger::Kind},
    report::Printed,
    workflow::{
        json,
        publish::{dossier, export::Form, forms},
    },
};
use std::{
    io::{self, BufWriter},
    path::Path,
};

pub fn wrote(context: &Context, path: &Path) {
    context.out.say(&t!("cli.wrote", path = path.display()));
}

pub fn save(context: &Context, path: &Path, printed: &Printed) -> Result<()> {
    printed.warning().iter().for_each(|warning| context.out.note(warning));
    files::write_pdf(path, &printed.bytes).map(|()| wrote(context, path))?;
    let beside = path.with_added_extension("minisig");
    printed
        .signature
        .iter()
        .try_for_each(|signature| files::write(&beside, signature.as_bytes()).map(|()| wrote(context, &beside)))
}

pub fn report(context: &Context, args: &Report) -> Result<()> {
    let lang = context.out.lang;
    context.with_snapshot_as_of(args.as_of.as_deref(), |snapshot| {
        let Some(id) = &args.subject else {
            let path = args.output.join(dossier::FILE_NAME);
            let warning = files::write_parts(&path, |sink| {
                crate::workflow::publish::dossier::report_all(&snapshot, lang, sink, |name, printed| {
                    save(context, &args.output.join(name), &printed)
                })
            })?;
            warning.iter().for_each(|warning| context.out.note(warning));
            wrote(context, &path);
            return Ok(());
        };
        let subject = snapshot.subject(id)?;
        if matches!(Form::of(&args.output), Ok(Form::Xlsx)) && !args.issued {
            // A ledger is a workbook too, and must not be lost to a slip.
            if !args.force && args.output.exists() {
                return Err(t!("cli.template_exists", path = args.output.display()).into());
            }
            return files::write(
                &args.output,
                &crate::workflow::publish::report::k1_workbook(&snapshot, &subject, lang)?,
            )
            .map(|()| wrote(context, &args.output));
        }
        let path = if args.output.is_dir() {
            args.output.join(files::safe_name(subject.id()) + ".pdf")
        } else {
            args.output.clone()
        };
        save(
            context,
            &path,
            &if args.issued {
                crate::workflow::publish::report::issued(&snapshot, &LotId::new(subject.id()))?
            } else {
                crate::workflow::publish::report::report(&snapshot, &subject, lang)?
            },
        )
    })
}

pub fn template(context: &Context, subject: Option<&str>, path: &Path, force: bool) -> Result<()> {
    let is_pdf = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pdf"));
    if !(matches!(Form::of(path), Ok(Form::Xlsx)) || is_pdf && subject.is_some()) {
        return Err(t!("cli.template_form", path = path.display()).into());
    } else if !force && path.metadata().is_ok_and(|about| about.len() > 0) {
        return Err(t!("cli.template_exists", path = path.display()).into());
    }
    let lang = context.out.lang;
    let bytes = match subject {
        Some(id) if is_pdf => {
            return save(
                context,
                path,
                &context.with_snapshot(|snapshot| {
                    crate::workflow::publish::report::field_sheet(&snapshot, &snapshot.subject(id)?, lang)
                })?,
            );
        }
        None if !context.db.exists() => {
            crate::workflow::publish::template::blank(crate::rules::Registry::built_in(), lang)?
        }
        _ => context.with_snapshot(|snapshot| {
            crate::workflow::publish::template::template(
                &snapshot,
                subject.map(|id| snapshot.subject(id)).transpose()?.as_ref(),
                lang,
            )
        })?,
    };
    files::write(path, &bytes).map(|()| wrote(context, path))
}

pub fn forms(context: &Context, command: &Forms) -> Result<()> {
    context.out.say(&match command {
        Forms::Sample => Text::same(forms::EXAMPLE.trim_end()),
        Forms::Show => {
            let source = context.open()?.read(|reader| reader.form_template())?;
            source.map_or_else(|| t!("cli.no_forms"), |(_, source, _)| Text::same(source.trim_end()))
        }
        Forms::Set { file } => match forms::set(&context.open()?, &context.intent("forms set", None)?, file)? {
            true => t!("cli.forms_set"),
            false => t!("cli.nothing_new"),
        },
    });
    Ok(())
}

pub fn export(context: &Context, kind: Kind, lot: Option<&str>, path: Option<&Path>) -> Result<()> {
    context.with_snapshot(|snapshot| {
        let subject = lot.map(|id| snapshot.subject(id)).transpose()?;
        let Some(path) = path else {
            let gone = std::cell::Cell::new(false);
            let failed = |error: io::Error| {
                gone.set(error.kind() == io::ErrorKind::BrokenPipe);
                Error::writing(Path::new("stdout"), &error)
            };
            let result = crate::workflow::publish::export::export(
                &snapshot,
                kind,
                subject.as_ref(),
                Form::Csv { marked: false },
                &mut BufWriter::new(io::stdout().lock()),
                &failed,
            );
            return if gone.get() { Ok(()) } else { result.map(drop) };
        };
        let form = Form::of(path)?;
        let count = files::write_with(path, |file| {
            crate::workflow::publish::export::export(&snapshot, kind, subject.as_ref(), form, file, &|error| {
                Error::writing(path, &error)
            })
        })?;
        context.out.say(&t!("cli.exported", path = path.display(), count));
        Ok(())
    })
}

pub fn files(context: &Context, record: Option<RecordId>, path: Option<&Path>, as_json: bool) -> Result<()> {
    context.open()?.read(|reader| {
        let kept = reader.files()?;
        if let Some((record, path)) = record.zip(path) {
            let none = || t!("cli.no_file", record);
            let file = kept.iter().find(|file| file.record == record).ok_or_else(none)?;
            let path = if path.is_dir() { path.join(files::safe_name(&file.name)) } else { path.to_owned() };
            if path.metadata().is_ok_and(|about| about.len() > 0) {
                return Err(t!("cli.file_exists", path = path.display()).into());
            }
            files::write_with(&path, |out| {
                reader.file(file.record, &file.sha256, |part| {
                    out.write_all(part).map_err(|error| Error::writing(&path, &error))
                })
            })?;
            wrote(context, &path);
        } else if as_json {
            context.out.json(&json::files(&kept));
        } else {
            let header = vec![
                t!("cli.record"),
                t!("cli.entry"),
                t!("cli.recorded_at"),
                t!("cli.recorded_by"),
                t!("cli.bytes"),
                t!("cli.file"),
            ];
            let rows = kept.iter().map(|file| {
                [
                    file.record.to_string(),
                    file.entry.to_string(),
                    file.recorded_at.clone(),
                    file.recorded_by.clone(),
                    file.size.to_string(),
                    file.name.clone(),
                ]
            });
            context.out.table([header].into_iter().chain(rows.map(|row| row.map(Text::same).into())));
        }
        Ok(())
    })
}
