//! What a method is given: one rule, and one subject's records.

use crate::{
    model::{Calibration, Design, Group, Level, LotRecords, Measurement, Party, Proceedings, Sensor},
    rules::{
        evidence::{DeliveryCase, Doubt, LotCase, Shifts, curve::Curve, group::GroupValue, timeline::Timeline},
        finding::Finding,
        limits::{EffectiveLimit, located},
        pack::{CuringTerms, Facts, Grade, Need, Registry, Rule},
    },
};
use std::sync::Arc;

/// What all the rules of one subject share.
#[derive(Clone, Copy)]
pub struct SubjectContext<'a> {
    pub registry: &'a Registry,
    /// All the rules that apply to the subject.
    pub applied: &'a [Arc<Rule>],
    pub design: &'a Design,
    /// None if it states no grade that the packs know.
    pub grade: Option<&'a Grade>,
    /// Its own, in the order recorded.
    pub measurements: &'a [Measurement],
    pub proceedings: &'a Proceedings,
    pub calibrations: &'a [Calibration],
    /// Where its own records contradict each other.
    pub doubts: &'a [Doubt],
    /// The findings of the other rules. Known only to the checks on what those leave over.
    pub other_findings: &'a [Finding],
    /// Whose records these are. The supervisor's need not fill any count.
    pub party: Party,
    /// What the rules make of the supervisor's spot checks. Empty while those are what is judged.
    pub spot_findings: &'a [Finding],
    /// None for a lot.
    pub delivery: Option<&'a DeliveryCase<'a>>,
    /// None for a delivery, for which all that follows is empty.
    pub lot: Option<&'a LotCase<'a>>,
    /// Of the lot's whole pool.
    pub groups: &'a [GroupValue],
    pub shifts: &'a Shifts,
    pub timeline: &'a Timeline,
    /// The curing log that is judged: the lot's, or a part that a remedy took out.
    pub sensors: &'a [Sensor],
    pub curves: &'a [Curve],
    /// The ids of the stages that have findings, in order. Known only to the check of the hold points, which runs last.
    pub stages: &'a [String],
}

impl<'a> SubjectContext<'a> {
    /// The subject's own spot checks: its measurements and its groups.
    pub fn spot_checks(&self) -> (&'a [Measurement], &'a [Group]) {
        match (self.delivery, self.lot.and_then(LotCase::spot_checks)) {
            (Some(case), _) => (&case.records.spot_checks, &[]),
            (None, Some(records)) => (&records.measurements, &records.groups),
            (None, None) => (&[], &[]),
        }
    }
}

pub struct RuleContext<'a> {
    pub subject: SubjectContext<'a>,
    pub rule: &'a Arc<Rule>,
    /// True if the rule is another standard's, and only advises this subject.
    pub only_advises: bool,
}

impl<'a> RuleContext<'a> {
    /// A finding with nothing against it yet.
    pub fn finding(&self) -> Finding {
        let limit = self.limit();
        let mut finding =
            Finding::new(self.rule, self.level(), located::requirement(self.rule, self.subject.design, &limit));
        finding.by_project = limit.by_project || self.level() != self.standard_level();
        finding
    }

    pub fn facts(&self) -> Facts<'a> {
        Facts { design: self.subject.design, grade: self.subject.grade }
    }

    /// The limit that the subject is held to, where a reading has no design value of its own.
    pub fn limit(&self) -> EffectiveLimit {
        EffectiveLimit::new(self.rule, self.facts(), None)
    }

    /// The stricter of the standard's level and the project's.
    pub fn level(&self) -> Level {
        self.standard_level().max(self.project_level())
    }

    fn standard_level(&self) -> Level {
        if self.only_advises { Level::Advice } else { self.rule.level }
    }

    /// The loosest level, where the project has set none.
    fn project_level(&self) -> Level {
        self.subject.design.get(&self.rule.id).and_then(|row| row.level).unwrap_or(Level::Advice)
    }

    /// Whether the project has made binding what the rule would only warn of.
    pub fn project_binds(&self) -> bool {
        self.project_level() > Level::Advice
    }

    /// None if nothing has to be sampled, as for any advice, and for an item that the design does not call for.
    pub fn need(&self) -> Option<&'a Need> {
        if self.level() == Level::Advice {
            return None;
        }
        self.rule.need.as_ref().filter(|need| need.is_due(self.subject.design))
    }

    /// None unless the subject is a lot of a type that has a cure.
    pub fn curing_terms(&self) -> Option<&'a CuringTerms> {
        self.subject.registry.curing_terms(self.subject.lot?.own.lot.lot_type)
    }

    /// The lots whose records the rule is judged on: the pool, or the lot alone. Empty for a delivery.
    pub fn lots(&self) -> &'a [LotRecords] {
        self.subject.lot.map_or(&[], |case| case.lots(self.rule.is_pooled()))
    }

    /// The measurements that the rule is judged on, each lot's in the order recorded.
    pub fn readings(&self) -> Vec<&'a Measurement> {
        match self.lots() {
            [] => self.readings_in(self.subject.measurements).collect(),
            lots => lots.iter().flat_map(|records| self.readings_in(&records.measurements)).collect(),
        }
    }

    /// Those of these measurements that the rule reads.
    pub fn readings_in(&self, measurements: &'a [Measurement]) -> impl Iterator<Item = &'a Measurement> {
        measurements.iter().filter(|reading| self.rule.reads_item(&reading.item))
    }
}
