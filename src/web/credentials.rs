//! Who sent a request, and whether they meant to.

use super::request::{Caller, Request, SignedIn, Visitor};
use crate::{
    error::Result,
    model::sha256,
    store::{Account, Reader},
    workflow::snapshot::access,
};
use axum::http::header;
use std::time::Instant;

/// A program is known only by its token, and anyone else only by their session. None if the sender is not known.
///
/// The account is read afresh each time, so that disabling it or changing its password takes hold at once.
pub fn identify(request: &Request) -> Result<Option<Visitor>> {
    request.app.with_reader(|reader| match request.caller {
        Caller::Program => by_token(request, reader),
        Caller::Person | Caller::Script => by_session(request, reader),
    })
}

fn by_token(request: &Request, reader: Reader) -> Result<Option<Visitor>> {
    let Some(token) = bearer_token(request) else { return Ok(None) };
    let Some(holder) = reader.token_holder(&sha256(token.as_bytes()))? else { return Ok(None) };
    Ok(enabled_account(reader, &holder)?.map(|account| Visitor { account, session: None }))
}

fn bearer_token(request: &Request) -> Option<&str> {
    let (scheme, token) = request.header(header::AUTHORIZATION)?.split_once(' ')?;
    if scheme.eq_ignore_ascii_case("bearer") { Some(token.trim()) } else { None }
}

fn by_session(request: &Request, reader: Reader) -> Result<Option<Visitor>> {
    let Some(cookie) = request.cookie(&request.session_cookie_name()) else { return Ok(None) };
    let Some(session) = request.app.sessions.find(cookie, Instant::now()) else { return Ok(None) };
    if reader.password_hash(&session.user)? != Some(session.password_hash) {
        return Ok(None);
    }

    let signed_in = SignedIn { cookie: cookie.to_owned(), csrf: session.csrf };
    Ok(enabled_account(reader, &session.user)?.map(|account| Visitor { account, session: Some(signed_in) }))
}

fn enabled_account(reader: Reader, name: &str) -> Result<Option<Account>> {
    Ok(access::account(reader, name)?.filter(|account| account.enabled))
}

/// Whether a POST came from this site by the browser's word, and carries its session's token.
pub fn is_own_form(request: &Request) -> bool {
    is_from_this_site(request) && has_csrf_token(request)
}

/// An old browser gives only the origin, and a client that is no browser gives neither.
fn is_from_this_site(request: &Request) -> bool {
    if let Some(site) = request.header("sec-fetch-site") {
        return ["same-origin", "none"].contains(&site);
    }
    let Some(origin) = request.header(header::ORIGIN) else { return true };
    origin.split_once("://").map(|(_, host)| host) == request.header(header::HOST)
}

/// The form that signs in has no visitor yet, and so no token to carry.
fn has_csrf_token(request: &Request) -> bool {
    if request.visitor.is_none() {
        return true;
    }
    let given = request.header("x-csrf").or(request.field("csrf")).unwrap_or_default();
    // Hashes are compared, so that the time taken tells nothing of the token.
    request.session().is_some_and(|session| sha256(given.as_bytes()) == sha256(session.csrf.as_bytes()))
}
