//! Signing in and out, the language, and one's own password.

use crate::{
    error::Result,
    model::Text,
    store::Account,
    web::{
        locked,
        request::{Request, redirect},
        sessions::LIFETIME,
        views::page,
    },
    workflow::{setup::users, snapshot::access},
};
use axum::{http::StatusCode, response::Response};
use serde_json::json;
use std::time::Instant;

fn asking(request: &Request, problem: Option<Text>) -> Result<Response> {
    let no_users = request.app.reading(|store| store.read(|reader| reader.accounts()))?.is_empty();
    let problem = problem.or_else(|| no_users.then(|| t!("web.no_users")));
    page(
        request,
        "signin",
        json!({ "next": request.raw("next"), "name": request.raw("name"), "problem": problem.map(|text| request.say(text)) }),
    )
}

pub fn form(request: &Request) -> Result<Response> {
    asking(request, None)
}

/// The account and its password's hash, if this is its password and the throttle allows a try.
fn authenticate(
    request: &Request,
    name: &str,
    password: &str,
) -> Result<std::result::Result<(Account, String), (StatusCode, Text)>> {
    let (app, name) = (&request.app, name.chars().take(100).collect::<String>());
    if let Err(wait) = app.sessions.attempt(request.peer, &name, Instant::now()) {
        return Ok(Err((StatusCode::TOO_MANY_REQUESTS, t!("web.throttled", seconds = wait.as_secs() + 1))));
    }
    let known = app.reading(|store| {
        store.read(|reader| match access::account(reader, &name)? {
            Some(account) => Ok(reader.password_hash(&account.name)?.map(|hash| (account, hash))),
            None => Ok(None),
        })
    })?;
    let _turn = locked(&app.sessions.hashing);
    let is_right = users::is_password(known.as_ref().map(|(_, hash)| hash.as_str()), password);
    let wrong = || (StatusCode::UNAUTHORIZED, t!("web.wrong_password"));
    Ok(known
        .filter(|(account, _)| is_right && account.enabled)
        .inspect(|_| app.sessions.succeed(request.peer, &name))
        .ok_or_else(wrong))
}

pub fn submit(request: &Request) -> Result<Response> {
    match authenticate(request, request.raw("name"), request.raw("password"))? {
        Ok((account, hash)) => {
            let (cookie, mut response) =
                (request.app.sessions.begin(&account.name, hash, Instant::now())?, redirect(request.raw("next")));
            request.set_cookie(&mut response, &request.session_cookie(), &cookie, LIFETIME.as_secs());
            Ok(response)
        }
        Err((status, why)) => asking(request, Some(why)).map(|mut response| {
            *response.status_mut() = status;
            response
        }),
    }
}

pub fn sign_out(request: &Request) -> Result<Response> {
    request.visitor.iter().for_each(|visitor| request.app.sessions.end(&visitor.cookie));
    let mut response = redirect("/signin");
    request.set_cookie(&mut response, &request.session_cookie(), "", 0);
    Ok(response)
}

pub fn language(request: &Request) -> Result<Response> {
    let mut response = redirect(request.raw("next"));
    request.set_cookie(&mut response, "uhpc_qc_lang", request.lang.code(), 365 * 86_400);
    Ok(response)
}

pub fn account(request: &Request) -> Result<Response> {
    page(request, "account", json!({}))
}

pub fn change_password(request: &Request) -> Result<Response> {
    authenticate(request, request.user(), request.raw("old"))?.map_err(|(_, why)| why)?;
    if request.raw("new") != request.raw("again") {
        return Err(t!("cli.secrets_differ").into());
    }
    let intent = request.intent("user password")?;
    request.app.writing(|store| users::set_password(store, &intent, request.user(), request.raw("new")))?;
    sign_out(request)
}
