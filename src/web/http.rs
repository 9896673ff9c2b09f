//! The one gate that every request goes through: who it is, whether they may, and only then its body.

use super::{
    App,
    request::{Request, Visitor, encoded, json, redirect},
    routes::{Caller, ROUTES, Route},
    views,
};
use crate::{
    error::{Error, Result},
    model::{Lang, Text, sha256},
    workflow::snapshot::access,
};
use axum::{
    Router,
    extract::{ConnectInfo, Request as Incoming},
    http::{HeaderValue, Method, StatusCode, header},
    response::Response,
    routing::{MethodFilter, on},
};
use std::{
    net::SocketAddr,
    sync::Arc,
    time::{Duration, Instant},
};

/// Long enough for a photo over a poor signal.
const BODY_TIME: Duration = Duration::from_secs(600);

const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; worker-src 'self'; manifest-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("x-frame-options", "DENY"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

pub(super) fn router(app: Arc<App>) -> Router {
    let handler = |route: Option<&'static Route>| {
        let app = app.clone();
        move |ConnectInfo(peer): ConnectInfo<SocketAddr>, incoming: Incoming| async move {
            let mut response = respond(app, route, peer, incoming).await;
            for (name, value) in HEADERS {
                response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
            }
            response
        }
    };
    let add = |router: Router, route: &'static Route| {
        router.route(
            route.path,
            on(if route.posts { MethodFilter::POST } else { MethodFilter::GET }, handler(Some(route))),
        )
    };
    ROUTES.iter().fold(Router::new(), add).fallback(handler(None))
}

fn fields(text: &[u8]) -> impl Iterator<Item = (String, String)> {
    form_urlencoded::parse(text).into_owned()
}

async fn respond(app: Arc<App>, route: Option<&'static Route>, peer: SocketAddr, incoming: Incoming) -> Response {
    let (mut head, body) = incoming.into_parts();
    // HTTP/2 names the host in the target instead.
    if let Some(host) = head.uri.authority().and_then(|host| HeaderValue::from_str(host.as_str()).ok()) {
        head.headers.entry(header::HOST).or_insert(host);
    }
    let mut fields: Vec<_> = fields(head.uri.query().unwrap_or_default().as_bytes()).collect();
    let last = route.filter(|route| route.path.ends_with("{id}")).and_then(|_| head.uri.path().rsplit('/').next());
    fields.extend(
        last.map(|id| ("id".to_owned(), percent_encoding::percent_decode_str(id).decode_utf8_lossy().into_owned())),
    );
    let target = head.uri.path_and_query().map_or("/", |target| target.as_str()).to_owned();
    let mut request = Request {
        lang: app.lang,
        app,
        headers: head.headers,
        peer: peer.ip(),
        target,
        visitor: None,
        fields,
        body: Default::default(),
    };
    request.lang = language(&request);
    let caller = route
        .map_or(if request.target.starts_with("/api/") { Caller::Program } else { Caller::Person }, |route| {
            route.caller
        });
    let admitted = blocking(request, move |request| admit(request, route, caller)).await;
    let (mut request, route) = match (admitted, route) {
        (Ok(request), Some(route)) => (request, route),
        (Ok(request), None) => return refuse(&request, caller, StatusCode::NOT_FOUND, &t!("web.not_found")),
        (Err(response), _) => return *response,
    };
    let stated = request.header(header::CONTENT_LENGTH).and_then(|length| length.parse::<usize>().ok());
    let too_large = |request: &Request| {
        refuse(request, caller, StatusCode::PAYLOAD_TOO_LARGE, &t!("web.too_large", limit = route.body_limit >> 10))
    };
    if stated > Some(route.body_limit) {
        return too_large(&request);
    }
    request.body = match tokio::time::timeout(BODY_TIME, axum::body::to_bytes(body, route.body_limit)).await {
        Ok(Ok(bytes)) => bytes,
        Ok(Err(_)) if stated.is_none() => return too_large(&request),
        _ => return refuse(&request, caller, StatusCode::REQUEST_TIMEOUT, &t!("web.cut_off")),
    };
    let handled = blocking(request, move |request| {
        if head.method == Method::POST && caller == Caller::Person {
            let body = request.body.clone();
            request.fields.extend(self::fields(&body));
        }
        if head.method == Method::POST && caller != Caller::Program && !is_own_form(request) {
            return Some(refuse(request, caller, StatusCode::FORBIDDEN, &t!("web.stale_form")));
        }
        Some((route.handle)(request).unwrap_or_else(|error| failure(request, caller, &error)))
    });
    handled.await.err().map_or_else(Response::default, |response| *response)
}

