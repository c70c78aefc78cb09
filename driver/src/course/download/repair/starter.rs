//! Lays a bare pass over the assignment's starter.

use std::io;
use std::path::Path;

use crate::course::download::notes::{Notes, some_of};
use crate::course::download::source::Source;
use crate::course::download::tree::{MANIFEST, Node, Tree, file_name, join, parent, within};
use crate::course::download::unpack::Unpacker;

/// The file that students fill in.
struct PassFile {
    path: &'static str,
    extension: &'static str,
    /// What it has in it, under any name.
    mark: &'static str,
}

const PASS_FILES: [PassFile; 2] = [
    PassFile { path: "my_pass.py", extension: ".py", mark: "def transform(" },
    PassFile { path: "src/lib.rs", extension: ".rs", mark: "fn pass(" },
];

pub struct Starter {
    tree: Tree,
    pass: &'static PassFile,
}

impl Starter {
    /// None if the instructor has taken it away, or put another kind in its place.
    pub fn read(folder: &Path) -> io::Result<Option<Starter>> {
        let Some(pass) = PASS_FILES.iter().find(|pass| folder.join(pass.path).is_file()) else {
            return Ok(None);
        };
        let source = Source::of_folder(folder, None)?;
        let mut unpacker = Unpacker::new(None);
        for (id, entry) in source.entries.iter() {
            if Path::new(&entry.name.path).starts_with("target") {
                continue;
            }
            unpacker.add_from(&source, id, &entry.name.path)?;
        }
        Ok(Some(Starter { tree: unpacker.tree, pass }))
    }

    pub fn pass_name(&self) -> &'static str {
        file_name(self.pass.path)
    }

    pub fn has(&self, path: &str) -> bool {
        self.tree.nodes.contains_key(path)
    }

    pub fn is_untouched(&self, tree: &Tree, folder: &str) -> bool {
        self.is_same(tree, folder, MANIFEST)
            && self.is_same(tree, folder, self.pass.path)
            && !self.is_rearranged(tree, folder)
    }

    /// Whether the student has changed the code around the pass, which may then call any file.
    pub fn is_rearranged(&self, tree: &Tree, folder: &str) -> bool {
        let is_changed = |path: &String| {
            tree.file(&join(folder, path)).is_some() && !self.is_same(tree, folder, path)
        };
        let is_around =
            |path: &String| path.ends_with(self.pass.extension) && path != self.pass.path;
        self.needs().iter().any(|path| is_around(path) && is_changed(path))
    }

    /// Makes way for a pass that was written beside the starter's own.
    pub fn remove_untouched(&self, tree: &mut Tree, folder: &str) {
        for path in self.tree.paths_of_files() {
            if self.is_same(tree, folder, &path) {
                tree.nodes.remove(&join(folder, &path));
            }
        }
    }

    /// Whether it is run as the starter is, and lacks some of what that needs.
    pub fn is_incomplete(&self, tree: &Tree) -> bool {
        let is_missing = |path: &String| !tree.nodes.contains_key(path);
        self.is_same(tree, "", MANIFEST) && self.needs().iter().any(is_missing)
    }

    /// The files without which it does not run.
    fn needs(&self) -> Vec<String> {
        let mut paths = self.tree.paths_of_files();
        paths.retain(|path| path.ends_with(self.pass.extension) || path.ends_with(".toml"));
        paths.retain(|path| !path.contains("test"));
        paths
    }

    /// Whatever its line ends are.
    fn is_same(&self, tree: &Tree, folder: &str, path: &str) -> bool {
        let (Some(ours), Some(theirs)) = (self.tree.file(path), tree.file(&join(folder, path)))
        else {
            return false;
        };
        ours.text().lines().eq(theirs.text().lines())
    }

    /// Those of the paths that are likeliest to be the pass: by name, or else by what is in them,
    /// or else, if `takes_any`, by their language alone.
    pub fn candidates(&self, tree: &Tree, paths: &[String], takes_any: bool) -> Vec<String> {
        let ours = self.tree.paths_of_files();
        let is_other_file_of_ours = |path: &str| {
            let is_vendored = path.split('/').any(|part| part == "vendor");
            let mut others =
                ours.iter().filter(|own| *own != self.pass.path && !own.starts_with("vendor/"));
            is_vendored || others.any(|own| file_name(own) == file_name(path))
        };
        let mut sources = paths.to_vec();
        sources.retain(|path| {
            // Some editors and browsers add this ending.
            let lower = path.to_ascii_lowercase();
            lower.trim_end_matches(".txt").ends_with(self.pass.extension)
                && !is_other_file_of_ours(path)
        });

        let mut named = sources.clone();
        named.retain(|path| file_name(path) == self.pass_name());
        if !named.is_empty() {
            return named;
        }
        let mut marked = sources.clone();
        marked.retain(|path| {
            tree.file(path).is_some_and(|file| file.text().contains(self.pass.mark))
        });
        if marked.is_empty() && takes_any { sources } else { marked }
    }

    /// The folder that stands for the starter's, given where the pass is.
    pub fn top_for<'a>(&self, pass: &'a str) -> &'a str {
        let folder = parent(pass);
        let is_in_place = !folder.is_empty() && file_name(folder) == parent(self.pass.path);
        if is_in_place { parent(folder) } else { folder }
    }

    /// Moves the pass to its place, and fills in whatever else the tree lacks.
    pub fn lay_under(&self, tree: &mut Tree, pass: &str, notes: &mut Notes) {
        if pass != self.pass.path {
            if !tree.rename(pass, self.pass.path) {
                return notes.refuse(pass, format!("it cannot be moved to `{}`", self.pass.path));
            }
            notes.repair(format!("took `{pass}` for `{}`", self.pass.path));
        }
        if parent(pass) != parent(self.pass.path) {
            self.move_modules(tree, notes);
        }
        for (path, node) in &self.tree.nodes {
            if !matches!(node, Node::Folder) {
                tree.add(path, node.clone());
            }
        }
        notes.repair("laid it over the starter");
    }

    /// Modules that were beside the pass must stay beside it.
    fn move_modules(&self, tree: &mut Tree, notes: &mut Notes) {
        let home = parent(self.pass.path);
        let mut moved = Vec::new();
        for path in tree.paths_of_files() {
            let top = path.split('/').next().unwrap_or_default();
            let is_module = path.ends_with(self.pass.extension) && within(home, &path).is_none();
            if is_module && !self.has(top) && tree.rename(&path, &join(home, &path)) {
                moved.push(path);
            }
        }
        if !moved.is_empty() {
            notes.repair(format!("moved {} into `{home}`", some_of(&moved)));
        }
    }
}
