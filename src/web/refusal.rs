//! How a request is turned down: with a page for a person, and with JSON for anything else.

use super::{
    request::{Caller, Request},
    response::{self, encoded, with_status},
    views,
};
use crate::{error::Error, model::Text};
use axum::{
    http::{HeaderValue, StatusCode, header},
    response::Response,
};
use serde::Serialize;

#[derive(Serialize)]
struct RefusedPage<'a> {
    message: &'a str,
}

#[derive(Serialize)]
struct RefusalJson<'a> {
    error: &'a str,
}

/// The answer to a submission that was recorded before.
#[derive(Serialize)]
struct RepeatedJson {
    entry: i64,
    repeated: bool,
    lines: Vec<String>,
}

/// Says why not. A person gets JSON too if the page cannot be made.
pub fn refuse(request: &Request, status: StatusCode, why: &Text) -> Response {
    let message = why.get(request.lang);
    if request.caller == Caller::Person
        && let Ok(page) = views::page(request, "refused", &RefusedPage { message })
    {
        return with_status(status, page);
    }
    with_status(status, response::json(&RefusalJson { error: message }))
}

/// The answer to an error, whose status tells a sender whether to try again. A repeat is a success.
pub fn of_error(request: &Request, error: &Error) -> Response {
    let status = match error {
        Error::Repeated(entry) => {
            let lines = vec![request.say(error.text())];
            return response::json(&RepeatedJson { entry: *entry, repeated: true, lines });
        }
        Error::Forbidden(_) => StatusCode::FORBIDDEN,
        Error::Refused(_) | Error::Input(_) => StatusCode::UNPROCESSABLE_ENTITY,
        // A phone keeps what it sent, and tries again.
        _ => StatusCode::SERVICE_UNAVAILABLE,
    };
    refuse(request, status, &error.text())
}

/// The answer to a sender who is not known. A person is sent to sign in, and from there to `come_back_to`.
pub fn unidentified(request: &Request, come_back_to: &str) -> Response {
    if request.caller == Caller::Person {
        return response::redirect(&format!("/signin?next={}", encoded(come_back_to)));
    }
    let mut response = refuse(request, StatusCode::UNAUTHORIZED, &t!("web.unauthorized"));
    response.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
    response
}

/// The answer where the work on a request has panicked.
pub fn internal_error() -> Response {
    with_status(StatusCode::INTERNAL_SERVER_ERROR, response::json(&RefusalJson { error: "internal error" }))
}
