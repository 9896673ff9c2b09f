//! What a page's script sends: entries that may have waited on a phone, and ledgers.

use super::{request::Request, response, submission};
use crate::{
    error::Result,
    intake::{DecimalMark, Input, Options, time::DateOrder},
    model::{Word, ledger::Kind, tidy_id},
    store::Intent,
    workflow::{
        json,
        record::{attach, import},
    },
};
use axum::response::Response;
use encoding_rs::Encoding;
use serde::Serialize;

#[derive(Serialize)]
struct SessionJson<'a> {
    user: &'a str,
    csrf: Option<&'a str>,
}

/// Who is signed in. A page may have been kept offline from an earlier session, so it asks before it sends.
pub fn session(request: &Request) -> Result<Response> {
    let csrf = request.session().map(|session| session.csrf.as_str());
    Ok(response::json(&SessionJson { user: request.user(), csrf }))
}

/// Records rows of the ledger that `kind` names.
pub fn row(request: &Request) -> Result<Response> {
    submission::record_rows(request, request.word("kind")?)
}

#[derive(Serialize)]
struct AttachedJson {
    lines: Vec<String>,
}

/// Attaches the body, such as a photo, to a lot or a delivery.
pub fn file(request: &Request) -> Result<Response> {
    let intent = submission::intent(request, "attach", request.field("id"))?;
    let inputs = [uploaded(request)?];
    let subject = request.required("subject")?;
    let kept = request.app.writing(|store| attach::attach(store, &intent, subject, &inputs, request.field("note")))?;

    let lines = kept.iter().zip(&inputs).map(|(one, input)| t!("cli.attached", file = input.name, record = one.record));
    Ok(response::json(&AttachedJson { lines: request.say_each(lines) }))
}

/// Imports the body as a ledger. It is a dry run, unless `confirm` is given.
pub fn import(request: &Request) -> Result<Response> {
    let options = import_options(request);
    let intent = Intent { dry_run: request.field("confirm").is_none(), ..request.intent("import")? };
    let input = uploaded(request)?;

    let imported =
        request.app.writing(|store| import::files(store, &intent, &[], vec![input], &options, &|_, _| {}))?;
    Ok(response::json(&json::imported_in_words(&imported, intent.dry_run, request.lang)))
}

/// The body, as a file. Any folders in its name are dropped.
fn uploaded(request: &Request) -> Result<Input> {
    let name = request.required("name")?.rsplit(['/', '\\']).next().unwrap_or_default();
    Ok(Input::held(name, request.body.to_vec()))
}

fn import_options(request: &Request) -> Options {
    Options {
        kind: request.field("kind").and_then(Kind::from_id),
        lots: Options::lot_list(request.raw("lot")).collect(),
        sensor: request.field("sensor").map(tidy_id),
        date_order: request.field("date_order").and_then(date_order),
        decimal: request.field("decimal").map(decimal_mark),
        encoding: request.field("encoding").and_then(|label| Encoding::for_label_no_replacement(label.as_bytes())),
        map: request.raw("map").lines().filter_map(mapping).collect(),
        ..Options::default()
    }
}

fn date_order(choice: &str) -> Option<DateOrder> {
    match choice {
        "dmy" => Some(DateOrder::Dmy),
        "mdy" => Some(DateOrder::Mdy),
        "ymd" => Some(DateOrder::Ymd),
        _ => None,
    }
}

fn decimal_mark(choice: &str) -> DecimalMark {
    if choice == "comma" { DecimalMark::Comma } else { DecimalMark::Point }
}

/// A line such as `heading=column`. None if it has no `=`.
fn mapping(line: &str) -> Option<(String, String)> {
    let (heading, column) = line.rsplit_once('=')?;
    Some((heading.trim().to_owned(), column.trim().to_owned()))
}
