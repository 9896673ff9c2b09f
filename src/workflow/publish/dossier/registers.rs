//! Gathers the volume's registers. The long ones are bound in instalments, which bounds the memory that they take.

use crate::{
    error::Result,
    model::{Lot, Word, ledger::Kind},
    report::{
        Papers, Picture,
        volume::{JudgedPool, Volume, VolumeSection},
    },
    store::Reader,
    workflow::{
        publish::{pool::keep_worst, report::sort_as_made},
        snapshot::Snapshot,
    },
};
use std::{collections::HashMap, sync::Arc};

const POOLS_AT_ONCE: usize = 100;
const PHOTOS_AT_ONCE: usize = 20;
/// About 200 to the inch, at half a page.
const PHOTO_PIXELS: u32 = 1200;

/// The lots of one pool, or one lot that is in none.
struct PooledLots<'a> {
    name: &'a str,
    lots: Vec<&'a Lot>,
}

/// The specimen ledger, and each pool's strength.
pub fn bind_strengths<'a>(snapshot: &Snapshot, volume: &mut Volume, lots: impl Iterator<Item = &'a Lot>) -> Result<()> {
    for pools in by_pool(lots).chunks(POOLS_AT_ONCE) {
        let judged: Vec<JudgedPool> = pools.iter().map(|pool| judge(snapshot, pool)).collect::<Result<_>>()?;
        volume.add_pools(&judged)?;
    }
    Ok(())
}

/// In the order of their first lots.
fn by_pool<'a>(lots: impl Iterator<Item = &'a Lot>) -> Vec<PooledLots<'a>> {
    let mut pools = Vec::new();
    let mut places: HashMap<&str, usize> = HashMap::new();
    for lot in lots {
        let Some(name) = lot.pool.as_deref() else {
            pools.push(PooledLots { name: &lot.id, lots: vec![lot] });
            continue;
        };
        if let Some(&place) = places.get(name) {
            pools[place].lots.push(lot);
        } else {
            places.insert(name, pools.len());
            pools.push(PooledLots { name, lots: vec![lot] });
        }
    }
    pools
}

fn judge(snapshot: &Snapshot, pool: &PooledLots) -> Result<JudgedPool> {
    let mut findings = Vec::new();
    let mut groups = Vec::new();
    for lot in &pool.lots {
        let assessment = snapshot.with_lot(lot, |case, assessment| {
            groups.extend(case.pool.groups_of(&lot.id).into_iter().cloned());
            Ok(assessment)
        })?;
        for finding in assessment.findings {
            if finding.rule.method.is_strength() {
                keep_worst(&mut findings, finding);
            }
        }
    }
    let lots = pool.lots.iter().map(|lot| lot.id.clone()).collect();
    Ok(JudgedPool { name: pool.name.to_owned(), lots, findings, groups })
}

/// Every non-conformance, and every amendment to any ledger.
pub fn bind_changes(reader: Reader, volume: &mut Volume) -> Result<()> {
    let nonconformances = reader.nonconformances(None)?;
    let mut amendments = Vec::new();
    for &kind in Kind::ALL {
        amendments.extend(reader.amendments(kind, &[])?);
    }
    sort_as_made(&mut amendments);
    volume.add_papers(VolumeSection::Changes, &Papers { nonconformances, amendments, ..Papers::default() })
}

/// The index of all attachments, and then those that are pictures.
pub fn bind_attachments(reader: Reader, volume: &mut Volume) -> Result<()> {
    let index = Papers { attachments: reader.attachments(None)?, ..Papers::default() };
    volume.add_papers(VolumeSection::Attachments, &index)?;

    let mut photos = Vec::new();
    for attachment in &index.attachments {
        if let Some(picture) = Picture::new(&reader.bytes(attachment.record, &attachment.sha256)?, PHOTO_PIXELS) {
            photos.push((attachment, Arc::new(picture)));
        }
        if photos.len() == PHOTOS_AT_ONCE {
            volume.add_photos(&photos)?;
            photos.clear();
        }
    }
    volume.add_photos(&photos)
}
