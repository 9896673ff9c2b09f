//! Which of the documents of GDJTG/T A01-2015 10.4.2 the record holds, and for which lots it lacks them.

use crate::{
    error::Result,
    model::{Attachment, LotType, Remedy, Text, text::match_key},
    report::{About, SubjectReport, volume::Required},
    rules::{Finding, Status},
    workflow::snapshot::Snapshot,
};
use std::collections::{BTreeMap, BTreeSet};

/// An attachment with one of these in its name or its note is taken for the mix design.
const MIX_WORDS: [&str; 3] = ["配合比", "mix design", "mix proportion"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Paper {
    Materials,
    Mix,
    Handovers,
    Studs,
    Rebar,
    Works,
    Tests,
    Events,
    Remedies,
}

impl Paper {
    fn of(finding: &Finding) -> Paper {
        match finding.stage.as_str() {
            "materials" => Paper::Materials,
            "studs" => Paper::Studs,
            "rebar" => Paper::Rebar,
            stage if stage == "strength" || finding.rule.method.test().is_some() => Paper::Tests,
            _ => Paper::Works,
        }
    }
}

#[derive(Default)]
pub struct Audit {
    /// For each paper, what is lacking and for which subjects.
    missing: BTreeMap<Paper, Vec<(Text, Vec<String>)>>,
    /// The subjects or the entries that it is held for.
    held: BTreeMap<Paper, BTreeSet<String>>,
}

fn is_mix_design(attachment: &Attachment) -> bool {
    let said = match_key(&[attachment.name.as_str(), attachment.note.as_deref().unwrap_or_default()].join(" "));
    MIX_WORDS.iter().any(|word| said.contains(&match_key(word)))
}

impl Audit {
    fn lacks(&mut self, paper: Paper, what: Text, id: &str) {
        let all = self.missing.entry(paper).or_default();
        match all.iter_mut().find(|(known, _)| *known == what) {
            Some((_, ids)) if ids.last().is_some_and(|last| last == id) => {}
            Some((_, ids)) => ids.push(id.to_owned()),
            None => all.push((what, vec![id.to_owned()])),
        }
    }

    fn holds(&mut self, paper: Paper, what: &str) {
        self.held.entry(paper).or_default().insert(what.to_owned());
    }

    pub fn take(&mut self, snapshot: &Snapshot, dossier: &SubjectReport) -> Result<()> {
        let (assessment, papers) = (dossier.assessment, &dossier.papers);
        let id = assessment.id.as_str();
        // What was conceded as missing is missing still.
        let is_lacking = |finding: &Finding| {
            finding.is_due() || finding.status_before_remedy == Some(Status::Incomplete) || finding.missing > 0
        };
        for finding in assessment.findings.iter().filter(|finding| finding.level != crate::model::Level::Advice) {
            let paper = if matches!(dossier.about, About::Lot(_)) { Paper::of(finding) } else { Paper::Materials };
            match is_lacking(finding) {
                true => self.lacks(paper, finding.rule.name.clone(), id),
                false => self.holds(paper, id),
            }
            let decided = papers.nonconformances.iter().any(|one| one.item.as_ref() == Some(&finding.rule.id));
            if finding.status == Status::Fail && !decided && matches!(dossier.about, About::Lot(_)) {
                self.lacks(Paper::Remedies, t!("report.lacks_ncr"), id);
            }
        }
        for one in &papers.nonconformances {
            let (paper, ncr) = (if one.item.is_none() { Paper::Events } else { Paper::Remedies }, one.id());
            match (&one.closed, one.remedy(), paper) {
                (None, _, Paper::Events) => self.lacks(paper, t!("report.lacks_analysis"), &ncr),
                (None, ..) => self.lacks(paper, t!("report.lacks_closing"), &ncr),
                (_, Some(Remedy::Rejection), _) => {}
                _ => self.holds(paper, &ncr),
            }
        }
        let About::Lot(case) = dossier.about else { return Ok(()) };
        for stage in assessment.stages().map(|stage| &stage[0].stage) {
            match case.own.proceedings.release(stage) {
                Some(_) => self.holds(Paper::Handovers, id),
                None => self.lacks(Paper::Handovers, snapshot.registry.stage_name(stage), id),
            }
        }
        if !matches!(case.own.lot.lot_type, LotType::Span | LotType::Bridge) {
            let mut attached = papers.attachments.clone();
            for delivery in case.own.deliveries() {
                attached.extend(snapshot.reader.attachments(Some(delivery))?);
            }
            match attached.iter().find(|one| is_mix_design(one)) {
                Some(one) => self.holds(Paper::Mix, &format!("#{} {}", one.record, one.name)),
                None => self.lacks(Paper::Mix, t!("report.lacks_mix"), id),
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Vec<Required> {
        let all = [
            (1, Paper::Materials, t!("report.paper_materials")),
            (2, Paper::Mix, t!("report.paper_mix")),
            (2, Paper::Handovers, t!("report.paper_handovers")),
            (2, Paper::Studs, t!("report.paper_studs")),
            (2, Paper::Rebar, t!("report.paper_rebar")),
            (2, Paper::Works, t!("report.paper_works")),
            (3, Paper::Tests, t!("report.paper_tests")),
            (4, Paper::Events, t!("report.paper_events")),
            (5, Paper::Remedies, t!("report.paper_remedies")),
        ];
        let row = |(paragraph, paper, name)| {
            let (missing, mut held) =
                (self.missing.remove(&paper).unwrap_or_default(), self.held.remove(&paper).unwrap_or_default());
            missing.iter().flat_map(|(_, ids)| ids).for_each(|id| _ = held.remove(id));
            let held = match (held.len(), paper) {
                (0, _) if !missing.is_empty() => Text::default(),
                (0, _) => t!("report.held_none"),
                (_, Paper::Mix | Paper::Events | Paper::Remedies) => t!("report.held_these", names = Text::list(held)),
                (count, _) => t!("report.held_count", count),
            };
            let missing = missing.into_iter().map(|(what, ids)| Text::join([what, Text::list(ids)], ": ", "："));
            Required { paragraph, name, held, missing: missing.collect() }
        };
        all.into_iter().map(row).collect()
    }
}
