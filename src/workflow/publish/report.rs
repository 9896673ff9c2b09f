//! Prints the record.

use crate::{
    error::Result,
    model::{
        Col, Lang, Lot, LotId, Status, Word,
        ledger::{EVERY_LOT, Kind},
    },
    report::{self, About, Papers, PrintContext, Printed, Seal, SubjectReport},
    workflow::snapshot::{Snapshot, Subject},
};

pub fn issue<'a>(snapshot: &'a Snapshot, lang: Lang) -> Result<PrintContext<'a>> {
    let (checkpoint, dated) = snapshot.reader.head()?;
    let forms = super::forms::current(snapshot.reader)?;
    Ok(PrintContext { project: &snapshot.project, registry: &snapshot.registry, forms, checkpoint, dated, lang })
}

/// With the changes to what it shares: the project's design values, and the specimens of its `pool`.
fn papers(snapshot: &Snapshot, subject: &str, column: Col, pool: &[&str]) -> Result<Papers> {
    let mut amendments = snapshot.reader.amendments(Kind::Design, &[(Col::Lot, Some(subject))])?;
    for kind in Kind::ALL.iter().filter(|kind| **kind != Kind::Design && kind.has(column)) {
        amendments.extend(snapshot.reader.amendments(*kind, &[(column, Some(subject))])?);
    }
    for (kind, id) in pool
        .iter()
        .filter(|id| **id != subject)
        .map(|id| (Kind::Specimens, *id))
        .chain(pool.first().map(|_| (Kind::Design, EVERY_LOT)))
    {
        amendments.extend(snapshot.reader.amendments(kind, &[(Col::Lot, Some(id))])?);
    }
    amendments.sort_by_key(|(one, _)| (one.made.entry, one.record));
    let proceedings = snapshot.reader.proceedings(subject)?;
    Ok(Papers {
        releases: proceedings.releases,
        nonconformances: proceedings.nonconformances,
        amendments,
        attachments: snapshot.reader.attachments(Some(subject))?,
    })
}

/// Gives `print` everything that a subject's report shows. `seal` is an acceptance that is being made.
pub fn dossier<T>(
    snapshot: &Snapshot,
    subject: &Subject,
    seal: Option<Seal>,
    print: impl FnOnce(&SubjectReport) -> Result<T>,
) -> Result<T> {
    match subject {
        Subject::Lot(lot) => snapshot.with_lot(lot, |case, assessment| {
            let papers = papers(
                snapshot,
                &lot.id,
                Col::Lot,
                &case.pool.iter().map(|records| records.lot.id.as_str()).collect::<Vec<_>>(),
            )?;
            print(&SubjectReport { about: About::Lot(case), assessment: &assessment, papers, seal })
        }),
        Subject::Delivery(delivery) => {
            let (judged, used_by) = (snapshot.delivery(&delivery.id)?, snapshot.reader.lots_naming(&delivery.id)?);
            let papers = papers(snapshot, &delivery.id, Col::Delivery, &[])?;
            print(&SubjectReport {
                about: About::Delivery(&judged.records, &used_by),
                assessment: &judged.assessment,
                papers,
                seal,
            })
        }
    }
}

pub fn lot_report(snapshot: &Snapshot, lot: &Lot, lang: Lang, seal: Option<Seal>) -> Result<Printed> {
    dossier(snapshot, &Subject::Lot(Box::new(lot.clone())), seal, |dossier| {
        report::subject(&issue(snapshot, lang)?, dossier)
    })
}

/// The report that an acceptance issued, byte for byte, with its signature.
pub fn issued(snapshot: &Snapshot, lot: &LotId) -> Result<Printed> {
    let acceptance = snapshot.acceptance(lot)?;
    Ok(Printed::kept(snapshot.reader.bytes(acceptance.record, &acceptance.sha256)?).signed(&acceptance))
}

/// For an accepted lot this is the issued report, unless it is wanted in the other language or the lot has since
/// stopped passing.
pub fn print(snapshot: &Snapshot, issue: &PrintContext, dossier: &SubjectReport) -> Result<Printed> {
    match &dossier.assessment.acceptance {
        Some(acceptance) if acceptance.lang == issue.lang && dossier.assessment.verdict == Status::Pass => {
            issued(snapshot, &LotId::new(&dossier.assessment.id))
        }
        _ => report::subject(issue, dossier),
    }
}

pub fn report(snapshot: &Snapshot, subject: &Subject, lang: Lang) -> Result<Printed> {
    dossier(snapshot, subject, None, |dossier| print(snapshot, &issue(snapshot, lang)?, dossier))
}

pub fn k1_workbook(snapshot: &Snapshot, subject: &Subject, lang: Lang) -> Result<Vec<u8>> {
    dossier(snapshot, subject, None, |dossier| report::k1_workbook(&issue(snapshot, lang)?, dossier))
}

pub fn field_sheet(snapshot: &Snapshot, subject: &Subject, lang: Lang) -> Result<Printed> {
    report::field_sheet(&issue(snapshot, lang)?, &snapshot.assess(subject)?)
}
