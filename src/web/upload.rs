//! A ledger that the upload page sends, first to be shown and then to be imported.

use super::{queue::uploaded, refusal, request::Request, response};
use crate::{
    error::{Error, Result},
    intake::{
        DecimalMark, Options,
        time::{self, DateOrder},
    },
    model::{Word, ledger::Kind, tidy_id},
    store::Intent,
    workflow::{
        json,
        record::import::{self, FileImport},
    },
};
use axum::{http::StatusCode, response::Response};
use encoding_rs::Encoding;

/// Imports the body as a ledger. It is a dry run, unless `confirm` is given.
pub fn import(request: &Request) -> Result<Response> {
    let options = options(request)?;
    let intent = Intent { dry_run: request.field("confirm").is_none(), ..request.intent("import")? };
    let forgets_choices = request.field("forget_choices").is_some();
    let files = FileImport { paths: &[], held: vec![uploaded(request)?], options: &options, forgets_choices };

    Ok(match request.app.writing(|store| Ok(import::attempt(store, &intent, files, &|_, _| {})))? {
        Ok(imported) => response::json(&json::imported_in_words(&imported, intent.dry_run, request.lang)),
        Err(refused) if matches!(refused.error, Error::Input(_)) => {
            let answer = response::json(&json::refused_in_words(&refused, request.lang));
            response::with_status(StatusCode::UNPROCESSABLE_ENTITY, answer)
        }
        Err(refused) => refusal::of_error(request, &refused.error),
    })
}

fn options(request: &Request) -> Result<Options> {
    let zone = |text| time::zone(text).ok_or_else(|| t!("web.not_zone", text));
    Ok(Options {
        kind: request.field("kind").and_then(Kind::from_id),
        lots: Options::lot_list(request.raw("lot")).collect(),
        sensor: request.field("sensor").map(tidy_id),
        sheets: request
            .raw("sheet")
            .lines()
            .map(str::trim)
            .filter(|name| !name.is_empty())
            .map(str::to_owned)
            .collect(),
        map: request.raw("map").lines().filter_map(mapping).collect(),
        encoding: request.field("encoding").and_then(|label| Encoding::for_label_no_replacement(label.as_bytes())),
        date_order: request.field("date_order").and_then(date_order),
        decimal: request.field("decimal").map(decimal_mark),
        zone: request.field("zone").map(zone).transpose()?,
    })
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
