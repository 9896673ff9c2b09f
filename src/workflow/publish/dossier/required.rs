//! Which of the documents of GDJTG/T A01-2015 10.4.2 the record holds, and for which lots it lacks them.

use crate::{
    error::Result,
    model::{Attachment, Evidence, Level, LotRecords, LotType, Nonconformance, Remedy, Status, Text, text::match_key},
    report::{About, SubjectReport, volume::RequiredPaper},
    rules::{Assessment, Finding, Registry, pack::StagePaper},
    store::Reader,
    workflow::snapshot::Snapshot,
};
use std::collections::{BTreeMap, BTreeSet};

/// An attachment of no stated kind with one of these in its name or its note is taken for the mix design.
const MIX_WORDS: [&str; 3] = ["配合比", "mix design", "mix proportion"];

/// One of the documents that a handover needs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Paper {
    Materials,
    Mix,
    /// The release of each stage to the next.
    Handovers,
    Studs,
    Rebar,
    /// The records of the works that no other paper covers.
    Works,
    Tests,
    /// Abnormal events, and their analysis.
    Events,
    /// What was done about checks that failed.
    Remedies,
}

impl Paper {
    /// In the order of the clause.
    const ALL: [Paper; 9] = [
        Paper::Materials,
        Paper::Mix,
        Paper::Handovers,
        Paper::Studs,
        Paper::Rebar,
        Paper::Works,
        Paper::Tests,
        Paper::Events,
        Paper::Remedies,
    ];

    /// The paper that a check on a lot is evidence for.
    fn of(finding: &Finding, registry: &Registry) -> Paper {
        match registry.stage(&finding.stage).and_then(|stage| stage.paper) {
            Some(StagePaper::Materials) => Paper::Materials,
            Some(StagePaper::Studs) => Paper::Studs,
            Some(StagePaper::Rebar) => Paper::Rebar,
            Some(StagePaper::Tests) => Paper::Tests,
            None if finding.rule.method.test().is_some() => Paper::Tests,
            None => Paper::Works,
        }
    }

    /// The paragraph of the clause that asks for it.
    fn paragraph(self) -> u8 {
        match self {
            Paper::Materials => 1,
            Paper::Mix | Paper::Handovers | Paper::Studs | Paper::Rebar | Paper::Works => 2,
            Paper::Tests => 3,
            Paper::Events => 4,
            Paper::Remedies => 5,
        }
    }

    fn name(self) -> Text {
        match self {
            Paper::Materials => t!("report.paper_materials"),
            Paper::Mix => t!("report.paper_mix"),
            Paper::Handovers => t!("report.paper_handovers"),
            Paper::Studs => t!("report.paper_studs"),
            Paper::Rebar => t!("report.paper_rebar"),
            Paper::Works => t!("report.paper_works"),
            Paper::Tests => t!("report.paper_tests"),
            Paper::Events => t!("report.paper_events"),
            Paper::Remedies => t!("report.paper_remedies"),
        }
    }

    /// True if what is held of it is named one by one, rather than counted.
    fn is_itemised(self) -> bool {
        matches!(self, Paper::Mix | Paper::Events | Paper::Remedies)
    }
}

/// One thing that is lacking, and the subjects or non-conformances that lack it.
struct Lack {
    what: Text,
    ids: Vec<String>,
}

/// What has been found of one paper.
#[derive(Default)]
struct PaperEvidence {
    lacks: Vec<Lack>,
    /// The subjects, non-conformances or attachments that something of it is held for.
    held: BTreeSet<String>,
}

impl PaperEvidence {
    fn hold(&mut self, id: &str) {
        self.held.insert(id.to_owned());
    }

    /// Things of one name share a line, though they come from different packs.
    fn lack(&mut self, what: Text, id: &str) {
        let Some(known) = self.lacks.iter_mut().find(|lack| lack.what == what) else {
            self.lacks.push(Lack { what, ids: vec![id.to_owned()] });
            return;
        };
        if known.ids.last().is_none_or(|last| last != id) {
            known.ids.push(id.to_owned());
        }
    }

    /// A subject that lacks any part of the paper does not count as holding it.
    fn summary(mut self, paper: Paper) -> RequiredPaper {
        for id in self.lacks.iter().flat_map(|lack| &lack.ids) {
            self.held.remove(id);
        }
        let held = match self.held.len() {
            0 if self.lacks.is_empty() => Some(t!("report.held_none")),
            0 => None,
            _ if paper.is_itemised() => Some(t!("report.held_these", names = Text::list(self.held))),
            count => Some(t!("report.held_count", count)),
        };
        let missing = self.lacks.into_iter().map(|lack| Text::labelled(lack.what, Text::list(lack.ids))).collect();
        RequiredPaper { paragraph: paper.paragraph(), name: paper.name(), held, missing }
    }
}

