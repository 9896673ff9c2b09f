//! The one gate that every request goes through. Its steps, in an order that matters:
//!
//! 1. The head is read: the query, the language, and which sort of caller the route is for.
//! 2. Unless the route is public, the sender is identified, and must have the route's permission.
//! 3. A path with no route is not found. Under `/api/`, only the holder of a token is told so.
//! 4. Only now is the body read, up to the route's limit and for a limited time.
//! 5. A POST under a session must come from this site, and carry the session's CSRF token.
//! 6. The route's handler runs, and an error becomes a refusal.
//! 7. Whatever the answer, it is given the security headers.
//!
//! Steps 2, 5 and 6 run away from the threads that serve connections, since the database may keep them waiting.

use super::{
    app::App,
    credentials, refusal,
    request::{Caller, LANGUAGE_COOKIE, Request},
    routes::{ROUTES, Route},
};
use crate::{
    model::Lang,
    workflow::snapshot::access::{self, Permission},
};
use axum::{
    Router,
    body::{Body, Bytes},
    extract::{ConnectInfo, Request as Incoming},
    http::{HeaderValue, Method, StatusCode, Uri, header, request::Parts},
    response::Response,
    routing::{MethodFilter, on},
};
use percent_encoding::percent_decode_str;
use std::{net::SocketAddr, sync::Arc, time::Duration};
use tokio::task::spawn_blocking;

/// Long enough for a photo over a poor signal.
const BODY_TIME: Duration = Duration::from_secs(600);

const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; worker-src 'self'; manifest-src 'self'; form-action 'self'; frame-ancestors 'none'; \
    base-uri 'none'";

