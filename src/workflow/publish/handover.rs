//! The papers that pass between the two parties: a request for inspection, and the hand-over certificate.

use super::report::{papers, print_context};
use crate::{
    error::Result,
    model::{Certificate, Lang, Lot, Made},
    report::{self, CertificateForm, Printed},
    workflow::snapshot::Snapshot,
};

/// It shows the stage's checks as they stood when it was made, and its answer as that now stands.
pub fn request_form(snapshot: &Snapshot, number: i64, lang: Lang) -> Result<Printed> {
    let request = snapshot.reader.request(number)?.ok_or_else(|| t!("parties.no_request", number))?;
    let then = Snapshot::new(snapshot.reader.as_of(request.made.entry)?.unwrap_or(snapshot.reader))?;
    let lot = then.lot(&request.lot)?;
    let assessment = then.assess_lot(&lot)?;
    let findings = Vec::from_iter(assessment.findings.iter().filter(|finding| finding.stage == request.stage));
    report::request_form(&print_context(snapshot, lang)?, &lot, &request, &findings)
}

/// The certificate of a lot that has one. It is refused while the lot does not pass, since payment rests on it.
pub fn certificate(snapshot: &Snapshot, lot: &Lot, lang: Lang) -> Result<(Certificate, Printed)> {
    let issued = snapshot.reader.certificate(&snapshot.acceptance(&lot.id)?)?;
    let issued = issued.ok_or_else(|| t!("parties.no_certificate", lot = lot.id))?;
    ensure_still_passes(snapshot, lot)?;
    let printed = if lang == issued.lang {
        as_issued(snapshot, &issued)?
    } else {
        print(snapshot, lot, issued.number, &issued.made, Some(&issued.sha256), lang)?
    };
    Ok((issued, printed))
}

/// Byte for byte.
pub fn as_issued(snapshot: &Snapshot, issued: &Certificate) -> Result<Printed> {
    Ok(Printed::kept(snapshot.reader.bytes(issued.record, &issued.sha256)?))
}

/// The certificate that is to be issued under this number.
pub fn fresh_certificate(snapshot: &Snapshot, lot: &Lot, number: i64, made: &Made, lang: Lang) -> Result<Printed> {
    ensure_still_passes(snapshot, lot)?;
    print(snapshot, lot, number, made, None, lang)
}

fn ensure_still_passes(snapshot: &Snapshot, lot: &Lot) -> Result<()> {
    if snapshot.assess_lot(lot)?.is_overturned() {
        return Err(t!("parties.overturned", lot = lot.id).into());
    }
    Ok(())
}

fn print(
    snapshot: &Snapshot,
    lot: &Lot,
    number: i64,
    made: &Made,
    reprint_of: Option<&str>,
    lang: Lang,
) -> Result<Printed> {
    let acceptance = &snapshot.acceptance(&lot.id)?;
    let papers = &papers(snapshot.reader, &lot.id, Vec::new())?;
    snapshot.with_lot(lot, |case, assessment| {
        let judged = case.own.deliveries().into_iter().map(|id| snapshot.delivery(id)).collect::<Result<Vec<_>>>()?;
        let deliveries = judged.iter().map(|one| &one.assessment).collect();
        let assessment = &assessment;
        let form = CertificateForm { number, made, reprint_of, case, assessment, deliveries, acceptance, papers };
        report::certificate_form(&print_context(snapshot, lang)?, &form)
    })
}
