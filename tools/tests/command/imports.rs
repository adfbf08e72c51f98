//! No two files of the tree depend on each other, whether directly or round a longer circle.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use regex_lite::Regex;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use syn::{Item, UseTree, Visibility};

type Graph = BTreeMap<PathBuf, BTreeSet<PathBuf>>;
type Names = Vec<String>;

fn files(extension: &str) -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let all = walkdir::WalkDir::new(root)
        .into_iter()
        .filter_entry(|entry| entry.file_name() != "target");
    let paths = all.map(|entry| entry.unwrap().into_path());
    paths
        .filter(|path| path.extension().is_some_and(|own| own == extension))
        .collect()
}

/// The shortest circle through each file that lies on one.
fn circles(graph: &Graph) -> BTreeSet<Vec<&PathBuf>> {
    let through = |start| {
        let (mut ways, mut seen) = (
            std::collections::VecDeque::from([vec![start]]),
            BTreeSet::new(),
        );
        while let Some(mut way) = ways.pop_front() {
            let last = way[way.len() - 1];
            for next in graph
                .get(last)
                .into_iter()
                .flatten()
                .filter(|next| *next != last)
            {
                if next == start {
                    way.sort();
                    return Some(way);
                } else if seen.insert(next) {
                    ways.push_back([&way[..], &[next]].concat());
                }
            }
        }
        None
    };
    graph.keys().filter_map(through).collect()
}

#[derive(Default)]
struct Module {
    file: PathBuf,
    /// What each `use` binds, or `*`, with its path.
    bound: Vec<(String, Names)>,
    /// Every word that follows one such as `fn` or `struct` in its items.
    defined: BTreeSet<String>,
    /// The paths that it uses. Passing a name on is no use of it.
    used: Vec<Names>,
}

fn leaves(tree: &UseTree, path: Names) -> Vec<(String, Names)> {
    let with = |name: &syn::Ident| [&path[..], &[name.to_string()]].concat();
    match tree {
        UseTree::Path(step) => leaves(&step.tree, with(&step.ident)),
        UseTree::Group(all) => all
            .items
            .iter()
            .flat_map(|one| leaves(one, path.clone()))
            .collect(),
        UseTree::Name(one) if one.ident == "self" => vec![(path[path.len() - 1].clone(), path)],
        UseTree::Name(one) => vec![(one.ident.to_string(), with(&one.ident))],
        UseTree::Rename(one) => vec![(one.rename.to_string(), with(&one.ident))],
        UseTree::Glob(_) => vec![("*".into(), path)],
    }
}

impl Module {
    fn read(file: &Path) -> Self {
        let mut module = Self {
            file: file.into(),
            ..Self::default()
        };
        for item in syn::parse_file(&std::fs::read_to_string(file).unwrap())
            .unwrap()
            .items
        {
            if let Item::Use(own) = item {
                let bound = leaves(&own.tree, Vec::new());
                let uses = bound
                    .iter()
                    .filter(|_| matches!(own.vis, Visibility::Inherited));
                module.used.extend(uses.map(|(_, path)| path.clone()));
                module.bound.extend(bound);
            } else if !matches!(item, Item::Mod(_)) {
                module.scan(item.to_token_stream(), true);
            }
        }
        module
    }

    /// By tokens, so that the paths in macros count too.
    fn scan(&mut self, tokens: TokenStream, is_outermost: bool) {
        let mut before = String::new();
        for token in tokens {
            match &token {
                TokenTree::Group(_) if before == "pub" => {}
                TokenTree::Group(group) => self.scan(group.stream(), false),
                TokenTree::Ident(name) if before.ends_with("::") => {
                    self.used.last_mut().unwrap().push(name.to_string())
                }
                TokenTree::Ident(name)
                    if is_outermost
                        && ["fn", "struct", "enum", "trait", "type", "const", "static"]
                            .contains(&&*before) =>
                {
                    self.defined.insert(name.to_string());
                }
                TokenTree::Ident(name) if !before.ends_with('.') => {
                    self.used.push(vec![name.to_string()])
                }
                _ => {}
            }
            before = match token {
                TokenTree::Punct(mark) => format!("{before}{mark}"),
                TokenTree::Ident(name) => name.to_string(),
                _ => String::new(),
            };
        }
    }
}

/// By its file's path, less `.rs` or the name of a folder's own file.
struct Modules(BTreeMap<PathBuf, Module>);

