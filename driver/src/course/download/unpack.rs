//! Gathers one student's entries into a tree, and opens the archives among them.
//!
//! The limits are on all of a student's archives together, so nesting gets round none of them.

use std::io::{self, Cursor, Read};

use encoding_rs::Encoding;
use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::archive::{tar_contents, tar_entry, zip_contents, zip_entry};
use super::entry::{Entry, EntryKind, Litter, archive_stem, enclosed};
use super::notes::Notes;
use super::source::{EntryId, Source};
use super::tree::{File, Node, Tree, is_manifest, join, parent};

const MOST_MIB: u64 = 256;
const MOST_ENTRIES: usize = 20_000;
const DEEPEST: usize = 4;
/// A tar must be read through even where its entries are passed over.
const MOST_TAR_MIB: u64 = 2048;

pub struct Unpacker {
    pub tree: Tree,
    pub notes: Notes,
    encoding: Option<&'static Encoding>,
    entries: usize,
    bytes_left: u64,
    tar_bytes_left: u64,
}

impl Unpacker {
    pub fn new(encoding: Option<&'static Encoding>) -> Unpacker {
        Unpacker {
            tree: Tree::default(),
            notes: Notes::default(),
            encoding,
            entries: 0,
            bytes_left: MOST_MIB << 20,
            tar_bytes_left: MOST_TAR_MIB << 20,
        }
    }

    /// Puts an entry of the download at that path.
    pub fn add_from(&mut self, source: &Source, id: EntryId, path: &str) -> io::Result<()> {
        let entry = &source.entries[id];
        if let Some(path) = self.admit("", path, entry) {
            self.store(&path, entry, source.contents(id)?);
        }
        Ok(())
    }

    /// Opens archives until there is a submission. Any that it has then are its own business.
    pub fn open_archives(&mut self) {
        for depth in 0..=DEEPEST {
            let (archives, others): (Vec<_>, Vec<_>) = self
                .tree
                .paths_of_files()
                .into_iter()
                .partition(|path| archive_stem(path).is_some());
            if others.len() > 1 && others.iter().any(|path| is_manifest(path)) {
                return;
            }
            for path in &archives {
                let Some(Node::File(file)) = self.tree.nodes.remove(path) else { continue };
                if depth == DEEPEST {
                    self.notes.refuse(path, format!("it is within {DEEPEST} other archives"));
                    continue;
                }
                // Several may be several tries at the same thing, and so are kept apart.
                let folder = if archives.len() == 1 { parent(path) } else { path };
                match self.open_archive(path, &file.bytes, folder) {
                    Ok(()) => self.notes.repair(format!("unpacked `{path}`")),
                    Err(error) => self.notes.refuse(path, error),
                }
            }
        }
    }

    /// It goes by the first bytes, since students rename one kind of archive to another.
    fn open_archive(&mut self, path: &str, bytes: &[u8], folder: &str) -> io::Result<()> {
        let opened = if bytes.starts_with(b"PK") {
            self.open_zip(path, bytes, folder)
        } else if bytes.starts_with(b"\x1f\x8b") {
            self.open_tar(MultiGzDecoder::new(bytes), folder)
        } else if bytes.get(257..262) == Some(b"ustar") {
            self.open_tar(bytes, folder)
        } else {
            return Err(io::Error::other("it is not a zip, tar or tar.gz archive"));
        };
        opened.map_err(|error| io::Error::other(format!("the archive is broken ({error})")))
    }

    fn open_zip(&mut self, path: &str, bytes: &[u8], folder: &str) -> io::Result<()> {
        let mut archive = ZipArchive::new(Cursor::new(bytes))?;
        if archive.has_duplicate_names() {
            self.notes.repair(format!("took one of the entries that share a name in `{path}`"));
        }
        for index in 0..archive.len() {
            let entry = zip_entry(&archive, index, self.encoding)?;
            if let Some(path) = self.admit(folder, &entry.name.path, &entry) {
                self.store(&path, &entry, zip_contents(&mut archive, index));
            }
        }
        Ok(())
    }

    fn open_tar(&mut self, stream: impl Read, folder: &str) -> io::Result<()> {
        let mut archive = tar::Archive::new(stream.take(self.tar_bytes_left));
        let outcome = self.add_tar_entries(&mut archive, folder);
        self.tar_bytes_left = archive.into_inner().limit();
        if self.tar_bytes_left == 0 {
            return Err(io::Error::other(format!("it goes on past {MOST_TAR_MIB} MiB")));
        }
        outcome
    }

    fn add_tar_entries(
        &mut self,
        archive: &mut tar::Archive<impl Read>,
        folder: &str,
    ) -> io::Result<()> {
        for file in archive.entries()? {
            let mut file = file?;
            // `git archive` starts with a comment of this kind.
            if file.header().entry_type().is_pax_global_extensions() {
                continue;
            }
            let entry = tar_entry(&file, self.encoding);
            if let Some(path) = self.admit(folder, &entry.name.path, &entry) {
                self.store(&path, &entry, tar_contents(&mut file, &entry));
            }
        }
        Ok(())
    }

    /// Where the entry goes in the tree, if its contents are to be read.
    fn admit(&mut self, folder: &str, name: &str, entry: &Entry) -> Option<String> {
        let path = match enclosed(name).and_then(|name| enclosed(&join(folder, &name))) {
            Ok(path) => path,
            Err(why) => {
                self.notes.refuse(name, why);
                return None;
            }
        };
        if let Some(litter) = Litter::of(&path) {
            match litter {
                Litter::Desktop => {
                    self.notes.repair("left out `__MACOSX`, `.DS_Store` and the like")
                }
                Litter::Build => self.notes.repair("left out what cargo had built"),
                Litter::Cache => {}
            }
            return None;
        }
        if path.is_empty() || self.entries > MOST_ENTRIES {
            return None;
        }
        // Folders that are only implied count too.
        self.entries = self.entries.max(self.tree.nodes.len()) + 1;
        if entry.name.is_guessed {
            self.notes
                .repair("guessed at names that are not UTF-8; --name-encoding says what they are");
        }
        if self.entries > MOST_ENTRIES {
            let why = format!("there are over {MOST_ENTRIES} entries, and none after it is read");
            self.notes.refuse(&path, why);
        } else if entry.kind == EntryKind::Folder {
            self.tree.add(&path, Node::Folder);
        } else if entry.kind == EntryKind::Special {
            self.notes.refuse(&path, "it is not a file, a folder or a link");
        } else if entry.size > self.bytes_left {
            self.notes.refuse(&path, format!("it would unpack past {MOST_MIB} MiB"));
        } else {
            self.bytes_left -= entry.size;
            return Some(path);
        }
        None
    }

    fn store(&mut self, path: &str, entry: &Entry, contents: io::Result<Vec<u8>>) {
        let Entry { is_executable, modified, .. } = *entry;
        let node = match contents {
            Err(error) => return self.notes.refuse(path, format!("it cannot be read ({error})")),
            Ok(target) if entry.kind == EntryKind::Link => {
                Node::Link(String::from_utf8_lossy(&target).into())
            }
            Ok(bytes) => Node::File(File { bytes, is_executable, modified }),
        };
        if !self.tree.add(path, node) {
            self.notes.refuse(path, "another file or a link is in its way");
        }
    }
}
