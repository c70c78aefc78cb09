//! The files of an interpreted program.
//!
//! Tools such as `blame` run a program many times over, and each run must find the same files and spoil
//! none. So unless a run asks for the real thing, what it writes goes to copies in memory, which it alone sees.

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
        let file = match path.is_dir() {
            true => None,
            false if self.is_real => open_real(path, mode),
            false => self.open_copy(path, mode),
        };
        self.open.push(Some(file?));
        Some(self.open.len() as u64 - 1)
    }

    fn open_copy(&mut self, path: &Path, mode: FileMode) -> Option<Open> {
        // Two spellings of one path must find one copy, even of a file that is not on the disk.
        let key = fs::canonicalize(path).ok().or_else(|| {
            let path = std::path::absolute(path).ok()?;
            Some(
                fs::canonicalize(path.parent()?)
                    .ok()
                    .filter(|it| it.is_dir())?
                    .join(path.file_name()?),
            )
        })?;
        if mode == FileMode::Read && !self.copies.contains_key(&key) {
            // A terminal or a pipe would not say the same thing twice, so it counts as empty.
            let is_device = !fs::metadata(path).ok()?.is_file();
            return if is_device {
                Some(Open::Copy { contents: Contents::default(), position: Some(0) })
            } else {
                open_real(path, mode)
            };
        }
        let kept = || {
            Some(path)
                .filter(|it| mode == FileMode::Append && it.is_file())
                .and_then(|it| fs::read(it).ok())
        };
        let contents = self
            .copies
            .entry(key)
            .or_insert_with(|| Rc::new(kept().unwrap_or_default().into()))
            .clone();
        if mode == FileMode::Write {
            contents.take();
        }
        Some(Open::Copy { contents, position: (mode != FileMode::Append).then_some(0) })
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
                if contents
                    .try_reserve((start + bytes.len()).saturating_sub(contents.len()))
                    .is_err()
                {
                    return false;
                }
                contents.resize(contents.len().max(start + bytes.len()), 0);
                contents[start..][..bytes.len()].copy_from_slice(bytes);
                *position = position.map(|start| start + bytes.len());
                self.bytes_copied += bytes.len();
                true
            }
            _ => false,
        }
    }

    pub fn close(&mut self, file: u64) {
        self.open.get_mut(file as usize).map(Option::take);
    }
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

/// Tries again until a non-blocking stream is ready. A `Read` or a `Write` has nothing to wait on but time.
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
