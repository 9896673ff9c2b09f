//! Gathers what is recorded on a lot or a delivery, and follows the links between them.

use super::{
    decode::{self, Decode},
    reader::Reader,
    tables,
};
use crate::{
    error::Result,
    model::{
        Col, Delivery, DeliveryId, DeliveryRecords, Group, Lot, LotId, LotRecords, LotType, Measurement, RecordId,
        Word, ledger::Kind, records::take_spot_checks,
    },
};
use std::collections::HashSet;

/// SQL for whether a row of the table `t` was reworked in this entry.
fn reworked_in(entry: i64) -> String {
    format!(
        "t.record IN (SELECT s.old_record FROM journal AS made JOIN supersessions AS s ON s.record >= made.first_record \
         WHERE made.entry = {entry} AND s.entry = {entry} AND s.action = 'reworked')"
    )
}

impl Reader<'_> {
    /// Everything in force on a lot but its curing log, which `sensors` reads.
    pub fn lot_records(self, lot: Lot) -> Result<LotRecords> {
        let own = [(Col::Lot, Some(lot.id.as_str()))];
        Ok(LotRecords {
            design: self.design_of(&lot)?,
            batches: self.all(&own)?,
            groups: decode::groups(&self.rows(Kind::Specimens, &own)?)?,
            measurements: self.all(&own)?,
            proceedings: self.proceedings(&lot.id)?,
            discarded: Vec::new(),
            lot,
        })
    }

    /// The groups that a rework or a retest took out in this entry.
    pub fn reworked_groups(self, entry: i64) -> Result<Vec<Group>> {
        decode::groups(&self.select(Kind::Specimens, &[], &reworked_in(entry))?)
    }

    /// The measurements that it took out.
    pub fn reworked_measurements(self, entry: i64) -> Result<Vec<Measurement>> {
        self.select(Kind::Measurements, &[], &reworked_in(entry))?.iter().map(Measurement::decode).collect()
    }

    /// The curing readings that it took out.
    pub fn reworked_curing_records(self, entry: i64) -> Result<HashSet<RecordId>> {
        let sql = format!("SELECT t.record FROM curing_readings AS t WHERE {}", reworked_in(entry));
        Ok(self.list(&sql, [], |row| row.get(0))?.into_iter().collect())
    }

    /// Everything in force on a delivery.
    pub fn delivery_records(self, delivery: Delivery) -> Result<DeliveryRecords> {
        let mut measurements = self.all(&[(Col::Delivery, Some(&delivery.id))])?;
        Ok(DeliveryRecords {
            spot_checks: take_spot_checks(&mut measurements),
            measurements,
            design: self.design(&delivery.id)?,
            proceedings: self.proceedings(&delivery.id)?,
            delivery,
        })
    }

    /// The lots that name this delivery, themselves or through a batch, or that have this member.
    pub fn lots_naming(self, subject: &str) -> Result<Vec<LotId>> {
        let in_force = self.in_force("from_record");
        let sql = format!("SELECT DISTINCT lot FROM links WHERE subject = ? AND {in_force} ORDER BY lot");
        self.list(&sql, [subject], |row| row.get::<_, String>(0).map(LotId::new))
    }

    /// The lots that name this delivery, themselves or through a batch, and no other of its material.
    pub fn lots_naming_only(self, delivery: &Delivery) -> Result<Vec<Lot>> {
        let sql = format!(
            "SELECT DISTINCT lot FROM links AS own WHERE subject = ?1 AND {own_in_force} AND NOT EXISTS
               (SELECT 1 FROM links AS other CROSS JOIN deliveries AS t ON t.delivery = other.subject
                 WHERE other.lot = own.lot AND other.subject <> ?1 AND t.material = ?2
                   AND {other_in_force} AND {delivery_in_force})",
            own_in_force = self.in_force("own.from_record"),
            other_in_force = self.in_force("other.from_record"),
            delivery_in_force = self.in_force("t.record"),
        );
        let ids: Vec<String> = self.list(&sql, [delivery.id.as_str(), delivery.material.id()], |row| row.get(0))?;
        ids.iter().filter_map(|id| self.find(id).transpose()).collect()
    }

    /// The other deliveries of its material and its certificate that have a non-conformance on a check.
    pub fn faulted_twins(self, delivery: &Delivery) -> Result<Vec<DeliveryId>> {
        let sql = format!(
            "SELECT t.delivery FROM nonconformances AS n CROSS JOIN deliveries AS t ON t.delivery = n.subject
             WHERE n.item IS NOT NULL AND t.delivery <> ? AND t.material = ? AND t.certificate = ?
               AND {opened} AND {in_force} GROUP BY t.record ORDER BY t.record",
            opened = self.seen("n.record"),
            in_force = self.in_force("t.record"),
        );
        let twin = (delivery.id.as_str(), delivery.material.id(), &delivery.certificate);
        self.list(&sql, twin, |row| row.get::<_, String>(0).map(DeliveryId::new))
    }

    /// How many deliveries of its material were recorded before this one.
    pub fn deliveries_before(self, delivery: &Delivery) -> Result<u64> {
        let sql = format!(
            "SELECT count(*) FROM deliveries AS t JOIN subjects AS s ON s.subject = t.delivery
             WHERE t.material = ? AND {} AND s.record < (SELECT record FROM subjects WHERE subject = ?)",
            self.in_force("t.record")
        );
        let count = self.first(&sql, [delivery.material.id(), delivery.id.as_str()], |row| row.get::<_, i64>(0))?;
        Ok(count.unwrap_or(0).unsigned_abs())
    }

    /// The types of the lots that use a delivery.
    pub fn types_using(self, delivery: &DeliveryId) -> Result<Vec<LotType>> {
        let sql = format!(
            "SELECT DISTINCT t.type FROM lots AS t WHERE {lot_in_force} AND t.lot IN
               (SELECT lot FROM links WHERE subject = ? AND {link_in_force})",
            lot_in_force = self.in_force("t.record"),
            link_in_force = self.in_force("from_record"),
        );
        let types: Vec<String> = self.list(&sql, [delivery.as_str()], |row| row.get(0))?;
        Ok(types.iter().filter_map(|id| LotType::from_id(id)).collect())
    }

    /// The ids of lots whose id or name has `search` in it: those not accepted first, each in the order recorded.
    pub fn lot_page(self, search: &str, offset: i64, count: i64) -> Result<Vec<String>> {
        let sql = format!(
            "SELECT t.lot FROM subjects AS s JOIN lots AS t ON t.lot = s.subject
             WHERE {lot_in_force} AND instr(lower(t.lot || ' ' || coalesce(t.name, '')), lower(?))
             ORDER BY t.lot IN (SELECT lot FROM acceptances AS a WHERE {accepted}), s.record LIMIT ? OFFSET ?",
            lot_in_force = self.in_force("t.record"),
            accepted = self.in_force("a.record"),
        );
        self.list(&sql, (search, count, offset), |row| row.get(0))
    }

    /// Whoever wrote, or is named as having taken, any of a lot's readings but spot checks, in force or not.
    pub fn recorders(self, lot: &LotId) -> Result<Vec<String>> {
        let of_ledger = |kind: Kind| {
            let own = if kind.has(Col::Party) { "party IS NOT 'supervisor'" } else { "TRUE" };
            format!("SELECT DISTINCT entry, inspector FROM {} WHERE lot = ?1 AND {own}", tables::ledger(kind))
        };
        let readings = [Kind::Measurements, Kind::Specimens, Kind::Curing].map(of_ledger).join(" UNION ");
        let sql = format!(
            "WITH r AS ({readings}) SELECT recorded_by FROM r JOIN journal USING (entry) \
             UNION SELECT inspector FROM r WHERE inspector IS NOT NULL"
        );
        self.list(&sql, [lot.as_str()], |row| row.get(0))
    }
}
