//! Whose leads are wanted: the whole project's, or those that bear on one lot.

use crate::{
    error::Result,
    model::{Col, Lot},
    rules::Rule,
    workflow::snapshot::{Snapshot, Subject},
};
use std::collections::BTreeSet;

pub(super) enum Scope {
    Project,
    Lot(Bearing),
}

/// What a lot's verdict rests on.
#[derive(Default)]
pub(super) struct Bearing {
    /// The lot, its members at any depth, and the deliveries of them all.
    pub subjects: Vec<Subject>,
    /// The ids of those.
    pub ids: BTreeSet<String>,
    /// The design sets that those lots name.
    pub design_sets: BTreeSet<String>,
    /// The pools that those lots are in.
    pub pools: BTreeSet<String>,
    /// Every lot of those pools. Only the checks that a pool shares bear on the lot.
    pub pooled: BTreeSet<String>,
}

impl Scope {
    /// Whether any lead on this subject may be wanted.
    pub fn reaches(&self, subject: &str) -> bool {
        match self {
            Scope::Project => true,
            Scope::Lot(bearing) => bearing.ids.contains(subject) || bearing.pooled.contains(subject),
        }
    }

    /// Whether a lead on this check of a subject that it reaches is wanted.
    pub fn wants(&self, subject: &str, rule: &Rule) -> bool {
        match self {
            Scope::Project => true,
            Scope::Lot(bearing) => bearing.ids.contains(subject) || rule.is_pooled(),
        }
    }
}

impl Bearing {
    pub fn on(snapshot: &Snapshot, lot: &Lot) -> Result<Bearing> {
        let mut bearing = Bearing::default();
        bearing.add(snapshot, lot)?;
        Ok(bearing)
    }

    fn add(&mut self, snapshot: &Snapshot, lot: &Lot) -> Result<()> {
        let reader = snapshot.reader;
        if !self.ids.insert(lot.id.to_string()) {
            return Ok(());
        }
        self.subjects.push(Subject::Lot(Box::new(lot.clone())));
        self.design_sets.extend(lot.design_set.clone());

        if let Some(pool) = &lot.pool
            && self.pools.insert(pool.clone())
        {
            let lots: Vec<Lot> = reader.all(&[(Col::Pool, Some(pool))])?;
            self.pooled.extend(lots.iter().map(|lot| lot.id.to_string()));
        }
        for delivery in reader.lot_records(lot.clone())?.deliveries() {
            if self.ids.insert(delivery.to_string()) {
                self.subjects.push(snapshot.subject(delivery)?);
            }
        }
        for member in &lot.members {
            self.add(snapshot, &snapshot.lot(member)?)?;
        }
        Ok(())
    }
}
