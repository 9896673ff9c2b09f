//! Prints the whole record: each report on its own, and all of them bound with the registers into one volume.
//!
//! 1. Each subject's report is printed, bound and handed on, and `required` notes what it holds and lacks. An
//!    accepted lot that no longer passes has two: today's, and the one that was issued. Its certificate follows, and
//!    each pool's report is handed on too.
//! 2. The lots' verdicts are rolled up into forms K-2 and K-3.
//! 3. The `registers` are bound: strengths, changes, attachments and photos.
//! 4. The volume is finished, with a cover that says how ready the project is to be handed over.

mod registers;
mod required;

use super::{
    handover,
    pool::pool_report,
    report::{issued_or_fresh, issued_report, print_context, with_contents},
};
use crate::{
    error::Result,
    files,
    model::{Certificate, Lang, Lot, LotId, Status, Text, Word},
    report::{
        self, Printed, Sink,
        volume::{Handover, RequiredPaper, Volume, VolumeSection},
    },
    rules::{Assessment, rollup},
    workflow::snapshot::{Snapshot, Subject},
};
use required::PaperCheck;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// The volume's own file.
pub const FILE_NAME: &str = "dossier.pdf";
/// What the file of forms K-2 and K-3 is named after.
const ROLLUP_NAME: &str = "K-2_K-3";
/// What follows a lot's id in the name of its issued report, where today's has the id alone.
const ISSUED_SUFFIX: &str = "_issued";

/// Writes the volume to `sink`, and gives each report to `take` with a file name that no other has. Returns a
/// warning, if there is one.
pub fn print(
    snapshot: &Snapshot,
    lang: Lang,
    sink: Sink,
    mut take: impl FnMut(&str, Printed) -> Result<()>,
) -> Result<Option<Text>> {
    let context = print_context(snapshot, lang)?;
    let subjects = snapshot.subjects()?;
    let mut volume = Volume::new(&context, sink)?;
    let mut names = FileNames::new();
    let mut papers = PaperCheck::default();
    let mut tally = LotTally::default();

    for subject in &subjects {
        let (printed, is_overturned) = with_contents(snapshot, subject, |contents| {
            let printed = issued_or_fresh(snapshot, &context, contents)?;
            papers.note(snapshot, contents)?;
            tally.note(subject, contents.assessment);
            bind_report(&mut volume, subject, contents.assessment, &printed)?;
            Ok((printed, contents.assessment.is_overturned()))
        })?;
        take(&names.claim(subject.id()), printed)?;

        if is_overturned && let Subject::Lot(lot) = subject {
            let issued = issued_report(snapshot, &lot.id)?;
            volume.add_report(VolumeSection::Lots, &Text::same(&lot.id), t!("report.as_issued"), &issued)?;
            take(&names.claim(&format!("{}{ISSUED_SUFFIX}", lot.id)), issued)?;
        }
        if let Subject::Lot(lot) = subject
            && let Some((id, printed)) = bind_certificate(snapshot, &mut volume, lot, is_overturned, lang)?
            && !is_overturned
        {
            take(&names.claim(&id), printed)?;
        }
    }

    let pools: BTreeSet<&str> = tally.lots.iter().filter_map(|(lot, _)| lot.pool.as_deref()).collect();
    for pool in pools {
        take(&names.claim(pool), pool_report(snapshot, pool, lang)?)?;
    }

    let rollup = rollup::roll_up(&tally.lots);
    if let Some(printed) = report::rollup_forms(&context, &rollup, &tally.lots)? {
        take(&names.claim(ROLLUP_NAME), printed)?;
    }
    volume.add_rollup(&rollup, &tally.lots)?;

    registers::bind_strengths(snapshot, &mut volume, tally.lots.iter().map(|(lot, _)| *lot))?;
    registers::bind_changes(snapshot.reader, &mut volume)?;
    registers::bind_attachments(snapshot.reader, &mut volume)?;
    volume.finish(&tally.handover(papers.finish()))
}

