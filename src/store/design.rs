//! A subject's design, from its layers: the project's rows, its design set's, and its own.

use super::{decode::Decode, reader::Reader, rows::Filter};
use crate::{
    error::Result,
    model::{
        Col, Design, DesignSet, DesignValue, Lot, Made, RecordId,
        ledger::{EVERY_LOT, Kind, Stored},
    },
};

impl Reader<'_> {
    /// The design of a lot or a delivery; or of a design set, as a lot with no rows of its own has it.
    pub fn design(self, owner: &str) -> Result<Design> {
        match self.find::<Lot>(owner)? {
            Some(lot) => self.design_of(&lot),
            None => self.layered(owner, None),
        }
    }

    /// As `design`, for a lot that is at hand.
    pub fn design_of(self, lot: &Lot) -> Result<Design> {
        self.layered(&lot.id, lot.design_set.as_deref())
    }

    fn layered(self, owner: &str, set: Option<&str>) -> Result<Design> {
        let mut design = Design::default();
        for (layer, name) in [EVERY_LOT].into_iter().chain(set).chain([owner]).enumerate() {
            let rows = self.design_rows(name)?;
            for stored in &rows {
                design.overlay(
                    stored.row.text(Col::Item),
                    stored.row.get(Col::Location),
                    layer,
                    DesignValue::decode(stored)?,
                );
            }
            if Some(name) == set {
                let records = rows.iter().map(|stored| stored.record).collect();
                design.set =
                    Some(DesignSet { name: name.to_owned(), named_in: self.set_named_in(owner, name)?, records });
            }
        }
        Ok(design)
    }

    /// The design rows in force that have this in their `lot` column.
    pub fn design_rows(self, owner: &str) -> Result<Vec<Stored>> {
        self.rows(Kind::Design, &[(Col::Lot, Some(owner))])
    }

    /// The first of the lot's rows since which it has had this set.
    fn set_named_in(self, lot: &str, set: &str) -> Result<RecordId> {
        let sql = format!(
            "SELECT min(record) FROM lots WHERE lot = ?1 AND record >
               (SELECT coalesce(max(record), 0) FROM lots WHERE lot = ?1 AND design_set IS NOT ?2 AND {})",
            self.seen("record"),
        );
        Ok(self.connection.prepare_cached(&sql)?.query_row([lot, set], |row| row.get(0))?)
    }

    /// The lots that name this design set.
    pub fn lots_of_set(self, set: &str) -> Result<Vec<Lot>> {
        self.all(&[(Col::DesignSet, Some(set))])
    }

    /// The names of the design sets: those that a lot names, and those that still have rows though none does.
    pub fn design_sets(self) -> Result<Vec<String>> {
        let sql = format!(
            "SELECT design_set FROM lots WHERE design_set IS NOT NULL AND {in_force}
             UNION SELECT lot FROM design_values
               WHERE lot <> ? AND lot NOT IN (SELECT subject FROM subjects) AND {in_force}",
            in_force = self.in_force("record"),
        );
        self.list(&sql, [EVERY_LOT], |row| row.get(0))
    }

    /// Whether a lot or a delivery has ever had this id.
    pub fn is_subject_id(self, id: &str) -> Result<bool> {
        self.exists("SELECT 1 FROM subjects WHERE subject = ?", [id])
    }

    /// The design rows that match `filter`, in force or not, each with its entry.
    pub fn design_history(self, filter: &Filter) -> Result<Vec<(Stored, Made)>> {
        let mut history = Vec::new();
        for stored in self.select(Kind::Design, filter, "TRUE")? {
            let made = self.made(stored.entry)?;
            history.push((stored, made));
        }
        Ok(history)
    }
}
