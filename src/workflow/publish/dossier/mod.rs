//! Prints the whole record: each report on its own, and all of them bound with the registers into one volume.

mod required;

use crate::{
    error::Result,
    files,
    model::{Lang, Lot, Status, Text, Word, ledger::Kind},
    report::{
        self, Papers, Picture, Printed, Sink,
        volume::{self, Pool, Section, Summary, Volume},
    },
    rules::Assessment,
    workflow::snapshot::{Snapshot, Subject},
};
use required::Audit;
use std::{
    collections::{BTreeMap, HashSet},
    sync::Arc,
};

pub const FILE_NAME: &str = "dossier.pdf";
/// The registers are printed so many at a time, which bounds the memory that they take.
const POOLS: usize = 100;
const PHOTOS: usize = 20;
/// About 200 to the inch, at half a page.
const PHOTO_PIXELS: u32 = 1200;

fn standing(assessment: &Assessment) -> Text {
    let stamp = match assessment.is_overturned() {
        true => Some(t!("report.stamp_overturned")),
        false => assessment.acceptance.as_ref().map(|_| t!("report.stamp_accepted")),
    };
    Text::list([assessment.verdict.name()].into_iter().chain(stamp))
}

/// Writes the volume to `sink`, and gives each report to `take` with a file name that no other has, whatever the
/// file system's view of case. Returns a warning, if there is one.
pub fn report_all(
    snapshot: &Snapshot,
    lang: Lang,
    sink: Sink,
    mut take: impl FnMut(&str, Printed) -> Result<()>,
) -> Result<Option<Text>> {
    let mut names = HashSet::from([FILE_NAME.to_owned()]);
    let mut name = |id: &str| {
        let safe = files::safe_name(id);
        let numbered = (1..).map(|nth| if nth == 1 { format!("{safe}.pdf") } else { format!("{safe}~{nth}.pdf") });
        numbered.into_iter().find(|name| names.insert(name.to_lowercase())).unwrap_or_default()
    };
    let (issue, subjects) = (crate::workflow::publish::report::issue(&snapshot, lang)?, snapshot.subjects()?);
    let (mut volume, mut audit) = (Volume::new(&issue, sink)?, Audit::default());
    let (mut lots, mut standings) = (Vec::new(), Vec::new());
    for subject in &subjects {
        let printed = crate::workflow::publish::report::dossier(&snapshot, subject, None, |dossier| {
            let (assessment, printed) =
                (dossier.assessment, crate::workflow::publish::report::print(&snapshot, &issue, dossier)?);
            audit.take(snapshot, dossier)?;
            let (section, name) = match subject {
                Subject::Lot(lot) => {
                    lots.push((&**lot, assessment.verdict));
                    standings
                        .push((assessment.verdict, assessment.acceptance.is_some() && !assessment.is_overturned()));
                    (Section::Lots, Text::list(&lot.name))
                }
                Subject::Delivery(delivery) => (Section::Deliveries, delivery.material.name()),
            };
            let title = Text::join([Text::same(subject.id()), name], "  ", "  ").get(lang).to_owned();
            volume.report(section, title, standing(assessment), &printed).map(|()| printed)
        })?;
        take(&name(subject.id()), printed)?;
    }
    report::rollup(&issue, &lots)?.into_iter().try_for_each(|printed| take(&name("K-2_K-3"), printed))?;
    volume.wholes(&lots)?;
    bind_strengths(snapshot, &mut volume, &lots)?;
    bind_papers(snapshot, &mut volume)?;
    volume.finish(&Summary { lots: standings, required: audit.finish() })
}

fn bind_strengths(snapshot: &Snapshot, volume: &mut Volume, lots: &[(&Lot, Status)]) -> Result<()> {
    let mut pools: BTreeMap<(bool, &str), (usize, Vec<&Lot>)> = BTreeMap::new();
    for (at, (lot, _)) in lots.iter().enumerate() {
        let key = (lot.pool.is_some(), lot.pool.as_deref().unwrap_or(&lot.id));
        pools.entry(key).or_insert((at, Vec::new())).1.push(lot);
    }
    let mut pools: Vec<_> = pools.into_iter().collect();
    pools.sort_by_key(|(_, (first, _))| *first);
    for some in pools.chunks(POOLS) {
        let judged =
            some.iter().map(|((_, name), (_, lots))| judged_pool(snapshot, name, lots)).collect::<Result<Vec<_>>>()?;
        volume::specimens(volume, &judged)?;
        volume::pools(volume, &judged)?;
    }
    Ok(())
}

fn judged_pool(snapshot: &Snapshot, name: &str, lots: &[&Lot]) -> Result<Pool> {
    let ids = lots.iter().map(|lot| lot.id.clone()).collect();
    let mut pool = Pool { name: name.to_owned(), lots: ids, findings: Vec::new(), groups: Vec::new() };
    for lot in lots {
        let assessment = snapshot.with_lot(lot, |_, assessment| Ok(assessment))?;
        pool.groups.extend(assessment.groups.into_iter().filter(|valued| valued.group.lot == lot.id));
        for finding in assessment.findings.into_iter().filter(|finding| finding.rule.method.is_strength()) {
            match pool.findings.iter_mut().find(|known| known.rule.id == finding.rule.id) {
                Some(known) if known.status < finding.status => *known = finding,
                Some(_) => {}
                None => pool.findings.push(finding),
            }
        }
    }
    Ok(pool)
}

fn bind_papers(snapshot: &Snapshot, volume: &mut Volume) -> Result<()> {
    let mut changes = Papers { nonconformances: snapshot.reader.nonconformances(None)?, ..Papers::default() };
    for kind in Kind::ALL {
        changes.amendments.extend(snapshot.reader.amendments(*kind, &[])?);
    }
    changes.amendments.sort_by_key(|(one, _)| (one.made.entry, one.record));
    volume.papers(Section::Changes, &changes)?;
    let index = Papers { attachments: snapshot.reader.attachments(None)?, ..Papers::default() };
    volume.papers(Section::Attachments, &index)?;
    let mut photos = Vec::new();
    for (attachment, number) in index.attachments.iter().zip(1..) {
        let picture = Picture::new(&snapshot.reader.bytes(attachment.record, &attachment.sha256)?, PHOTO_PIXELS);
        photos.extend(picture.map(|picture| (attachment, Arc::new(picture))));
        if photos.len() == PHOTOS || number == index.attachments.len() {
            volume::photos(volume, &std::mem::take(&mut photos))?;
        }
    }
    Ok(())
}
