//! What a handler is given.

use super::app::App;
use crate::{
    error::Result,
    intake::number,
    model::{Lang, Text, Word, text::Phrase},
    store::{Account, Intent},
    workflow::snapshot::access::Permission,
};
use axum::{
    body::Bytes,
    http::{HeaderMap, header},
};
use std::{net::IpAddr, sync::Arc};

/// The cookie that remembers which language was chosen.
pub const LANGUAGE_COOKIE: &str = "uhpc_qc_lang";

/// Whom a route is for, which settles how they are known and how they are answered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caller {
    /// A browser's pages and forms, under a session.
    Person,
    /// A page's script, under the same session, in JSON.
    Script,
    /// The API, under a token and never a cookie.
    Program,
}

/// Someone who is signed in, or holds a token.
pub struct Visitor {
    pub account: Account,
    /// None for the holder of a token.
    pub session: Option<SignedIn>,
}

/// The secrets of a visitor's session.
pub struct SignedIn {
    pub cookie: String,
    /// What each of the session's POSTs must carry.
    pub csrf: String,
}

/// A request, as far as the gate has read it. A handler sees it whole.
pub struct Request {
    pub app: Arc<App>,
    pub caller: Caller,
    pub headers: HeaderMap,
    pub peer: IpAddr,
    /// The path and query, to come back to.
    pub target: String,
    pub lang: Lang,
    /// None on a public route, even for someone who is signed in.
    pub visitor: Option<Visitor>,
    /// Of the query, then of the path, then of a form's body. The first of a name counts.
    pub fields: Vec<(String, String)>,
    pub body: Bytes,
}

// Its head.
impl Request {
    /// None if it is absent, or not plain text.
    pub fn header(&self, name: impl header::AsHeaderName) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// The value of the first cookie of this name.
    pub fn cookie(&self, name: &str) -> Option<&str> {
        let lines = self.headers.get_all(header::COOKIE).iter().filter_map(|line| line.to_str().ok());
        lines.flat_map(|line| line.split(';')).find_map(|pair| pair.trim().strip_prefix(name)?.strip_prefix('='))
    }

    /// Projects served from one machine each have their own.
    pub fn session_cookie_name(&self) -> String {
        format!("uhpc_qc_{}", self.app.settings.project.id.replace(|c: char| !c.is_ascii_alphanumeric(), ""))
    }

    /// The scheme, and the host as the browser named it.
    pub fn origin(&self) -> String {
        format!("{}://{}", self.app.settings.scheme(), self.header(header::HOST).unwrap_or("localhost"))
    }
}

// Its fields.
impl Request {
    /// A field as it was typed, spaces and all. One that was not sent is empty.
    pub fn raw(&self, name: &str) -> &str {
        self.fields.iter().find(|(known, _)| known == name).map_or("", |(_, value)| value)
    }

    /// A field, trimmed. None if it is blank.
    pub fn field(&self, name: &str) -> Option<&str> {
        let value = self.raw(name).trim();
        if value.is_empty() { None } else { Some(value) }
    }

    /// A field that must not be blank.
    pub fn required(&self, name: &str) -> Result<&str> {
        self.field(name).ok_or_else(|| t!("web.field_missing", name).into())
    }

    /// A field that must be a whole number.
    pub fn number(&self, name: &str) -> Result<i64> {
        let text = self.required(name)?;
        text.parse().map_err(|_| number::objection(text).into())
    }

    /// A field that must be the id of a word of the vocabulary.
    pub fn word<W: Word>(&self, name: &str) -> Result<W> {
        let text = self.required(name)?;
        let ids = W::ALL.iter().map(|word| word.id());
        W::from_id(text).ok_or_else(|| t!("input.not_word", text, words = Text::list(ids)).into())
    }

    /// As `word`, for a field that may be blank.
    pub fn word_if_any<W: Word>(&self, name: &str) -> Result<Option<W>> {
        self.field(name).map(|_| self.word(name)).transpose()
    }

    /// Which page of a list is wanted, from 0 to `last`. Anything that is not a number is the first.
    pub fn page_number(&self, last: i64) -> i64 {
        self.number("page").unwrap_or(0).clamp(0, last)
    }
}

// Its sender.
impl Request {
    /// The visitor's name, as it is shown and recorded. It is empty on a public route.
    pub fn user(&self) -> &str {
        self.visitor.as_ref().map_or("", |visitor| &visitor.account.name)
    }

    /// None on a public route, and for the holder of a token.
    pub fn session(&self) -> Option<&SignedIn> {
        self.visitor.as_ref()?.session.as_ref()
    }

    /// Whether the visitor's role has a permission. It is for choosing what to show: the gate does the guarding.
    pub fn may(&self, permission: Permission) -> bool {
        self.visitor.as_ref().is_some_and(|visitor| visitor.account.role.may(permission))
    }

    /// What the journal will say of a write by the visitor, with the form's `reason` if it has one.
    pub fn intent(&self, action: &'static str) -> Result<Intent> {
        Intent::new(action, self.user()).because(self.field("reason"))
    }

    /// Some wording in the sender's language.
    pub fn say(&self, text: impl Phrase) -> String {
        text.phrase(self.lang)
    }

    /// As `say`, for each of several.
    pub fn say_each<P: Phrase>(&self, texts: impl IntoIterator<Item = P>) -> Vec<String> {
        texts.into_iter().map(|text| self.say(text)).collect()
    }
}
