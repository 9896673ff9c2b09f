//! What a method is given: one rule, and one subject's records.

use super::{
    Finding, Registry, Status,
    group::GroupValue,
    limit::EffectiveLimit,
    need::Need,
    pack::{CuringTerms, Grade, Rule},
    shift::Shifts,
    term::Facts,
};
use crate::model::{
    Calibration, Delivery, DeliveryRecords, Design, Level, LotId, LotRecords, LotType, Measurement, Moment,
    Proceedings, RecordId, Sensor, Text,
};
use std::sync::Arc;

/// Everything that a lot's verdict depends on.
pub struct LotCase<'a> {
    pub own: &'a LotRecords,
    /// The lots judged with it, itself among them, in order of id.
    pub pool: Vec<&'a LotRecords>,
    pub sensors: &'a [Sensor],
    /// Of those that log temperature; none for a type of lot that has no cure.
    pub curves: &'a [super::curve::Curve<'a>],
    pub deliveries: Vec<UsedDelivery<'a>>,
    pub members: Vec<Member>,
    pub calibrations: &'a [Calibration],
}

pub struct UsedDelivery<'a> {
    pub records: &'a DeliveryRecords,
    pub verdict: Status,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub record: RecordId,
    pub id: LotId,
    pub lot_type: LotType,
    pub grade: Option<String>,
    pub verdict: Status,
    pub hot: Option<(Moment, Moment)>,
}

impl Member {
    pub fn new(lot: &crate::model::Lot, assessment: &super::Assessment) -> Member {
        Member {
            record: lot.record,
            id: lot.id.clone(),
            lot_type: lot.lot_type,
            grade: lot.grade.clone(),
            verdict: assessment.verdict,
            hot: assessment.hot,
        }
    }
}

#[derive(Clone, Copy)]
pub struct RuleContext<'a> {
    pub registry: &'a Registry,
    pub rule: &'a Arc<Rule>,
    /// All the rules that apply to the subject.
    pub applied: &'a [&'a Arc<Rule>],
    pub design: &'a Design,
    pub grade: Option<&'a Grade>,
    pub measurements: &'a [Measurement],
    pub proceedings: &'a Proceedings,
    /// The lot's stages in order, once they are known.
    pub stages: &'a [String],
    pub calibrations: &'a [Calibration],
    pub lot: Option<&'a LotCase<'a>>,
    pub groups: &'a [GroupValue],
    pub shifts: Option<&'a Shifts>,
    pub delivery: Option<&'a Delivery>,
    /// The rule is another standard's, and only advises this subject.
    pub only_advises: bool,
}

impl<'a> RuleContext<'a> {
    pub fn facts(&self) -> Facts<'a> {
        Facts { design: self.design, grade: self.grade }
    }

    pub fn standing(&self) -> EffectiveLimit {
        self.rule.standing(self.facts(), None)
    }

    /// The level that the project has set for the rule, if it has set one.
    pub fn project_level(&self) -> Option<Level> {
        self.design.get(&self.rule.id)?.level
    }

    fn standard_level(&self) -> Level {
        if self.only_advises { Level::Advice } else { self.rule.level }
    }

    pub fn level(&self) -> Level {
        self.standard_level().max(self.project_level().unwrap_or(Level::Advice))
    }

    pub fn need(&self) -> Option<&'a Need> {
        self.rule.need.as_ref().filter(|_| self.level() != Level::Advice)
    }

    pub fn curing_terms(&self) -> Option<&'a CuringTerms> {
        self.registry.curing_terms(self.lot?.own.lot.lot_type)
    }

    /// The subject's measurements for this rule, in the order recorded.
    pub fn readings(&self) -> Vec<&'a Measurement> {
        self.readings_in(self.measurements)
    }

    pub fn readings_in(&self, measurements: &'a [Measurement]) -> Vec<&'a Measurement> {
        measurements.iter().filter(|m| self.rule.reads().contains(&m.item)).collect()
    }

    /// The lots whose records the rule is judged on.
    pub fn lots(&self) -> &'a [&'a LotRecords] {
        match self.lot {
            Some(case) if self.rule.need.as_ref().is_some_and(|need| need.pooled) => &case.pool,
            Some(case) => std::slice::from_ref(&case.own),
            None => &[],
        }
    }

    /// A finding with nothing against it yet.
    pub fn finding(&self) -> Finding {
        let standing = self.standing();
        Finding {
            rule: self.rule.clone(),
            stage: self.rule.stage.clone(),
            level: self.level(),
            status: Status::Pass,
            status_before_remedy: None,
            limit: self.rule.requirement(Some(&standing)),
            frequency: Text::default(),
            by_project: standing.by_project || self.level() != self.standard_level(),
            required: Some(0),
            taken: 0,
            missing: 0,
            shortages: Vec::new(),
            figures: Vec::new(),
            pass_rate: None,
            typical: None,
            least_group: None,
            group_mean: None,
            early_stages: Vec::new(),
            points: Vec::new(),
            records: Vec::new(),
            breaches: Vec::new(),
            notes: Vec::new(),
            working: Vec::new(),
            interpretations: self.rule.interpretations.clone(),
        }
    }
}
