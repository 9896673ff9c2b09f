//! A pool is judged once. What one of its lots has worked out is kept for the others, under all that it depends on:
//!
//! - The doubts on the pool's records depend on the rules that apply to the lot that asks.
//! - A finding on the whole pool depends on those too, and on that lot's `Terms`.

use super::doubts::PoolDoubts;
use crate::{
    model::{DesignValue, LotType},
    rules::{
        evidence::LotCase,
        finding::Finding,
        methods::RuleContext,
        pack::{Grade, Method, Registry, Rule, design_items},
    },
};
use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
    sync::Arc,
};

/// No more findings than this are kept for one set of rules, even if every lot has terms of its own.
const MOST_KEPT: usize = 200;

/// What has been concluded of one pool so far. It changes no result, and must not be used for another pool.
#[derive(Default)]
pub struct PoolMemory {
    commons: RefCell<Vec<Rc<Common>>>,
    of_spot_checks: OnceCell<Box<PoolMemory>>,
}

impl PoolMemory {
    /// The memory of the same pool's spot checks.
    pub(super) fn of_spot_checks(&self) -> &PoolMemory {
        self.of_spot_checks.get_or_init(Box::default)
    }

    /// What the lot has in common with those that the same rules apply to. None if it is alone in its pool.
    pub(super) fn common(&self, registry: &Registry, case: &LotCase, applied: &[Arc<Rule>]) -> Option<Rc<Common>> {
        if case.pool.lots.len() == 1 {
            return None;
        }
        let has_these_rules =
            |known: &&Rc<Common>| known.applied.iter().map(Arc::as_ptr).eq(applied.iter().map(Arc::as_ptr));
        let mut known = self.commons.borrow_mut();
        if let Some(common) = known.iter().find(has_these_rules) {
            return Some(Rc::clone(common));
        }
        let doubts = PoolDoubts::new(registry, case, applied);
        known.push(Rc::new(Common { applied: applied.to_vec(), doubts, kept: RefCell::default() }));
        known.last().cloned()
    }
}

pub struct Common {
    applied: Vec<Arc<Rule>>,
    pub doubts: PoolDoubts,
    kept: RefCell<Vec<(Terms, Step, Option<Finding>)>>,
}

/// How far a kept finding has been taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// It is the method's own.
    Judged,
    /// It has the pool's doubts, and is held to its level.
    Settled,
    /// The pool's reworks and retests have been applied too.
    Reworked,
}

impl Common {
    /// The finding that a lot with the same terms has had from `work`; or else, this lot's.
    pub fn once(&self, terms: &Terms, step: Step, work: impl FnOnce() -> Option<Finding>) -> Option<Finding> {
        if let Some((.., finding)) = self.kept.borrow().iter().find(|(of, at, _)| *at == step && of.are(terms)) {
            return finding.clone();
        }
        let finding = work();
        let mut kept = self.kept.borrow_mut();
        if kept.len() < MOST_KEPT {
            kept.push((terms.clone(), step, finding.clone()));
        }
        finding
    }
}

/// All that a method on the whole pool reads of the lot that it is judged for.
#[derive(Clone)]
pub struct Terms {
    rule: Arc<Rule>,
    lot_type: LotType,
    grade: Option<Grade>,
    is_sampled: bool,
    /// The lot's row for each item that the rule names.
    design: Vec<Option<DesignValue>>,
}

impl Terms {
    /// None if the rule's method reads any more of the lot than this, so that its finding is the lot's alone.
    pub fn of(context: &RuleContext) -> Option<Terms> {
        let RuleContext { subject, rule, .. } = context;
        if !reads_only_the_pool(rule) || subject.design.differs_by_location(&rule.id) {
            return None;
        }
        let reads = rule.reads().iter().map(String::as_str);
        let items = design_items(rule).chain(reads).chain([rule.id.as_str()]);
        Some(Terms {
            rule: Arc::clone(rule),
            lot_type: subject.lot?.own.lot.lot_type,
            grade: subject.grade.cloned(),
            is_sampled: context.need().is_some(),
            design: items.map(|item| subject.design.get(item).cloned()).collect(),
        })
    }

    fn are(&self, other: &Terms) -> bool {
        let is_alike = |rows: (&Option<DesignValue>, &Option<DesignValue>)| match rows {
            (Some(own), Some(theirs)) => own.reads_as(theirs),
            (own, theirs) => own.is_none() && theirs.is_none(),
        };
        Arc::ptr_eq(&self.rule, &other.rule)
            && self.lot_type == other.lot_type
            && self.grade == other.grade
            && self.is_sampled == other.is_sampled
            && self.design.iter().zip(&other.design).all(is_alike)
    }
}

fn reads_only_the_pool(rule: &Rule) -> bool {
    let is_known_to = matches!(
        rule.method,
        Method::Strength { .. } | Method::LabValue | Method::FibreVolume(_) | Method::Points | Method::Counts(_)
    );
    // Days of work are counted on the lot's own readings.
    is_known_to && rule.is_on_pool() && rule.need.as_ref().is_none_or(|need| need.every_day_of.is_empty())
}
