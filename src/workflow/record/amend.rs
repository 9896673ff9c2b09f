//! Corrections and voids. The old record stays, linked to whatever takes its place.

use super::{import, log::Answer};
use crate::{
    error::{Error, Result},
    intake::{Heading, Ledger, number, unit::Dimension},
    model::{
        Col, LotId, RecordId, Supersession, Test, Text, Word,
        ledger::{ColumnType, EVERY_LOT, Kind, Row, Stored},
    },
    rules::Registry,
    store::{Intent, Reader, Store, Writer},
    workflow::snapshot::access::{Permission, allow},
};
use rust_decimal::{Decimal, prelude::ToPrimitive};

fn in_force(reader: Reader, record: RecordId) -> Result<Stored> {
    match (reader.record(record)?, reader.successor(record)?) {
        (Some(stored), _) if stored.in_force => Ok(stored),
        (Some(_), Some(new)) => Err(t!("input.superseded", record, new).into()),
        (Some(_), None) => Err(t!("input.not_in_force", record).into()),
        (None, _) => Err(t!("input.no_record", record).into()),
    }
}

/// The column that a record's new value is for, and the column that then no longer holds.
fn figure(row: &Row, value: &str) -> Option<(Col, Option<Col>)> {
    match row.kind {
        Kind::Design => Some((Col::Value, None)),
        Kind::Measurements if row.get(Col::Value).is_none() => Some((Col::Deviation, None)),
        Kind::Measurements => Some((Col::Value, Some(Col::Deviation))),
        Kind::Curing => {
            Some((if row.get(Col::TemperatureC).is_some() { Col::TemperatureC } else { Col::HumidityPct }, None))
        }
        Kind::Specimens => {
            let numeral = number::parse(value);
            let load = row.get(Col::LoadKn).and_then(|load| load.parse::<Decimal>().ok()?.to_f64());
            let per_kn = row
                .get(Col::Test)
                .and_then(Test::from_id)
                .and_then(|test| Registry::built_in().specimen(test).per_kn?.to_f64());
            // With no unit, it is whichever of the old load and the old strength it is nearer to.
            let nearer_load = || Some(numeral?.with_point?.to_f64()? > load? * per_kn?.sqrt());
            let is_load = numeral
                .and_then(|numeral| numeral.unit)
                .map(|unit| unit.dimension == Dimension::Force)
                .or_else(nearer_load);
            Some(if is_load == Some(true) { (Col::LoadKn, Some(Col::Value)) } else { (Col::Value, Some(Col::LoadKn)) })
        }
        _ => None,
    }
}

/// `changes` are columns with their new text, where none makes a blank. The row is admitted as any other is.
pub fn correct(
    store: &Store,
    intent: &Intent,
    record: RecordId,
    value: Option<&str>,
    changes: &[(String, String)],
) -> Result<Answer> {
    let imported = store.write(intent, |writer| {
        let old = in_force(writer.reader(), record)?;
        let (mut row, kind) = (old.row.clone(), old.row.kind);
        let columns =
            || kind.columns().iter().filter(|column| column.holds != ColumnType::Ordinal).map(|column| column.name);
        let which = || t!("input.which_column", columns = Text::list(columns()));
        if let Some(value) = value {
            let (column, outdated) = figure(&row, value).ok_or_else(which)?;
            row.set(column, value);
            if let Some(outdated) = outdated {
                row.clear(outdated);
            }
        }
        for (name, text) in changes {
            let column = Heading::new(name).column(kind).map(|(column, _)| column).filter(|column| kind.has(*column));
            row.set(column.ok_or_else(which)?, text);
        }
        let cells: Vec<_> = columns().filter_map(|column| Some((column, row.get(column)?.to_owned()))).collect();
        import::correction(writer, Ledger::typed(kind, &cells), old)
    })?;
    Answer::new(store, imported)
}

/// Returns what was voided, in words.
pub fn void(store: &Store, intent: &Intent, records: &[RecordId]) -> Result<Vec<Text>> {
    store.write(intent, |writer| {
        allow(writer, Permission::Record)?;
        let (reader, mut voided, mut rows) = (writer.reader(), Vec::new(), Vec::new());
        for &record in records.iter().collect::<std::collections::BTreeSet<_>>() {
            let what = match void_note(writer, record)? {
                Some(what) => what,
                None => {
                    let stored = rows.push_mut(in_force(reader, record)?);
                    if matches!(stored.row.kind, Kind::Lots | Kind::Design) {
                        allow(writer, Permission::Supervise)?;
                    }
                    import::guard_default(reader, &stored.row)?.map_or(Ok(()), |why| Err(Error::from(why)))?;
                    writer.withdraw(stored, Supersession::Voided)?;
                    Text::join([Text::same(stored.row.label()), stored.row.contents()], ": ", "：")
                }
            };
            voided.push(t!("cli.voided", record, what));
        }
        rows.iter().try_for_each(|stored| ensure_unused(reader, stored))?;
        Ok(voided)
    })
}

/// An attachment that no concession rests on, a release, or a non-conformance on which nothing was decided.
fn void_note(writer: &mut Writer, record: RecordId) -> Result<Option<Text>> {
    let (reader, all) = (writer.reader(), writer.reader().nonconformances(None)?);
    let relied_on = all.iter().find(|one| {
        one.resolutions
            .iter()
            .any(|step| step.approval == Some(record) || step.record == record || one.record == record)
    });
    if let Some(one) = relied_on {
        return Err(t!("input.ncr_rests_on", record, ncr = one.id()).into());
    }
    let attached = reader
        .attachments(None)?
        .into_iter()
        .find(|one| one.record == record)
        .map(|one| (one.subject, Text::same(one.name)));
    let opened = all.iter().find(|one| one.record == record).map(|one| (one.subject.clone(), Text::same(one.id())));
    let released = reader.released_by(record)?.map(|lot| (lot, t!("cli.a_release")));
    if opened.is_some() || released.is_some() {
        allow(writer, Permission::Supervise)?;
    }
    let Some((subject, what)) = attached.or(opened).or(released) else { return Ok(None) };
    writer.void_note(&subject, record)?;
    Ok(Some(Text::join([Text::same(subject), what], ": ", "：")))
}

/// A lot, a delivery or a batch cannot be voided from under what names it.
fn ensure_unused(reader: Reader, voided: &Stored) -> Result<()> {
    if !matches!(voided.row.kind, Kind::Lots | Kind::Deliveries | Kind::Batches) {
        return Ok(());
    }
    let (column, id) = (voided.row.kind.columns()[0].name, voided.row.label());
    let mut users = Vec::new();
    for &kind in Kind::ALL {
        let column = if kind == Kind::Design && column == Col::Delivery { Col::Lot } else { column };
        if kind.has(column) && id != EVERY_LOT {
            users.extend(
                reader.rows(kind, &[(column, Some(&id))])?.iter().take(10).map(|stored| stored.record.to_string()),
            );
        }
    }
    if column != Col::Batch {
        users.extend(
            reader
                .lots_naming(&id)?
                .iter()
                .map(LotId::to_string)
                .chain(reader.nonconformances(Some(&id))?.iter().map(|one| one.id())),
        );
    }
    match users.is_empty() {
        true => Ok(()),
        false => Err(t!("input.still_used", id, users = Text::list(users)).into()),
    }
}
