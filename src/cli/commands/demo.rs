//! `demo`.

use crate::{
    cli::{args::DemoArgs, context::Context, terminal::Terminal},
    error::Result,
    model::{Status, Text, Word},
    store::Store,
    workflow::{demo, snapshot::Snapshot},
};
use std::{env, path::Path};

/// Commands that show something of the demo's story.
const WORTH_TRYING: [&str; 7] = [
    "check D2",
    "plan D3",
    "log D3 layer.thickness 49 --location P20",
    "trace F-02",
    "history D1 --item stud.height",
    "audit",
    "serve",
];

/// Makes the demo's project, shows its verdicts, and says what to try next.
pub fn run(context: &Context, args: &DemoArgs) -> Result<()> {
    let out = &context.out;
    let made = demo::make(&args.dir)?;
    if made.is_new {
        out.say(&t!("cli.demo_made", ledgers = made.ledgers.display(), db = made.db.display()));
    } else {
        out.say(&t!("cli.demo_kept", db = made.db.display()));
    }

    Store::open(&made.db)?.read(|reader| show_verdicts(out, &Snapshot::new(reader)?))?;
    out.say(&t!("cli.demo_story", passphrase = demo::PASSPHRASE));

    out.say(&t!("cli.demo_reports", path = made.reports.display()));
    let invocation = invocation(&made.db);
    for command in WORTH_TRYING {
        out.indented(&Text::same(format!("{invocation} {command}")));
    }

    out.say(&if made.is_new { t!("cli.demo_users") } else { t!("cli.demo_passwords") });
    for (name, password) in &made.users {
        out.indented(&Text::same(format!("{name:16} {password}")));
    }
    Ok(())
}

fn show_verdicts(out: &Terminal, snapshot: &Snapshot) -> Result<()> {
    let mut rows = Vec::new();
    for subject in snapshot.subjects()? {
        let assessment = snapshot.assess(&subject)?;
        let failing = assessment.findings.iter().filter(|finding| finding.status == Status::Fail);
        rows.push(vec![
            Text::same(subject.id()),
            Text::of(assessment.subject_type),
            assessment.verdict.name(),
            Text::list(failing.map(|finding| &finding.rule.name)),
        ]);
    }
    out.table_under(vec![t!("cli.id"), t!("cli.type"), t!("cli.verdict"), t!("cli.in_the_way")], rows);
    Ok(())
}

/// How to run the program on this project, in the way that it was run just now.
fn invocation(db: &Path) -> String {
    let program = if env::var_os("CARGO").is_some() { "cargo run --release --" } else { "uhpc-qc" };
    let db = db.display().to_string();
    if db.contains(' ') { format!("{program} --db \"{db}\"") } else { format!("{program} --db {db}") }
}
