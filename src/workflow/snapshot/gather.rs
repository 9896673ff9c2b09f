//! Gathers what a subject's verdict depends on, and has the rules judge it.
//!
//! A lot is assessed in these steps (`Snapshot::with_lot`):
//!
//! 1. Its curing log is read and made into curves, unless that is kept in `logs`.
//! 2. Its members are assessed, since a span is no better than its girders.
//! 3. The records of its whole pool are loaded, since strength is judged over the pool. The `cache` keeps them for
//!    its other lots.
//! 4. The deliveries that it uses are assessed.
//! 5. `rules::assess_lot` judges all that, and what remedies have taken out, as one `LotCase`.

use super::{
    cache::{Cache, GatheredPool, JudgedDelivery},
    logs::{KeptLogs, read_log},
    neighbours, removed,
    subject::{self, Subject},
};
use crate::{
    error::{Error, Result},
    model::{
        Acceptance, Calibration, Col, DeliveryId, DeliveryRecords, Lot, LotId, LotRecords, Measurement, Moment,
        Proceedings, Project, Quotas, ledger::Kind, tidy_id,
    },
    rules::{
        self, Assessment, DeliveryCase, LotCase, Member, Overturn, Pool, PoolMemory, Registry, UsedDelivery,
        log::CuringLog,
        outlook::{self, Outlook},
    },
    store::Reader,
};
use std::{borrow::Cow, rc::Rc};

/// The record as one reader sees it, with the rules that were in force then.
pub struct Snapshot<'a> {
    pub reader: Reader<'a>,
    pub registry: Cow<'static, Registry>,
    pub project: Project,
    calibrations: Vec<Calibration>,
    /// The latest time in the journal. The rules know no other clock.
    now: Moment,
    cache: Cache,
    /// None if each log is read afresh.
    logs: Option<&'a KeptLogs>,
}

/// The built-in rules and the project's own.
pub fn registry(reader: Reader) -> Result<Cow<'static, Registry>> {
    let mut registry = Cow::Borrowed(Registry::built_in());
    for stored in reader.rule_packs()? {
        let added = registry.to_mut().add_recorded(&stored.toml, stored.record);
        added.map_err(|_| Error::Unreadable { record: stored.record, column: "toml" })?;
    }
    Ok(registry)
}

impl<'a> Snapshot<'a> {
    pub fn new(reader: Reader<'a>) -> Result<Snapshot<'a>> {
        let registry = registry(reader)?;
        let project = reader.project()?;
        let calibrations = reader.all(&[])?;
        let now = reader.latest_time()?.with_timezone(&project.zone);
        Ok(Snapshot { reader, registry, project, calibrations, now, cache: Cache::default(), logs: None })
    }

    /// As `new`, for one of a series of snapshots that share their curing logs.
    pub fn keeping(reader: Reader<'a>, logs: &'a KeptLogs) -> Result<Snapshot<'a>> {
        Ok(Snapshot { logs: Some(logs), ..Snapshot::new(reader)? })
    }

    /// The lot or delivery that a user means by `typed`.
    pub fn subject(&self, typed: &str) -> Result<Subject> {
        subject::find(self.reader, typed)
    }

    /// As `subject`, where a delivery will not do.
    pub fn lot(&self, typed: &str) -> Result<Lot> {
        match self.subject(typed)? {
            Subject::Lot(lot) => Ok(*lot),
            Subject::Delivery(_) => Err(t!("input.not_a_lot", id = typed).into()),
        }
    }

    /// Every lot, then every delivery, each in the order recorded.
    pub fn subjects(&self) -> Result<Vec<Subject>> {
        subject::all(self.reader)
    }

    /// The acceptance in force, of a lot that must have one.
    pub fn acceptance(&self, lot: &LotId) -> Result<Acceptance> {
        self.reader.acceptance(lot)?.ok_or_else(|| t!("input.no_acceptance", lot).into())
    }

    pub fn assess(&self, subject: &Subject) -> Result<Assessment> {
        match subject {
            Subject::Lot(lot) => self.assess_lot(lot),
            Subject::Delivery(delivery) => Ok(self.delivery(&delivery.id)?.assessment.clone()),
        }
    }

    pub fn assess_lot(&self, lot: &Lot) -> Result<Assessment> {
        self.with_lot(lot, |_, assessment| Ok(assessment))
    }

