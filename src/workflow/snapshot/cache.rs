//! What a snapshot remembers because many lots share it. It holds no curing log, so its size stays small.

use crate::{
    model::{DeliveryId, DeliveryRecords, LotId, LotRecords},
    rules::{Assessment, Member},
};
use std::{cell::RefCell, collections::HashMap, rc::Rc};

pub struct JudgedDelivery {
    pub records: DeliveryRecords,
    pub assessment: Assessment,
}

/// A look-up gives none for what has not been kept. No borrow outlives a call, so judging may nest.
#[derive(Default)]
pub struct Cache {
    deliveries: RefCell<HashMap<DeliveryId, Rc<JudgedDelivery>>>,
    members: RefCell<HashMap<LotId, Member>>,
    last_pool: RefCell<Rc<Vec<LotRecords>>>,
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

    pub fn pool_of(&self, lot: &LotId) -> Option<Rc<Vec<LotRecords>>> {
        let pool = self.last_pool.borrow();
        pool.iter().any(|records| records.lot.id == *lot).then(|| Rc::clone(&pool))
    }

    /// It takes the place of the pool that was kept before.
    pub fn keep_pool(&self, pool: Vec<LotRecords>) -> Rc<Vec<LotRecords>> {
        let pool = Rc::new(pool);
        self.last_pool.replace(Rc::clone(&pool));
        pool
    }
}
