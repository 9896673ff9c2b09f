//! The project's details and choices.

use crate::{
    error::Result,
    web::{request::Request, views},
    workflow::json,
};
use axum::response::Response;

pub fn show(request: &Request) -> Result<Response> {
    let project = request.app.with_snapshot(|snapshot| Ok(snapshot.project.clone()))?;
    views::page(request, "project", &json::project(&project))
}
