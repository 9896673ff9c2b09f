//! Which module of the source uses which. Tests are left out, since they may use anything.

use proc_macro2::{TokenStream, TokenTree};
use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};
use syn::{Attribute, ItemMod, ItemUse, Macro, UseTree, visit::Visit};

/// A path from the crate's root.
pub type Module = Vec<String>;

pub type Sources = BTreeMap<Module, String>;

pub fn read_sources() -> Sources {
    let mut sources = Sources::new();
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut sources);
    sources
}

fn read_folder(folder: &Path, module: &[String], sources: &mut Sources) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let own = if name == "mod" || name == "main" { module.to_vec() } else { [module, &[name]].concat() };
        if path.is_dir() {
            read_folder(&path, &own, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.insert(own, fs::read_to_string(&path).unwrap());
        }
    }
}

/// What one file says, as it is written.
#[derive(Default)]
struct Names {
    /// What each name that it imports stands for.
    imports: BTreeMap<String, Vec<String>>,
    /// Every path in its imports, its code and its macro calls.
    paths: Vec<Vec<String>>,
    /// Its modules that are compiled only for tests.
    test_modules: Vec<String>,
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let mut lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

impl Names {
    fn take_use(&mut self, before: &[String], tree: &UseTree) {
        let with =
            |name: &syn::Ident| if name == "self" { before.to_vec() } else { [before, &[name.to_string()]].concat() };
        let (name, path) = match tree {
            UseTree::Path(path) => return self.take_use(&[before, &[path.ident.to_string()]].concat(), &path.tree),
            UseTree::Group(group) => return group.items.iter().for_each(|tree| self.take_use(before, tree)),
            UseTree::Glob(_) => return self.paths.push([before, &["*".to_owned()]].concat()),
            UseTree::Name(name) => (with(&name.ident).pop().unwrap(), with(&name.ident)),
            UseTree::Rename(rename) => (rename.rename.to_string(), with(&rename.ident)),
        };
        self.paths.push(path.clone());
        self.imports.insert(name, path);
    }

    /// A macro's arguments are not parsed, so any names joined by `::` are taken for a path.
    fn take_tokens(&mut self, tokens: TokenStream) {
        let mut colons = 0;
        for token in tokens {
            match &token {
                TokenTree::Group(group) => self.take_tokens(group.stream()),
                TokenTree::Ident(name) if colons == 2 => self.paths.last_mut().unwrap().push(name.to_string()),
                TokenTree::Ident(name) => self.paths.push(vec![name.to_string()]),
                _ => {}
            }
            colons = if matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':') { colons + 1 } else { 0 };
        }
    }
}

impl Visit<'_> for Names {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.take_use(&[], &item.tree);
    }

    fn visit_item_mod(&mut self, item: &ItemMod) {
        if is_for_tests(&item.attrs) {
            self.test_modules.push(item.ident.to_string());
        } else {
            syn::visit::visit_item_mod(self, item);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        syn::visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &Macro) {
        // What a definition names is used where the macro is called, and that is not followed.
        if !call.path.is_ident("macro_rules") {
            self.take_tokens(call.tokens.clone());
        }
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

/// The file that defines what `path` names in `module`, through any re-exports. None for another crate's item, and
/// for a folder that is only imported as a prefix.
fn defining(files: &BTreeMap<&Module, Names>, module: &[String], path: &[String]) -> Option<Module> {
    let Some((first, rest)) = path.split_first() else {
        let is_folder = files.keys().any(|other| other.len() > module.len() && other.starts_with(module));
        return (!is_folder).then(|| module.to_vec());
    };
    let child = [module, std::slice::from_ref(first)].concat();
    let imported = files.get(&module.to_vec()).and_then(|names| names.imports.get(first));
    match (first.as_str(), imported) {
        ("crate", _) => defining(files, &[], rest),
        ("super", _) => defining(files, module.split_last()?.1, rest),
        _ if files.keys().any(|other| other.starts_with(&child)) => defining(files, &child, rest),
        (_, Some(target)) if target[0] != *first => defining(files, module, &[target, rest].concat()),
        (_, Some(_)) => None,
        (_, None) => Some(module.to_vec()),
    }
}

/// Each module, with each other module that it uses.
pub fn edges(sources: &Sources) -> BTreeSet<(Module, Module)> {
    let mut files = BTreeMap::new();
    for (module, text) in sources {
        let mut names = Names::default();
        names.visit_file(&syn::parse_file(text).unwrap());
        files.insert(module, names);
    }
    let test_modules: Vec<Module> = files
        .iter()
        .flat_map(|(module, names)| {
            names.test_modules.iter().map(|name| [&module[..], std::slice::from_ref(name)].concat())
        })
        .collect();

    let mut edges = BTreeSet::new();
    for (&module, names) in &files {
        if test_modules.iter().any(|tests| module.starts_with(tests)) {
            continue;
        }
        for path in names.paths.iter().filter(|path| path.len() > 1) {
            edges.extend(defining(&files, module, path).map(|used| (module.clone(), used)));
        }
    }
    edges
}
