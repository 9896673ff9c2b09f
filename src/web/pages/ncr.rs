//! The list of non-conformances.

use super::parts::by_and_at;
use crate::{
    error::Result,
    model::{Nonconformance, Resolution, Text},
    rules::Registry,
    web::{request::Request, views},
};
use axum::response::Response;
use serde::Serialize;
use std::cmp::Reverse;

#[derive(Serialize)]
struct NonconformancesPage {
    all: Vec<NonconformanceView>,
}

/// The open ones and then the closed, each with the latest first.
pub fn list(request: &Request) -> Result<Response> {
    let all = request.app.with_snapshot(|snapshot| {
        let mut all = snapshot.reader.nonconformances(None)?;
        all.sort_by_key(|one| (one.closed.is_some(), Reverse(one.number)));
        Ok(all.iter().map(|one| NonconformanceView::new(request, &snapshot.registry, one)).collect())
    })?;
    views::page(request, "nonconformances", &NonconformancesPage { all })
}

/// One non-conformance, here and on its subject's page.
#[derive(Serialize)]
pub(super) struct NonconformanceView {
    id: String,
    number: i64,
    subject: String,
    description: String,
    state: String,
    item: String,
    opened: String,
    /// A line to each resolution.
    steps: Vec<String>,
    open: bool,
    /// True if closing it is offered: it has a remedy, or is an event and needs none.
    closable: bool,
}

impl NonconformanceView {
    pub(super) fn new(request: &Request, registry: &Registry, one: &Nonconformance) -> NonconformanceView {
        let item = one.item.as_ref().map_or_else(|| t!("report.event"), |item| registry.item_name(item));
        NonconformanceView {
            id: one.id(),
            number: one.number,
            subject: one.subject.clone(),
            description: one.description.clone(),
            state: request.say(one.state()),
            item: request.say(item),
            opened: request.say(by_and_at(&one.opened.by, one.at)),
            steps: request.say_each(one.resolutions.iter().map(step)),
            open: one.closed.is_none(),
            closable: one.item.is_none() || one.remedy().is_some(),
        }
    }
}

fn step(resolution: &Resolution) -> Text {
    let made = &resolution.made;
    Text::list([Text::of(resolution.remedy), by_and_at(&made.by, made.at), Text::list(&made.reason)])
}
