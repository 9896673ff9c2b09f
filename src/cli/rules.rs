//! `rules`: the list, one rule in full, the reference, and a project's own pack.

use super::{Context, args::Rules};
use crate::{
    error::Result,
    intake::Input,
    model::{Text, Word},
    report::reference,
    rules::{Registry, Rule},
    workflow::{json, setup::packs},
};
use std::borrow::Cow;

pub fn run(context: &Context, args: &Rules) -> Result<()> {
    let out = &context.out;
    match (args.id.as_deref(), &args.pack) {
        (Some("add"), Some(path)) => {
            let (pack, added) =
                packs::add(&context.open()?, &context.intent("rules add", args.reason.as_deref())?, &Input::at(path)?)?;
            out.say(&match added {
                true => t!("cli.pack_added", id = pack.id, version = pack.version),
                false => t!("cli.nothing_new"),
            });
            return Ok(());
        }
        (Some("add"), None) | (_, Some(_)) => return Err(t!("cli.rules_usage").into()),
        _ => {}
    }
    // The built-in rules can be read without a project.
    let registry = if context.db.exists() {
        context.open()?.read(crate::workflow::snapshot::registry)?
    } else {
        Cow::Borrowed(Registry::built_in())
    };
    let rules = chosen(&registry, args.id.as_deref())?;
    if args.markdown {
        out.say(&Text::same(reference::markdown(&registry, out.lang).trim_end()));
    } else if args.json {
        out.json(&json::rules(&registry, &rules, out.lang));
    } else if args.id.is_some() {
        rules.iter().for_each(|rule| in_full(context, &registry, rule));
    } else {
        for of_pack in rules.chunk_by(|a, b| a.pack == b.pack) {
            let pack = registry.packs.iter().find(|pack| pack.id == of_pack[0].pack);
            pack.iter().for_each(|pack| out.say(&t!("finding.labelled", id = pack.title, kind = pack.standard)));
            let header = vec![t!("cli.item_id"), t!("cli.item"), t!("cli.level"), t!("cli.limit")];
            out.table([header].into_iter().chain(of_pack.iter().map(|rule| {
                let read = if rule.interpretations.is_empty() { "" } else { "[R]" };
                let basis = t!("finding.labelled", id = rule.requirement(None), kind = rule.cited());
                vec![
                    Text::same(&rule.id),
                    rule.name.clone(),
                    rule.level.name(),
                    Text::join([basis, Text::same(read)], " ", " "),
                ]
            })));
            out.blank();
        }
        out.say(&t!("cli.rules_footer"));
    }
    Ok(())
}

/// The rules that judge the item of this name, or all those of a family such as `stud`.
fn chosen<'r>(registry: &'r Registry, typed: Option<&str>) -> Result<Vec<&'r Rule>> {
    let Some(typed) = typed else { return Ok(registry.rules.iter().map(|rule| &**rule).collect()) };
    let named: Vec<&str> = registry.spelled(typed).filter_map(|item| Some(item.rule.as_ref()?.id.as_str())).collect();
    let family = format!("{}.", typed.trim_end_matches(['.', '*']));
    let rules: Vec<&Rule> = registry
        .rules
        .iter()
        .map(|rule| &**rule)
        .filter(|rule| named.contains(&rule.id.as_str()) || rule.id.starts_with(&family))
        .collect();
    let unknown = || Text::sentences([t!("input.no_item", typed), registry.suggest(typed, |item| item.rule.is_some())]);
    if rules.is_empty() { Err(unknown().into()) } else { Ok(rules) }
}

fn in_full(context: &Context, registry: &Registry, rule: &Rule) {
    context.out.say(&t!("finding.labelled", id = rule.name, kind = rule.id));
    let own = rule.from_project.then(|| t!("cli.projects_own"));
    let facts = [
        (t!("cli.clause"), Text::clauses([rule.cited()].into_iter().chain(own))),
        (t!("cli.applies_to"), rule.when.describe()),
        (t!("cli.stage"), registry.stage_name(&rule.stage)),
        (t!("cli.limit"), rule.requirement(None)),
        (t!("cli.level"), reference::level(registry, rule.level)),
        (t!("cli.needed"), reference::needed(rule)),
        (t!("cli.method"), rule.how.clone().unwrap_or_default()),
        (t!("cli.write_as"), Text::list(&rule.items)),
    ];
    let checklist = rule.checklist.iter().map(|line| (t!("cli.vouches"), line.clone()));
    let readings = registry.interpretations_of(rule).map(|text| (t!("cli.reading"), text.clone()));
    context.out.table(
        facts
            .into_iter()
            .chain(checklist)
            .chain(readings)
            .filter(|(_, text)| !text.is_empty())
            .map(|(label, text)| vec![label, text]),
    );
    context.out.blank();
}
