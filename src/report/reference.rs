//! The rule reference, written from the packs.

use crate::{
    model::{Lang, Level, Text, Word},
    rules::{Registry, Rule, pack::translate_clause},
};

pub fn level(registry: &Registry, level: Level) -> Text {
    match level {
        Level::Advice => t!("limit.level_advice"),
        Level::Rate | Level::Key => t!("limit.level_rate", level, rate = registry.pass_rate(level)),
        Level::All => t!("limit.level_all"),
    }
}

pub fn needed(rule: &Rule) -> Text {
    match &rule.need {
        Some(need) => need.describe(),
        None if rule.method.reads_own_id() => t!("limit.if_recorded"),
        None => t!("limit.from_records"),
    }
}

fn table(header: &[Text], rows: impl IntoIterator<Item = Vec<Text>>, lang: Lang) -> String {
    let line = |cells: &[Text]| {
        format!("| {} |\n", cells.iter().map(|cell| cell.get(lang).replace('|', "\\|")).collect::<Vec<_>>().join(" | "))
    };
    [line(header), "|---".repeat(header.len()) + "|\n"]
        .into_iter()
        .chain(rows.into_iter().map(|row| line(&row)))
        .collect()
}

pub fn markdown(registry: &Registry, lang: Lang) -> String {
    let say = |text: Text| text.get(lang).to_owned();
    let code = |id: &str| Text::same(format!("`{id}`"));
    let both = |name: &Text| Text { en: format!("{} {}", name.en, name.zh), zh: name.zh.clone() };
    let mut parts = vec![say(t!("limit.reference_head")) + "\n"];
    let levels = Level::ALL.iter().rev().map(|one| vec![code(one.id()), level(registry, *one)]);
    parts.push(table(&[t!("cli.level"), Text::default()], levels, lang));
    for pack in &registry.packs {
        parts.push(format!("## {}\n", say(t!("finding.labelled", id = pack.title, kind = pack.standard))));
        let header = [
            t!("cli.item_id"),
            t!("cli.item"),
            t!("cli.applies_to"),
            t!("cli.clause"),
            t!("cli.limit"),
            t!("cli.level"),
            t!("cli.needed"),
            t!("cli.reading"),
        ];
        let rows = registry.rules.iter().filter(|rule| rule.pack == pack.id).map(|rule| {
            let clause = if rule.standard.as_ref() == Some(&pack.standard) {
                translate_clause(&rule.clause)
            } else {
                rule.cited()
            };
            let when = if rule.when.types == pack.types && rule.when.curing.is_none() && rule.when.materials.is_empty()
            {
                Text::default()
            } else {
                rule.when.describe()
            };
            vec![
                code(&rule.id),
                both(&rule.name),
                when,
                clause,
                rule.requirement(None),
                code(rule.level.id()),
                needed(rule),
                Text::list(&rule.interpretations),
            ]
        });
        parts.push(table(&header, rows, lang));
    }
    let packs = || registry.packs.iter();
    for (title, quantities) in [
        (t!("limit.reference_items"), packs().flat_map(|pack| &pack.items).collect::<Vec<_>>()),
        (t!("limit.reference_parameters"), packs().flat_map(|pack| &pack.parameters).collect()),
    ] {
        let rows = quantities
            .into_iter()
            .map(|one| vec![code(&one.id), both(&one.name), Text::same(&one.unit), Text::list(one.default)]);
        parts.extend([
            format!("## {}\n", say(title)),
            table(&[t!("cli.item_id"), t!("cli.item"), t!("cli.in_unit"), t!("limit.default")], rows, lang),
        ]);
    }
    parts.push(say(t!("limit.reference_readings")) + "\n");
    let readings = packs().flat_map(|pack| &pack.interpretations).map(|(id, text)| vec![Text::same(id), text.clone()]);
    parts.push(table(&[t!("cli.id"), t!("cli.reading")], readings, lang));
    parts.join("\n")
}
