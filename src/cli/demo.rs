//! `demo`.

use super::Context;
use crate::{
    error::Result,
    model::{Text, Word},
    store::Store,
    workflow::{demo, snapshot::Snapshot},
};
use std::path::Path;

pub fn run(context: &Context, folder: &Path) -> Result<()> {
    let (out, made) = (&context.out, demo::make(folder)?);
    out.say(&match made.is_new {
        true => t!("cli.demo_made", ledgers = made.ledgers.display(), db = made.db.display()),
        false => t!("cli.demo_kept", db = made.db.display()),
    });
    Store::open(&made.db)?.read(|reader| {
        let snapshot = Snapshot::new(reader)?;
        let mut rows = vec![vec![t!("cli.id"), t!("cli.type"), t!("cli.verdict"), t!("cli.in_the_way")]];
        for subject in snapshot.subjects()? {
            let assessment = snapshot.assess(&subject)?;
            let failing = assessment.findings.iter().filter(|finding| finding.status == crate::rules::Status::Fail);
            rows.push(vec![
                Text::same(subject.id()),
                Text::list([assessment.subject_type]),
                assessment.verdict.name(),
                Text::list(failing.map(|finding| &finding.rule.name)),
            ]);
        }
        out.table(rows);
        Ok(())
    })?;
    out.say(&t!("cli.demo_story", passphrase = demo::PASSPHRASE));
    out.say(&t!("cli.demo_reports", path = made.reports.display()));
    let db = made.db.display().to_string();
    let start = format!(
        "{} --db {}",
        if std::env::var_os("CARGO").is_some() { "cargo run --release --" } else { "uhpc-qc" },
        if db.contains(' ') { format!("\"{db}\"") } else { db }
    );
    for line in [
        "check D2",
        "plan D3",
        "log D3 layer.thickness 49 --location P20",
        "trace F-02",
        "history D1 --item stud.height",
        "audit",
        "serve",
    ] {
        out.indented(&Text::same(format!("{start} {line}")));
    }
    out.say(&match made.is_new {
        true => t!("cli.demo_users"),
        false => t!("cli.demo_passwords"),
    });
    made.users.iter().for_each(|(name, password)| out.indented(&Text::same(format!("{name:16} {password}"))));
    Ok(())
}
