//! The commands and their options. Their help, in both languages, is in `templates/wording/help.toml`.

use super::log::TypedRow;
use crate::{
    intake::{
        DecimalMark,
        time::{self, DateOrder},
    },
    model::{RecordId, Word, ledger::Kind, text::match_key, vocabulary},
};
use chrono::FixedOffset;
use clap::{Args, Parser, Subcommand};
use encoding_rs::Encoding;
use std::path::PathBuf;

#[derive(Parser)]
#[command(name = "uhpc-qc", bin_name = "uhpc-qc", version, args_override_self = true)]
pub struct Cli {
    #[arg(long, global = true, env = "UHPC_QC_DB", default_value = "project.db", value_name = "FILE")]
    pub db: PathBuf,
    #[arg(long, global = true, env = "UHPC_QC_LANG", value_name = "zh|en", value_parser = language)]
    lang: Option<String>,
    #[arg(long, global = true, env = "UHPC_QC_USER", value_name = "NAME")]
    pub user: Option<String>,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    Demo {
        #[arg(default_value = "demo")]
        dir: PathBuf,
    },
    Init(Init),
    Import(Import),
    Log(Log),
    #[command(subcommand)]
    Add(TypedRow),
    Template {
        #[arg(value_name = "LOT")]
        subject: Option<String>,
        #[arg(short, long, value_name = "FILE.xlsx|FILE.pdf")]
        output: PathBuf,
        #[arg(long)]
        force: bool,
    },
    Plan {
        #[arg(value_name = "LOT")]
        subject: String,
        #[arg(long)]
        json: bool,
    },
    Check(Check),
    Report(Report),
    #[command(subcommand)]
    Forms(Forms),
    Rules(Rules),
    Trace {
        id: String,
        #[arg(long)]
        json: bool,
    },
    #[command(flatten)]
    Decide(super::decide::Command),
    #[command(flatten)]
    Auditor(super::auditor::Command),
    #[command(flatten)]
    Serve(super::serve::Command),
    Checkpoint,
    Verify {
        #[arg(long, value_name = "TEXT")]
        checkpoint: Option<String>,
    },
    Export {
        #[arg(value_parser = kind)]
        kind: Kind,
        #[arg(long)]
        lot: Option<String>,
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    Files {
        #[arg(requires = "output")]
        record: Option<RecordId>,
        #[arg(short, long, value_name = "FILE", requires = "record")]
        output: Option<PathBuf>,
        #[arg(long)]
        json: bool,
    },
    #[command(flatten)]
    Analysis(super::analysis::Command),
    Completions {
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Init {
    #[arg(long)]
    pub name: String,
    #[arg(long, default_value = "+08:00", value_parser = zone, allow_hyphen_values = true)]
    pub zone: FixedOffset,
    #[arg(long)]
    pub contractor: Option<String>,
    #[arg(long)]
    pub supervisor: Option<String>,
    #[arg(long)]
    pub contract: Option<String>,
}

#[derive(Args)]
pub struct Correction {
    #[arg(long, requires = "reason")]
    pub correct: bool,
    #[arg(long, requires = "correct")]
    pub reason: Option<String>,
}

#[derive(Args)]
pub struct Import {
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[arg(long, value_parser = kind)]
    pub kind: Option<Kind>,
    #[arg(long, value_name = "LOT,…")]
    pub lot: Vec<String>,
    #[arg(long, value_name = "NAME")]
    pub sensor: Option<String>,
    #[arg(long, value_name = "NAME")]
    pub sheet: Vec<String>,
    #[arg(long, value_name = "HEADING=COLUMN", value_parser = pair)]
    pub map: Vec<(String, String)>,
    #[arg(long, value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    #[arg(long, value_name = "dmy|mdy|ymd", value_parser = date_order)]
    pub date_order: Option<DateOrder>,
    #[arg(long, value_name = "point|comma", value_parser = decimal)]
    pub decimal: Option<DecimalMark>,
    #[arg(long, value_parser = zone, allow_hyphen_values = true)]
    pub zone: Option<FixedOffset>,
    #[command(flatten)]
    pub correction: Correction,
    #[arg(long)]
    pub dry_run: bool,
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Log {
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
    #[arg(long)]
    pub note: Option<String>,
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Check {
    #[arg(value_name = "ID")]
    pub ids: Vec<String>,
    #[arg(long, value_name = "ENTRY|TIME")]
    pub as_of: Option<String>,
    #[arg(long)]
    pub all_checks: bool,
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Report {
    #[arg(value_name = "LOT", required_unless_present = "all", conflicts_with = "all")]
    pub subject: Option<String>,
    #[arg(long)]
    pub all: bool,
    #[arg(long, conflicts_with = "all")]
    pub issued: bool,
    #[arg(long, value_name = "ENTRY|TIME")]
    pub as_of: Option<String>,
    #[arg(short, long, value_name = "FILE.pdf|FILE.xlsx|DIR")]
    pub output: PathBuf,
    #[arg(long)]
    pub force: bool,
}

#[derive(Subcommand)]
pub enum Forms {
    Set { file: PathBuf },
    Show,
    Sample,
}

#[derive(Args)]
pub struct Rules {
    #[arg(value_name = "ID|add")]
    pub id: Option<String>,
    #[arg(value_name = "PACK.toml")]
    pub pack: Option<PathBuf>,
    #[arg(long, requires = "pack")]
    pub reason: Option<String>,
    #[arg(long)]
    pub json: bool,
    #[arg(long, conflicts_with_all = ["json", "id"])]
    pub markdown: bool,
}

// Each of these fails with the values that it takes, which read the same in both languages.

fn language(text: &str) -> Result<String, &'static str> {
    let code = text.to_lowercase();
    (code.is_empty() || code.starts_with("zh") || code.starts_with("en")).then_some(code).ok_or("zh, en")
}

fn kind(text: &str) -> Result<Kind, String> {
    let spelled = vocabulary::recognise("kind", text).or_else(|| vocabulary::recognise("kind", &format!("{text}s")));
    spelled.and_then(Kind::from_id).ok_or_else(|| Kind::ALL.iter().map(|kind| kind.id()).collect::<Vec<_>>().join(", "))
}

fn zone(text: &str) -> Result<FixedOffset, &'static str> {
    time::zone(text).ok_or("+08:00, -07:00, UTC")
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    text.rsplit_once('=').map(|(left, right)| (left.trim().to_owned(), right.trim().to_owned())).ok_or("HEADING=COLUMN")
}

pub(super) fn encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    let label = match match_key(text).as_str() {
        "utf8sig" => "utf-8",
        "cp936" => "gbk",
        "cp950" => "big5",
        "latin1" => "latin1",
        "utf16" | "utf16le" => "utf-16le",
        _ => text,
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("utf-8, gb18030, big5, utf-16le, utf-16be, windows-1252")
}

fn date_order(text: &str) -> Result<DateOrder, &'static str> {
    match match_key(text).as_str() {
        "dmy" | "dm" | "dayfirst" => Ok(DateOrder::Dmy),
        "mdy" | "md" | "monthfirst" => Ok(DateOrder::Mdy),
        "ymd" | "yearfirst" => Ok(DateOrder::Ymd),
        _ => Err("dmy, mdy, ymd"),
    }
}

pub(super) fn decimal(text: &str) -> Result<DecimalMark, &'static str> {
    match text {
        "point" | "." => Ok(DecimalMark::Point),
        "comma" | "," => Ok(DecimalMark::Comma),
        _ => Err("point, comma"),
    }
}
