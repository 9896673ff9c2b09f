//! The documents of one lot or delivery: gathers what each shows, and has it printed.

use super::forms;
use crate::{
    error::Result,
    model::{
        Amendment, Col, Lang, Lot, LotId, Word,
        ledger::{EVERY_LOT, Kind},
    },
    report::{self, About, Papers, PrintContext, Printed, Seal, SubjectReport},
    rules::LotCase,
    store::Reader,
    workflow::snapshot::{Snapshot, Subject},
};

/// How many changes to the specimens of its pool's other lots a lot's report lists.
const MOST_AMENDMENTS_OF_POOL: usize = 6;

/// What every document printed from this snapshot shares.
pub fn print_context<'a>(snapshot: &'a Snapshot, lang: Lang) -> Result<PrintContext<'a>> {
    let (checkpoint, dated) = snapshot.reader.head()?;
    let template = forms::current(snapshot.reader)?;
    Ok(PrintContext { project: &snapshot.project, registry: &snapshot.registry, template, checkpoint, dated, lang })
}

/// A subject's report, as `issued_or_fresh` chooses it.
pub fn current_report(snapshot: &Snapshot, subject: &Subject, lang: Lang) -> Result<Printed> {
    with_contents(snapshot, subject, |contents| issued_or_fresh(snapshot, &print_context(snapshot, lang)?, contents))
}

/// A lot's report, printed afresh. `seal` is the acceptance that it is to be issued with.
pub fn fresh_lot_report(snapshot: &Snapshot, lot: &Lot, lang: Lang, seal: Option<Seal>) -> Result<Printed> {
    with_lot_contents(snapshot, lot, seal, |contents| report::subject_report(&print_context(snapshot, lang)?, contents))
}

/// The report that an acceptance issued, byte for byte, with its signature.
pub fn issued_report(snapshot: &Snapshot, lot: &LotId) -> Result<Printed> {
    let acceptance = snapshot.acceptance(lot)?;
    let bytes = snapshot.reader.bytes(acceptance.record, &acceptance.sha256)?;
    Ok(Printed::kept(bytes).signed(&acceptance))
}

/// A subject's K-1 forms, as a workbook.
pub fn k1_workbook(snapshot: &Snapshot, subject: &Subject, lang: Lang) -> Result<Vec<u8>> {
    with_contents(snapshot, subject, |contents| report::k1_workbook(&print_context(snapshot, lang)?, contents))
}

/// Blank sheets for the points that a subject still needs.
pub fn field_sheet(snapshot: &Snapshot, subject: &Subject, lang: Lang) -> Result<Printed> {
    report::field_sheet(&print_context(snapshot, lang)?, &snapshot.assess(subject)?)
}

/// For an accepted lot this is the issued report, unless it is wanted in the other language or the lot has since
/// stopped passing.
pub(super) fn issued_or_fresh(
    snapshot: &Snapshot,
    context: &PrintContext,
    contents: &SubjectReport,
) -> Result<Printed> {
    let assessment = contents.assessment;
    if let About::Lot(case) = contents.about
        && let Some(acceptance) = &assessment.acceptance
        && acceptance.lang == context.lang
        && !assessment.is_overturned()
    {
        return issued_report(snapshot, &case.own.lot.id);
    }
    report::subject_report(context, contents)
}

/// Gives `work` everything that a subject's report shows.
pub(super) fn with_contents<T>(
    snapshot: &Snapshot,
    subject: &Subject,
    work: impl FnOnce(&SubjectReport) -> Result<T>,
) -> Result<T> {
    let delivery = match subject {
        Subject::Lot(lot) => return with_lot_contents(snapshot, lot, None, work),
        Subject::Delivery(delivery) => delivery,
    };
    let reader = snapshot.reader;
    let judged = snapshot.delivery(&delivery.id)?;
    let used_by = reader.lots_naming(&delivery.id)?;
    let papers = papers(reader, &delivery.id, own_amendments(reader, Col::Delivery, &delivery.id)?)?;
    let about = About::Delivery(&judged.records, &used_by);
    work(&SubjectReport { about, assessment: &judged.assessment, papers, seal: None })
}

fn with_lot_contents<T>(
    snapshot: &Snapshot,
    lot: &Lot,
    seal: Option<Seal>,
    work: impl FnOnce(&SubjectReport) -> Result<T>,
) -> Result<T> {
    let reader = snapshot.reader;
    snapshot.with_lot(lot, |case, assessment| {
        let mut amendments = own_amendments(reader, Col::Lot, &lot.id)?;
        let (of_pool, amended_in_pool) = pool_amendments(snapshot, case)?;
        amendments.extend(of_pool);
        for owner in [EVERY_LOT].into_iter().chain(lot.design_set.as_deref()) {
            amendments.extend(reader.amendments(Kind::Design, &[(Col::Lot, Some(owner))])?);
        }
        let papers = Papers { amended_in_pool, ..papers(reader, &lot.id, amendments)? };
        let assessment = assessment.abridged(case);
        work(&SubjectReport { about: About::Lot(case), assessment: &assessment, papers, seal })
    })
}

pub(super) fn papers(reader: Reader, subject: &str, mut amendments: Vec<Amendment>) -> Result<Papers> {
    sort_as_made(&mut amendments);
    let proceedings = reader.proceedings(subject)?;
    Ok(Papers {
        requests: reader.requests(Some(subject))?,
        releases: proceedings.releases,
        nonconformances: proceedings.nonconformances,
        amendments,
        amended_in_pool: 0,
        attachments: reader.attachments(Some(subject))?,
    })
}

/// Puts amendments from several ledgers in the order of the journal.
pub(super) fn sort_as_made(amendments: &mut [Amendment]) {
    amendments.sort_by_key(|amendment| (amendment.made.entry, amendment.record));
}

/// The changes to rows that name a subject in `column`. The design ledger names a delivery in its lot column too.
fn own_amendments(reader: Reader, column: Col, subject: &str) -> Result<Vec<Amendment>> {
    let mut amendments = reader.amendments(Kind::Design, &[(Col::Lot, Some(subject))])?;
    for &kind in Kind::ALL {
        if kind != Kind::Design && kind.has(column) {
            amendments.extend(reader.amendments(kind, &[(column, Some(subject))])?);
        }
    }
    Ok(amendments)
}

/// The last few changes to the specimens of the rest of a lot's pool, and how many there were before those.
fn pool_amendments(snapshot: &Snapshot, case: &LotCase) -> Result<(Vec<Amendment>, i64)> {
    let own = &case.own.lot;
    if own.pool.is_none() {
        return Ok((Vec::new(), 0));
    }
    let gathered = snapshot.pool(own)?;
    let by_lot = case.pool.lots.iter().zip(gathered.amendments(snapshot.reader)?);
    let mut all: Vec<&Amendment> =
        by_lot.filter(|(other, _)| other.lot.id != own.id).flat_map(|(_, of_lot)| of_lot).collect();
    all.sort_by_key(|amendment| (amendment.made.entry, amendment.record));
    let (earlier, last) = all.split_at(all.len().saturating_sub(MOST_AMENDMENTS_OF_POOL));
    Ok((last.iter().copied().cloned().collect(), earlier.iter().map(|amendment| amendment.count).sum()))
}
