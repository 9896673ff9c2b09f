//! The options of the commands for the daily work of the contractor and the supervisor.

use super::values;
use crate::model::{Party, Status};
use clap::{Args, Subcommand, value_parser};
use std::path::PathBuf;

/// The commands under `project`.
#[derive(Subcommand)]
pub enum ProjectCommand {
    Show {
        #[arg(long)]
        json: bool,
    },
    Set(ProjectSetArgs),
}

#[derive(Args)]
pub struct ProjectSetArgs {
    #[arg(long)]
    pub name: Option<String>,
    #[arg(long)]
    pub contractor: Option<String>,
    #[arg(long)]
    pub supervisor: Option<String>,
    #[arg(long)]
    pub contract: Option<String>,
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(0..=100))]
    pub spot_key_pct: Option<u8>,
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(0..=100))]
    pub spot_materials_pct: Option<u8>,
    #[arg(long, value_name = "yes|no", value_parser = values::yes_or_no)]
    pub hidden_work_photos: Option<bool>,
    #[arg(long)]
    pub reason: Option<String>,
}

/// The commands under `request`.
#[derive(Subcommand)]
pub enum RequestCommand {
    Open {
        lot: String,
        stage: String,
        #[arg(long, value_name = "TIME")]
        at: Option<String>,
        #[arg(long)]
        note: Option<String>,
        #[arg(long)]
        json: bool,
    },
    Return {
        #[arg(value_name = "RFI|LOT")]
        request: String,
        stage: Option<String>,
        #[arg(long)]
        reason: String,
        #[arg(long, value_name = "TIME")]
        at: Option<String>,
    },
    List {
        lot: Option<String>,
        #[arg(long, alias = "open")]
        waiting: bool,
        #[arg(long)]
        json: bool,
    },
    Print {
        #[arg(value_name = "RFI")]
        request: String,
        #[arg(short, long, value_name = "FILE.pdf")]
        output: PathBuf,
    },
}

#[derive(Args)]
pub struct CertificateArgs {
    pub lot: String,
    #[arg(short, long, value_name = "FILE.pdf")]
    pub output: Option<PathBuf>,
    #[arg(long)]
    pub note: Option<String>,
}

#[derive(Args)]
pub struct LabelsArgs {
    pub lot: String,
    #[arg(short, long, value_name = "FILE.pdf")]
    pub output: PathBuf,
    #[arg(long, value_name = "URL")]
    pub server: Option<String>,
}

#[derive(Args)]
pub struct DueArgs {
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct ReadingsArgs {
    #[arg(long, value_name = "LOT,…", value_delimiter = ',')]
    pub lot: Vec<String>,
    #[arg(long)]
    pub item: Option<String>,
    #[arg(long, value_name = "pass|warn|fail|incomplete", value_parser = values::word::<Status>)]
    pub status: Option<Status>,
    #[arg(long, value_name = "NAME")]
    pub inspector: Option<String>,
    #[arg(long, value_name = "contractor|supervisor", value_parser = values::word::<Party>)]
    pub party: Option<Party>,
    #[arg(long, value_name = "DATE")]
    pub from: Option<String>,
    #[arg(long, value_name = "DATE")]
    pub to: Option<String>,
    #[arg(long)]
    pub json: bool,
    #[arg(short, long, value_name = "FILE.xlsx|FILE.csv")]
    pub output: Option<PathBuf>,
}
