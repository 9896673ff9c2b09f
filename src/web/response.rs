//! What a handler gives back, other than a page.

use crate::{files, workflow::json::compact};
use axum::{
    http::{StatusCode, header},
    response::{IntoResponse, Response},
};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;

/// Text made safe to stand in a URL or a header.
pub fn encoded(text: &str) -> String {
    utf8_percent_encode(text, NON_ALPHANUMERIC).to_string()
}

/// Only to a path of this site, whatever `target` is.
pub fn redirect(target: &str) -> Response {
    let is_ours = target.starts_with('/')
        && !target.starts_with("//")
        && target.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    (StatusCode::SEE_OTHER, [(header::LOCATION, if is_ours { target } else { "/" })]).into_response()
}

/// A success, as JSON on one line.
pub fn json(result: &impl Serialize) -> Response {
    ([(header::CONTENT_TYPE, "application/json")], compact(result)).into_response()
}

/// The same answer under another status.
pub fn with_status(status: StatusCode, mut response: Response) -> Response {
    *response.status_mut() = status;
    response
}

/// Always a download, so that nothing uploaded is ever run as a page.
pub fn download(name: &str, bytes: Vec<u8>) -> Response {
    let (name, extension) = match name.rsplit_once('.') {
        Some((stem, extension)) => {
            let extension = files::safe_name(extension);
            (format!("{}.{extension}", files::safe_name(stem)), Some(extension))
        }
        None => (files::safe_name(name), None),
    };
    let ascii_name = name.replace(|c: char| !c.is_ascii_alphanumeric() && !".-_".contains(c), "_");
    let disposition = format!("attachment; filename=\"{ascii_name}\"; filename*=UTF-8''{}", encoded(&name));

    let is_pdf = bytes.starts_with(b"%PDF") && extension.as_deref() == Some("pdf");
    let content_type = if is_pdf { "application/pdf" } else { "application/octet-stream" };
    ([(header::CONTENT_TYPE, content_type), (header::CONTENT_DISPOSITION, &disposition)], bytes).into_response()
}