/// Every answer has these, but for any that its handler has set itself.
const SECURITY_HEADERS: [(&str, &str); 5] = [
    ("content-security-policy", CONTENT_SECURITY_POLICY),
    ("x-content-type-options", "nosniff"),
    ("x-frame-options", "DENY"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

/// Sends every route through the gate, and every other path too.
pub fn router(app: &Arc<App>) -> Router {
    let handler = |route: Option<&'static Route>| {
        let app = Arc::clone(app);
        move |ConnectInfo(peer): ConnectInfo<SocketAddr>, incoming: Incoming| async move {
            with_security_headers(respond(app, route, peer, incoming).await)
        }
    };

    let mut router = Router::new();
    for route in ROUTES {
        let method = if route.posts { MethodFilter::POST } else { MethodFilter::GET };
        router = router.route(route.path, on(method, handler(Some(route))));
    }
    router.fallback(handler(None))
}

/// Steps 1 to 6. `route` is none for a path that has no route.
async fn respond(app: Arc<App>, route: Option<&'static Route>, peer: SocketAddr, incoming: Incoming) -> Response {
    let (head, body) = incoming.into_parts();
    let is_post = head.method == Method::POST;
    let request = read_head(app, route, peer, head);

    let mut request = match spawn_blocking(move || admit(request, route)).await {
        Ok(Ok(admitted)) => admitted,
        Ok(Err(refusal)) => return *refusal,
        Err(_panic) => return refusal::internal_error(),
    };

    let Some(route) = route else { return refusal::refuse(&request, StatusCode::NOT_FOUND, &t!("web.not_found")) };

    request.body = match read_body(&request, route, body).await {
        Ok(bytes) => bytes,
        Err(refusal) => return *refusal,
    };

    spawn_blocking(move || handle(request, route, is_post)).await.unwrap_or_else(|_panic| refusal::internal_error())
}

/// Step 1. The request has no visitor and no body yet.
fn read_head(app: Arc<App>, route: Option<&Route>, peer: SocketAddr, mut head: Parts) -> Request {
    // HTTP/2 names the host in the target instead.
    if let Some(authority) = head.uri.authority()
        && let Ok(host) = HeaderValue::from_str(authority.as_str())
    {
        head.headers.entry(header::HOST).or_insert(host);
    }

    let target = head.uri.path_and_query().map_or("/", |target| target.as_str());
    let caller = match route {
        Some(route) => route.caller,
        None if target.starts_with("/api/") => Caller::Program,
        None => Caller::Person,
    };

    let mut request = Request {
        lang: app.settings.lang,
        app,
        caller,
        headers: head.headers,
        peer: peer.ip(),
        target: target.to_owned(),
        visitor: None,
        fields: fields_of_target(&head.uri, route),
        body: Bytes::new(),
    };
    if let Some(lang) = asked_language(&request) {
        request.lang = lang;
    }
    request
}

/// The query's fields, then `id` if the route's path ends in one.
fn fields_of_target(uri: &Uri, route: Option<&Route>) -> Vec<(String, String)> {
    let mut fields = form_fields(uri.query().unwrap_or_default().as_bytes());
    if route.is_some_and(|route| route.path.ends_with("{id}"))
        && let Some(id) = uri.path().rsplit('/').next()
    {
        fields.push(("id".to_owned(), percent_decode_str(id).decode_utf8_lossy().into_owned()));
    }
    fields
}

fn form_fields(encoded: &[u8]) -> Vec<(String, String)> {
    form_urlencoded::parse(encoded).into_owned().collect()
}

/// By the query, else the cookie, else the browser's own setting. None if that names neither of ours.
fn asked_language(request: &Request) -> Option<Lang> {
    let asked = request.field("lang").or(request.cookie(LANGUAGE_COOKIE)).or(request.header(header::ACCEPT_LANGUAGE));
    match asked?.get(..2)? {
        "zh" => Some(Lang::Zh),
        "en" => Some(Lang::En),
        _ => None,
    }
}

/// Step 2. Gives the request back with its visitor, or fails with the answer that turns it away.
fn admit(mut request: Request, route: Option<&Route>) -> Result<Request, Box<Response>> {
    let needed = match route {
        Some(route) => route.permission,
        None if request.caller == Caller::Program => Some(Permission::View),
        None => None,
    };
    let Some(permission) = needed else { return Ok(request) };

    request.visitor = credentials::identify(&request).map_err(|error| refusal::of_error(&request, &error))?;
    let Some(visitor) = &request.visitor else {
        // A form cannot be sent again by following a link to it.
        let come_back_to = if route.is_some_and(|route| route.posts) { "/" } else { &request.target };
        return Err(Box::new(refusal::unidentified(&request, come_back_to)));
    };

    access::check(&visitor.account, permission).map_err(|error| refusal::of_error(&request, &error))?;
    Ok(request)
}

/// Step 4. A body whose stated length is over the limit is not read at all.
async fn read_body(request: &Request, route: &Route, body: Body) -> Result<Bytes, Box<Response>> {
    let too_large = || {
        let why = t!("web.too_large", limit = route.body_limit / 1024);
        Box::new(refusal::refuse(request, StatusCode::PAYLOAD_TOO_LARGE, &why))
    };

    let stated = request.header(header::CONTENT_LENGTH).and_then(|length| length.parse::<usize>().ok());
    if stated.is_some_and(|length| length > route.body_limit) {
        return Err(too_large());
    }

    match tokio::time::timeout(BODY_TIME, axum::body::to_bytes(body, route.body_limit)).await {
        Ok(Ok(bytes)) => Ok(bytes),
        Ok(Err(_)) if stated.is_none() => Err(too_large()),
        _ => Err(Box::new(refusal::refuse(request, StatusCode::REQUEST_TIMEOUT, &t!("web.cut_off")))),
    }
}

/// Steps 5 and 6.
fn handle(mut request: Request, route: &Route, is_post: bool) -> Response {
    // A form's CSRF token is one of its fields.
    if is_post && request.caller == Caller::Person {
        request.fields.extend(form_fields(&request.body));
    }
    if is_post && request.caller != Caller::Program && !credentials::is_own_form(&request) {
        return refusal::refuse(&request, StatusCode::FORBIDDEN, &t!("web.stale_form"));
    }

    (route.handle)(&request).unwrap_or_else(|error| refusal::of_error(&request, &error))
}

/// Step 7.
fn with_security_headers(mut response: Response) -> Response {
    for (name, value) in SECURITY_HEADERS {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}
