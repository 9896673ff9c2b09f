//! Curing logs that are kept from one snapshot to a later one, so that only their new readings are read and judged.

use crate::{
    error::Result,
    model::{Checkpoint, Lot, LotId, RecordId},
    rules::{Registry, log::CuringLog},
    store::Reader,
};
use std::cell::{Cell, RefCell};

/// Logs are kept until they have this many readings among them, which take some 90 MB. The latest always is.
const MOST_READINGS_KEPT: usize = 500_000;

/// To find a log's new readings among so many records is quick, however short the log.
const FEW_RECORDS: usize = 10_000;

/// A lot's log, read from the start.
pub fn read_log(reader: Reader, registry: &Registry, lot: &Lot) -> Result<CuringLog> {
    Ok(CuringLog::new(reader.sensors(&lot.id)?, registry.curing_terms(lot.lot_type)))
}

struct KeptLog {
    lot: LotId,
    /// The last record that had been written.
    until: RecordId,
    log: CuringLog,
}

/// A kept log is the same as one read afresh. Where that is in any doubt, it is read afresh.
#[derive(Default)]
pub struct KeptLogs {
    /// The one that was used last is last. No borrow outlives a call, so judging may nest.
    logs: RefCell<Vec<KeptLog>>,
    /// The journal's head, as `follow` last saw it.
    head: Cell<Option<Checkpoint>>,
}

impl KeptLogs {
    /// Forgets the logs unless the record has only grown since the last call, which it has not after a restore. It is
    /// called first in each transaction.
    pub fn follow(&self, reader: Reader) -> Result<()> {
        let has_only_grown = match self.head.take() {
            Some(known) => reader.hash_of(known.entries)? == Some(known.hash),
            None => false,
        };
        if !has_only_grown {
            self.logs.take();
        }
        self.head.set(Some(reader.head()?.0));
        Ok(())
    }

    /// Gives `work` a lot's log as the reader sees it.
    pub(super) fn with_log<T>(
        &self,
        reader: Reader,
        registry: &Registry,
        lot: &Lot,
        work: impl FnOnce(&CuringLog) -> Result<T>,
    ) -> Result<T> {
        let until = reader.last_record()?;
        let mut continued = None;
        if let Some(kept) = self.take(&lot.id)
            && until - kept.until <= kept.log.size().max(FEW_RECORDS) as i64
            && let Some(later) = reader.sensors_since(&lot.id, kept.until)?
        {
            continued = kept.log.continued(&later, registry.curing_terms(lot.lot_type));
        }
        let log = match continued {
            Some(log) => log,
            None => read_log(reader, registry, lot)?,
        };

        let outcome = work(&log);
        self.keep(KeptLog { lot: lot.id.clone(), until, log });
        outcome
    }

    fn take(&self, lot: &LotId) -> Option<KeptLog> {
        let mut logs = self.logs.borrow_mut();
        let place = logs.iter().position(|kept| kept.lot == *lot)?;
        Some(logs.remove(place))
    }

    fn keep(&self, latest: KeptLog) {
        if latest.log.sensors.is_empty() {
            return;
        }
        let mut logs = self.logs.borrow_mut();
        logs.push(latest);
        while logs.len() > 1 && logs.iter().map(|kept| kept.log.size()).sum::<usize>() > MOST_READINGS_KEPT {
            logs.remove(0);
        }
    }
}