impl Modules {
    /// The module that defines what a path means in this one.
    fn resolve(&self, at: &Path, path: &[String], depth: u32) -> Option<PathBuf> {
        let (module, [first, rest @ ..]) = (self.0.get(at).filter(|_| depth < 14)?, path) else {
            return Some(at.into());
        };
        let is_root = |folder: &&Path| {
            ["lib.rs", "main.rs"]
                .iter()
                .any(|root| folder.join(root).exists())
        };
        // A name that is not to be found there comes out of a macro.
        let within = |other: &Path| {
            let found = self.resolve(other, rest, depth + 1);
            let is_foreign = self
                .0
                .get(other)?
                .bound
                .iter()
                .any(|(name, _)| Some(name) == rest.first());
            found.or((!is_foreign).then(|| other.into()))
        };
        let mut by_use = module.bound.iter().filter_map(|(name, own)| match &**name {
            "*" if *first != own[0] && depth < 4 => {
                self.resolve(&self.resolve(at, own, 5)?, path, depth + 2)
            }
            _ if name == first => self.resolve(at, &[own, rest].concat(), depth + 1),
            _ => None,
        });
        match &**first {
            "crate" => within(at.ancestors().find(is_root)?),
            "super" => within(at.parent()?),
            "self" => within(at),
            _ if module.defined.contains(first) && rest.is_empty() => Some(at.into()),
            _ if self.0.contains_key(&at.join(first)) && (depth > 0 || !rest.is_empty()) => {
                within(&at.join(first))
            }
            _ if module.defined.contains(first) => Some(at.into()),
            _ => by_use.next(),
        }
    }
}

#[test]
fn no_rust_file_imports_one_that_imports_it() {
    let key = |file: &Path| match file.file_stem().unwrap().to_str() {
        Some("lib" | "main" | "mod") => file.parent().unwrap().into(),
        _ => file.with_extension(""),
    };
    let mut all = files("rs");
    all.retain(|file| !file.ends_with("main.rs") || !file.with_file_name("lib.rs").exists());
    let modules = Modules(
        all.iter()
            .map(|file| (key(file), Module::read(file)))
            .collect(),
    );
    let mut graph = Graph::new();
    for (at, module) in &modules.0 {
        let paths = BTreeSet::from_iter(&module.used);
        let named = paths.iter().filter_map(|path| modules.resolve(at, path, 0));
        // The list of parts calls on each of its files.
        let lists = at.ends_with("src/parts") && paths.contains(&vec!["with_parts".into()]);
        let parts = modules
            .0
            .keys()
            .filter(|one| lists && one.parent() == Some(at))
            .cloned();
        let files = named
            .chain(parts)
            .map(|other| modules.0[&other].file.clone());
        graph.insert(module.file.clone(), files.collect());
    }
    assert!(graph.values().map(BTreeSet::len).sum::<usize>() > 1_000);
    assert!(circles(&graph).is_empty(), "{:#?}", circles(&graph));
}

/// A header declares for several files, so what counts is who defines a function or a table.
#[test]
fn no_c_file_uses_one_that_uses_it() {
    let [comment, definition, word] = [
        r#"(?s)/\*.*?\*/|"[^"\n]*""#,
        r"(?m)^[a-z][\w *]*[ *](\w+)(?:\([^;{]*\)\n\{|(?:\[\w*\])* = )",
        r"([.>]?)\b(\w+)",
    ]
    .map(|pattern| Regex::new(pattern).unwrap());
    for folder in ["c/parts", "linux"] {
        let own = files("c")
            .into_iter()
            .filter(|file| file.parent().unwrap().ends_with(folder));
        let texts = BTreeMap::from_iter(own.map(|file| {
            let text = std::fs::read_to_string(&file).unwrap();
            (file, comment.replace_all(&text, "").into_owned())
        }));
        // The driver is one unit. In the module, only names with the prefix are shared.
        let is_shared = |name: &str| folder != "linux" || name.starts_with("lartvio_");
        let mut homes = BTreeMap::new();
        for (file, text) in &texts {
            let names = definition
                .captures_iter(text)
                .map(|found| found[1].to_owned());
            homes.extend(
                names
                    .filter(|name| is_shared(name))
                    .map(|name| (name, file)),
            );
        }
        let uses = |text: &str| {
            let words = word.captures_iter(text).filter(|found| found[1].is_empty());
            words
                .filter_map(|found| homes.get(&found[2]).map(|home| home.to_path_buf()))
                .collect()
        };
        let graph = Graph::from_iter(texts.iter().map(|(file, text)| (file.clone(), uses(text))));
        assert!(homes.len() > 40, "{homes:?}");
        assert!(circles(&graph).is_empty(), "{:#?}", circles(&graph));
    }
}
