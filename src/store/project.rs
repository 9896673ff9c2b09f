//! What holds for the whole project: its particulars, the journal's head, its rule packs and its form template.

use super::{
    chain::{optional, optional_integer, text},
    reader::{Reader, read_made},
    writer::Writer,
};
use crate::{
    error::{Error, Result},
    model::{Checkpoint, Made, Moment, Project, Quotas, RecordId, Supersession},
};

/// A rule pack that the project added, as it was given.
pub struct StoredPack {
    pub record: RecordId,
    pub id: String,
    pub toml: String,
}

/// A form template that the project set, as it was given.
pub struct StoredTemplate {
    pub record: RecordId,
    pub toml: String,
    /// None if it has no logo.
    pub logo_sha256: Option<String>,
}

impl Reader<'_> {
    pub fn project(self) -> Result<Project> {
        let in_force = self.in_force("t.record");
        let sql = format!(
            "SELECT record, id, name, zone, contractor, supervisor, contract, spot_key_pct, spot_materials_pct,
               hidden_work_photos FROM project AS t WHERE {in_force}"
        );
        let mut query = self.connection.prepare_cached(&sql)?;
        let mut rows = query.query([])?;
        let row = rows.next()?.ok_or(rusqlite::Error::QueryReturnedNoRows)?;
        let record = row.get(0)?;
        Ok(Project {
            id: row.get(1)?,
            name: row.get(2)?,
            zone: row.get::<_, String>(3)?.parse().map_err(|_| Error::Unreadable { record, column: "zone" })?,
            contractor: row.get(4)?,
            supervisor: row.get(5)?,
            contract: row.get(6)?,
            quotas: Quotas {
                key_pct: row.get::<_, Option<u8>>(7)?.unwrap_or(0),
                materials_pct: row.get::<_, Option<u8>>(8)?.unwrap_or(0),
            },
            hidden_work_photos: row.get::<_, Option<String>>(9)?.is_some(),
        })
    }

    /// The entries that changed the project's details or choices, in order.
    pub fn project_changes(self) -> Result<Vec<Made>> {
        let sql = format!(
            "SELECT j.* FROM project AS t JOIN journal AS j USING (entry) WHERE entry > 1 AND {} ORDER BY entry",
            self.seen("t.record")
        );
        self.list(&sql, [], read_made)
    }

    /// The journal's head, and when it was written. An entry that is still being written does not count.
    pub fn head(self) -> Result<(Checkpoint, Moment)> {
        let project = self.project()?;
        let seen = self.seen("last_record");
        let sql = format!(
            "SELECT entry, hash, recorded_at FROM journal WHERE hash IS NOT NULL AND {seen} ORDER BY entry DESC LIMIT 1"
        );
        let (entries, hash, at): (i64, String, String) = self.connection.query_row(&sql, [], |row| row.try_into())?;
        let Ok(at) = Moment::parse_from_rfc3339(&at) else {
            return Err(Error::Unreadable { record: entries, column: "recorded_at" });
        };
        Ok((Checkpoint { project: project.id, entries, hash }, at.with_timezone(&project.zone)))
    }

    /// The latest time in the journal, which a wrong clock may have given to any entry. One being written counts.
    pub fn latest_time(self) -> Result<Moment> {
        let seen = self.seen("first_record");
        let sql = format!("SELECT entry, recorded_at FROM journal WHERE {seen} ORDER BY recorded_at DESC LIMIT 1");
        let (entry, at): (i64, String) = self.connection.query_row(&sql, [], |row| row.try_into())?;
        Moment::parse_from_rfc3339(&at).map_err(|_| Error::Unreadable { record: entry, column: "recorded_at" })
    }

    /// The project's own packs that are in force, in order of id.
    pub fn rule_packs(self) -> Result<Vec<StoredPack>> {
        let in_force = self.in_force("t.record");
        let sql = format!("SELECT record, pack, toml FROM rule_packs AS t WHERE {in_force} ORDER BY pack");
        self.list(&sql, [], |row| Ok(StoredPack { record: row.get(0)?, id: row.get(1)?, toml: row.get(2)? }))
    }

    /// The latest form template. None if the project never set one.
    pub fn form_template(self) -> Result<Option<StoredTemplate>> {
        let seen = self.seen("record");
        let sql = format!("SELECT record, toml, logo_sha256 FROM form_templates WHERE {seen} ORDER BY record DESC");
        self.first(&sql, [], |row| {
            Ok(StoredTemplate { record: row.get(0)?, toml: row.get(1)?, logo_sha256: row.get(2)? })
        })
    }
}

impl Writer<'_> {
    pub(super) fn project(&mut self, project: &Project) -> Result<RecordId> {
        let share = |percent: u8| optional_integer((percent > 0).then_some(percent.into()));
        let zone = project.zone.to_string();
        let values = [
            text(&project.id),
            text(&project.name),
            text(&zone),
            optional(project.contractor.as_deref()),
            optional(project.supervisor.as_deref()),
            optional(project.contract.as_deref()),
            share(project.quotas.key_pct),
            share(project.quotas.materials_pct),
            optional(project.hidden_work_photos.then_some("yes")),
        ];
        self.insert("project", values)
    }

    /// Puts these details and choices in the place of those in force.
    pub fn correct_project(&mut self, project: &Project) -> Result<()> {
        let old = self.connection.query_row("SELECT max(record) FROM project", [], |row| row.get(0))?;
        let record = self.project(project)?;
        self.supersede(old, Some(record), self.reader().original(old)?, Supersession::Corrected)
    }

    /// Adds a project's rule pack, in place of the record of an earlier edition if there is one.
    pub fn rule_pack(&mut self, id: &str, version: &str, toml: &str, replaces: Option<RecordId>) -> Result<()> {
        let record = self.insert("rule_packs", [text(id), text(version), text(toml)])?;
        if let Some(old) = replaces {
            let original = self.reader().original(old)?;
            self.supersede(old, Some(record), original, Supersession::Corrected)?;
        }
        Ok(())
    }

    /// Sets the template of the forms from this entry on.
    pub fn form_template(&mut self, toml: &str, logo: Option<&[u8]>) -> Result<()> {
        let logo_sha256 = logo.map(|bytes| self.bytes(bytes)).transpose()?;
        self.insert("form_templates", [text(toml), optional(logo_sha256.as_deref())])?;
        Ok(())
    }
}
