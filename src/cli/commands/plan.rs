//! `plan`.

use crate::{
    cli::{args::PlanArgs, context::Context, terminal::Terminal},
    error::Result,
    model::{Status, Text},
    rules::{Assessment, Finding, Registry, outlook::Outlook},
    workflow::json,
};

/// Shows what is still to inspect on one subject, stage by stage.
pub fn run(context: &Context, args: &PlanArgs) -> Result<()> {
    let out = &context.out;
    context.with_snapshot(|snapshot| {
        let (assessment, outlook) = snapshot.look_ahead(&snapshot.subject(&args.subject)?)?;
        if args.json {
            out.json(&json::plan(&snapshot.registry, &assessment, &outlook, out.lang));
        } else {
            show(out, &snapshot.registry, &assessment, &outlook);
        }
        Ok(())
    })
}

fn show(out: &Terminal, registry: &Registry, assessment: &Assessment, outlook: &Outlook) {
    out.say(&headline(assessment));
    for line in outlook.lines() {
        out.indented(line);
    }

    show_timeline(out, registry, assessment);
    for stage in assessment.stages() {
        let rows: Vec<_> = stage.findings.iter().filter(|finding| finding.is_due()).map(due_row).collect();
        if rows.is_empty() {
            continue;
        }
        out.blank();
        out.say(&registry.stage_name(stage.id));
        out.table_under(due_header(), rows);
    }
    show_spot_checks(out, assessment);
}

fn show_spot_checks(out: &Terminal, assessment: &Assessment) {
    let row = |finding: &Finding| {
        let (rule, counts) = (&finding.rule, Text::list(finding.spot.as_ref().map(|spot| spot.counts())));
        vec![Text::same(&rule.id), rule.name.clone(), counts, Text::same(finding.spot_owed()), finding.basis()]
    };
    let rows = Vec::from_iter(assessment.short_of_spot_checks().map(row));
    if !rows.is_empty() {
        out.blank();
        out.say(&t!("parties.due_spot_checks"));
        out.table_under(due_header(), rows);
    }
}

fn show_timeline(out: &Terminal, registry: &Registry, assessment: &Assessment) {
    let milestones = assessment.timeline.milestones(registry);
    if milestones.is_empty() {
        return;
    }
    out.blank();
    let rows = milestones.iter().map(|milestone| vec![milestone.name.clone(), milestone.when()]);
    out.table_under(vec![t!("story.timeline"), Text::default()], rows);
}

fn headline(assessment: &Assessment) -> Text {
    let id = &assessment.id;
    let due = assessment.findings.iter().filter(|finding| finding.is_due()).count();
    let failing = assessment.count(Status::Fail);

    let progress = if due == 0 { t!("cli.plan_done", id) } else { t!("cli.plan_open", id, count = due) };
    let failing = (failing > 0).then(|| t!("cli.plan_failing", id, count = failing));
    let owed = assessment.short_of_spot_checks().next().map(|_| t!("parties.more_owed"));
    Text::sentences([progress].into_iter().chain(failing).chain(owed))
}

fn due_header() -> Vec<Text> {
    vec![t!("cli.item_id"), t!("cli.item"), t!("cli.taken"), t!("cli.to_do"), t!("cli.method_and_limit")]
}

fn due_row(finding: &Finding) -> Vec<Text> {
    let is_known_short = finding.required.is_some() && finding.missing > 0;
    let to_do = if is_known_short { Text::same(finding.missing) } else { Text::same("-") };
    vec![Text::same(&finding.rule.id), finding.rule.name.clone(), finding.counts(), to_do, instructions(finding)]
}

/// How to inspect, against what limit, under which items to write it down, and what is in the way.
fn instructions(finding: &Finding) -> Text {
    let rule = &finding.rule;
    let mut sentences = Vec::new();
    if let Some(method) = method(finding) {
        sentences.push(t!("finding.sentence", text = method));
    }
    sentences.push(finding.basis());
    if !rule.items.is_empty() && rule.reads() != [rule.id.as_str()] {
        sentences.push(t!("cli.record_as", items = Text::list(&rule.items)));
    }
    sentences.push(finding.obstacles());
    Text::sentences(sentences)
}

/// The instrument or test, and how often unless once will do. None if the rule states neither.
fn method(finding: &Finding) -> Option<Text> {
    let mut clauses: Vec<&Text> = finding.rule.how.iter().collect();
    if finding.required != Some(1) {
        clauses.push(&finding.frequency);
    }
    let method = Text::clauses(clauses);
    if method.is_empty() { None } else { Some(method) }
}
