//! What a handler is given, and what it gives back.

use super::App;
use crate::{
    error::Result,
    model::{Col, Lang, Text, ledger::Kind},
    store::{Account, Intent},
    workflow::record::log::Cells,
};
use axum::{
    body::Bytes,
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use std::net::IpAddr;

/// Someone who is signed in, or holds a token.
#[derive(Clone)]
pub struct Visitor {
    pub account: Account,
    /// Both are empty for a token.
    pub cookie: String,
    pub csrf: String,
}

pub struct Request {
    pub app: std::sync::Arc<App>,
    pub headers: HeaderMap,
    pub peer: IpAddr,
    /// The path and query, to come back to.
    pub target: String,
    pub lang: Lang,
    pub visitor: Option<Visitor>,
    /// Of the query, then of a form's body.
    pub fields: Vec<(String, String)>,
    pub body: Bytes,
}

impl Request {
    pub fn header(&self, name: impl header::AsHeaderName) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    pub fn cookie(&self, name: &str) -> Option<&str> {
        let all = self.headers.get_all(header::COOKIE).iter().filter_map(|line| line.to_str().ok());
        all.flat_map(|line| line.split(';')).find_map(|pair| pair.trim().strip_prefix(name)?.strip_prefix('='))
    }

    /// Projects served from one machine each have their own.
    pub fn session_cookie(&self) -> String {
        format!("uhpc_qc_{}", self.app.project.id.replace(|c: char| !c.is_ascii_alphanumeric(), ""))
    }

    pub fn set_cookie(&self, response: &mut Response, name: &str, value: &str, seconds: u64) {
        let secure = if self.app.is_tls { "; Secure" } else { "" };
        let cookie = HeaderValue::from_str(&format!(
            "{name}={value}; Path=/; Max-Age={seconds}; HttpOnly; SameSite=Lax{secure}"
        ));
        if let Ok(cookie) = cookie {
            response.headers_mut().append(header::SET_COOKIE, cookie);
        }
    }

    /// The host as the browser named it.
    pub fn origin(&self) -> String {
        format!(
            "{}://{}",
            if self.app.is_tls { "https" } else { "http" },
            self.header(header::HOST).unwrap_or("localhost")
        )
    }

    /// As it was typed, spaces and all.
    pub fn raw(&self, name: &str) -> &str {
        self.fields.iter().find(|(known, _)| known == name).map_or("", |(_, value)| value)
    }

    /// None if it is blank.
    pub fn field(&self, name: &str) -> Option<&str> {
        Some(self.raw(name).trim()).filter(|value| !value.is_empty())
    }

    pub fn required(&self, name: &str) -> Result<&str> {
        Ok(self.field(name).ok_or_else(|| t!("web.field_missing", name))?)
    }

    pub fn number(&self, name: &str) -> Result<i64> {
        let text = self.required(name)?;
        Ok(text.parse().map_err(|_| crate::intake::number::objection(text))?)
    }

    pub fn word<W: crate::model::Word>(&self, name: &str) -> Result<W> {
        let text = self.required(name)?;
        Ok(W::from_id(text)
            .ok_or_else(|| t!("input.not_word", text, words = Text::list(W::ALL.iter().map(|word| word.id()))))?)
    }

    pub fn user(&self) -> &str {
        self.visitor.as_ref().map_or("", |visitor| &visitor.account.name)
    }

    pub fn intent(&self, action: &'static str) -> Result<Intent> {
        Intent::new(action, self.user()).because(self.field("reason"))
    }

    /// The form's fields that are columns of this ledger and are filled in.
    pub fn cells(&self, kind: Kind) -> Cells {
        kind.columns()
            .iter()
            .filter_map(|column| Some((column.name, self.field(column.name.name())?.to_owned())))
            .filter(|(column, _)| *column != Col::Ordinal)
            .collect()
    }

    /// Goes on to a page of this site, which will show these lines once.
    pub fn then(&self, target: &str, lines: Vec<Text>) -> Result<Response> {
        self.visitor.iter().for_each(|visitor| drop(self.app.sessions.flash(&visitor.cookie, lines.clone())));
        Ok(redirect(target))
    }
}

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

pub fn json(status: StatusCode, value: &serde_json::Value) -> Response {
    (status, [(header::CONTENT_TYPE, "application/json")], value.to_string()).into_response()
}

/// Always a download, so that nothing uploaded is ever run as a page.
pub fn download(name: &str, bytes: Vec<u8>) -> Response {
    let (stem, extension) = name
        .rsplit_once('.')
        .map_or((name, String::new()), |(stem, extension)| (stem, format!(".{}", crate::files::safe_name(extension))));
    let name = crate::files::safe_name(stem) + &extension;
    let plain = name.replace(|c: char| !c.is_ascii_alphanumeric() && !".-_".contains(c), "_");
    let disposition = format!("attachment; filename=\"{plain}\"; filename*=UTF-8''{}", encoded(&name));
    let kind =
        if bytes.starts_with(b"%PDF") && extension == ".pdf" { "application/pdf" } else { "application/octet-stream" };
    ([(header::CONTENT_TYPE, kind), (header::CONTENT_DISPOSITION, &disposition)], bytes).into_response()
}
