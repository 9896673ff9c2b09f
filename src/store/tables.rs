//! The tables and their columns, in the order that the hashes cover them.

use crate::model::{Col, Word, ledger::Kind};

/// Every hashed table begins with these.
const RECORD_COLUMNS: [&str; 2] = ["record", "entry"];

/// A ledger's table has these next, and then the ledger's own.
pub(super) const ORIGIN_COLUMNS: [&str; 2] = ["source", "source_row"];

/// The tables that are not ledgers, with their columns after `record` and `entry`.
const OTHER_TABLES: [(&str, &[&str]); 23] = [
    ("certificates", &["number", "lot", "acceptance", "language", "sha256"]),
    ("requests", &["number", "lot", "stage", "at"]),
    ("request_returns", &["number", "at"]),
    ("column_choices", &["column_key", "heading", "ledger", "read_as"]),
    ("form_templates", &["toml", "logo_sha256"]),
    ("submissions", &["submitted_by", "id"]),
    ("users", &["name", "role", "enabled", "change", "note"]),
    ("acceptances", &["lot", "seen_entry", "packs", "language", "sha256", "public_key", "signature"]),
    ("attachments", &["subject", "name", "sha256", "note", "kind", "stage", "reading"]),
    ("batch_ids", &["batch"]),
    ("conceded_records", &["step", "conceded_record"]),
    ("nonconformance_steps", &["number", "step", "check_status", "points", "approval", "spot_points"]),
    ("nonconformances", &["number", "subject", "item", "at", "description"]),
    ("releases", &["lot", "stage", "at"]),
    ("signing_keys", &["owner", "public_key"]),
    ("file_parts", &["sha256", "part", "content"]),
    ("file_pieces", &["sha256", "part", "piece_sha256"]),
    ("links", &["from_record", "lot", "batch", "list", "subject"]),
    (
        "project",
        &[
            "id",
            "name",
            "zone",
            "contractor",
            "supervisor",
            "contract",
            "spot_key_pct",
            "spot_materials_pct",
            "hidden_work_photos",
        ],
    ),
    ("rule_packs", &["pack", "version", "toml"]),
    ("sources", &["name", "sheet", "sha256"]),
    ("subjects", &["subject", "kind"]),
    ("supersessions", &["old_record", "new_record", "original_record", "action"]),
];

/// Tables of accounts, which are no part of the record and which no query may read.
pub(super) fn is_secret(table: &str) -> bool {
    table.starts_with("account")
}

/// The table that holds a ledger.
pub(super) fn ledger(kind: Kind) -> &'static str {
    match kind {
        Kind::Design => "design_values",
        Kind::Curing => "curing_readings",
        _ => kind.id(),
    }
}

/// A ledger column's name in SQL, where `group` is a keyword.
pub(super) fn column(column: Col) -> &'static str {
    if column == Col::Group { "specimen_group" } else { column.name() }
}

/// The column that has the id of a lot, a delivery or a batch: its ledger's first.
pub(super) fn id_column(kind: Kind) -> Col {
    kind.columns()[0].name
}

/// Every hashed table with all its columns, in the order of the encoding.
pub(super) fn hashed() -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
    let ledgers = Kind::ALL.iter().map(|&kind| (ledger(kind), ledger_columns(kind)));
    let others = OTHER_TABLES.iter().map(|&(name, own)| (name, [&RECORD_COLUMNS, own].concat()));
    ledgers.chain(others)
}

/// All the columns of one hashed table.
pub(super) fn columns_of(table: &str) -> Vec<&'static str> {
    hashed().find(|(name, _)| *name == table).map(|(_, columns)| columns).unwrap_or_default()
}

fn ledger_columns(kind: Kind) -> Vec<&'static str> {
    let own = kind.columns().iter().map(|own| column(own.name));
    RECORD_COLUMNS.into_iter().chain(ORIGIN_COLUMNS).chain(own).collect()
}
