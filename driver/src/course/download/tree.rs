//! One student's files, in memory. Nothing is written until every path and link is known to stay
//! inside.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::time::SystemTime;

use crate::course::contents;

pub const MANIFEST: &str = "submission.toml";

/// By paths with `/` in them. Whatever is above a node is a folder.
#[derive(Default, Hash)]
pub struct Tree {
    pub nodes: BTreeMap<String, Node>,
}

#[derive(Clone, Hash)]
pub enum Node {
    Folder,
    File(File),
    Link(String),
}

#[derive(Clone, Hash)]
pub struct File {
    pub bytes: Vec<u8>,
    pub is_executable: bool,
    pub modified: SystemTime,
}

impl Tree {
    /// Whether there was room: nothing is replaced, and nothing goes under a file or a link.
    pub fn add(&mut self, path: &str, node: Node) -> bool {
        let above: Vec<&str> = path.match_indices('/').map(|(end, _)| &path[..end]).collect();
        let may_be_folder = |path: &str| matches!(self.nodes.get(path), None | Some(Node::Folder));
        let is_free = match node {
            Node::Folder => may_be_folder(path),
            _ => !self.nodes.contains_key(path),
        };
        if !is_free || !above.iter().all(|folder| may_be_folder(folder)) {
            return false;
        }
        self.nodes.extend(above.into_iter().map(|folder| (folder.to_owned(), Node::Folder)));
        self.nodes.insert(path.into(), node);
        true
    }

    /// Moves a file, if there is room for it.
    pub fn rename(&mut self, from: &str, to: &str) -> bool {
        let is_moved = self.file(from).cloned().is_some_and(|file| self.add(to, Node::File(file)));
        if is_moved {
            self.nodes.remove(from);
        }
        is_moved
    }

    pub fn file(&self, path: &str) -> Option<&File> {
        match self.nodes.get(path)? {
            Node::File(file) => Some(file),
            _ => None,
        }
    }

    pub fn paths_of_files(&self) -> Vec<String> {
        self.nodes.keys().filter(|path| self.file(path).is_some()).cloned().collect()
    }

    pub fn manifests(&self) -> Vec<String> {
        self.paths_of_files().into_iter().filter(|path| is_manifest(path)).collect()
    }

    /// Makes that folder the whole tree, and gives the paths of the files that were outside it.
    pub fn narrow_to(&mut self, folder: &str) -> Vec<String> {
        let mut outside = Vec::new();
        for (path, node) in std::mem::take(&mut self.nodes) {
            match within(folder, &path) {
                Some(inner) => _ = self.nodes.insert(inner.into(), node),
                None if matches!(node, Node::Folder) => {}
                None => outside.push(path),
            }
        }
        outside
    }

    /// Links come last, so that nothing is written through one, even where two names that differ
    /// here are the same to the file system.
    pub fn write(&self, target: &Path) -> io::Result<()> {
        fs::create_dir_all(target)?;
        for (path, node) in &self.nodes {
            match node {
                Node::Folder => fs::create_dir_all(target.join(path))?,
                Node::File(file) => file.write(&target.join(path))?,
                Node::Link(_) => {}
            }
        }
        for (path, node) in &self.nodes {
            if let Node::Link(leads_to) = node {
                contents::link(Path::new(leads_to), &target.join(path))?;
            }
        }
        Ok(())
    }
}

impl File {
    pub fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.bytes)
    }

    fn write(&self, path: &Path) -> io::Result<()> {
        let mut options = fs::File::options();
        #[cfg(unix)]
        {
            let mode = if self.is_executable { 0o777 } else { 0o666 };
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
        }
        let mut file = options.write(true).create_new(true).open(path)?;
        file.write_all(&self.bytes)?;
        file.set_modified(self.modified.min(SystemTime::now()))
    }
}

pub fn is_manifest(path: &str) -> bool {
    file_name(path).eq_ignore_ascii_case(MANIFEST)
}

pub fn file_name(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

/// The top is the empty path.
pub fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

pub fn join(folder: &str, path: &str) -> String {
    if folder.is_empty() || path.is_empty() {
        format!("{folder}{path}")
    } else {
        format!("{folder}/{path}")
    }
}

/// The rest of the path, if it is in that folder.
pub fn within<'a>(folder: &str, path: &'a str) -> Option<&'a str> {
    if folder.is_empty() { Some(path) } else { path.strip_prefix(folder)?.strip_prefix('/') }
}
