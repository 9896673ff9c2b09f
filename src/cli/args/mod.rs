//! The commands and their options. Nothing here runs a command.
//!
//! Their help, in both languages, is in `templates/wording/help.toml`, under the names of the variants and fields: so
//! those names are fixed. clap takes a `///` comment on a field for its help, so fields have none.

mod add;
mod analysis;
mod decide;
mod inspect;
mod keep;
mod parties;
mod publish;
mod record;
mod setup;
mod values;

pub use add::{TypedRow, column_help};
pub use analysis::{Analyse, AnalysisCommand, Assess, ExportReading, Prisms, SheetOutput, TypedMethod, joined};
pub use decide::{AcceptArgs, NcrCommand, ReleaseArgs, ReopenArgs, ResolveArgs};
pub use inspect::{AuditArgs, CheckArgs, HistoryArgs, PlanArgs, QueryArgs, RulesArgs, TraceArgs, VerifyArgs};
pub use keep::{BackupArgs, RestoreArgs, SalvageArgs};
pub use parties::{CertificateArgs, DueArgs, LabelsArgs, ProjectCommand, ProjectSetArgs, ReadingsArgs, RequestCommand};
pub use publish::{ExportArgs, FilesArgs, FormsCommand, ReportArgs, TemplateArgs};
pub use record::{AttachArgs, CorrectArgs, ImportArgs, LogArgs, VoidArgs};
pub use setup::{DemoArgs, InitArgs, KeyCommand, ServeArgs, TokenCommand, UserCommand};

use clap::{Parser, Subcommand};
use clap_complete::Shell;
use std::path::PathBuf;

/// A whole command line.
#[derive(Parser)]
#[command(name = "uhpc-qc", bin_name = "uhpc-qc", version, args_override_self = true)]
pub struct Cli {
    #[arg(long, global = true, env = "UHPC_QC_DB", default_value = "project.db", value_name = "FILE")]
    pub db: PathBuf,
    // The language is read before the line is parsed. It is declared here to be checked, and listed in the help.
    #[arg(long, global = true, env = "UHPC_QC_LANG", value_name = "zh|en", value_parser = values::language)]
    lang: Option<String>,
    #[arg(long, global = true, env = "UHPC_QC_USER", value_name = "NAME")]
    pub user: Option<String>,
    #[command(subcommand)]
    pub command: Command,
}

/// Every command, in the order that the help lists them.
#[derive(Subcommand)]
pub enum Command {
    Demo(DemoArgs),
    Init(InitArgs),
    #[command(subcommand)]
    Project(ProjectCommand),
    Import(ImportArgs),
    Log(LogArgs),
    #[command(subcommand)]
    Add(TypedRow),
    Template(TemplateArgs),
    Labels(LabelsArgs),
    Due(DueArgs),
    Plan(PlanArgs),
    Check(CheckArgs),
    Report(ReportArgs),
    #[command(subcommand)]
    Forms(FormsCommand),
    Rules(RulesArgs),
    Trace(TraceArgs),
    Correct(CorrectArgs),
    Void(VoidArgs),
    Attach(AttachArgs),
    #[command(subcommand)]
    Ncr(NcrCommand),
    #[command(subcommand)]
    Request(RequestCommand),
    Release(ReleaseArgs),
    Accept(AcceptArgs),
    Certificate(CertificateArgs),
    Reopen(ReopenArgs),
    #[command(subcommand)]
    Key(KeyCommand),
    Readings(ReadingsArgs),
    History(HistoryArgs),
    Audit(AuditArgs),
    Query(QueryArgs),
    Backup(BackupArgs),
    Restore(RestoreArgs),
    Salvage(SalvageArgs),
    Serve(ServeArgs),
    #[command(subcommand)]
    User(UserCommand),
    #[command(subcommand)]
    Token(TokenCommand),
    Checkpoint,
    Verify(VerifyArgs),
    Export(ExportArgs),
    Files(FilesArgs),
    #[command(flatten)]
    Analysis(AnalysisCommand),
    Completions {
        shell: Shell,
    },
}