/// Returns the certificate's id and its PDF. None if the lot has none.
fn bind_certificate(
    snapshot: &Snapshot,
    volume: &mut Volume,
    lot: &Lot,
    is_overturned: bool,
    lang: Lang,
) -> Result<Option<(String, Printed)>> {
    let Some(acceptance) = snapshot.reader.acceptance(&lot.id)? else { return Ok(None) };
    let Some(issued) = snapshot.reader.certificate(&acceptance)? else { return Ok(None) };
    let (printed, remark) = if is_overturned {
        (handover::as_issued(snapshot, &issued)?, t!("parties.no_longer_passes"))
    } else {
        (handover::certificate(snapshot, lot, lang)?.1, Text::of(issued.made.at))
    };
    let id = Certificate::id_of(issued.number);
    volume.add_report(VolumeSection::Certificates, &Text::same(format!("{id}  {}", lot.id)), remark, &printed)?;
    Ok(Some((id, printed)))
}

/// The contents give a report its subject's id and name, its verdict, and whether it stands accepted.
fn bind_report(volume: &mut Volume, subject: &Subject, assessment: &Assessment, printed: &Printed) -> Result<()> {
    let (section, name) = match subject {
        Subject::Lot(lot) => (VolumeSection::Lots, Text::list(&lot.name)),
        Subject::Delivery(delivery) => (VolumeSection::Deliveries, delivery.material.name()),
    };
    let title = Text::join([Text::same(subject.id()), name], "  ", "  ");

    let mut remark = vec![assessment.verdict.name()];
    if let Some(overturn) = &assessment.overturn {
        remark.push(overturn.stamp());
    } else if assessment.acceptance.is_some() {
        remark.push(t!("report.stamp_accepted"));
    }
    volume.add_report(section, &title, Text::list(remark), printed)
}

/// The lots that have been printed, each with its verdict.
#[derive(Default)]
struct LotTally<'a> {
    lots: Vec<(&'a Lot, Status)>,
    /// How many of them stand accepted.
    accepted: usize,
    /// The accepted lots that today's rules would not have passed, by the packs that they were accepted under.
    under_other_rules: BTreeMap<String, Vec<LotId>>,
}

impl<'a> LotTally<'a> {
    fn note(&mut self, subject: &'a Subject, assessment: &Assessment) {
        let Subject::Lot(lot) = subject else { return };
        self.lots.push((lot, assessment.verdict));
        let Some(acceptance) = &assessment.acceptance else { return };
        let overturn = assessment.overturn.as_ref();
        if overturn.is_none_or(|overturn| !overturn.by_record) {
            self.accepted += 1;
        }
        if overturn.is_some_and(|overturn| overturn.by_rules.is_some()) {
            self.under_other_rules.entry(acceptance.packs.clone()).or_default().push(lot.id.clone());
        }
    }

    /// The dossier is a draft until it has lots, all of them stand accepted and pass, and no document is lacking.
    fn handover(&self, required: Vec<RequiredPaper>) -> Handover {
        let lacks_papers = required.iter().any(|paper| !paper.missing.is_empty());
        Handover {
            verdicts: self.lots.iter().map(|(_, verdict)| *verdict).collect(),
            accepted: self.accepted,
            under_other_rules: self.under_other_rules.clone(),
            required,
            is_draft: self.lots.is_empty()
                || self.accepted < self.lots.len()
                || !self.under_other_rules.is_empty()
                || lacks_papers,
        }
    }
}

/// The names that the dossier's files have taken, in lower case, since a file system may ignore case.
struct FileNames(HashSet<String>);

impl FileNames {
    fn new() -> FileNames {
        FileNames(HashSet::from([FILE_NAME.to_owned()]))
    }

    /// `D1.pdf`; or, if that is taken, `D1~2.pdf` and so on.
    fn claim(&mut self, id: &str) -> String {
        let stem = files::safe_name(id);
        let mut name = format!("{stem}.pdf");
        let mut nth = 1;
        while !self.0.insert(name.to_lowercase()) {
            nth += 1;
            name = format!("{stem}~{nth}.pdf");
        }
        name
    }
}
