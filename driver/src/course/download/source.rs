//! The download itself, a zip or a folder, as one list of entries that can be read in any order.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use encoding_rs::Encoding;
use la_arena::{Arena, Idx};
use walkdir::WalkDir;
use zip::ZipArchive;

use super::archive::{zip_contents, zip_entry};
use super::entry::{Entry, EntryKind, Litter, Name};
use crate::course::contents::is_executable;
use crate::host::files::{cannot, list_folder};

pub type EntryId = Idx<Entry>;

pub struct Source {
    pub entries: Arena<Entry>,
    store: Store,
}

enum Store {
    Zip(Mutex<ZipArchive<BufReader<File>>>),
    /// Where each entry is.
    Folder(Vec<PathBuf>),
}

impl Source {
    pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> io::Result<Source> {
        if path.is_dir() {
            return Source::of_folder(path, encoding);
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| cannot("read", &name, &error))?;
        let archive = ZipArchive::new(BufReader::new(file)).map_err(|error| {
            io::Error::other(format!("{name} is neither a folder nor a whole zip: {error}"))
        })?;
        // Only one of them could be read, and the other may be someone else's.
        if archive.has_duplicate_names() {
            return Err(io::Error::other(format!(
                "{name} has two entries with one name; unpack it by hand, and grade the folder"
            )));
        }
        let entries = (0..archive.len()).map(|index| zip_entry(&archive, index, encoding));
        let entries = entries.collect::<io::Result<_>>()?;
        Ok(Source { entries, store: Store::Zip(Mutex::new(archive)) })
    }

    /// A link at the top is the instructor's, and is followed. Those further in are the students'.
    pub fn of_folder(folder: &Path, encoding: Option<&'static Encoding>) -> io::Result<Source> {
        let mut entries = Arena::new();
        let mut paths = Vec::new();
        for top in list_folder(folder)? {
            let unreadable = |error: io::Error| cannot("read", &top.display().to_string(), &error);
            let mut walk = WalkDir::new(&top).sort_by_file_name().into_iter();
            while let Some(found) = walk.next() {
                let found = found.map_err(|error| unreadable(error.into()))?;
                let metadata = match found.depth() {
                    0 => fs::metadata(found.path()),
                    _ => fs::symlink_metadata(found.path()),
                };
                let inside = found.path().strip_prefix(folder).unwrap_or(found.path());
                let name = Name::decode(inside.as_os_str().as_encoded_bytes(), encoding, None);
                let entry = entry_on_disk(name, &metadata.map_err(unreadable)?)?;
                if entry.kind == EntryKind::Folder && Litter::of(&entry.name.path).is_some() {
                    walk.skip_current_dir();
                }
                entries.alloc(entry);
                paths.push(found.into_path());
            }
        }
        Ok(Source { entries, store: Store::Folder(paths) })
    }

    /// The inner error is damage to that one entry. The outer is the machine's trouble.
    pub fn contents(&self, entry: EntryId) -> io::Result<io::Result<Vec<u8>>> {
        let index = entry.into_raw().into_u32() as usize;
        match &self.store {
            Store::Zip(archive) => {
                let mut archive = archive.lock().unwrap_or_else(PoisonError::into_inner);
                match zip_contents(&mut archive, index) {
                    Err(error) if error.raw_os_error().is_some() => Err(error),
                    contents => Ok(contents),
                }
            }
            Store::Folder(paths) => {
                let path = &paths[index];
                let bytes = match self.entries[entry].kind {
                    EntryKind::Link => fs::read_link(path)
                        .map(|target| target.into_os_string().into_encoded_bytes()),
                    _ => fs::read(path),
                };
                bytes.map(Ok).map_err(|error| cannot("read", &path.display().to_string(), &error))
            }
        }
    }
}

fn entry_on_disk(name: Name, metadata: &fs::Metadata) -> io::Result<Entry> {
    let kind = match metadata.file_type() {
        kind if kind.is_dir() => EntryKind::Folder,
        kind if kind.is_file() => EntryKind::File,
        kind if kind.is_symlink() => EntryKind::Link,
        _ => EntryKind::Special,
    };
    Ok(Entry {
        name,
        kind,
        size: metadata.len(),
        is_executable: is_executable(metadata),
        modified: metadata.modified()?,
    })
}