    /// The assessment, with what falls due next. Nothing does on a delivery.
    pub fn look_ahead(&self, subject: &Subject) -> Result<(Assessment, Outlook)> {
        let Subject::Lot(lot) = subject else { return Ok((self.assess(subject)?, Outlook::default())) };
        self.with_lot(lot, |case, assessment| {
            let outlook = outlook::look_ahead(&self.registry, case, &assessment);
            Ok((assessment, outlook))
        })
    }

    /// A delivery's records and its assessment.
    pub fn delivery(&self, id: &DeliveryId) -> Result<Rc<JudgedDelivery>> {
        if let Some(judged) = self.cache.delivery(id) {
            return Ok(judged);
        }
        let delivery = self.reader.find(id)?.ok_or_else(|| subject::unknown(id, Kind::Deliveries, &[]))?;
        let records: DeliveryRecords = self.reader.delivery_records(delivery)?;
        let case = DeliveryCase {
            records: &records,
            used_by: &self.reader.types_using(id)?,
            sole_mix_of_m3: neighbours::sole_mix_of_m3(self.reader, &records.delivery)?,
            faulted_twins: self.reader.faulted_twins(&records.delivery)?,
            calibrations: &self.calibrations,
            quotas: self.project.quotas,
            earlier: if self.project.quotas.materials_pct > 0 {
                self.reader.deliveries_before(&records.delivery)?
            } else {
                0
            },
            now: self.now,
        };
        let assessment = rules::assess_delivery(&self.registry, &case);
        Ok(self.cache.keep_delivery(JudgedDelivery { records, assessment }))
    }

    /// A lot's verdict, and what a span needs to know of it.
    pub fn member(&self, lot: &Lot) -> Result<Member> {
        match self.cache.member(&lot.id) {
            Some(member) => Ok(member),
            None => self.with_lot(lot, |case, assessment| Ok(assessment.as_member(case.own))),
        }
    }

    /// Gives `work` a lot's assessment, and everything that it was made from.
    pub fn with_lot<T>(&self, lot: &Lot, work: impl FnOnce(&LotCase, Assessment) -> Result<T>) -> Result<T> {
        match self.logs {
            Some(logs) => logs.with_log(self.reader, &self.registry, lot, |log| self.with_lot_and_log(lot, log, work)),
            None => self.with_lot_and_log(lot, &read_log(self.reader, &self.registry, lot)?, work),
        }
    }

    /// As `with_lot`. `log` is the lot's curing log, which the caller has read already.
    pub fn with_lot_and_log<T>(
        &self,
        lot: &Lot,
        log: &CuringLog,
        work: impl FnOnce(&LotCase, Assessment) -> Result<T>,
    ) -> Result<T> {
        let members = self.members(lot)?;

        let gathered = self.pool(lot)?;
        let pool = &gathered.pool;
        let own = pool.place_of(&lot.id).map(|place| &pool.lots[place]);
        let own = own.ok_or_else(|| subject::unknown(&lot.id, Kind::Lots, &[]))?;

        let judged: Vec<_> = own.deliveries().into_iter().map(|id| self.delivery(id)).collect::<Result<_>>()?;
        let deliveries = judged.iter().map(|one| UsedDelivery {
            records: &one.records,
            verdict: one.assessment.verdict,
            faults: one.assessment.faults(),
            cautions: one.assessment.cautions(),
        });

        let case = LotCase {
            own,
            pool,
            sensors: &log.sensors,
            strays: &log.strays,
            curves: &log.curves,
            deliveries: deliveries.collect(),
            members,
            span_members: neighbours::span_members(self.reader, lot)?,
            loose_spans: neighbours::loose_spans(self.reader, lot)?,
            calibrations: &self.calibrations,
            removed: &removed::of_lot(self.reader, own, pool)?,
            quotas: self.quotas_of(own)?,
            now: self.now,
        };
        let mut assessment = rules::assess_lot(&self.registry, &case, &gathered.memory);
        assessment.overturn = self.overturn(lot, &assessment)?;
        self.cache.keep_member(assessment.as_member(own));
        work(&case, assessment)
    }

