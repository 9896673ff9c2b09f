//! The catalogue of everything that users read, compiled in from `templates/wording/`.

use super::text::{Lang, Phrase, Text};
use std::{collections::HashMap, sync::OnceLock};

/// A message in both languages: `t!("area.key", name, other = value)`.
macro_rules! t {
    ($key:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::model::wording::say($key, &[$((stringify!($name), &t!(@value $name $($value)?))),*])
    };
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
}

macro_rules! areas {
    ($($area:literal),*) => { [$(($area, include_str!(concat!("../../templates/wording/", $area, ".toml")))),*] };
}

/// Each area's name and its TOML.
const AREAS: [(&str, &str); 14] = areas!(
    "web", "analysis", "cli", "file", "finding", "help", "input", "keeping", "limit", "parties", "pool", "report",
    "source", "story"
);

/// Each area is parsed when it is first used.
fn area(name: &str) -> Option<&'static HashMap<String, Text>> {
    static PARSED: [OnceLock<HashMap<String, Text>>; AREAS.len()] = [const { OnceLock::new() }; AREAS.len()];
    let index = AREAS.iter().position(|(area, _)| *area == name)?;
    Some(PARSED[index].get_or_init(|| toml::from_str(AREAS[index].1).expect("the wording files are valid")))
}

/// The message under `area.key`, with its places unfilled.
pub fn lookup(key: &str) -> Option<&'static Text> {
    let (name, key) = key.split_once('.')?;
    area(name)?.get(key)
}

/// The message with its places filled, for `t!`. A key that has no message stands for itself.
pub fn say(key: &str, values: &[(&str, &dyn Phrase)]) -> Text {
    match lookup(key) {
        Some(template) => Text::build(|lang| fill(template.get(lang), values, lang)),
        None => Text::same(key),
    }
}

/// Fills the places in one pass, so that braces in a user's text stay text.
fn fill(template: &str, values: &[(&str, &dyn Phrase)], lang: Lang) -> String {
    let mut pieces = template.split('{');
    let mut said = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (place, rest) = piece.split_once('}').unwrap_or(("", piece));
        let given = values.iter().find(|(name, _)| *name == place);
        debug_assert!(given.is_some(), "no value for {place} in {template:?}");
        if let Some((_, value)) = given {
            said.push_str(&value.phrase(lang));
        }
        said.push_str(rest);
    }
    said.trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::{collections::BTreeSet, fs, path::Path};

    fn source(folder: &Path) -> String {
        let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        paths.map(|path| if path.is_dir() { source(&path) } else { fs::read_to_string(path).unwrap() }).collect()
    }

    fn places(text: &str) -> BTreeSet<&str> {
        text.split('{').skip(1).map(|piece| piece.split_once('}').unwrap().0).collect()
    }

    #[test]
    fn every_message_is_used_and_has_the_same_places_in_both_languages() {
        let source =
            ["src", "templates/web"].map(|folder| source(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))).concat();
        for (name, _) in AREAS {
            for (key, text) in area(name).unwrap() {
                assert!(!text.en.is_empty() && !text.zh.is_empty(), "{name}.{key}");
                assert_eq!(places(&text.en), places(&text.zh), "{name}.{key}");
                assert!(
                    name == "help" || key.starts_with("help_") || source.contains(&format!("\"{name}.{key}\"")),
                    "{name}.{key} is unused"
                );
            }
        }
    }

    #[test]
    fn every_message_in_the_source_exists_and_is_given_its_values() {
        let source = source(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
        let opening = ["t!", "("].concat();
        let calls = source.match_indices(&opening).filter(|(at, _)| !source[..*at].ends_with(char::is_alphabetic));
        for (at, _) in calls {
            let Some(call) = source[at + opening.len()..].trim_start().strip_prefix('"') else { continue };
            let (key, rest) = call.split_once('"').unwrap();
            if key == "area.key" {
                continue;
            }
            let mut depth = 1;
            let closes = |c| {
                depth += i32::from(c == '(') - i32::from(c == ')');
                depth == 0
            };
            let arguments = &rest[..rest.find(closes).unwrap()];
            let given: Vec<&str> = arguments.split(',').map(|a| a.split('=').next().unwrap().trim()).collect();
            for place in places(&lookup(key).unwrap_or_else(|| panic!("{key} has no wording")).en) {
                assert!(given.contains(&place), "{key} is not given {place}");
            }
        }
    }

    #[test]
    fn every_message_in_a_page_exists() {
        for call in source(&Path::new(env!("CARGO_MANIFEST_DIR")).join("templates/web")).split(" t(\"").skip(1) {
            assert!(lookup(call.split('"').next().unwrap()).is_some_and(|text| !text.en.contains('{')), "{call:.40}");
        }
    }

    #[test]
    fn braces_in_a_value_stay_text() {
        assert_eq!(t!("input.did_you_mean", name = "{name}").en, "Did you mean \"{name}\"?");
    }
}
