//! `plan`.

use super::Context;
use crate::{error::Result, model::Text, rules::Status, workflow::json};

pub fn run(context: &Context, id: &str, as_json: bool) -> Result<()> {
    let out = &context.out;
    context.with_snapshot(|snapshot| {
        let (assessment, outlook) = snapshot.look_ahead(&snapshot.subject(id)?)?;
        if as_json {
            out.json(&json::plan(&assessment, &outlook, out.lang));
            return Ok(());
        }
        let (id, open, failing) = (
            &assessment.id,
            assessment.findings.iter().filter(|finding| finding.is_due()).count(),
            assessment.count(Status::Fail),
        );
        out.say(&Text::sentences([
            if open == 0 { t!("cli.plan_done", id) } else { t!("cli.plan_open", id, count = open) },
            if failing == 0 { Text::default() } else { t!("cli.plan_failing", id, count = failing) },
        ]));
        outlook.lines().for_each(|line| out.indented(line));
        for stage in assessment.stages().filter(|stage| stage.iter().any(|finding| finding.is_due())) {
            out.blank();
            out.say(&snapshot.registry.stage_name(&stage[0].stage));
            let header =
                vec![t!("cli.item_id"), t!("cli.item"), t!("cli.taken"), t!("cli.to_do"), t!("cli.method_and_limit")];
            out.table([header].into_iter().chain(stage.iter().filter(|finding| finding.is_due()).map(|finding| {
                let rule = &finding.rule;
                let items = (rule.reads() != [rule.id.as_str()] && !rule.items.is_empty())
                    .then(|| t!("cli.record_as", items = Text::list(&rule.items)));
                let how = Text::clauses(
                    rule.how.iter().chain([&finding.frequency].into_iter().filter(|_| finding.required != Some(1))),
                );
                let how = (!how.is_empty()).then(|| t!("finding.sentence", text = how));
                let said = Text::sentences(
                    [how, Some(finding.basis()), items, Some(finding.obstacles())].into_iter().flatten(),
                );
                let to_do = if finding.required.is_none() || finding.missing == 0 {
                    Text::same("-")
                } else {
                    Text::same(finding.missing)
                };
                vec![Text::same(&rule.id), rule.name.clone(), finding.counts(), to_do, said]
            })));
        }
        Ok(())
    })
}
