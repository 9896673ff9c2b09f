//! A void: a record taken out of force, with nothing in its place.

use super::target;
use crate::{
    error::Result,
    model::{
        Attachment, Col, LotId, Nonconformance, RecordId, Request, Supersession, Text, Word,
        ledger::{EVERY_LOT, Kind, Row, Stored},
    },
    store::{Intent, Reader, Store, Writer},
    workflow::{
        record::import,
        snapshot::{
            Snapshot,
            access::{self, Permission},
            blockers,
        },
    },
};
use std::collections::BTreeSet;

/// How many records of each ledger a refusal names as still using an id.
const MOST_NAMED: usize = 10;

/// Voids all these records in one entry, or none. Returns a line on each.
pub fn void(store: &Store, intent: &Intent, records: &[RecordId]) -> Result<Vec<Text>> {
    store.write(intent, |writer| {
        access::allow(writer, Permission::Record)?;
        let mut lines = Vec::new();
        let mut voided_rows = Vec::new();
        for &record in BTreeSet::from_iter(records) {
            let what = if let Some(note) = find_note(writer.reader(), record)? {
                access::allow(writer, note.needs)?;
                writer.void_note(&note.subject, record)?;
                Text::labelled(note.subject, note.name)
            } else if let Some(what) = import::void_choice(writer, record)? {
                what
            } else {
                let stored = void_row(writer, record)?;
                let what = Text::labelled(stored.row.label(), stored.row.contents());
                voided_rows.push(stored.row);
                what
            };
            lines.push(t!("cli.voided", record, what));
        }

        // Only now, so that a lot can go together with the rows that name it.
        for row in &voided_rows {
            ensure_unused(writer.reader(), row)?;
        }
        Ok(lines)
    })
}

fn void_row(writer: &mut Writer, record: RecordId) -> Result<Stored> {
    let stored = target::in_force(writer.reader(), record)?;
    if import::is_supervisors_row(&stored.row) || import::moves_a_spot_check(writer.reader(), &stored.row, None)? {
        access::allow(writer, Permission::Supervise)?;
    }
    if let Some(why) = import::shared_in_use(writer.reader(), &stored.row)? {
        return Err(why.into());
    }
    writer.withdraw(&stored, Supersession::Voided)?;
    Ok(stored)
}

/// A record that can be voided and is no ledger row: an attachment, a release, a request or a non-conformance.
struct VoidableNote {
    subject: String,
    name: Text,
    needs: Permission,
}

/// None if the record is no such note. One that a resolution rests on is refused.
fn find_note(reader: Reader, record: RecordId) -> Result<Option<VoidableNote>> {
    let nonconformances = reader.nonconformances(None)?;
    if let Some(ncr) = nonconformances.iter().find(|ncr| resolution_rests_on(ncr, record)) {
        return Err(t!("input.ncr_rests_on", record, ncr = ncr.id()).into());
    }

    if let Some(attachment) = reader.attachments(None)?.into_iter().find(|attachment| attachment.record == record) {
        ensure_no_release_rests_on(reader, &attachment)?;
        let reading = attachment.filing.reading.map(|reading| reader.record(reading)).transpose()?.flatten();
        let is_of_spot_check = reading.is_some_and(|stored| stored.row.is_spot_check());
        let needs = if is_of_spot_check { Permission::Supervise } else { Permission::Record };
        return Ok(Some(VoidableNote { subject: attachment.subject, name: Text::same(attachment.name), needs }));
    }
    if let Some(ncr) = nonconformances.into_iter().find(|ncr| ncr.record == record) {
        let name = Text::same(ncr.id());
        return Ok(Some(VoidableNote { subject: ncr.subject, name, needs: Permission::Supervise }));
    }
    if let Some(request) = reader.requests(None)?.into_iter().find(|request| request.record == record) {
        if !request.is_waiting() {
            return Err(t!("parties.answered", request = request.id(), state = request.state()).into());
        }
        let name = Text::same(request.id());
        return Ok(Some(VoidableNote { subject: request.lot.to_string(), name, needs: Permission::Record }));
    }
    let released_lot = reader.released_by(record)?;
    Ok(released_lot.map(|subject| VoidableNote { subject, name: t!("cli.a_release"), needs: Permission::Supervise }))
}

/// Refuses the last photo of a released stage, where the project asks for one.
fn ensure_no_release_rests_on(reader: Reader, photo: &Attachment) -> Result<()> {
    let Some(stage) = photo.filing.stage.as_deref().filter(|stage| photo.is_photo_of(stage)) else { return Ok(()) };
    let photos = reader.attachments(Some(&photo.subject))?.iter().filter(|one| one.is_photo_of(stage)).count();
    let is_released = reader.proceedings(&photo.subject)?.release(stage).is_some();
    if photos == 1 && is_released && blockers::needs_photo(&Snapshot::new(reader)?, stage) {
        return Err(t!("parties.release_rests_on", record = photo.record).into());
    }
    Ok(())
}

/// Whether the record is one of its resolutions, the approval of one, or the non-conformance itself once it has one.
fn resolution_rests_on(ncr: &Nonconformance, record: RecordId) -> bool {
    let mut resolutions = ncr.resolutions.iter();
    resolutions.any(|step| step.record == record || step.approval == Some(record) || ncr.record == record)
}

/// A lot, a delivery or a batch cannot be voided from under what names it.
fn ensure_unused(reader: Reader, voided: &Row) -> Result<()> {
    if !import::declares_id(voided.kind) {
        return Ok(());
    }
    let id = voided.label();
    let mut users = records_naming(reader, voided.kind.columns()[0].name, &id)?;
    if voided.kind != Kind::Batches {
        users.extend(reader.lots_naming(&id)?.iter().map(LotId::to_string));
        users.extend(reader.nonconformances(Some(&id))?.iter().map(Nonconformance::id));
        users.extend(reader.requests(Some(&id))?.iter().map(Request::id));
    }

    if !users.is_empty() {
        return Err(t!("input.still_used", id, users = Text::list(users)).into());
    }
    Ok(())
}

/// The first few records of each ledger that have this id in this column.
fn records_naming(reader: Reader, column: Col, id: &str) -> Result<Vec<String>> {
    let mut records = Vec::new();
    for &kind in Kind::ALL {
        // A design row names a delivery in its `lot` column.
        let column = if kind == Kind::Design && column == Col::Delivery { Col::Lot } else { column };
        if kind.has(column) && id != EVERY_LOT {
            let rows = reader.rows(kind, &[(column, Some(id))])?;
            records.extend(rows.iter().take(MOST_NAMED).map(|stored| stored.record.to_string()));
        }
    }
    Ok(records)
}
