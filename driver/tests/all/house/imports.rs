//! Reads a crate's source, and finds which file defines each name that another file uses.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree, Visibility};

/// A path as it is written, or that of a module from the root of its crate.
type Segments = Vec<String>;

#[derive(Default)]
pub struct Crate {
    pub modules: BTreeMap<Segments, Module>,
}

#[derive(Default)]
pub struct Module {
    pub file: PathBuf,
    /// The names of its own items, other than modules.
    items: HashSet<String>,
    uses: Vec<Use>,
    /// Those of its `use` items that end in `*`, each with the path of its module from the root.
    globs: Vec<Use>,
    /// The paths in its code and its private `use` items.
    mentions: BTreeSet<Segments>,
    /// The names of its variables. On its own, such a name is taken to mean the variable.
    variables: HashSet<String>,
}

#[derive(Clone)]
struct Use {
    name: String,
    path: Segments,
    is_private: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge<'a> {
    pub user: &'a Path,
    pub definer: &'a Path,
}

/// What a name stands for. A module and a function may share a name.
enum Meaning<'a> {
    Module(&'a [String]),
    Item { file: &'a Path, name: &'a str },
}

impl Crate {
    pub fn read(src: &Path) -> Crate {
        let mut krate = Crate::default();
        let mut reader = Reader { krate: &mut krate, src, current: Vec::new() };
        reader.read_file(src.join("lib.rs"));
        krate.resolve_globs();
        krate
    }

    /// Finds the module of each glob. One that leads out of the crate, or to an enum, has none.
    fn resolve_globs(&mut self) {
        let mut resolved = Vec::new();
        for (place, module) in &self.modules {
            for import in module.uses.iter().filter(|import| import.name == "*") {
                let meanings = self.resolve(place, &import.path, &mut Vec::new());
                if let Some(target) = meanings.iter().find_map(Meaning::module) {
                    let glob = Use { path: target.to_vec(), ..import.clone() };
                    resolved.push((place.clone(), glob));
                }
            }
        }
        for (place, glob) in resolved {
            self.modules.entry(place).or_default().globs.push(glob);
        }
    }

    /// The names that each file takes from each other file.
    pub fn imports(&self) -> BTreeMap<Edge<'_>, BTreeSet<&str>> {
        let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
        for (place, module) in &self.modules {
            for path in &module.mentions {
                if matches!(&path[..], [name] if module.variables.contains(name)) {
                    continue;
                }
                for meaning in self.resolve(place, path, &mut Vec::new()) {
                    if let Meaning::Item { file, name } = meaning
                        && file != module.file
                    {
                        let edge = Edge { user: &module.file, definer: file };
                        imports.entry(edge).or_default().insert(name);
                    }
                }
            }
        }
        imports
    }

    /// What a path means in the module at `place`: nothing, if it leads out of the crate. `open`
    /// has the `use` items that are being followed, since globs may lead back to themselves.
    fn resolve<'a>(
        &'a self,
        place: &'a [String],
        path: &'a [String],
        open: &mut Vec<&'a Use>,
    ) -> Vec<Meaning<'a>> {
        let mut here = place;
        for (index, segment) in path.iter().enumerate() {
            let meanings = match segment.as_str() {
                "crate" => vec![Meaning::Module(&[])],
                "self" => vec![Meaning::Module(here)],
                "super" => vec![Meaning::Module(&here[..here.len().saturating_sub(1)])],
                name => self.look_up(here, name, place, open),
            };
            if meanings.is_empty() && index > 0 && !self.modules[here].has_use_of(segment) {
                // The compiler finds it there, so a macro must define it.
                return vec![Meaning::Item { file: &self.modules[here].file, name: segment }];
            }
            match meanings.iter().find_map(Meaning::module) {
                Some(module) if index + 1 < path.len() => here = module,
                _ => return meanings,
            }
        }
        Vec::new()
    }

    /// What a name means in the module at `place`, to code in the module at `asker`.
    fn look_up<'a>(
        &'a self,
        place: &'a [String],
        name: &'a str,
        asker: &[String],
        open: &mut Vec<&'a Use>,
    ) -> Vec<Meaning<'a>> {
        let module = &self.modules[place];
        let mut meanings = Vec::new();
        if let Some((child, _)) = self.modules.get_key_value(&[place, &[name.into()]].concat()) {
            meanings.push(Meaning::Module(child));
        }
        if module.items.contains(name) {
            meanings.push(Meaning::Item { file: &module.file, name });
        }
        let is_own = module.items.contains(name) || module.has_use_of(name);
        let globs = if is_own { &[][..] } else { &module.globs };
        for import in module.uses.iter().filter(|import| import.name == name).chain(globs) {
            let is_visible = !import.is_private || asker.starts_with(place);
            if is_visible && !open.iter().any(|&other| std::ptr::eq(other, import)) {
                open.push(import);
                meanings.extend(match import.name.as_str() {
                    "*" => self.look_up(&import.path, name, place, open),
                    _ => self.resolve(place, &import.path, open),
                });
                open.pop();
            }
        }
        meanings
    }
}

impl Module {
    fn has_use_of(&self, name: &str) -> bool {
        self.uses.iter().any(|import| import.name == name)
    }
}

