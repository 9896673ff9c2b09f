//! Reports, attachments, templates and exports.

use crate::{
    error::{Error, Result},
    model::{LotId, Word, ledger::Kind},
    web::request::{Request, download},
    workflow::publish::export::Form,
};
use axum::response::Response;
use std::path::Path;

pub fn report(request: &Request) -> Result<Response> {
    request.app.with_snapshot(|snapshot| {
        let subject = snapshot.subject(request.required("id")?)?;
        if request.field("form") == Some("xlsx") {
            return Ok(download(
                &format!("{} K-1.xlsx", subject.id()),
                crate::workflow::publish::report::k1_workbook(&snapshot, &subject, request.lang)?,
            ));
        }
        let printed = if request.field("issued").is_some() {
            crate::workflow::publish::report::issued(&snapshot, &LotId::new(subject.id()))?
        } else {
            crate::workflow::publish::report::report(&snapshot, &subject, request.lang)?
        };
        Ok(download(&format!("{}.pdf", subject.id()), printed.bytes))
    })
}

pub fn dossier(request: &Request) -> Result<Response> {
    let mut bytes = Vec::new();
    let mut sink = |part: &[u8]| {
        bytes.extend_from_slice(part);
        Ok(())
    };
    request.app.with_snapshot(|snapshot| {
        crate::workflow::publish::dossier::report_all(&snapshot, request.lang, &mut sink, |_, _| Ok(()))
    })?;
    Ok(download(crate::workflow::publish::dossier::FILE_NAME, bytes))
}

pub fn signature(request: &Request) -> Result<Response> {
    let lot = request.required("id")?;
    let signature = request.app.with_snapshot(|snapshot| snapshot.acceptance(&LotId::new(lot)))?.signature;
    Ok(download(&format!("{lot}.pdf.minisig"), signature.ok_or_else(|| t!("web.unsigned"))?.into_bytes()))
}

pub fn template(request: &Request) -> Result<Response> {
    request.app.with_snapshot(|snapshot| {
        let subject = request.field("id").map(|id| snapshot.subject(id)).transpose()?;
        if let (Some(subject), Some("pdf")) = (&subject, request.field("form")) {
            let name = format!("{} {}.pdf", subject.id(), request.say(t!("report.field_title")));
            return Ok(download(
                &name,
                crate::workflow::publish::report::field_sheet(&snapshot, subject, request.lang)?.bytes,
            ));
        }
        let name = subject.as_ref().map_or_else(|| request.say(t!("web.ledgers")), |subject| subject.id().to_owned());
        Ok(download(
            &format!("{name}.xlsx"),
            crate::workflow::publish::template::template(&snapshot, subject.as_ref(), request.lang)?,
        ))
    })
}

pub fn export(request: &Request) -> Result<Response> {
    let kind: Kind = request.word("kind")?;
    let name = format!("{}.{}", kind.id(), request.field("form").unwrap_or("csv"));
    let (form, mut bytes) = (Form::of(Path::new(&name))?, Vec::new());
    request.app.with_snapshot(|snapshot| {
        let subject = request.field("lot").map(|id| snapshot.subject(id)).transpose()?;
        crate::workflow::publish::export::export(&snapshot, kind, subject.as_ref(), form, &mut bytes, &|error| {
            Error::writing(Path::new(&name), &error)
        })
    })?;
    Ok(download(&name, bytes))
}

fn kept(request: &Request, only: Option<&str>) -> Result<Response> {
    let record = request.number("record")?;
    request.app.reading(|store| {
        store.read(|reader| {
            let file = reader
                .files()?
                .into_iter()
                .find(|file| file.record == record && only.is_none_or(|role| file.role == role));
            let file = file.ok_or_else(|| t!("cli.no_file", record))?;
            Ok(download(&file.name, reader.bytes(file.record, &file.sha256)?))
        })
    })
}

pub fn attachment(request: &Request) -> Result<Response> {
    kept(request, Some("attached"))
}

pub fn file(request: &Request) -> Result<Response> {
    kept(request, None)
}
