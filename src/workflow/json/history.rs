//! What an auditor's commands give: `history`, `audit` and `files`.

use super::values::{MadeJson, made};
use crate::{
    model::{Lang, RecordId, Word, time},
    store::{Event, StoredFile},
    workflow::inspect::audit::Lead,
};
use serde::Serialize;
use serde_json::{Map, Value};

/// Records as they were made, whether or not they are still in force.
#[derive(Serialize)]
pub struct HistoryJson<'a> {
    records: Vec<EventJson<'a>>,
}

pub fn history(events: &[Event]) -> HistoryJson<'_> {
    HistoryJson { records: events.iter().map(event).collect() }
}

#[derive(Serialize)]
struct EventJson<'a> {
    record: RecordId,
    table: &'static str,
    /// How many records it stands for.
    count: i64,
    entry: i64,
    recorded_at: String,
    recorded_by: &'a str,
    action: &'a str,
    reason: Option<&'a str>,
    cells: Map<String, Value>,
    replaces: Option<RecordId>,
    /// None while it is in force.
    ended: Option<EndedJson<'a>>,
}

/// How a record left force.
#[derive(Serialize)]
struct EndedJson<'a> {
    how: &'static str,
    replaced_by: Option<RecordId>,
    made: MadeJson<'a>,
}

fn event(event: &Event) -> EventJson<'_> {
    let cells = event.cells.iter().map(|(column, text)| (column.to_string(), text.as_str().into()));
    let ended = event.ended.as_ref();
    EventJson {
        record: event.record,
        table: event.table,
        count: event.count,
        entry: event.made.entry,
        recorded_at: time::stored(event.made.at),
        recorded_by: &event.made.by,
        action: &event.action,
        reason: event.made.reason.as_deref(),
        cells: cells.collect(),
        replaces: event.replaces,
        ended: ended.map(|end| EndedJson { how: end.how.id(), replaced_by: end.successor, made: made(&end.made) }),
    }
}

/// What an audit found worth a second look.
#[derive(Serialize)]
pub struct LeadsJson<'a> {
    leads: Vec<LeadJson<'a>>,
}

pub fn leads(leads: &[Lead], lang: Lang) -> LeadsJson<'_> {
    LeadsJson { leads: leads.iter().map(|one| lead(one, lang)).collect() }
}

#[derive(Serialize)]
struct LeadJson<'a> {
    kind: &'static str,
    subject: &'a str,
    entry: Option<i64>,
    records: &'a [RecordId],
    message: &'a str,
}

fn lead(lead: &Lead, lang: Lang) -> LeadJson<'_> {
    LeadJson {
        kind: lead.kind.id(),
        subject: &lead.subject,
        entry: lead.entry,
        records: &lead.records,
        message: lead.message.get(lang),
    }
}

/// The files that the record keeps a copy of.
#[derive(Serialize)]
pub struct FilesJson<'a> {
    files: Vec<FileJson<'a>>,
}

pub fn files(files: &[StoredFile]) -> FilesJson<'_> {
    FilesJson { files: files.iter().map(file).collect() }
}

#[derive(Serialize)]
struct FileJson<'a> {
    record: RecordId,
    entry: i64,
    recorded_at: &'a str,
    recorded_by: &'a str,
    role: &'a str,
    name: &'a str,
    sha256: &'a str,
    bytes: i64,
}

fn file(file: &StoredFile) -> FileJson<'_> {
    FileJson {
        record: file.record,
        entry: file.entry,
        recorded_at: &file.recorded_at,
        recorded_by: &file.recorded_by,
        role: file.role.id(),
        name: &file.name,
        sha256: &file.sha256,
        bytes: file.size,
    }
}