impl<'a> Meaning<'a> {
    fn module(&self) -> Option<&'a [String]> {
        match self {
            Meaning::Module(place) => Some(place),
            Meaning::Item { .. } => None,
        }
    }
}

/// Fills in a crate's modules from their files.
struct Reader<'a> {
    krate: &'a mut Crate,
    src: &'a Path,
    current: Segments,
}

impl Reader<'_> {
    fn module(&mut self) -> &mut Module {
        self.krate.modules.entry(self.current.clone()).or_default()
    }

    fn read_file(&mut self, file: PathBuf) {
        let text = fs::read_to_string(&file);
        let text = text.unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        let syntax = syn::parse_file(&text);
        let syntax = syntax.unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        self.read_module(file, &syntax.items);
    }

    fn read_module(&mut self, file: PathBuf, items: &[Item]) {
        self.module().file = file;
        for item in items.iter().filter(|item| !is_for_tests(item)) {
            if let Some(name) = name_of(item) {
                self.module().items.insert(name.to_string());
            }
            self.visit_item(item);
        }
    }

    fn read_use(&mut self, tree: &UseTree, mut path: Segments, is_private: bool) {
        let name = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.read_use(&step.tree, path, is_private);
            }
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.read_use(tree, path.clone(), is_private);
                }
                return;
            }
            UseTree::Name(last) if last.ident == "self" => path[path.len() - 1].clone(),
            UseTree::Name(last) => {
                path.push(last.ident.to_string());
                last.ident.to_string()
            }
            UseTree::Rename(last) => {
                path.push(last.ident.to_string());
                last.rename.to_string()
            }
            UseTree::Glob(_) => "*".into(),
        };
        if is_private {
            self.module().mentions.insert(path.clone());
        }
        self.module().uses.push(Use { name, path, is_private });
    }

    /// A macro's tokens have no grammar. Any names joined by `::` are taken for a path, unless they
    /// follow `.` or `$`, and a name after `struct` or the like for an item of this module.
    fn read_tokens(&mut self, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        let is_mark = |token: &TokenTree, mark| token.to_string() == mark;
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = after;
            match (first, after) {
                (TokenTree::Group(group), _) => self.read_tokens(group.stream()),
                (TokenTree::Punct(mark), [TokenTree::Ident(name), later @ ..])
                    if ".$'".contains(mark.as_char()) && name != "crate" =>
                {
                    rest = later;
                }
                (TokenTree::Ident(keyword), [TokenTree::Ident(name), ..])
                    if keyword == "struct" || keyword == "enum" || keyword == "trait" =>
                {
                    self.module().items.insert(name.to_string());
                }
                (TokenTree::Ident(name), _) => {
                    let mut path = vec![name.to_string()];
                    while let [TokenTree::Punct(colon), second, TokenTree::Ident(name), ..] = rest
                        && colon.as_char() == ':'
                        && colon.spacing() == Spacing::Joint
                        && is_mark(second, ":")
                    {
                        path.push(name.to_string());
                        rest = &rest[3..];
                    }
                    let is_field = rest.first().is_some_and(|next| is_mark(next, ":"));
                    if path.len() > 1 || !is_field {
                        self.module().mentions.insert(path);
                    }
                }
                _ => {}
            }
        }
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        let file = self.module().file.clone();
        self.current.push(item.ident.to_string());
        if let Some((_, items)) = &item.content {
            self.read_module(file, items);
        } else {
            let folder = self.src.join(self.current.join("/"));
            let single = folder.with_extension("rs");
            self.read_file(if single.exists() { single } else { folder.join("mod.rs") });
        }
        self.current.pop();
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.read_use(&item.tree, Vec::new(), matches!(item.vis, Visibility::Inherited));
    }

    fn visit_item_macro(&mut self, item: &syn::ItemMacro) {
        // An exported macro is named as if the root re-exported it.
        if let Some(name) = &item.ident
            && item.attrs.iter().any(|attribute| attribute.path().is_ident("macro_export"))
        {
            let path = [&self.current[..], &[name.to_string()]].concat();
            let export = Use { name: name.to_string(), path, is_private: false };
            self.krate.modules.entry(Vec::new()).or_default().uses.push(export);
        }
        visit::visit_item_macro(self, item);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.read_tokens(call.tokens.clone());
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.leading_colon.is_none() {
            let segments = path.segments.iter().map(|segment| segment.ident.to_string());
            self.module().mentions.insert(segments.collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        let name = pattern.ident.to_string();
        if name.starts_with(char::is_uppercase) {
            self.module().mentions.insert(vec![name]);
        } else {
            self.module().variables.insert(name);
        }
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_attribute(&mut self, _: &Attribute) {}
}

fn is_for_tests(item: &Item) -> bool {
    let Item::Mod(module) = item else { return false };
    let mut lists = module.attrs.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

fn name_of(item: &Item) -> Option<&syn::Ident> {
    match item {
        Item::Const(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Fn(item) => Some(&item.sig.ident),
        Item::Macro(item) => item.ident.as_ref(),
        Item::Static(item) => Some(&item.ident),
        Item::Struct(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        Item::Union(item) => Some(&item.ident),
        _ => None,
    }
}
