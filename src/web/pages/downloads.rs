//! Reports, attachments, templates and exports.

use crate::{
    error::{Error, Result},
    model::{self, Certificate, LotId, Word, ledger::Kind},
    store::{FileRole, StoredFile},
    web::{request::Request, response::download},
    workflow::publish::{
        dossier,
        export::{self, ExportFormat},
        handover, moulds, pool, report, template,
    },
};
use axum::response::Response;
use std::path::Path;

/// A subject's report: as a workbook, as the PDF that was issued, or as a PDF of how it now stands. Or a `pool`'s.
pub fn report(request: &Request) -> Result<Response> {
    request.app.with_snapshot(|snapshot| {
        if let Some(name) = request.field("pool") {
            return Ok(download(&format!("{name}.pdf"), pool::pool_report(snapshot, name, request.lang)?.bytes));
        }

        let subject = snapshot.subject(request.required("id")?)?;
        if request.field("form") == Some("xlsx") {
            let bytes = report::k1_workbook(snapshot, &subject, request.lang)?;
            return Ok(download(&format!("{} K-1.xlsx", subject.id()), bytes));
        }

        let printed = if request.field("issued").is_some() {
            report::issued_report(snapshot, &LotId::new(subject.id()))?
        } else {
            report::current_report(snapshot, &subject, request.lang)?
        };
        Ok(download(&format!("{}.pdf", subject.id()), printed.bytes))
    })
}

/// The form of the request for inspection that has this `number`.
pub fn request(request: &Request) -> Result<Response> {
    let number = request.number("number")?;
    let printed = request.app.with_snapshot(|snapshot| handover::request_form(snapshot, number, request.lang))?;
    Ok(download(&format!("{}.pdf", model::Request::id_of(number)), printed.bytes))
}

/// A lot's hand-over certificate.
pub fn certificate(request: &Request) -> Result<Response> {
    request.app.with_snapshot(|snapshot| {
        let (issued, printed) = handover::certificate(snapshot, &snapshot.lot(request.required("id")?)?, request.lang)?;
        Ok(download(&format!("{}.pdf", Certificate::id_of(issued.number)), printed.bytes))
    })
}

/// Labels for the moulds of a lot's untested specimens. They lead to the address that they were asked for at.
pub fn moulds(request: &Request) -> Result<Response> {
    request.app.with_snapshot(|snapshot| {
        let lot = snapshot.lot(request.required("id")?)?;
        let printed = moulds::labels(snapshot, &lot, Some(&request.origin()), request.lang)?;
        Ok(download(&format!("{} {}.pdf", lot.id, request.say(t!("parties.moulds_title"))), printed.bytes))
    })
}

/// The handover dossier, without the separate reports.
pub fn dossier(request: &Request) -> Result<Response> {
    let mut bytes = Vec::new();
    let mut sink = |part: &[u8]| {
        bytes.extend_from_slice(part);
        Ok(())
    };
    request.app.with_snapshot(|snapshot| dossier::print(snapshot, request.lang, &mut sink, |_, _| Ok(())))?;
    Ok(download(dossier::FILE_NAME, bytes))
}

/// The signature of the report that was issued for a lot.
pub fn signature(request: &Request) -> Result<Response> {
    let lot = LotId::new(request.required("id")?);
    let acceptance = request.app.with_snapshot(|snapshot| snapshot.acceptance(&lot))?;
    let signature = acceptance.signature.ok_or_else(|| t!("web.unsigned"))?;
    Ok(download(&format!("{lot}.pdf.minisig"), signature.into_bytes()))
}

/// Something to fill in: a workbook of ledgers, or one subject's field sheet as a PDF.
pub fn template(request: &Request) -> Result<Response> {
    request.app.with_snapshot(|snapshot| {
        let subject = request.field("id").map(|id| snapshot.subject(id)).transpose()?;
        if let Some(subject) = &subject
            && request.field("form") == Some("pdf")
        {
            let name = format!("{} {}.pdf", subject.id(), request.say(t!("report.field_title")));
            return Ok(download(&name, report::field_sheet(snapshot, subject, request.lang)?.bytes));
        }

        let name = subject.as_ref().map_or_else(|| request.say(t!("web.ledgers")), |subject| subject.id().to_owned());
        let bytes = template::for_project(snapshot, subject.as_ref(), request.lang)?;
        Ok(download(&format!("{name}.xlsx"), bytes))
    })
}

/// One ledger, of one subject or of all.
pub fn export(request: &Request) -> Result<Response> {
    let kind: Kind = request.word("kind")?;
    let name = format!("{}.{}", kind.id(), request.field("form").unwrap_or("csv"));
    let format = ExportFormat::of(Path::new(&name))?;
    let failed = |error| Error::writing(Path::new(&name), &error);

    let mut bytes = Vec::new();
    request.app.with_snapshot(|snapshot| {
        let subject = request.field("lot").map(|id| snapshot.subject(id)).transpose()?;
        export::write(snapshot, kind, subject.as_ref(), format, &mut bytes, &failed)
    })?;
    Ok(download(&name, bytes))
}

/// A file that was attached. Every role may see those, but not the other kept files.
pub fn attachment(request: &Request) -> Result<Response> {
    kept_file(request, |file| file.role == FileRole::Attached)
}

/// Any kept file: imported, attached or issued.
pub fn file(request: &Request) -> Result<Response> {
    kept_file(request, |_| true)
}

/// The file that `record` names. One that is not offered is refused as if there were none.
fn kept_file(request: &Request, is_offered: fn(&StoredFile) -> bool) -> Result<Response> {
    let record = request.number("record")?;
    request.app.with_reader(|reader| {
        let file = reader.files()?.into_iter().find(|file| file.record == record && is_offered(file));
        let file = file.ok_or_else(|| t!("cli.no_file", record))?;
        Ok(download(&file.name, reader.bytes(file.record, &file.sha256)?))
    })
}
