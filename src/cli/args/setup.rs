//! The options of the commands that set up a project, its people and its server.

use super::values;
use crate::model::{RecordId, Role};
use chrono::FixedOffset;
use clap::{Args, Subcommand};
use std::{net::SocketAddr, path::PathBuf};

#[derive(Args)]
pub struct DemoArgs {
    #[arg(default_value = "demo")]
    pub dir: PathBuf,
}

#[derive(Args)]
pub struct InitArgs {
    #[arg(long)]
    pub name: String,
    #[arg(long, default_value = "+08:00", value_parser = values::zone, allow_hyphen_values = true)]
    pub zone: FixedOffset,
    #[arg(long)]
    pub contractor: Option<String>,
    #[arg(long)]
    pub supervisor: Option<String>,
    #[arg(long)]
    pub contract: Option<String>,
}

#[derive(Args)]
pub struct ServeArgs {
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8080", value_parser = values::address)]
    pub listen: SocketAddr,
    #[arg(long, conflicts_with = "plain_http")]
    pub tls: bool,
    #[arg(long, value_name = "FILE", requires = "tls_key", conflicts_with = "plain_http")]
    pub tls_cert: Option<PathBuf>,
    #[arg(long, value_name = "FILE", requires = "tls_cert")]
    pub tls_key: Option<PathBuf>,
    #[arg(long)]
    pub plain_http: bool,
    #[arg(long, env = "UHPC_QC_BACKUPS", value_name = "DIR")]
    pub backups: Option<PathBuf>,
}

/// The commands under `key`.
#[derive(Subcommand)]
pub enum KeyCommand {
    New {
        #[arg(default_value = "uhpc-qc.key")]
        file: PathBuf,
    },
    List,
}

/// The commands under `user`.
#[derive(Subcommand)]
pub enum UserCommand {
    Add {
        name: String,
        #[arg(long, value_name = "inspector|supervisor|auditor", value_parser = values::word::<Role>)]
        role: Role,
        #[arg(long)]
        generate_password: bool,
    },
    List,
    #[command(alias = "passwd")]
    Password {
        name: String,
        #[arg(long)]
        generate_password: bool,
    },
    Disable {
        name: String,
    },
    Enable {
        name: String,
    },
}

/// The commands under `token`.
#[derive(Subcommand)]
pub enum TokenCommand {
    New {
        name: String,
        #[arg(long)]
        label: Option<String>,
    },
    List,
    Revoke {
        id: RecordId,
    },
}
