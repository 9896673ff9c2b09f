//! The same ledger, imported again: a row is new, known, fills in a blank, or contradicts the record.

use super::{Importer, RowSource};
use crate::{
    error::{Problems, Result},
    model::{
        Col, RecordId, Supersession, Text,
        ledger::{Column, ColumnType, Kind, Row, Stored},
    },
    store::{Origin, Writer},
};
use rust_decimal::Decimal;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// How many changes a summary lists.
const LISTED: usize = 200;

/// The positions of the cells that fill in a blank, and of those that contradict.
#[derive(Default)]
struct Difference {
    fills: Vec<usize>,
    conflicts: Vec<usize>,
    /// A cell is as the record was before it was corrected.
    outdated: bool,
}

fn ids(list: &str) -> BTreeSet<&str> {
    list.split(';').collect()
}

/// Whether the record's cell says all that the file's does.
fn covers(column: &Column, recorded: Option<&str>, written: &str) -> bool {
    let Some(recorded) = recorded.or(column.default) else { return false };
    let number = |text: &str| text.parse::<Decimal>().ok();
    recorded == written
        || match column.holds {
            ColumnType::Number(..) | ColumnType::Reading => {
                number(recorded).is_some_and(|value| number(written) == Some(value))
            }
            ColumnType::Ids => ids(recorded).is_superset(&ids(written)),
            _ => false,
        }
}

/// `versions` is one record's line of corrections, the latest last.
fn difference(row: &Row, versions: &[Stored]) -> Difference {
    let mut found = Difference::default();
    let Some(last) = versions.last().map(|stored| &stored.row) else { return found };
    let untested = row.kind == Kind::Specimens
        && [Col::Value, Col::LoadKn, Col::GroupValue].iter().copied().all(|column| last.get(column).is_none());
    let result = |row: &Row| row.kind == Kind::Measurements && row.get(Col::Value).is_some();
    for (at, column) in row.kind.columns().iter().enumerate() {
        let (Some(written), recorded) = (row.cells[at].as_deref(), last.cells[at].as_deref()) else { continue };
        if covers(column, recorded, written) {
            continue;
        }
        // A blank that has a meaning is no blank, once something has been judged by it.
        let fills = match recorded {
            None => {
                (column.default.is_none() || untested)
                    && (column.name != Col::Value
                        || row.kind != Kind::Measurements
                        || result(last)
                        || row.get(Col::Deviation).is_some())
            }
            Some(recorded) => column.holds == ColumnType::Ids && ids(written).is_superset(&ids(recorded)),
        };
        match () {
            () if versions.iter().any(|old| covers(column, old.row.cells[at].as_deref(), written)) => {
                found.outdated = true
            }
            () if fills => found.fills.push(at),
            () => found.conflicts.push(at),
        }
    }
    found
}

impl Importer<'_, '_> {
    /// Any row but a measurement.
    pub(super) fn settle(&mut self, row: Row, from: RowSource, problems: &mut Problems) -> Result<()> {
        let is_new = row.kind == Kind::Curing && self.is_latest(&row)?;
        // A file's first row and a lot's first go the long way, with every guard; those that follow them may run.
        if let Some(source) =
            self.sources[from.ledger].filter(|_| is_new && self.touched.contains_key(row.text(Col::Lot)))
        {
            self.outcomes[from.ledger].added += 1;
            self.run.push((row, Origin { source: Some(source), row: Some(from.spot.row) }));
            return if self.run.len() < Writer::TOGETHER { Ok(()) } else { self.write_run() };
        }
        self.write_run()?;
        if is_new {
            return self.write(row, from, None);
        }
        let mut versions = self.reader.versions(&row)?;
        versions.sort_by_key(|stored| (stored.in_force, stored.record));
        self.merge(row, &versions, from, problems)
    }

    /// Whether a curing reading is later than any other of its sensor.
    fn is_latest(&mut self, row: &Row) -> Result<bool> {
        let (lot, sensor, at) = (row.text(Col::Lot), row.text(Col::Sensor), row.text(Col::At));
        let Some(latest) = self.latest.get_mut(lot).and_then(|sensors| sensors.get_mut(sensor)) else {
            let recorded = self.reader.latest_reading(lot, sensor)?;
            self.latest.entry(lot.to_owned()).or_default().insert(sensor.to_owned(), recorded);
            return self.is_latest(row);
        };
        let is_later = at > latest.as_str();
        if is_later {
            at.clone_into(latest);
        }
        Ok(is_later)
    }

