//! Signing in and out, the language, and one's own password.

use crate::{
    error::Result,
    model::Text,
    store::{Account, Reader},
    web::{
        request::{LANGUAGE_COOKIE, Request},
        response::{redirect, with_status},
        sessions, views,
    },
    workflow::{setup::users, snapshot::access},
};
use axum::{
    http::{HeaderValue, StatusCode, header},
    response::Response,
};
use serde::Serialize;
use std::time::{Duration, Instant};

/// How long a choice of language is remembered.
const LANGUAGE_LIFETIME: Duration = Duration::from_secs(365 * 86_400);
/// A name is cut to so many characters, so that the throttle cannot be made to keep long ones.
const LONGEST_NAME: usize = 100;

/// The form for signing in.
pub fn form(request: &Request) -> Result<Response> {
    form_with(request, None)
}

/// Begins a session and goes on to `next`, or shows the form again with why not.
pub fn submit(request: &Request) -> Result<Response> {
    let login = match authenticate(request, request.raw("name"), request.raw("password"))? {
        SignInAttempt::Admitted(login) => login,
        SignInAttempt::Denied { status, why } => return Ok(with_status(status, form_with(request, Some(why))?)),
    };

    let cookie = request.app.sessions.begin(&login.account.name, login.password_hash, Instant::now())?;
    let mut response = redirect(request.raw("next"));
    set_cookie(request, &mut response, &request.session_cookie_name(), &cookie, sessions::LIFETIME);
    Ok(response)
}

/// Ends the session, on the server and in the browser.
pub fn sign_out(request: &Request) -> Result<Response> {
    if let Some(session) = request.session() {
        request.app.sessions.end(&session.cookie);
    }
    let mut response = redirect("/signin");
    set_cookie(request, &mut response, &request.session_cookie_name(), "", Duration::ZERO);
    Ok(response)
}

/// Remembers the language of this request, and goes on to `next`.
pub fn language(request: &Request) -> Result<Response> {
    let mut response = redirect(request.raw("next"));
    set_cookie(request, &mut response, LANGUAGE_COOKIE, request.lang.code(), LANGUAGE_LIFETIME);
    Ok(response)
}

/// It shows only what every page knows.
#[derive(Serialize)]
struct AccountPage {}

/// The visitor's own page, with the form for a new password.
pub fn account(request: &Request) -> Result<Response> {
    views::page(request, "account", &AccountPage {})
}

/// Sets a new password, given the old one, and signs out.
pub fn change_password(request: &Request) -> Result<Response> {
    if let SignInAttempt::Denied { why, .. } = authenticate(request, request.user(), request.raw("old"))? {
        return Err(why.into());
    }
    let new = request.raw("new");
    if new != request.raw("again") {
        return Err(t!("cli.secrets_differ").into());
    }

    let intent = request.intent("user password")?;
    request.app.writing(|store| users::set_password(store, &intent, request.user(), new))?;
    sign_out(request)
}

#[derive(Serialize)]
struct SignInPage<'a> {
    next: &'a str,
    name: &'a str,
    problem: Option<String>,
}

/// With no other problem, the form says so if there is nobody who could sign in.
fn form_with(request: &Request, mut problem: Option<Text>) -> Result<Response> {
    let accounts = request.app.with_reader(|reader| reader.accounts())?;
    if problem.is_none() && accounts.is_empty() {
        problem = Some(t!("web.no_users"));
    }

    let problem = problem.map(|text| request.say(text));
    views::page(request, "signin", &SignInPage { next: request.raw("next"), name: request.raw("name"), problem })
}

/// An account that has a password.
struct Login {
    account: Account,
    password_hash: String,
}

enum SignInAttempt {
    Admitted(Login),
    Denied { status: StatusCode, why: Text },
}

/// Tries a password, if the throttle allows a try. An unknown or disabled name is answered as a wrong password is.
fn authenticate(request: &Request, name: &str, password: &str) -> Result<SignInAttempt> {
    let throttle = &request.app.throttle;
    let name: String = name.chars().take(LONGEST_NAME).collect();
    if let Err(wait) = throttle.attempt(request.peer, &name, Instant::now()) {
        let why = t!("web.throttled", seconds = wait.as_secs() + 1);
        return Ok(SignInAttempt::Denied { status: StatusCode::TOO_MANY_REQUESTS, why });
    }

    let login = request.app.with_reader(|reader| find_login(reader, &name))?;

    // The password is hashed even for an unknown name, so that the time taken does not tell which names exist.
    let _turn = throttle.turn_to_hash();
    let is_right = users::is_password(login.as_ref().map(|login| login.password_hash.as_str()), password);
    match login {
        Some(login) if is_right && login.account.enabled => {
            throttle.succeed(request.peer, &name);
            Ok(SignInAttempt::Admitted(login))
        }
        _ => Ok(SignInAttempt::Denied { status: StatusCode::UNAUTHORIZED, why: t!("web.wrong_password") }),
    }
}

fn find_login(reader: Reader, name: &str) -> Result<Option<Login>> {
    let Some(account) = access::account(reader, name)? else { return Ok(None) };
    Ok(reader.password_hash(&account.name)?.map(|password_hash| Login { account, password_hash }))
}

/// No script can read the cookie, and no other site's form can send it.
fn set_cookie(request: &Request, response: &mut Response, name: &str, value: &str, lifetime: Duration) {
    let seconds = lifetime.as_secs();
    let secure = if request.app.settings.is_tls { "; Secure" } else { "" };
    let cookie = format!("{name}={value}; Path=/; Max-Age={seconds}; HttpOnly; SameSite=Lax{secure}");
    if let Ok(cookie) = HeaderValue::from_str(&cookie) {
        response.headers_mut().append(header::SET_COOKIE, cookie);
    }
}
