//! All that the rules conclude of one lot or delivery.

use super::{
    accounts::SetAside,
    check::Finding,
    point::Point,
    stage::{StageFindings, StageGrade},
    standing::Overturn,
};
use crate::{
    model::{Acceptance, LotRecords, Made, Purpose, Status, Text},
    rules::{
        evidence::{
            Faults, Member, Stamp,
            group::GroupValue,
            timeline::{self, Timeline},
        },
        pack::{Event, Method, Rule, SubjectType},
    },
};
use std::{cmp::Reverse, sync::Arc};

#[derive(Clone, Debug)]
pub struct Assessment {
    /// The lot's or the delivery's.
    pub id: String,
    pub subject_type: SubjectType,
    /// `Pass`, `Incomplete` or `Fail`.
    pub verdict: Status,
    /// In the order of the work.
    pub findings: Vec<Finding>,
    /// The rules that apply to it, with those that have nothing to judge yet.
    pub applied: Vec<Arc<Rule>>,
    /// The specimen groups of the lot's pool.
    pub groups: Arc<[GroupValue]>,
    /// Those of the supervisor.
    pub spot_groups: Arc<[GroupValue]>,
    /// What was taken not to apply or could not be checked, and why.
    pub remarks: Vec<Text>,
    /// Its own records in force that count toward no check, each with the reason.
    pub set_aside: Vec<SetAside>,
    /// Empty for a delivery.
    pub timeline: Timeline,
    /// None unless the lot is accepted.
    pub acceptance: Option<Acceptance>,
    /// None unless it is accepted and does not pass. Whoever has the earlier record to compare fills it in.
    pub overturn: Option<Overturn>,
}

impl Assessment {
    /// In the order of the work. A stage with no finding is left out.
    pub fn stages(&self) -> impl Iterator<Item = StageFindings<'_>> {
        let runs = self.findings.chunk_by(|a, b| a.stage == b.stage);
        runs.map(|findings| StageFindings { id: &findings[0].stage, findings })
    }

    pub fn grade_of(&self, stage: StageFindings) -> StageGrade {
        let own = Status::verdict([stage.worst()]);
        match self.verdict {
            whole if whole == own => StageGrade::AsWhole(own),
            Status::Incomplete => StageGrade::Withheld,
            whole => StageGrade::Apart { own, whole },
        }
    }

    /// Work that is dated before the release that it needed, with the id of its stage.
    pub fn early_work(&self) -> impl Iterator<Item = (&str, &Point)> {
        let points = self.findings.iter().flat_map(|finding| &finding.points);
        points.filter_map(|point| Some((point.early_stage.as_deref()?, point)))
    }

    /// What fails, then what is missing, then what is conceded or warned of.
    pub fn concerns(&self) -> Vec<&Finding> {
        let mut concerns: Vec<&Finding> = self.findings.iter().filter(|one| one.status != Status::Pass).collect();
        concerns.sort_by_key(|finding| Reverse(finding.status));
        concerns
    }

    /// The checks on which the project's quota asks for more spot checks.
    pub fn short_of_spot_checks(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.spot_owed() > 0)
    }

    /// Names those checks. None if there are none.
    pub fn spot_checks_owed(&self) -> Option<Text> {
        let named = |one: &Finding| t!("finding.labelled", id = one.rule.name, kind = one.spot_owed());
        let items = Text::clauses(self.short_of_spot_checks().map(named));
        (!items.is_empty()).then(|| t!("parties.spot_owed", id = self.id, items))
    }

    pub fn count(&self, status: Status) -> usize {
        self.findings.iter().filter(|finding| finding.status == status).count()
    }

    /// How many findings have each status, as a sentence.
    pub fn tally(&self) -> Text {
        let usual = t!(
            "finding.tally",
            fail = self.count(Status::Fail),
            incomplete = self.count(Status::Incomplete),
            warn = self.count(Status::Warn),
            pass = self.count(Status::Pass)
        );
        match self.count(Status::Conceded) {
            0 => usual,
            count => Text::sentences([usual, t!("finding.tally_conceded", count)]),
        }
    }

    /// Whether it was accepted, and does not pass today, whatever the cause.
    pub fn is_overturned(&self) -> bool {
        self.acceptance.is_some() && self.verdict != Status::Pass
    }

    /// Who accepted it and when, and whether that still holds. None if it is not accepted.
    pub fn standing(&self) -> Option<Text> {
        let acceptance = self.acceptance.as_ref()?;
        let Made { by, at, .. } = &acceptance.made;
        Some(match &self.overturn {
            Some(overturn) => overturn.describe(acceptance),
            None => t!("finding.accepted", by, at),
        })
    }

    /// What keeps it from passing, for a concession on a whole that it is part of.
    pub fn faults(&self) -> Faults {
        let mut all = Faults::default();
        for own in self.findings.iter().filter(|finding| finding.is_unmet()).map(Finding::faults) {
            all.latest = all.latest.max(own.latest);
            all.gaps = all.gaps.saturating_add(own.gaps);
        }
        all
    }

    /// Its checks that warn or are conceded, each with what it says.
    pub fn cautions(&self) -> Vec<Text> {
        let findings = self.findings.iter().filter(|one| matches!(one.status, Status::Warn | Status::Conceded));
        findings.map(|finding| Text::labelled(&finding.rule.name, finding.message())).collect()
    }

    /// What a span or a bridge needs to know of the lot that this is the assessment of.
    pub fn as_member(&self, records: &LotRecords) -> Member {
        let lot = &records.lot;
        let timeline = &self.timeline;
        let mut began = Vec::from_iter(timeline.events().filter_map(|event| Some((event, timeline.start_of(event)?))));
        if timeline.start_of(Event::Lifting).is_none() {
            began.extend(self.tested_for_lifting().map(|tested| (Event::Lifting, tested)));
        }
        Member {
            record: lot.record,
            id: lot.id.clone(),
            lot_type: lot.lot_type,
            grade: lot.grade.clone(),
            verdict: self.verdict,
            faults: self.faults(),
            poured: timeline.start_of(Event::Pour).or(timeline.end_of(Event::MembersPoured)),
            steam: timeline.start_of(Event::Steam).zip(timeline.end_of(Event::Steam)),
            began,
            first_read: timeline::first_readings(&records.measurements),
        }
    }

    /// When the group that allows its lifting was tested.
    fn tested_for_lifting(&self) -> Option<Stamp> {
        let is_the_gate =
            |one: &&Finding| matches!(&one.rule.method, Method::Gate(gate) if gate.purpose == Purpose::Lifting);
        let deciding = self.findings.iter().find(is_the_gate)?.points.iter().find(|point| point.counted)?;
        let group = &self.groups.iter().find(|valued| deciding.is_of(valued))?.group;
        Some(Stamp::written(group.tested_at()?, group.order))
    }
}
