//! QR labels to print, and where they lead.

use crate::{
    error::Result,
    model::{Lot, Word},
    web::{
        request::Request,
        response::{encoded, redirect},
        views,
    },
    workflow::snapshot::access::Permission,
};
use axum::response::Response;
use qrcode::{QrCode, render::svg};
use serde::Serialize;

/// An origin with one of these in it can be reached only from the server's own machine.
const LOCAL_HOSTS: [&str; 3] = ["//localhost", "//127.", "//[::1]"];

#[derive(Serialize)]
struct LabelsPage<'a> {
    labels: Vec<LabelView<'a>>,
    origin: &'a str,
    /// True if the labels would lead nowhere on a phone.
    is_local: bool,
}

#[derive(Serialize)]
struct LabelView<'a> {
    id: &'a str,
    name: Option<&'a str>,
    r#type: &'static str,
    /// None if the address is too long for a QR code.
    svg: Option<String>,
}

/// The label of one lot, or of all. A label leads to the address that this page was opened at.
pub fn show(request: &Request) -> Result<Response> {
    let lots: Vec<Lot> = request.app.with_snapshot(|snapshot| match request.field("id") {
        Some(id) => Ok(vec![snapshot.lot(id)?]),
        None => snapshot.reader.all(&[]),
    })?;

    let origin = request.origin();
    let content = LabelsPage {
        labels: lots.iter().map(|lot| label(&origin, lot)).collect(),
        origin: &origin,
        is_local: LOCAL_HOSTS.iter().any(|host| origin.contains(host)),
    };
    views::page(request, "labels", &content)
}

fn label<'a>(origin: &str, lot: &'a Lot) -> LabelView<'a> {
    let url = format!("{origin}/scan?id={}", encoded(&lot.id));
    LabelView { id: &lot.id, name: lot.name.as_deref(), r#type: lot.lot_type.id(), svg: qr_code(&url) }
}

/// An `<svg>` element, without the XML declaration that a file would start with.
fn qr_code(url: &str) -> Option<String> {
    let file = QrCode::new(url).ok()?.render::<svg::Color>().build();
    let start = file.find("<svg")?;
    Some(file[start..].to_owned())
}

/// Where a label leads: an inspector to record, and those who may audit to look. A mould's leads to its group's form.
pub fn scanned(request: &Request) -> Result<Response> {
    if let Some(group) = request.field("group").filter(|_| request.may(Permission::Record)) {
        return Ok(redirect(&format!(
            "/record?id={}&group={}#add-specimens",
            encoded(request.raw("id")),
            encoded(group)
        )));
    }
    let path = if request.may(Permission::Audit) { "/lot" } else { "/record" };
    Ok(redirect(&format!("{path}?id={}", encoded(request.raw("id")))))
}
