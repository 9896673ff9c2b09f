//! The options of the commands that decide: on non-conformances, stages and lots.

use super::values;
use crate::model::{RecordId, Remedy};
use clap::{Args, Subcommand};
use std::path::PathBuf;

/// The commands under `ncr`.
#[derive(Subcommand)]
pub enum NcrCommand {
    Open {
        subject: String,
        item: String,
        #[arg(long, alias = "description")]
        reason: String,
        #[arg(long)]
        json: bool,
    },
    Event {
        subject: String,
        description: String,
        #[arg(long, value_name = "TIME")]
        at: Option<String>,
    },
    Resolve(ResolveArgs),
    Close {
        #[arg(value_name = "NCR", value_parser = values::ncr_number)]
        number: i64,
        #[arg(long, alias = "note")]
        reason: Option<String>,
    },
    List {
        subject: Option<String>,
        #[arg(long)]
        open: bool,
        #[arg(long)]
        json: bool,
    },
}

#[derive(Args)]
pub struct ResolveArgs {
    #[arg(value_name = "NCR", value_parser = values::ncr_number)]
    pub number: i64,
    #[arg(value_name = "rework|retest|concession|rejection", value_parser = values::word::<Remedy>)]
    pub remedy: Remedy,
    #[arg(long)]
    pub reason: String,
    #[arg(long, value_name = "RECORD,…", value_delimiter = ',')]
    pub records: Vec<RecordId>,
    #[arg(long, value_name = "FILE|RECORD")]
    pub approval: Option<PathBuf>,
}

#[derive(Args)]
pub struct ReleaseArgs {
    pub lot: String,
    pub stage: String,
    #[arg(long, value_name = "TIME")]
    pub at: Option<String>,
    #[arg(long)]
    pub note: Option<String>,
}

#[derive(Args)]
pub struct AcceptArgs {
    pub lot: String,
    #[arg(long, value_name = "FILE")]
    pub key: Option<PathBuf>,
    #[arg(short, long, value_name = "FILE.pdf")]
    pub output: Option<PathBuf>,
    #[arg(long)]
    pub note: Option<String>,
}

#[derive(Args)]
pub struct ReopenArgs {
    pub lot: String,
    #[arg(long)]
    pub reason: String,
}
