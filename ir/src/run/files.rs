//! The files of an interpreted program.
//!
//! Tools such as `blame` run a program many times over, and each run must find the same files and
//! spoil none. So unless a run asks for the real thing, what it writes goes to copies in memory,
//! which it alone sees.

use std::cell::RefCell;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::thread;
use std::time::Duration;

use dana_runtime::FileMode;
use rustc_hash::FxHashMap;

/// The "disk" is full once this many bytes have been written to copies.
const ROOM_FOR_COPIES: usize = 1 << 30;

pub struct Files {
    is_real: bool,
    /// By their numbers. A closed file leaves a gap.
    open: Vec<Option<Open>>,
    copies: FxHashMap<PathBuf, Contents>,
    bytes_copied: usize,
    /// Whether the program has tried to open a file for writing.
    pub has_written: bool,
}

type Contents = Rc<RefCell<Vec<u8>>>;

enum Open {
    Real(File),
    /// With no position, each write goes to the end.
    Copy {
        contents: Contents,
        position: Option<usize>,
    },
}

impl Files {
    pub fn new(is_real: bool) -> Files {
        Files {
            is_real,
            open: Vec::new(),
            copies: FxHashMap::default(),
            bytes_copied: 0,
            has_written: false,
        }
    }

    pub fn open(&mut self, path: &Path, mode: FileMode) -> Option<u64> {
        self.has_written |= mode != FileMode::Read;
        if path.is_dir() {
            return None;
        }
        let file = if self.is_real { open_real(path, mode) } else { self.open_copy(path, mode) }?;
        self.open.push(Some(file));
        Some(self.open.len() as u64 - 1)
    }

    fn open_copy(&mut self, path: &Path, mode: FileMode) -> Option<Open> {
        let key = canonical(path)?;
        if mode == FileMode::Read && !self.copies.contains_key(&key) {
            // A terminal or a pipe would not say the same thing twice, so it counts as empty.
            let is_device = !fs::metadata(path).ok()?.is_file();
            return if is_device {
                Some(Open::Copy { contents: Contents::default(), position: Some(0) })
            } else {
                open_real(path, mode)
            };
        }
        let copy = self.copies.entry(key).or_insert_with(|| {
            let keeps_bytes = mode == FileMode::Append && path.is_file();
            let bytes = if keeps_bytes { fs::read(path).unwrap_or_default() } else { Vec::new() };
            Rc::new(RefCell::new(bytes))
        });
        let contents = Rc::clone(copy);
        if mode == FileMode::Write {
            contents.take();
        }
        let position = if mode == FileMode::Append { None } else { Some(0) };
        Some(Open::Copy { contents, position })
    }

    /// An error counts as the end of the file.
    pub fn read(&mut self, file: u64, buffer: &mut [u8]) -> usize {
        match self.open.get_mut(file as usize) {
            Some(Some(Open::Real(file))) => read_some(file, buffer),
            Some(Some(Open::Copy { contents, position: Some(position) })) => {
                let count =
                    read_some(&mut contents.borrow().get(*position..).unwrap_or_default(), buffer);
                *position += count;
                count
            }
            _ => 0,
        }
    }

    pub fn write(&mut self, file: u64, bytes: &[u8]) -> bool {
        match self.open.get_mut(file as usize) {
            Some(Some(Open::Real(file))) => write_whole(file, bytes),
            Some(Some(Open::Copy { contents, position }))
                if self.bytes_copied < ROOM_FOR_COPIES =>
            {
                let contents = &mut *contents.borrow_mut();
                let start = position.unwrap_or(contents.len());
                let end = start + bytes.len();
                if contents.try_reserve(end.saturating_sub(contents.len())).is_err() {
                    return false;
                }
                contents.resize(contents.len().max(end), 0);
                contents[start..end].copy_from_slice(bytes);
                if let Some(position) = position {
                    *position = end;
                }
                self.bytes_copied += bytes.len();
                true
            }
            _ => false,
        }
    }

    pub fn close(&mut self, file: u64) {
        if let Some(open) = self.open.get_mut(file as usize) {
            *open = None;
        }
    }
}

/// Two spellings of one path must find one copy, even of a file that is not on the disk.
fn canonical(path: &Path) -> Option<PathBuf> {
    if let Ok(existing) = fs::canonicalize(path) {
        return Some(existing);
    }
    let path = std::path::absolute(path).ok()?;
    let folder = fs::canonicalize(path.parent()?).ok()?;
    if folder.is_dir() { Some(folder.join(path.file_name()?)) } else { None }
}

fn open_real(path: &Path, mode: FileMode) -> Option<Open> {
    let mut options = OpenOptions::new();
    match mode {
        FileMode::Read => options.read(true),
        FileMode::Write => options.write(true).create(true).truncate(true),
        FileMode::Append => options.append(true).create(true),
    };
    options.open(path).ok().map(Open::Real)
}

/// As natively, an error counts as the end of the input.
pub fn read_some(source: &mut dyn Read, buffer: &mut [u8]) -> usize {
    patiently(|| source.read(buffer)).unwrap_or(0)
}

/// Tells whether all the bytes got through.
pub fn write_whole(sink: &mut dyn Write, mut bytes: &[u8]) -> bool {
    while !bytes.is_empty() {
        let Ok(count @ 1..) = patiently(|| sink.write(bytes)) else { return false };
        bytes = &bytes[count..];
    }
    patiently(|| sink.flush()).is_ok()
}

/// Tries again until a non-blocking stream is ready. A `Read` or a `Write` has nothing to wait on
/// but time.
fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match attempt() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                thread::sleep(Duration::from_millis(2))
            }
            result => return result,
        }
    }
}
