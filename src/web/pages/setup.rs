//! Setting up lots, uploading ledgers, and labels to print.

use crate::{
    error::Result,
    model::{Col, Lot, Word, ledger::Kind},
    web::{
        request::{Request, encoded},
        views::page,
    },
    workflow::publish::export::columns,
};
use axum::response::Response;
use qrcode::{QrCode, render::svg};
use serde_json::{Value, json};

pub fn forms(request: &Request) -> Result<Response> {
    let form = |kind: Kind| {
        let names: Vec<Col> = columns(kind)
            .map(|(_, column)| column.name)
            .filter(|name| *name != Col::Inspector && (*name != Col::Instrument || kind == Kind::Instruments))
            .collect();
        json!({ "kind": kind.id(), "inputs": request.inputs(kind, &names), "supervised": matches!(kind, Kind::Lots | Kind::Design) })
    };
    let (mut items, design) = request.app.with_snapshot(|snapshot| {
        let items =
            snapshot.registry.items.iter().map(|item| {
                [item.id().to_owned(), format!("{} {}", request.say(&item.quantity.name), item.quantity.unit)]
            });
        let latest = snapshot.reader.rows(Kind::Design, &[])?.into_iter().rev().take(100);
        let design = latest.map(|stored| {
            [
                stored.row.text(Col::Lot).to_owned(),
                request.say(snapshot.registry.item_name(stored.row.text(Col::Item))),
                request.say(stored.row.contents()),
            ]
        });
        Ok((items.collect::<Vec<_>>(), design.collect::<Vec<_>>()))
    })?;
    items.sort();
    items.dedup_by(|a, b| a[0] == b[0]);
    let forms = [Kind::Lots, Kind::Design, Kind::Deliveries, Kind::Instruments].map(form);
    page(request, "setup", json!({ "forms": forms, "items": items, "design": design }))
}

pub fn upload(request: &Request) -> Result<Response> {
    page(
        request,
        "upload",
        json!({ "lot": request.raw("lot"), "kinds": Kind::ALL.iter().map(|kind| kind.id()).collect::<Value>() }),
    )
}

/// A label leads to the address that its page was opened at.
pub fn labels(request: &Request) -> Result<Response> {
    let lots: Vec<Lot> = request.app.with_snapshot(|snapshot| match request.field("id") {
        Some(id) => Ok(vec![snapshot.lot(id)?]),
        None => snapshot.reader.all(&[]),
    })?;
    let label = |lot: &Lot| {
        let code = QrCode::new(format!("{}/scan?id={}", request.origin(), encoded(&lot.id)))
            .ok()
            .map(|code| code.render::<svg::Color>().build());
        json!({ "id": lot.id, "name": lot.name, "type": lot.lot_type.id(), "svg": code.and_then(|svg| Some(svg[svg.find("<svg")?..].to_owned())) })
    };
    let is_local = ["//localhost", "//127.", "//[::1]"].iter().any(|start| request.origin().contains(start));
    page(
        request,
        "labels",
        json!({ "labels": lots.iter().map(label).collect::<Value>(), "origin": request.origin(), "is_local": is_local }),
    )
}
