//! The options of the commands that add to the record or amend it.

use super::values;
use crate::{
    intake::{DecimalMark, time::DateOrder},
    model::{Evidence, RecordId, ledger::Kind},
};
use chrono::FixedOffset;
use clap::Args;
use encoding_rs::Encoding;
use std::path::PathBuf;

/// Lets `import` and `add` replace rows that are recorded already. Neither option comes without the other.
#[derive(Args)]
pub struct CorrectionArgs {
    #[arg(long, requires = "reason")]
    pub correct: bool,
    #[arg(long, requires = "correct")]
    pub reason: Option<String>,
}

#[derive(Args)]
pub struct ImportArgs {
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[arg(long, value_parser = values::kind)]
    pub kind: Option<Kind>,
    #[arg(long, value_name = "LOT,…")]
    pub lot: Vec<String>,
    #[arg(long, value_name = "NAME")]
    pub sensor: Option<String>,
    #[arg(long, value_name = "NAME")]
    pub sheet: Vec<String>,
    #[arg(long, value_name = "HEADING=COLUMN", value_parser = values::mapping)]
    pub map: Vec<(String, String)>,
    #[arg(long)]
    pub forget_choices: bool,
    #[arg(long, value_parser = values::encoding)]
    pub encoding: Option<&'static Encoding>,
    #[arg(long, value_name = "dmy|mdy|ymd", value_parser = values::date_order)]
    pub date_order: Option<DateOrder>,
    #[arg(long, value_name = "point|comma", value_parser = values::decimal)]
    pub decimal: Option<DecimalMark>,
    #[arg(long, value_parser = values::zone, allow_hyphen_values = true)]
    pub zone: Option<FixedOffset>,
    #[command(flatten)]
    pub correction: CorrectionArgs,
    #[arg(long)]
    pub dry_run: bool,
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct LogArgs {
    pub subject: String,
    pub item: String,
    #[arg(required = true, value_name = "VALUE", allow_negative_numbers = true)]
    pub values: Vec<String>,
    #[arg(long)]
    pub location: Option<String>,
    #[arg(long, value_name = "TIME")]
    pub at: Option<String>,
    #[arg(long)]
    pub batch: Option<String>,
    #[arg(long, allow_negative_numbers = true)]
    pub design: Option<String>,
    #[arg(long)]
    pub deviation: bool,
    #[arg(long)]
    pub out_of: Option<String>,
    #[arg(long)]
    pub inspector: Option<String>,
    #[arg(long)]
    pub instrument: Option<String>,
    #[arg(long, value_name = "contractor|supervisor")]
    pub party: Option<String>,
    #[arg(long)]
    pub note: Option<String>,
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct CorrectArgs {
    pub record: RecordId,
    #[arg(long, allow_hyphen_values = true, required_unless_present = "set")]
    pub value: Option<String>,
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = values::assignment)]
    pub set: Vec<(String, String)>,
    #[arg(long)]
    pub reason: String,
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct VoidArgs {
    #[arg(required = true, value_name = "RECORD")]
    pub records: Vec<RecordId>,
    #[arg(long)]
    pub reason: String,
}

#[derive(Args)]
pub struct AttachArgs {
    pub subject: String,
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[arg(long, value_parser = values::word::<Evidence>)]
    pub kind: Option<Evidence>,
    #[arg(long)]
    pub stage: Option<String>,
    #[arg(long, alias = "reading")]
    pub record: Option<RecordId>,
    #[arg(long)]
    pub note: Option<String>,
}