/// Runs what reads the database away from the threads that serve connections. `work` answers, or lets it go on.
async fn blocking(
    mut request: Request,
    work: impl FnOnce(&mut Request) -> Option<Response> + Send + 'static,
) -> std::result::Result<Request, Box<Response>> {
    let done =
        tokio::task::spawn_blocking(move || work(&mut request).map_or(Ok(request), |response| Err(Box::new(response))));
    done.await.unwrap_or_else(|_| {
        Err(Box::new(json(StatusCode::INTERNAL_SERVER_ERROR, &serde_json::json!({ "error": "internal error" }))))
    })
}

fn language(request: &Request) -> Lang {
    let asked = request.field("lang").or(request.cookie("uhpc_qc_lang")).or(request.header(header::ACCEPT_LANGUAGE));
    match asked.and_then(|code| code.get(..2)) {
        Some("zh") => Lang::Zh,
        Some("en") => Lang::En,
        _ => request.lang,
    }
}

/// The account is read afresh each time, so that disabling it or changing its password takes hold at once.
fn identify(request: &Request, caller: Caller) -> Result<Option<Visitor>> {
    request.app.reading(|store| {
        store.read(|reader| {
            let (name, cookie, csrf) = if caller == Caller::Program {
                let token = request
                    .header(header::AUTHORIZATION)
                    .and_then(|value| value.split_once(' '))
                    .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
                (
                    token
                        .map(|(_, token)| reader.token_holder(&sha256(token.trim().as_bytes())))
                        .transpose()?
                        .flatten(),
                    "",
                    String::new(),
                )
            } else {
                let cookie = request.cookie(&request.session_cookie()).unwrap_or_default();
                let Some(session) = request.app.sessions.find(cookie, Instant::now()) else { return Ok(None) };
                (
                    (reader.password_hash(&session.user)? == Some(session.password_hash)).then_some(session.user),
                    cookie,
                    session.csrf,
                )
            };
            let account = name.map(|name| access::account(reader, &name)).transpose()?.flatten();
            Ok(account.filter(|account| account.enabled).map(|account| Visitor {
                account,
                cookie: cookie.to_owned(),
                csrf,
            }))
        })
    })
}

fn admit(request: &mut Request, route: Option<&Route>, caller: Caller) -> Option<Response> {
    let permission =
        route.map_or((caller == Caller::Program).then_some(access::Permission::View), |route| route.permission)?;
    request.visitor = match identify(request, caller) {
        Ok(visitor) => visitor,
        Err(error) => return Some(failure(request, caller, &error)),
    };
    match &request.visitor {
        Some(visitor) => {
            access::check(&visitor.account, permission).err().map(|error| failure(request, caller, &error))
        }
        None if caller == Caller::Person => Some(redirect(&format!(
            "/signin?next={}",
            encoded(if route.is_some_and(|route| route.posts) { "/" } else { &request.target })
        ))),
        None => {
            let mut response = refuse(request, caller, StatusCode::UNAUTHORIZED, &t!("web.unauthorized"));
            response.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
            Some(response)
        }
    }
}

/// It came from this site by the browser's word, and carries its session's token.
fn is_own_form(request: &Request) -> bool {
    let host = request.header(header::HOST);
    let same_site = request.header("sec-fetch-site").map_or_else(
        || request.header(header::ORIGIN).is_none_or(|origin| origin.split_once("://").map(|(_, named)| named) == host),
        |site| ["same-origin", "none"].contains(&site),
    );
    let given = request.header("x-csrf").or(request.field("csrf")).unwrap_or_default();
    same_site
        && request.visitor.as_ref().is_none_or(|visitor| sha256(given.as_bytes()) == sha256(visitor.csrf.as_bytes()))
}

fn failure(request: &Request, caller: Caller, error: &Error) -> Response {
    let status = match error {
        Error::Repeated(entry) => {
            return json(
                StatusCode::OK,
                &serde_json::json!({ "entry": entry, "repeated": true, "lines": [error.text().get(request.lang)] }),
            );
        }
        Error::Forbidden(_) => StatusCode::FORBIDDEN,
        Error::Refused(_) | Error::Input(_) => StatusCode::UNPROCESSABLE_ENTITY,
        // A phone keeps what it sent, and tries again.
        _ => StatusCode::SERVICE_UNAVAILABLE,
    };
    refuse(request, caller, status, &error.text())
}

fn refuse(request: &Request, caller: Caller, status: StatusCode, why: &Text) -> Response {
    let message = why.get(request.lang);
    let page = (caller == Caller::Person)
        .then(|| views::page(request, "refused", serde_json::json!({ "message": message })).ok());
    let mut response = page.flatten().unwrap_or_else(|| json(status, &serde_json::json!({ "error": message })));
    *response.status_mut() = status;
    response
}