    /// The assessment that a lot would have with its design, these measurements and no other record. It shows how each
    /// of them stands to its limit, at a cost that does not grow with the lot.
    pub fn assess_alone(&self, lot: &Lot, measurements: Vec<Measurement>) -> Result<Assessment> {
        let records = LotRecords {
            lot: lot.clone(),
            design: self.reader.design_of(lot)?,
            batches: Vec::new(),
            groups: Vec::new(),
            measurements,
            proceedings: Proceedings::default(),
            discarded: Vec::new(),
        };
        let pool = Pool::new(&self.registry, vec![records], Vec::new());
        let case = LotCase {
            own: &pool.lots[0],
            pool: &pool,
            sensors: &[],
            strays: &[],
            curves: &[],
            deliveries: Vec::new(),
            members: self.members(lot)?,
            span_members: Vec::new(),
            loose_spans: Vec::new(),
            calibrations: &[],
            removed: &[],
            quotas: Quotas::default(),
            now: self.now,
        };
        Ok(rules::assess_lot(&self.registry, &case, &PoolMemory::default()))
    }

    /// A quota that is set later asks nothing of a lot that is accepted already.
    fn quotas_of(&self, records: &LotRecords) -> Result<Quotas> {
        if let Some(acceptance) = &records.proceedings.acceptance
            && let Some(seen) = self.reader.as_of(acceptance.seen_entry)?
        {
            return Ok(seen.project()?.quotas);
        }
        Ok(self.project.quotas)
    }

    /// Why an accepted lot does not pass. Where the packs have changed, today's judge the record that its acceptor saw.
    fn overturn(&self, lot: &Lot, today: &Assessment) -> Result<Option<Overturn>> {
        let Some(acceptance) = &today.acceptance else { return Ok(None) };
        if !today.is_overturned() {
            return Ok(None);
        }
        if !Registry::is_built_in_as_in(&acceptance.packs)
            && let Some(seen) = self.reader.as_of(acceptance.seen_entry)?
            && seen.acceptance(&lot.id)?.is_none()
            && let Some(lot) = seen.find::<Lot>(&lot.id)?
        {
            let then = Snapshot::new(seen)?.assess_lot(&lot)?;
            return Ok(Some(Overturn::between(&then.findings, &today.findings, &self.registry)));
        }
        Ok(Some(Overturn::BY_RECORD))
    }

    /// A member of the wrong type counts as unknown, so that no lot can be made of itself.
    fn members(&self, whole: &Lot) -> Result<Vec<Member>> {
        let mut members = Vec::new();
        for id in &whole.members {
            let part = self.reader.find::<Lot>(id)?.filter(|part| whole.lot_type.may_hold(part.lot_type));
            let part = part.ok_or_else(|| subject::unknown(id, Kind::Lots, &[]))?;
            members.push(self.member(&part)?);
        }
        Ok(members)
    }

    /// Whether some lot is in a pool of this name.
    pub fn has_pool(&self, typed: &str) -> Result<bool> {
        Ok(self.lot_of_pool(typed)?.is_some())
    }

    pub fn pool_named(&self, typed: &str) -> Result<Rc<GatheredPool>> {
        self.pool(&self.lot_of_pool(typed)?.ok_or_else(|| t!("pool.unknown", pool = typed))?)
    }

    fn lot_of_pool(&self, typed: &str) -> Result<Option<Lot>> {
        let named = |name: &str| self.reader.all::<Lot>(&[(Col::Pool, Some(name))]);
        let lot = named(typed)?.pop();
        Ok(if lot.is_some() { lot } else { named(&tidy_id(typed))?.pop() })
    }

    /// The lots that are judged with this one, itself among them.
    pub fn pool(&self, lot: &Lot) -> Result<Rc<GatheredPool>> {
        let Some(name) = &lot.pool else { return self.gather(vec![lot.clone()]) };
        if let Some(gathered) = self.cache.pool(name, &lot.id) {
            return Ok(gathered);
        }
        let gathered = self.gather(self.reader.all(&[(Col::Pool, Some(name))])?)?;
        self.cache.keep_pool(name, &lot.id, &gathered);
        Ok(gathered)
    }

    fn gather(&self, mut lots: Vec<Lot>) -> Result<Rc<GatheredPool>> {
        lots.sort_by(|a, b| a.id.cmp(&b.id));
        let lots: Vec<LotRecords> = lots.into_iter().map(|lot| self.reader.lot_records(lot)).collect::<Result<_>>()?;
        let removed = removed::of_pool(self.reader, &lots)?;
        Ok(Rc::new(GatheredPool::new(Pool::new(&self.registry, lots, removed))))
    }
}
