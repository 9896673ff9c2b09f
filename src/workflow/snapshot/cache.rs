//! What a snapshot remembers because many lots share it. It holds no curing log and few pools, so its size is bounded.

use crate::{
    error::Result,
    model::{Amendment, Col, DeliveryId, DeliveryRecords, LotId, ledger::Kind},
    rules::{Assessment, Member, Pool, PoolMemory},
    store::Reader,
};
use std::{
    cell::{OnceCell, RefCell},
    collections::{HashMap, HashSet},
    rc::Rc,
};

/// Pools are kept until they have this many lots among them.
const MOST_LOTS_KEPT: usize = 1500;

pub struct GatheredPool {
    pub pool: Pool,
    pub memory: PoolMemory,
    amendments: OnceCell<Vec<Vec<Amendment>>>,
}

impl GatheredPool {
    pub fn new(pool: Pool) -> GatheredPool {
        GatheredPool { pool, memory: PoolMemory::default(), amendments: OnceCell::new() }
    }

    /// The changes to each of its lots' specimens, in the order of the lots. Only reports ask for them.
    pub fn amendments(&self, reader: Reader) -> Result<&[Vec<Amendment>]> {
        if let Some(known) = self.amendments.get() {
            return Ok(known);
        }
        let mut by_lot = Vec::new();
        for records in &self.pool.lots {
            by_lot.push(reader.amendments(Kind::Specimens, &[(Col::Lot, Some(&records.lot.id))])?);
        }
        Ok(self.amendments.get_or_init(|| by_lot))
    }
}

struct KeptPool {
    name: String,
    gathered: Rc<GatheredPool>,
    /// The lots that it has been asked for.
    served: HashSet<LotId>,
}

impl KeptPool {
    fn size(&self) -> usize {
        self.gathered.pool.lots.len()
    }
}

pub struct JudgedDelivery {
    pub records: DeliveryRecords,
    pub assessment: Assessment,
}

/// A look-up gives none for what has not been kept. No borrow outlives a call, so judging may nest.
#[derive(Default)]
pub struct Cache {
    deliveries: RefCell<HashMap<DeliveryId, Rc<JudgedDelivery>>>,
    members: RefCell<HashMap<LotId, Member>>,
    /// The one that was used last is last.
    pools: RefCell<Vec<KeptPool>>,
}

impl Cache {
    pub fn delivery(&self, id: &DeliveryId) -> Option<Rc<JudgedDelivery>> {
        self.deliveries.borrow().get(id).cloned()
    }

    pub fn keep_delivery(&self, judged: JudgedDelivery) -> Rc<JudgedDelivery> {
        let judged = Rc::new(judged);
        self.deliveries.borrow_mut().insert(judged.records.delivery.id.clone(), Rc::clone(&judged));
        judged
    }

    pub fn member(&self, id: &LotId) -> Option<Member> {
        self.members.borrow().get(id).cloned()
    }

    pub fn keep_member(&self, member: Member) {
        self.members.borrow_mut().insert(member.id.clone(), member);
    }

    /// The pool of this name, for one of its lots.
    pub fn pool(&self, name: &str, lot: &LotId) -> Option<Rc<GatheredPool>> {
        let mut pools = self.pools.borrow_mut();
        let place = pools.iter().rposition(|kept| kept.name == name)?;
        pools[place..].rotate_left(1);
        let kept = pools.last_mut()?;
        kept.served.insert(lot.clone());
        Some(Rc::clone(&kept.gathered))
    }

    /// It takes the place of the pools that have served all their lots; and if need be, of those longest unused.
    pub fn keep_pool(&self, name: &str, lot: &LotId, gathered: &Rc<GatheredPool>) {
        let new =
            KeptPool { name: name.to_owned(), gathered: Rc::clone(gathered), served: HashSet::from([lot.clone()]) };
        let mut pools = self.pools.borrow_mut();
        pools.retain(|kept| kept.served.len() < kept.size());
        // Two are kept whatever their size, since two beds of a yard take turns.
        while pools.len() > 1 && pools.iter().map(KeptPool::size).sum::<usize>() + new.size() > MOST_LOTS_KEPT {
            pools.remove(0);
        }
        pools.push(new);
    }
}
