//! Every route, with who may use it and how much may be sent to it.

use super::{
    actions, api,
    pages::{assets, audit, downloads, lots, setup, signin},
    queue,
    request::Request,
};
use crate::{
    error::Result,
    intake::limits,
    workflow::{
        record::attach,
        snapshot::access::Permission::{self, Audit, Record, Supervise, View},
    },
};
use axum::response::Response;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caller {
    /// A browser's pages and forms, under a session.
    Person,
    /// A page's script, under the same session, in JSON.
    Script,
    /// The API, under a token and never a cookie.
    Program,
}

type Handler = fn(&Request) -> Result<Response>;

pub struct Route {
    pub path: &'static str,
    pub posts: bool,
    /// None for what is shown before signing in.
    pub permission: Option<Permission>,
    pub caller: Caller,
    pub body_limit: usize,
    pub handle: Handler,
}

const fn get(path: &'static str, permission: Permission, handle: Handler) -> Route {
    Route { path, posts: false, permission: Some(permission), caller: Caller::Person, body_limit: 0, handle }
}

const fn post(path: &'static str, permission: Permission, handle: Handler) -> Route {
    Route { posts: true, body_limit: 64 << 10, ..get(path, permission, handle) }
}

impl Route {
    const fn public(self) -> Route {
        Route { permission: None, ..self }
    }

    const fn by(self, caller: Caller) -> Route {
        Route { caller, ..self }
    }

    const fn up_to(self, bytes: u64) -> Route {
        Route { body_limit: bytes as usize, ..self }
    }
}

pub static ROUTES: &[Route] = &[
    get("/signin", View, signin::form).public(),
    post("/signin", View, signin::submit).public(),
    get("/language", View, signin::language).public(),
    get("/static/{id}", View, assets::file).public(),
    get("/worker.js", View, assets::worker).public(),
    get("/authority.crt", View, assets::authority).public(),
    get("/account", View, signin::account),
    post("/account", View, signin::change_password),
    post("/signout", View, signin::sign_out),
    get("/", View, lots::board),
    get("/deliveries", View, lots::deliveries),
    get("/lot", View, lots::subject),
    get("/scan", View, lots::scanned),
    get("/nonconformances", View, lots::nonconformances),
    get("/trace", View, audit::trace),
    get("/report", View, downloads::report),
    get("/signature", View, downloads::signature),
    get("/attachment", View, downloads::attachment),
    get("/template", View, downloads::template),
    get("/record", Record, lots::record),
    get("/upload", Record, setup::upload),
    get("/setup", Record, setup::forms),
    post("/add", Record, actions::add),
    post("/correct", Record, actions::correct),
    post("/void", Record, actions::void),
    post("/ncr/open", Record, actions::open),
    post("/ncr/resolve", Record, actions::resolve),
    post("/ncr/close", Supervise, actions::close),
    post("/release", Supervise, actions::release),
    post("/accept", Supervise, actions::accept),
    post("/reopen", Supervise, actions::reopen),
    get("/labels", Supervise, setup::labels),
    get("/history", Audit, audit::history),
    get("/audit", Audit, audit::leads),
    get("/verify", Audit, audit::verify),
    get("/exports", Audit, audit::exports),
    get("/export", Audit, downloads::export),
    get("/dossier", Audit, downloads::dossier),
    get("/file", Audit, downloads::file),
    get("/queue/session", View, queue::session).by(Caller::Script),
    post("/queue/row", Record, queue::row).by(Caller::Script),
    post("/queue/file", Record, queue::file).by(Caller::Script).up_to(attach::MOST_BYTES),
    post("/queue/import", Record, queue::import).by(Caller::Script).up_to(limits::WORKBOOK_BYTES),
    get("/api/v1/check", View, api::check).by(Caller::Program),
    get("/api/v1/check/{id}", View, api::check).by(Caller::Program),
    get("/api/v1/plan", View, api::plan).by(Caller::Program),
    get("/api/v1/plan/{id}", View, api::plan).by(Caller::Program),
    post("/api/v1/readings", Record, api::readings).by(Caller::Program).up_to(1 << 20),
    post("/api/v1/curing", Record, api::curing).by(Caller::Program).up_to(1 << 20),
];

#[cfg(test)]
mod tests {
    #[test]
    fn every_route_is_tried_against_every_role() {
        let tried = include_str!("../../tests/suite/web/roles.rs");
        for route in super::ROUTES {
            let start = format!("\"{} {}", if route.posts { "POST" } else { "GET" }, route.path);
            let found = start.strip_suffix("{id}").map_or_else(
                || ['"', '?'].iter().any(|end| tried.contains(&format!("{start}{end}"))),
                |start| tried.contains(start),
            );
            assert!(found, "{start}");
        }
    }
}
