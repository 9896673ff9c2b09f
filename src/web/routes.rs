//! Every route, with who may use it and how much may be sent to it.

use super::{
    actions, api,
    pages::{
        assets, audit, backups, board, downloads, history, labels, lists, lot, ncr, project, record, setup, signin,
    },
    queue,
    request::{Caller, Request},
    upload,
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

/// The most that a POST may send, unless its route says otherwise.
const FORM_BYTES: usize = 64 << 10;
/// The most that a program may send at once.
const API_BYTES: u64 = 1 << 20;

type Handler = fn(&Request) -> Result<Response>;

/// One method on one path.
pub struct Route {
    /// It may end in `{id}`, which becomes the request's field `id`.
    pub path: &'static str,
    /// True for POST, and false for GET.
    pub posts: bool,
    /// None for what is shown before signing in.
    pub permission: Option<Permission>,
    pub caller: Caller,
    /// In bytes.
    pub body_limit: usize,
    pub handle: Handler,
}

const fn get(path: &'static str, permission: Permission, handle: Handler) -> Route {
    Route { path, posts: false, permission: Some(permission), caller: Caller::Person, body_limit: 0, handle }
}

const fn post(path: &'static str, permission: Permission, handle: Handler) -> Route {
    Route { posts: true, body_limit: FORM_BYTES, ..get(path, permission, handle) }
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

/// A route is for a person with the permission named, unless it is marked otherwise.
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
    get("/", View, board::lots),
    get("/deliveries", View, board::deliveries),
    get("/due", View, lists::due),
    get("/lot", View, lot::show),
    get("/scan", View, labels::scanned),
    get("/nonconformances", View, ncr::list),
    get("/trace", View, audit::trace),
    get("/report", View, downloads::report),
    get("/signature", View, downloads::signature),
    get("/request", View, downloads::request),
    get("/certificate", View, downloads::certificate),
    get("/moulds", View, downloads::moulds),
    get("/attachment", View, downloads::attachment),
    get("/template", View, downloads::template),
    get("/record", Record, record::show),
    get("/upload", Record, setup::upload),
    get("/setup", Record, setup::forms),
    post("/add", Record, actions::add),
    post("/correct", Record, actions::correct),
    post("/void", Record, actions::void),
    post("/ncr/open", Record, actions::open_ncr),
    post("/ncr/resolve", Record, actions::resolve_ncr),
    post("/ncr/close", Supervise, actions::close_ncr),
    post("/request/open", Record, actions::open_request),
    post("/request/return", Supervise, actions::return_request),
    post("/release", Supervise, actions::release),
    post("/accept", Supervise, actions::accept),
    post("/certificate", Supervise, actions::certify),
    get("/project", Supervise, project::show),
    post("/project", Supervise, actions::set_project),
    post("/reopen", Supervise, actions::reopen),
    get("/labels", Supervise, labels::show),
    get("/backups", Supervise, backups::show),
    post("/backups", Supervise, backups::make),
    post("/restore", Supervise, backups::restore),
    get("/readings", Audit, lists::readings),
    get("/history", Audit, history::show),
    get("/audit", Audit, audit::leads),
    get("/verify", Audit, audit::verify),
    get("/exports", Audit, audit::exports),
    get("/export", Audit, downloads::export),
    get("/dossier", Audit, downloads::dossier),
    get("/file", Audit, downloads::file),
    get("/queue/session", View, queue::session).by(Caller::Script),
    post("/queue/row", Record, queue::row).by(Caller::Script),
    post("/queue/file", Record, queue::file).by(Caller::Script).up_to(attach::MOST_BYTES),
    post("/queue/import", Record, upload::import).by(Caller::Script).up_to(limits::WORKBOOK_BYTES),
    get("/api/v1/check", View, api::check).by(Caller::Program),
    get("/api/v1/check/{id}", View, api::check).by(Caller::Program),
    get("/api/v1/plan", View, api::plan).by(Caller::Program),
    get("/api/v1/plan/{id}", View, api::plan).by(Caller::Program),
    post("/api/v1/readings", Record, api::readings).by(Caller::Program).up_to(API_BYTES),
    post("/api/v1/curing", Record, api::curing).by(Caller::Program).up_to(API_BYTES),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_route_is_tried_against_every_role() {
        let tried = include_str!("../../tests/suite/web/roles.rs");
        for route in ROUTES {
            let start = format!("\"{} {}", if route.posts { "POST" } else { "GET" }, route.path);
            let is_tried = match start.strip_suffix("{id}") {
                Some(before_id) => tried.contains(before_id),
                None => ['"', '?'].iter().any(|end| tried.contains(&format!("{start}{end}"))),
            };
            assert!(is_tried, "{start}");
        }
    }
}
