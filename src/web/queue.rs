//! What a page's script sends: entries that may have waited on a phone.

use super::{request::Request, response, submission};
use crate::{
    error::Result,
    intake::Input,
    workflow::record::attach::{self, Caption},
};
use axum::response::Response;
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
    let caption = Caption {
        note: request.field("note"),
        kind: request.word_if_any("kind")?,
        stage: request.field("stage"),
        reading: request.field("record").map(|_| request.number("record")).transpose()?,
    };
    let kept = request.app.writing(|store| attach::attach(store, &intent, subject, &inputs, caption))?;

    let lines = kept.iter().zip(&inputs).map(|(one, input)| t!("cli.attached", file = input.name, record = one.record));
    Ok(response::json(&AttachedJson { lines: request.say_each(lines) }))
}

/// The body, as a file. Any folders in its name are dropped.
pub(super) fn uploaded(request: &Request) -> Result<Input> {
    let name = request.required("name")?.rsplit(['/', '\\']).next().unwrap_or_default();
    Ok(Input::held(name, request.body.to_vec()))
}