    pub(super) fn write_run(&mut self) -> Result<()> {
        self.writer.append_readings(&self.run).map(|()| self.run.clear())
    }

    fn merge(&mut self, row: Row, versions: &[Stored], from: RowSource, problems: &mut Problems) -> Result<()> {
        let Difference { fills, conflicts, outdated } = difference(&row, versions);
        let Some(last) = versions.last().filter(|last| last.in_force || (conflicts.is_empty() && !self.is_typed(from)))
        else {
            return self.write(row, from, None);
        };
        let columns = row.kind.columns();
        let shown = |row: &Row, at: usize| row.cells[at].as_deref().or(columns[at].default).unwrap_or("—").to_owned();
        if outdated || !last.in_force {
            self.notice(from, t!("input.outdated"));
        }
        if !last.in_force || fills.len() + conflicts.len() == 0 {
            self.outcomes[from.ledger].already_recorded += 1;
            self.records.extend(self.is_typed(from).then_some(last.record));
            return Ok(());
        }
        let just_written = last.entry == self.writer.entry();
        if !conflicts.is_empty() && (just_written || !self.writer.has_reason()) {
            let remedy = match row.kind {
                Kind::Curing => t!("input.remedy_sensor"),
                Kind::Measurements => t!("input.remedy_location"),
                _ => Text::default(),
            };
            for at in conflicts {
                let (column, written, recorded) = (columns[at].name, shown(&row, at), shown(&last.row, at));
                let clash = match just_written {
                    true => t!("input.contradicts_itself", column, written, recorded, what = row.label()),
                    false => {
                        t!("input.contradicts", column, written, recorded, record = last.record, what = row.label())
                    }
                };
                self.report_problem(problems, from, column, Text::sentences([&clash, &remedy]));
            }
            return Ok(());
        }
        let mut merged = last.row.clone();
        // A corrected reading takes the place of the old one, whether that was a value or a deviation.
        let rivals: &[Col] =
            if conflicts.iter().any(|at| [Col::Value, Col::Deviation, Col::LoadKn].contains(&columns[*at].name))
                && row.kind != Kind::Design
            {
                &[Col::Value, Col::Deviation, Col::LoadKn]
            } else {
                &[]
            };
        rivals
            .iter()
            .copied()
            .filter(|column| row.get(*column).is_none())
            .for_each(|column| drop(merged.clear(column)));
        fills.iter().chain(&conflicts).for_each(|at| merged.cells[*at].clone_from(&row.cells[*at]));
        let changes = &mut self.outcomes[from.ledger].changes;
        if changes.len() < LISTED {
            let each = fills
                .iter()
                .chain(&conflicts)
                .map(|at| format!("{}: {} → {}", columns[*at].name, shown(&last.row, *at), shown(&row, *at)));
            changes.push(t!("input.change", record = last.record, what = row.label(), changes = Text::clauses(each)));
        }
        let how = if conflicts.is_empty() { Supersession::Completed } else { Supersession::Corrected };
        self.write(merged, from, Some((last, how)))
    }

    pub(super) fn correct(
        &mut self,
        old: &Stored,
        mut row: Row,
        from: RowSource,
        problems: &mut Problems,
    ) -> Result<()> {
        let moved = !row.identity().eq(old.row.identity());
        let there = if moved { self.reader.versions(&row)? } else { Vec::new() };
        let last =
            there.iter().filter_map(|stored| stored.row.get(Col::Ordinal)?.parse::<u64>().ok()).max().unwrap_or(0);
        if row.kind.has(Col::Ordinal) {
            row.set(Col::Ordinal, if moved { (last + 1).to_string() } else { old.row.text(Col::Ordinal).to_owned() });
        }
        let why = match there.iter().find(|stored| stored.in_force && row.kind != Kind::Measurements) {
            _ if row == old.row => t!("input.no_change", record = old.record),
            _ if moved && matches!(row.kind, Kind::Lots | Kind::Deliveries | Kind::Batches) => t!("input.id_stays"),
            Some(other) => t!("input.place_taken", record = other.record, what = row.label()),
            None => {
                self.outcomes[from.ledger].changes.push(t!(
                    "input.change",
                    record = old.record,
                    what = old.row.label(),
                    changes = old.row.changes(&row)
                ));
                return self.write(row, from, Some((old, Supersession::Corrected)));
            }
        };
        problems.add(self.ledgers[from.ledger].locate_row(from.spot), why);
        Ok(())
    }

