//! `check`.

use super::{Context, Ending, args::Check};
use crate::{
    error::Result,
    model::{Text, Word},
    rules::{Assessment, Finding, Status, rollup},
    workflow::{json, snapshot::Snapshot},
};

pub fn run(context: &Context, args: &Check) -> Result<Ending> {
    context.with_snapshot_as_of(args.as_of.as_deref(), |snapshot| {
        // Only what will be shown is kept, since a large project's findings would not fit in memory.
        let (mut verdicts, mut results, mut details) = (Vec::new(), Vec::new(), Vec::new());
        let wholes = crate::workflow::inspect::check::check(snapshot, &args.ids, |assessment| {
            verdicts.push(assessment.verdict);
            match args.json {
                true => results.push(json::assessment(assessment, context.out.lang).to_string()),
                false => details.push(Detail::new(assessment, args.all_checks)),
            }
        })?;
        if verdicts.is_empty() {
            context.out.note(&t!("cli.no_lots"));
        }
        match args.json {
            true => context.out.json_results(&results, &json::rollup(&wholes)),
            false => show(context, snapshot, details, &wholes),
        }
        Ok(if verdicts.iter().all(|verdict| *verdict == Status::Pass) { Ending::Well } else { Ending::Finding })
    })
}

struct Detail {
    summary: Vec<Text>,
    headline: Text,
    rows: Vec<Vec<Text>>,
    remarks: Vec<Text>,
}

pub fn header() -> Vec<Text> {
    vec![t!("cli.status"), t!("cli.item_id"), t!("cli.item"), t!("cli.taken"), t!("cli.finding")]
}

pub fn row(finding: &Finding) -> Vec<Text> {
    let basis = (finding.status != Status::Incomplete || finding.taken > 0).then(|| finding.basis());
    let said = Text::sentences([finding.message()].into_iter().chain(basis));
    vec![finding.status.name(), Text::same(&finding.rule.id), finding.rule.name.clone(), finding.counts(), said]
}

impl Detail {
    fn new(assessment: &Assessment, all_checks: bool) -> Detail {
        let passing = assessment.findings.iter().filter(|finding| all_checks && finding.status == Status::Pass);
        let (id, kind, verdict) = (&assessment.id, assessment.subject_type, assessment.verdict);
        let tally = Text::sentences([assessment.tally()].into_iter().chain(assessment.standing()));
        Detail {
            summary: vec![Text::same(id), Text::list([kind]), verdict.name(), tally.clone()],
            headline: t!("cli.headline", id, kind, verdict, tally),
            rows: assessment.concerns().into_iter().chain(passing).map(row).collect(),
            remarks: assessment.remarks.clone(),
        }
    }
}

fn show(context: &Context, snapshot: &Snapshot, details: Vec<Detail>, wholes: &rollup::Rollup) {
    let (out, several) = (&context.out, details.len() > 1);
    if several {
        out.say(&Text::same(&snapshot.project.name));
        let header = vec![t!("cli.id"), t!("cli.type"), t!("cli.verdict"), Text::default()];
        let divisions = wholes.divisions.iter().map(|whole| (whole, t!("cli.division")));
        let wholes = divisions.chain(wholes.units.iter().map(|whole| (whole, t!("cli.unit"))));
        let wholes = wholes.map(|(whole, kind)| {
            vec![Text::same(&whole.name), kind, whole.verdict.name(), t!("cli.lot_count", count = whole.lots.len())]
        });
        out.table([header].into_iter().chain(details.iter().map(|detail| detail.summary.clone())).chain(wholes));
    }
    for detail in details.into_iter().filter(|detail| !several || !detail.rows.is_empty()) {
        if several {
            out.blank();
        }
        out.say(&detail.headline);
        if !detail.rows.is_empty() {
            out.table([header()].into_iter().chain(detail.rows));
        }
        detail.remarks.iter().for_each(|remark| out.indented(remark));
    }
}
