//! What a page's script sends: entries that may have waited on a phone, and ledgers.

use super::{
    api,
    request::{Request, json},
};
use crate::{
    error::{Error, Result},
    intake::{Input, Options, time::DateOrder},
    model::{Word, ledger::Kind},
    store::Intent,
    workflow::{
        json as form,
        record::{attach, import},
    },
};
use axum::{http::StatusCode, response::Response};
use serde_json::json;

/// A page may have been kept offline from an earlier session, so it asks before it sends.
pub fn session(request: &Request) -> Result<Response> {
    Ok(json(
        StatusCode::OK,
        &json!({ "user": request.user(), "csrf": request.visitor.as_ref().map(|visitor| &visitor.csrf) }),
    ))
}

pub fn row(request: &Request) -> Result<Response> {
    api::rows(request, request.word("kind")?)
}

fn upload(request: &Request) -> Result<Input> {
    Ok(Input::held(request.required("name")?.rsplit(['/', '\\']).next().unwrap_or_default(), request.body.to_vec()))
}

pub fn file(request: &Request) -> Result<Response> {
    let (intent, input, subject) =
        (api::intent(request, "attach", request.field("id"))?, upload(request)?, request.required("subject")?);
    let kept = request.app.writing(|store| {
        attach::attach(store, &intent, subject, std::slice::from_ref(&input), request.field("note"))
    })?;
    let lines: Vec<_> = kept
        .iter()
        .map(|(record, _)| t!("cli.attached", file = input.name, record).get(request.lang).to_owned())
        .collect();
    Ok(json(StatusCode::OK, &json!({ "lines": lines })))
}

/// A dry run, unless `confirm` is given.
pub fn import(request: &Request) -> Result<Response> {
    let order = [("dmy", DateOrder::Dmy), ("mdy", DateOrder::Mdy), ("ymd", DateOrder::Ymd)];
    let pairs = request
        .raw("map")
        .lines()
        .filter_map(|line| line.rsplit_once('='))
        .map(|(from, to)| (from.trim().to_owned(), to.trim().to_owned()));
    let options = Options {
        kind: request.field("kind").and_then(Kind::from_id),
        lots: Options::lot_list(request.raw("lot")).collect(),
        sensor: request.field("sensor").map(crate::model::tidy_id),
        date_order: order
            .into_iter()
            .find(|(name, _)| request.field("date_order") == Some(name))
            .map(|(_, order)| order),
        decimal: request.field("decimal").map(|mark| {
            if mark == "comma" { crate::intake::DecimalMark::Comma } else { crate::intake::DecimalMark::Point }
        }),
        encoding: request
            .field("encoding")
            .and_then(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())),
        map: pairs.collect(),
        ..Options::default()
    };
    let (intent, input) =
        (Intent { dry_run: request.field("confirm").is_none(), ..request.intent("import")? }, upload(request)?);
    let imported = request
        .app
        .writing(|store| import::files(store, &intent, &[], vec![input], &options, &|_, _| {}))
        .map_err(|error| match error {
        Error::Input(_) => Error::Refused(error.text()),
        other => other,
    })?;
    let mut said = form::imported(&imported, intent.dry_run, request.lang);
    for (at, (ledger, outcome)) in imported.ledgers.iter().enumerate() {
        said["files"][at]["summary"] =
            t!("cli.imported", file = ledger.place().text(), kind = ledger.kind(), counts = outcome.counts())
                .get(request.lang)
                .into();
    }
    said["outcome"] = imported.outcome(intent.dry_run).get(request.lang).into();
    Ok(json(StatusCode::OK, &said))
}
