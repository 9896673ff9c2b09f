//! `report`, `template`, `labels` and `forms`: documents for people.

use crate::{
    cli::{
        args::{FormsCommand, LabelsArgs, ReportArgs, TemplateArgs},
        context::Context,
        outputs,
    },
    error::Result,
    files,
    model::{LotId, Text},
    report::Printed,
    rules::Registry,
    workflow::{
        publish::{dossier, export::ExportFormat, forms, moulds, pool, report, template},
        snapshot::{Snapshot, Subject},
    },
};
use std::path::{Path, PathBuf};

/// Writes one subject's report, as a PDF or a workbook, or a pool's; or with `--all`, every report and the dossier.
pub fn report(context: &Context, args: &ReportArgs) -> Result<()> {
    context.with_snapshot_as_of(args.as_of.as_deref(), |snapshot| {
        let Some(id) = &args.subject else { return all_reports(context, snapshot, &args.output) };

        // A lot or a delivery comes before a pool of the same name.
        let is_pool = snapshot.has_pool(id)?;
        let subject = match snapshot.subject(id) {
            _ if args.pool => return pool_report(context, snapshot, id, &args.output),
            Err(_) if is_pool && !args.issued => return pool_report(context, snapshot, id, &args.output),
            found => found?,
        };
        if is_pool {
            context.out.note(&t!("pool.also_a_pool", id));
        }
        if names_workbook(&args.output) && !args.issued {
            workbook_report(context, snapshot, &subject, args)
        } else {
            pdf_report(context, snapshot, &subject, args)
        }
    })
}

fn all_reports(context: &Context, snapshot: &Snapshot, folder: &Path) -> Result<()> {
    let path = folder.join(dossier::FILE_NAME);
    let save_report = |name: &str, printed: Printed| outputs::save_pdf(context, &folder.join(name), &printed);
    let warning = files::write_parts(&path, |sink| dossier::print(snapshot, context.out.lang, sink, save_report))?;

    if let Some(warning) = warning {
        context.out.note(&warning);
    }
    outputs::wrote(context, &path);
    Ok(())
}

fn pool_report(context: &Context, snapshot: &Snapshot, name: &str, output: &Path) -> Result<()> {
    if names_workbook(output) {
        return Err(t!("pool.only_pdf", pool = name).into());
    }
    outputs::save_pdf(context, &pdf_path(output, name), &pool::pool_report(snapshot, name, context.out.lang)?)
}

fn workbook_report(context: &Context, snapshot: &Snapshot, subject: &Subject, args: &ReportArgs) -> Result<()> {
    // A ledger is a workbook too, and must not be lost to a slip.
    if !args.force && args.output.exists() {
        return Err(t!("cli.template_exists", path = args.output.display()).into());
    }
    let bytes = report::k1_workbook(snapshot, subject, context.out.lang)?;
    outputs::save(context, &args.output, &bytes)
}

/// The output may be a folder, where the report is named after what it is on.
fn pdf_path(output: &Path, id: &str) -> PathBuf {
    if output.is_dir() { output.join(files::safe_name(id) + ".pdf") } else { output.to_owned() }
}

fn pdf_report(context: &Context, snapshot: &Snapshot, subject: &Subject, args: &ReportArgs) -> Result<()> {
    let path = pdf_path(&args.output, subject.id());
    let printed = if args.issued {
        report::issued_report(snapshot, &LotId::new(subject.id()))?
    } else {
        report::current_report(snapshot, subject, context.out.lang)?
    };
    outputs::save_pdf(context, &path, &printed)
}

/// Writes something to fill in: a workbook of ledgers, or one subject's field sheet as a PDF.
pub fn template(context: &Context, args: &TemplateArgs) -> Result<()> {
    let path = &args.output;
    let field_sheet_of = if names_pdf(path) { args.subject.as_deref() } else { None };
    if field_sheet_of.is_none() && !names_workbook(path) {
        return Err(t!("cli.template_form", path = path.display()).into());
    }
    if !args.force && outputs::has_contents(path) {
        return Err(t!("cli.template_exists", path = path.display()).into());
    }

    match field_sheet_of {
        Some(id) => outputs::save_pdf(context, path, &field_sheet(context, id)?),
        None => outputs::save(context, path, &ledger_workbook(context, args.subject.as_deref())?),
    }
}

fn field_sheet(context: &Context, id: &str) -> Result<Printed> {
    context.with_snapshot(|snapshot| report::field_sheet(snapshot, &snapshot.subject(id)?, context.out.lang))
}

/// The ledgers for one subject, or for none. Those for none can be had before there is a project.
fn ledger_workbook(context: &Context, id: Option<&str>) -> Result<Vec<u8>> {
    let lang = context.out.lang;
    if id.is_none() && !context.db.exists() {
        return template::blank(Registry::built_in(), lang);
    }
    context.with_snapshot(|snapshot| {
        let subject = id.map(|id| snapshot.subject(id)).transpose()?;
        template::for_project(snapshot, subject.as_ref(), lang)
    })
}

fn names_workbook(path: &Path) -> bool {
    matches!(ExportFormat::of(path), Ok(ExportFormat::Xlsx))
}

fn names_pdf(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pdf"))
}

/// Writes the labels for the moulds of a lot's untested specimens.
pub fn labels(context: &Context, args: &LabelsArgs) -> Result<()> {
    let printed = context.with_snapshot(|snapshot| {
        moulds::labels(snapshot, &snapshot.lot(&args.lot)?, args.server.as_deref(), context.out.lang)
    })?;
    outputs::save_pdf(context, &args.output, &printed)
}

/// Sets or shows the project's own settings for its printed forms.
pub fn forms(context: &Context, command: &FormsCommand) -> Result<()> {
    let reply = match command {
        FormsCommand::Sample => Text::same(forms::EXAMPLE.trim_end()),
        FormsCommand::Show => match context.open()?.read(|reader| reader.form_template())? {
            Some(stored) => Text::same(stored.toml.trim_end()),
            None => t!("cli.no_forms"),
        },
        FormsCommand::Set { file } => {
            let is_new = forms::set(&context.open()?, &context.intent("forms set", None)?, file)?;
            if is_new { t!("cli.forms_set") } else { t!("cli.nothing_new") }
        }
    };
    context.out.say(&reply);
    Ok(())
}
