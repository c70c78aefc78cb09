//! The entries of zip and tar archives, in our terms.

use std::io::{self, Read, Seek};
use std::time::{Duration, SystemTime};

use encoding_rs::Encoding;
use tar::EntryType;
use zip::{DateTime, ZipArchive};

use super::entry::{Entry, EntryKind, Name};

pub fn zip_entry<R: Read + Seek>(
    archive: &ZipArchive<R>,
    index: usize,
    encoding: Option<&'static Encoding>,
) -> io::Result<Entry> {
    let file = archive.by_index_data(index)?;
    // The crate reads a name that is not marked as UTF-8 in code page 437, as the format has it.
    let name = Name::decode(file.name_raw(), encoding, file.name().ok().as_deref());
    let kind = if name.path.is_empty() || name.path.ends_with('/') {
        EntryKind::Folder
    } else if file.is_symlink() {
        EntryKind::Link
    } else {
        EntryKind::File
    };
    Ok(Entry {
        name,
        kind,
        size: file.size(),
        is_executable: file.unix_mode().is_some_and(|mode| mode & 0o100 != 0),
        modified: file.last_modified().map_or(SystemTime::UNIX_EPOCH, moment),
    })
}

/// It reads no more than the entry says that it has, so that its size can be relied on.
pub fn zip_contents<R: Read + Seek>(
    archive: &mut ZipArchive<R>,
    index: usize,
) -> io::Result<Vec<u8>> {
    if archive.by_index_data(index)?.encrypted() {
        return Err(io::Error::other("it needs a password"));
    }
    let file = archive.by_index(index)?;
    let size = file.size();
    let mut bytes = Vec::new();
    file.take(size.saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > size {
        return Err(io::Error::other("it is larger than it says"));
    }
    Ok(bytes)
}

pub fn tar_entry<R: Read>(file: &tar::Entry<R>, encoding: Option<&'static Encoding>) -> Entry {
    let header = file.header();
    let kind = match header.entry_type() {
        EntryType::Directory => EntryKind::Folder,
        EntryType::Regular | EntryType::Continuous | EntryType::GNUSparse => EntryKind::File,
        EntryType::Symlink | EntryType::Link => EntryKind::Link,
        _ => EntryKind::Special,
    };
    let seconds = header.mtime().unwrap_or(0).min(u32::MAX.into());
    Entry {
        name: Name::decode(&file.path_bytes(), encoding, None),
        kind,
        size: file.size(),
        is_executable: header.mode().is_ok_and(|mode| mode & 0o100 != 0),
        modified: SystemTime::UNIX_EPOCH + Duration::from_secs(seconds),
    }
}

pub fn tar_contents<R: Read>(file: &mut tar::Entry<R>, entry: &Entry) -> io::Result<Vec<u8>> {
    let target = file.link_name_bytes().unwrap_or_default().into_owned();
    match file.header().entry_type() {
        EntryType::Symlink => Ok(target),
        // A hard link's target starts from the top of the archive.
        EntryType::Link => {
            let up = "../".repeat(entry.name.path.matches('/').count());
            Ok([up.as_bytes(), &target].concat())
        }
        _ => {
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes)?;
            if (bytes.len() as u64) < entry.size {
                return Err(io::Error::other("it is cut short"));
            }
            Ok(bytes)
        }
    }
}

/// A zip has no time zone, but only the order of its times matters, to `make`. The crate leaves
/// this sum to a calendar library, which would be much to build for it.
fn moment(time: DateTime) -> SystemTime {
    const DAYS_BEFORE: [u64; 12] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
    let year = u64::from(time.year());
    let month = usize::from(time.month()).clamp(1, 12);
    let leap_days = (year + u64::from(month > 2) - 1969) / 4;
    let days = (year - 1970) * 365 + leap_days + DAYS_BEFORE[month - 1] + u64::from(time.day()) - 1;
    let minutes = (days * 24 + u64::from(time.hour())) * 60 + u64::from(time.minute());
    SystemTime::UNIX_EPOCH + Duration::from_secs(minutes * 60 + u64::from(time.second()))
}