    /// A measurement is known by its subject, item, location and time, and by its order among the file's rows that
    /// share those.
    pub(super) fn settle_measurements(&mut self, problems: &mut Problems) -> Result<()> {
        let rows = std::mem::take(&mut self.waiting);
        let mut alike: HashMap<Vec<_>, Vec<usize>> = HashMap::new();
        for (index, (row, _)) in rows.iter().enumerate() {
            alike.entry(row.identity().collect()).or_default().push(index);
        }
        let (mut pairs, mut matched) = (vec![(0, Vec::new()); rows.len()], HashSet::new());
        for indexes in alike.values() {
            let (first, from) = &rows[indexes[0]];
            let mut lines: BTreeMap<u64, Vec<Stored>> = BTreeMap::new();
            for stored in self.reader.versions(first)? {
                lines.entry(stored.row.text(Col::Ordinal).parse().unwrap_or(0)).or_default().push(stored);
            }
            let mut fresh = lines.keys().next_back().map_or(1, |last| last + 1)..;
            // What is typed is always a new reading.
            let lines: Vec<_> = lines.into_iter().filter(|_| !self.is_typed(*from)).collect();
            for (index, line) in
                indexes.iter().zip(pair_off(&indexes.iter().map(|index| &rows[*index].0).collect::<Vec<_>>(), &lines))
            {
                pairs[*index] =
                    line.map_or_else(|| (fresh.next().unwrap_or(0), Vec::new()), |line| lines[line].clone());
                matched.extend(pairs[*index].1.iter().map(|stored| stored.record));
            }
        }
        let mut extended = BTreeMap::new();
        for ((mut row, from), (ordinal, mut versions)) in rows.into_iter().zip(pairs) {
            row.set(Col::Ordinal, ordinal);
            versions.sort_by_key(|stored| (stored.in_force, stored.record));
            if versions.is_empty() {
                extended
                    .entry(
                        [Col::Lot, Col::Delivery, Col::Item].map(|column| (column, row.get(column).map(str::to_owned))),
                    )
                    .or_insert(from);
            }
            self.merge(row, &versions, from, problems)?;
        }
        extended.into_iter().try_for_each(|(series, from)| self.mention_vanished(&series, &matched, from))
    }

    /// A reading whose location or time was edited comes in as a new one, and the old one is still in force.
    fn mention_vanished(
        &mut self,
        series: &[(Col, Option<String>)],
        matched: &HashSet<RecordId>,
        from: RowSource,
    ) -> Result<()> {
        let Some(input) = &self.ledgers[from.ledger].input else { return Ok(()) };
        let filter: Vec<_> = series.iter().map(|(column, id)| (*column, id.as_deref())).collect();
        let mut vanished = Vec::new();
        for stored in self.reader.rows(Kind::Measurements, &filter)? {
            let earlier = stored.entry != self.writer.entry() && !matched.contains(&stored.record);
            if earlier && self.reader.source_of(Kind::Measurements, stored.record)?.as_ref() == Some(&input.name) {
                vanished.push(stored.record);
            }
        }
        if !vanished.is_empty() {
            let what = Text::join(filter.iter().filter_map(|(_, id)| *id), " ", " ");
            self.notice(from, t!("input.vanished", what, records = Text::list(vanished.iter().take(20))));
        }
        Ok(())
    }
}

/// The recorded line that each row is, if any. They pair in order, unless the file still holds every one of them
/// and has only been sorted, or had rows put in between.
fn pair_off(rows: &[&Row], lines: &[(u64, Vec<Stored>)]) -> Vec<Option<usize>> {
    let in_order = (0..rows.len()).map(|at| (at < lines.len()).then_some(at)).collect();
    let mut pairs = vec![None; rows.len()];
    for (line, (_, versions)) in lines.iter().enumerate() {
        let fits = |at: &usize| {
            *at < rows.len() && pairs[*at].is_none() && difference(rows[*at], versions).conflicts.is_empty()
        };
        match [line].into_iter().chain(0..rows.len()).find(fits) {
            Some(at) => pairs[at] = Some(line),
            None => return in_order,
        }
    }
    pairs
}