/// The evidence for each paper, from the reports that have been noted so far.
#[derive(Default)]
pub struct PaperCheck(BTreeMap<Paper, PaperEvidence>);

impl PaperCheck {
    /// Notes what one subject holds and lacks.
    pub fn note(&mut self, snapshot: &Snapshot, report: &SubjectReport) -> Result<()> {
        self.note_findings(&snapshot.registry, report);
        for nonconformance in &report.papers.nonconformances {
            self.note_nonconformance(nonconformance);
        }

        let About::Lot(case) = report.about else { return Ok(()) };
        self.note_releases(&snapshot.registry, case.own, report.assessment);
        // A span and a bridge are made of other lots, and have no mix of their own.
        if !matches!(case.own.lot.lot_type, LotType::Span | LotType::Bridge) {
            self.note_mix_design(snapshot.reader, case.own, &report.papers.attachments)?;
        }
        Ok(())
    }

    /// Every paper, in the order of the clause.
    pub fn finish(mut self) -> Vec<RequiredPaper> {
        Paper::ALL.into_iter().map(|paper| self.0.remove(&paper).unwrap_or_default().summary(paper)).collect()
    }

    fn evidence(&mut self, paper: Paper) -> &mut PaperEvidence {
        self.0.entry(paper).or_default()
    }

    fn note_findings(&mut self, registry: &Registry, report: &SubjectReport) {
        let id = report.assessment.id.as_str();
        let is_lot = matches!(report.about, About::Lot(_));
        for finding in report.assessment.findings.iter().filter(|finding| finding.level != Level::Advice) {
            let paper = if is_lot { Paper::of(finding, registry) } else { Paper::Materials };
            if is_lacking(finding) {
                self.evidence(paper).lack(finding.rule.name.clone(), id);
            } else {
                self.evidence(paper).hold(id);
            }

            let is_taken_up = report.papers.nonconformances.iter().any(|one| one.is_on(&finding.rule.id));
            if is_lot && finding.status == Status::Fail && !is_taken_up {
                self.evidence(Paper::Remedies).lack(t!("report.lacks_ncr"), id);
            }
        }
    }

    fn note_nonconformance(&mut self, nonconformance: &Nonconformance) {
        let is_event = nonconformance.item.is_none();
        let evidence = self.evidence(if is_event { Paper::Events } else { Paper::Remedies });
        if nonconformance.closed.is_none() {
            let what = if is_event { t!("report.lacks_analysis") } else { t!("report.lacks_closing") };
            evidence.lack(what, &nonconformance.id());
        } else if nonconformance.remedy() != Some(Remedy::Rejection) {
            evidence.hold(&nonconformance.id());
        }
    }

    fn note_releases(&mut self, registry: &Registry, records: &LotRecords, assessment: &Assessment) {
        let evidence = self.evidence(Paper::Handovers);
        for stage in assessment.stages() {
            match records.proceedings.release(stage.id) {
                Some(_) => evidence.hold(&records.lot.id),
                None => evidence.lack(registry.stage_name(stage.id), &records.lot.id),
            }
        }
    }

    /// It may be attached to the lot, or to a delivery that the lot uses.
    fn note_mix_design(&mut self, reader: Reader, records: &LotRecords, own: &[Attachment]) -> Result<()> {
        let mut attachments = own.to_vec();
        for delivery in records.deliveries() {
            attachments.extend(reader.attachments(Some(delivery))?);
        }
        let evidence = self.evidence(Paper::Mix);
        match attachments.iter().find(|attachment| is_mix_design(attachment)) {
            Some(design) => evidence.hold(&format!("#{} {}", design.record, design.name)),
            None => evidence.lack(t!("report.lacks_mix"), &records.lot.id),
        }
        Ok(())
    }
}

/// Whether a check's records are not whole. What was conceded as missing is missing still.
fn is_lacking(finding: &Finding) -> bool {
    finding.is_due() || finding.status_before_remedy == Some(Status::Incomplete) || finding.missing > 0
}

fn is_mix_design(attachment: &Attachment) -> bool {
    if let Some(kind) = attachment.filing.kind {
        return kind == Evidence::MixDesign;
    }
    let said = match_key(&format!("{} {}", attachment.name, attachment.note.as_deref().unwrap_or_default()));
    MIX_WORDS.iter().any(|word| said.contains(&match_key(word)))
}
