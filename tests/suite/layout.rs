//! The source's imports run one way, as `docs/architecture.md` says.

mod imports;

use imports::{Module, Sources};
use std::collections::{BTreeMap, BTreeSet};

/// Every part, with what it may use. It may also use whatever those may, anything inside itself, and `BASE`.
const PARTS: &[(&str, &[&str])] = &[
    ("model", &[]),
    ("error", &["model"]),
    ("files", &["error"]),
    ("signals", &[]),
    ("store", &[]),
    ("rules", &[]),
    ("rules/pack", &[]),
    ("rules/limits", &["rules/pack"]),
    ("rules/evidence", &["rules/pack"]),
    ("rules/finding", &["rules/evidence"]),
    ("rules/methods", &["rules/limits", "rules/finding"]),
    ("rules/assess", &["rules/methods"]),
    ("intake", &[]),
    ("intake/source", &[]),
    ("intake/parse", &[]),
    ("intake/layout", &["intake/source", "intake/parse"]),
    ("intake/rows", &["intake/layout"]),
    ("intake/curve", &["intake/layout"]),
    ("report", &["rules"]),
    ("analysis", &[]),
    ("analysis/numeric", &[]),
    ("analysis/input", &["analysis/numeric", "intake"]),
    ("analysis/sheet", &["analysis/input", "report/calculation"]),
    ("workflow", &[]),
    ("workflow/snapshot", &["store", "rules"]),
    ("workflow/record", &["workflow/snapshot", "intake"]),
    ("workflow/inspect", &["workflow/snapshot", "intake/parse"]),
    // `forms set` opens a template and its logo as it would any other input.
    ("workflow/publish", &["workflow/snapshot", "report", "intake/source/input"]),
    ("workflow/setup", &["workflow/snapshot", "intake/source"]),
    ("workflow/decide", &["workflow/record", "workflow/publish", "workflow/setup", "workflow/inspect"]),
    ("workflow/calculate", &["workflow/record", "workflow/publish", "analysis"]),
    ("workflow/json", &["workflow/decide", "report/reference"]),
    ("workflow/demo", &["workflow/decide"]),
    ("workflow/keep", &["workflow/publish"]),
    ("web", &["workflow/json", "workflow/decide", "workflow/keep", "signals"]),
    ("cli", &["web", "workflow/calculate", "workflow/demo"]),
];

/// What every other part may use. Among themselves, `PARTS` orders them.
const BASE: [&str; 3] = ["model", "error", "files"];

/// The parts that do no input or output, and so have no use for `files`.
const PURE: [&str; 3] = ["rules", "report", "analysis"];

fn is_within(module: &str, part: &str) -> bool {
    module.strip_prefix(part).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn part_of(module: &str) -> Option<&'static str> {
    PARTS.iter().map(|(part, _)| *part).filter(|part| is_within(module, part)).max_by_key(|part| part.len())
}

fn reaches(part: &str, target: &str) -> bool {
    let uses = PARTS.iter().filter(|(name, _)| *name == part).flat_map(|(_, uses)| *uses);
    is_within(target, part) || uses.clone().any(|used| reaches(used, target))
}

fn may_use(part: &str, target: &str) -> bool {
    if is_within(target, "files") && PURE.iter().any(|pure| is_within(part, pure)) {
        return false;
    }
    reaches(part, target) || (!BASE.contains(&part) && BASE.iter().any(|base| is_within(target, base)))
}

/// Everything that is wrong with the imports of these sources.
fn faults(sources: &Sources) -> Vec<String> {
    let mut faults = BTreeSet::new();
    // Between the two siblings that an import crosses, whether those are files or folders.
    let mut crossings: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (from, to) in imports::edges(sources) {
        let (user, used) = (from.join("/"), to.join("/"));
        if to.starts_with(&from) {
            continue;
        }
        if from.starts_with(&to) {
            faults.insert(format!("{user} imports from its own parent {used}"));
            continue;
        }
        if !part_of(&user).is_some_and(|part| may_use(part, &used)) {
            faults.insert(format!("{user} may not use {used}"));
        }
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        crossings.entry(from[..=shared].join("/")).or_default().insert(to[..=shared].join("/"));
    }
    for start in crossings.keys() {
        if let Some(circle) = circle(&crossings, &mut vec![start]) {
            faults.insert(format!("a circle: {circle}"));
        }
    }
    faults.into_iter().collect()
}

/// A way from the end of `path` back to its start. Each circle is found once, from its least member.
fn circle<'a>(edges: &'a BTreeMap<String, BTreeSet<String>>, path: &mut Vec<&'a String>) -> Option<String> {
    for next in edges.get(*path.last()?)? {
        if next == path[0] {
            return Some(path.iter().chain([&next]).map(|name| name.as_str()).collect::<Vec<_>>().join(" → "));
        }
        if next > path[0] && !path.contains(&next) {
            path.push(next);
            if let Some(found) = circle(edges, path) {
                return Some(found);
            }
            path.pop();
        }
    }
    None
}

#[test]
fn imports_run_one_way_between_folders_and_within_each() {
    let sources = imports::read_sources();
    for (part, _) in PARTS {
        assert!(sources.keys().any(|module| module.join("/") == *part), "there is no {part}");
    }
    assert_eq!(faults(&sources), [""; 0]);
}

fn faults_of(files: &[(&str, &str)]) -> Vec<String> {
    let module = |name: &str| -> Module { name.split('/').map(str::to_owned).collect() };
    faults(&files.iter().map(|(name, text)| (module(name), (*text).to_owned())).collect())
}

#[test]
fn a_circle_is_found_through_a_re_export() {
    let found = faults_of(&[
        ("store", "mod a; mod b; pub use a::A;"),
        ("store/a", "use super::b::B; pub struct A;"),
        ("store/b", "use super::A; pub struct B;"),
    ]);
    assert_eq!(found, ["a circle: store/a → store/b → store/a"]);
}

#[test]
fn a_forbidden_use_is_found_wherever_it_is_written() {
    for text in [
        "use crate::{model::Text, store::{self}};",
        "fn f() { crate::store::open(); }",
        "fn f() { use super::store::open; }",
        "fn f() { assert!(crate::store::open()); }",
    ] {
        let found = faults_of(&[("model", ""), ("store", ""), ("report", text)]);
        assert_eq!(found, ["report may not use store"], "{text}");
    }
}

#[test]
fn a_part_is_held_to_its_own_arrow_through_the_folder_s_module() {
    let found = faults_of(&[
        ("intake", "mod rows; pub use rows::Draft;"),
        ("intake/rows", ""),
        ("workflow/inspect", "use crate::intake; fn f(_: intake::Draft) {}"),
    ]);
    assert_eq!(found, ["workflow/inspect may not use intake/rows"]);
}

#[test]
fn a_child_may_not_import_what_its_parent_defines() {
    let found = faults_of(&[("web", "mod a; pub struct App;"), ("web/a", "use super::App;")]);
    assert_eq!(found, ["web/a imports from its own parent web"]);
}
