//! Data flows one way through `src/`: a folder uses only those before it, and no files import in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::Visit;
use syn::{ItemMod, ItemUse, UseTree, Visibility};

const FOLDERS: [&str; 18] = [
    "base",
    "filter",
    "check",
    "description",
    "synthesis",
    "minimize",
    "tracking",
    "assess",
    "observe",
    "formats",
    "bag",
    "import",
    "place",
    "export",
    "node",
    "replay",
    "ros",
    "cli",
];

/// From the root of the crate, such as `["base", "names"]`.
type Name = Vec<String>;

#[derive(Default)]
struct File {
    /// Every path in its code, as written.
    paths: Vec<Name>,
    /// What it only passes on with `pub use`, by the name that it gives it.
    re_exports: BTreeMap<String, Name>,
}

fn flatten(tree: &UseTree, prefix: Name) -> Vec<Name> {
    let with = |part: &syn::Ident| [prefix.clone(), vec![part.to_string()]].concat();
    match tree {
        UseTree::Path(path) => flatten(&path.tree, with(&path.ident)),
        UseTree::Name(name) => vec![with(&name.ident)],
        UseTree::Rename(rename) => vec![with(&rename.ident)],
        UseTree::Glob(_) => vec![prefix],
        UseTree::Group(group) => group.items.iter().flat_map(|item| flatten(item, prefix.clone())).collect(),
    }
}

impl Visit<'_> for File {
    fn visit_item_use(&mut self, item: &ItemUse) {
        for path in flatten(&item.tree, Vec::new()) {
            match item.vis {
                Visibility::Inherited => self.paths.push(path),
                _ => drop(self.re_exports.insert(path.last().unwrap().clone(), path)),
            }
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        syn::visit::visit_path(self, path);
    }

    /// A macro's arguments are not parsed, so its paths are picked out of the text.
    fn visit_macro(&mut self, call: &syn::Macro) {
        let text = call.tokens.to_string().replace(" :: ", "::");
        let words = text.split(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter));
        self.paths
            .extend(words.filter(|word| word.contains("::")).map(|word| word.split("::").map(Into::into).collect()));
    }

    /// `pub(super)` imports nothing.
    fn visit_visibility(&mut self, _: &Visibility) {}

    /// The only modules within a file are its tests.
    fn visit_item_mod(&mut self, _: &ItemMod) {}
}

#[derive(Default)]
struct Sources(BTreeMap<Name, File>);

impl Sources {
    fn add(&mut self, path: &str, code: &str) {
        let parts = path.trim_end_matches(".rs").split('/').filter(|part| !["mod", "lib"].contains(part));
        let mut file = File::default();
        file.visit_file(&syn::parse_file(code).unwrap());
        self.0.insert(parts.map(Into::into).collect(), file);
    }

    fn add_folder(&mut self, root: &Path, folder: &Path) {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let relative = path.strip_prefix(root).unwrap().to_str().unwrap();
            let is_test = relative.split('/').any(|part| part.trim_end_matches(".rs") == "tests");
            if is_test || relative == "bin" {
                continue;
            }
            if path.is_dir() {
                self.add_folder(root, &path);
            } else if relative.ends_with(".rs") {
                self.add(relative, &std::fs::read_to_string(&path).unwrap());
            }
        }
    }

    /// The file that defines what `path` means in the file `from`, behind any re-exports.
    fn definer(&self, from: &Name, path: &[String]) -> Name {
        let mut module = from.clone();
        for part in path {
            let child = [module.clone(), vec![part.clone()]].concat();
            match part.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => module = child,
                _ => {
                    let original = self.0.get(&module).and_then(|file| file.re_exports.get(part));
                    // A macro is passed on under its bare name.
                    let original = original.filter(|original| original.len() > 1);
                    return original.map_or(module.clone(), |original| self.definer(&module, original));
                }
            }
        }
        module
    }

    fn imports(&self, name: &Name) -> BTreeSet<Name> {
        self.0[name].paths.iter().map(|path| self.definer(name, path)).filter(|other| other != name).collect()
    }

    fn faults(&self) -> Vec<String> {
        let imports: BTreeMap<_, _> = self.0.keys().map(|name| (name, self.imports(name))).collect();
        let rank = |name: &Name| FOLDERS.iter().position(|folder| Some(*folder) == name.first().map(String::as_str));
        let mut faults = Vec::new();
        for (&name, direct) in &imports {
            let shown = name.join("/");
            // `lib.rs` and `runtime.rs` only give public paths to what the folders define.
            if rank(name).is_none() && !direct.is_empty() {
                faults.push(format!("{shown} is in no known folder"));
            }
            let later = direct.iter().filter(|other| rank(other) > rank(name));
            faults.extend(later.map(|other| format!("{shown} imports {}, from a later folder", other.join("/"))));

            let (mut reached, mut open) = (BTreeSet::new(), Vec::from_iter(direct));
            while let Some(next) = open.pop() {
                if reached.insert(next) {
                    open.extend(imports.get(next).into_iter().flatten());
                }
            }
            if reached.contains(name) {
                faults.push(format!("{shown} imports itself through other files"));
            }
        }
        faults
    }
}

#[test]
fn the_sources_import_one_way() {
    let (mut sources, root) = (Sources::default(), Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    sources.add_folder(&root, &root);
    assert!(sources.imports(&vec!["cli".into(), "run".into()]).contains(&vec!["base".into(), "names".into()]));
    assert_eq!(sources.faults(), [""; 0]);
}

#[test]
fn a_wrong_import_is_found_behind_a_re_export_and_inside_a_macro() {
    let mut sources = Sources::default();
    sources.add("lib.rs", "pub use formats::Input;");
    sources.add("formats/mod.rs", "pub struct Input;");
    sources.add("base/mod.rs", "use crate::Input;");
    sources.add("check/mod.rs", "pub use b::B;");
    sources.add("check/a.rs", "use super::B;");
    sources.add("check/b.rs", "fn f() { println!(\"{}\", super::a::A); }");
    let expected = [
        "base imports formats, from a later folder",
        "check/a imports itself through other files",
        "check/b imports itself through other files",
    ];
    assert_eq!(sources.faults(), expected);
}
