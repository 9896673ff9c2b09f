//! `check`.

use crate::{
    cli::{
        args::CheckArgs,
        context::{Context, Ending},
        terminal::Terminal,
    },
    error::Result,
    model::{Status, Text, Word},
    rules::{
        Assessment, Finding, SetAside,
        rollup::{Rollup, Whole},
    },
    workflow::{inspect::check, json, snapshot::Snapshot},
};

/// Judges the subjects named, or all. It ends well only if every one passes.
pub fn run(context: &Context, args: &CheckArgs) -> Result<Ending> {
    context.with_snapshot_as_of(args.as_of.as_deref(), |snapshot| judge(&context.out, snapshot, args))
}

fn judge(out: &Terminal, snapshot: &Snapshot, args: &CheckArgs) -> Result<Ending> {
    // Only what will be shown is kept, since a large project's findings would not fit in memory.
    let mut verdicts = Vec::new();
    let mut json_lines = Vec::new();
    let mut subjects = Vec::new();
    let rollup = check::check(snapshot, &args.ids, |assessment| {
        verdicts.push(assessment.verdict);
        if args.json {
            json_lines.push(json::compact(&json::assessment(assessment, out.lang)));
        } else {
            subjects.push(ShownSubject::new(assessment, args));
        }
    })?;

    if verdicts.is_empty() {
        out.note(&t!("cli.no_lots"));
    }
    if args.json {
        out.json_results(&json_lines, &json::rollup(&rollup));
    } else if let [only] = subjects.as_slice() {
        only.show(out);
    } else if !subjects.is_empty() {
        out.say(&Text::same(&snapshot.project.name));
        show_several(out, &subjects, &rollup);
    }

    let all_pass = verdicts.iter().all(|verdict| *verdict == Status::Pass);
    Ok(if all_pass { Ending::Well } else { Ending::Finding })
}

/// A table of all the verdicts, then the details of each subject that has any.
fn show_several(out: &Terminal, subjects: &[ShownSubject], rollup: &Rollup) {
    let mut rows: Vec<Vec<Text>> = subjects.iter().map(|subject| subject.summary.clone()).collect();
    rows.extend(rollup.divisions.iter().map(|division| whole_row(division, t!("cli.division"))));
    rows.extend(rollup.units.iter().map(|unit| whole_row(unit, t!("cli.unit"))));
    out.table_under(vec![t!("cli.id"), t!("cli.type"), t!("cli.verdict"), Text::default()], rows);

    for subject in subjects.iter().filter(|subject| !subject.findings.is_empty()) {
        out.blank();
        subject.show(out);
    }
}

fn whole_row(whole: &Whole, kind: Text) -> Vec<Text> {
    vec![Text::same(&whole.name), kind, whole.verdict.name(), t!("cli.lot_count", count = whole.lots.len())]
}

/// What is shown of one assessment.
struct ShownSubject {
    /// Its row in the table of verdicts.
    summary: Vec<Text>,
    headline: Text,
    /// A row for each check that does not pass, and with `--all-checks` for the others too.
    findings: Vec<Vec<Text>>,
    remarks: Vec<Text>,
}

impl ShownSubject {
    fn new(assessment: &Assessment, args: &CheckArgs) -> ShownSubject {
        let mut findings = assessment.concerns();
        if args.all_checks {
            findings.extend(assessment.findings.iter().filter(|finding| finding.status == Status::Pass));
        }

        let mut remarks = assessment.remarks.clone();
        remarks.extend(assessment.set_aside.iter().map(SetAside::describe));
        remarks.extend(assessment.spot_checks_owed());
        let id = &assessment.id;
        let kind = assessment.subject_type;
        let verdict = assessment.verdict;
        let tally = Text::sentences([assessment.tally()].into_iter().chain(assessment.standing()));
        ShownSubject {
            headline: t!("cli.headline", id, kind, verdict, tally),
            summary: vec![Text::same(id), Text::of(kind), verdict.name(), tally],
            findings: findings.into_iter().map(finding_row).collect(),
            remarks,
        }
    }

    fn show(&self, out: &Terminal) {
        out.say(&self.headline);
        if !self.findings.is_empty() {
            out.table_under(findings_header(), self.findings.iter().cloned());
        }
        for remark in &self.remarks {
            out.indented(remark);
        }
    }
}

/// The header of a table of `finding_row`s.
pub(super) fn findings_header() -> Vec<Text> {
    vec![t!("cli.status"), t!("cli.item_id"), t!("cli.item"), t!("cli.taken"), t!("cli.finding")]
}

/// One check. Its limit and clause are left out while it waits for its first reading.
pub(super) fn finding_row(finding: &Finding) -> Vec<Text> {
    let mut sentences = vec![finding.message()];
    if finding.status != Status::Incomplete || finding.taken > 0 {
        sentences.push(finding.basis());
    }

    let rule = &finding.rule;
    vec![finding.status.name(), Text::same(&rule.id), rule.name.clone(), finding.counts(), Text::sentences(sentences)]
}
