//! Makes archives, sound and otherwise.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

#[derive(Clone)]
pub struct File {
    pub path: String,
    pub bytes: Vec<u8>,
    pub is_link: bool,
}

pub fn file(path: &str, bytes: impl AsRef<[u8]>) -> File {
    File { path: path.into(), bytes: bytes.as_ref().into(), is_link: false }
}

pub fn link(path: &str, target: &str) -> File {
    File { is_link: true, ..file(path, target) }
}

pub fn under(prefix: &str, files: &[File]) -> Vec<File> {
    let moved = |file: &File| File { path: format!("{prefix}{}", file.path), ..file.clone() };
    files.iter().map(moved).collect()
}

pub fn zip(files: &[File]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default();
    for File { path, bytes, is_link } in files {
        if *is_link {
            archive.add_symlink(path, str::from_utf8(bytes).unwrap(), options).unwrap();
        } else {
            archive.start_file(path, options).unwrap();
            archive.write_all(bytes).unwrap();
        }
    }
    archive.finish().unwrap().into_inner()
}

pub fn tar(files: &[File]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for File { path, bytes, is_link } in files {
        let mut header = tar::Header::new_gnu();
        // The crate's own way to set a name would turn a bad one away.
        header.as_old_mut().name[..path.len()].copy_from_slice(path.as_bytes());
        header.set_mode(0o644);
        if *is_link {
            header.set_entry_type(tar::EntryType::Symlink);
            header.set_link_name_literal(bytes).unwrap();
        } else if path.ends_with('/') {
            header.set_entry_type(tar::EntryType::Directory);
        }
        let contents = if *is_link { &[][..] } else { bytes };
        header.set_size(contents.len() as u64);
        header.set_cksum();
        archive.append(&header, contents).unwrap();
    }
    archive.into_inner().unwrap()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Puts other bytes in place of an ASCII name, which leaves it without the mark of UTF-8.
pub fn respell(mut zip: Vec<u8>, name: &str, bytes: &[u8]) -> Vec<u8> {
    while let Some(start) = zip.windows(name.len()).position(|part| part == name.as_bytes()) {
        zip[start..start + name.len()].copy_from_slice(bytes);
    }
    zip
}

/// Changes the size that the zip's directory gives for an entry, 22 bytes before its name.
pub fn misstate(mut zip: Vec<u8>, name: &str, size: u32) -> Vec<u8> {
    let start = zip.windows(name.len()).rposition(|part| part == name.as_bytes()).unwrap() - 22;
    zip[start..start + 4].copy_from_slice(&size.to_le_bytes());
    zip
}
