//! Mends what keeps a script from starting: uploads lose the right to run, and editors on Windows
//! end `#!/bin/sh` with a carriage return, which becomes part of the interpreter's name.

use crate::course::download::notes::{Notes, some_of};
use crate::course::download::tree::{Node, Tree};
use crate::engine::input::Input;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

pub fn make_runnable(tree: &mut Tree, notes: &mut Notes) {
    let commands = commands(tree);
    let mut converted = Vec::new();
    let mut enabled = Vec::new();
    for (path, node) in &mut tree.nodes {
        let Node::File(file) = node else { continue };
        let text = file.bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&file.bytes);
        // Rust's inner attributes start as a script does.
        let names_interpreter = text.starts_with(b"#!") && !text.starts_with(b"#![");
        let is_program =
            names_interpreter || text.starts_with(b"\x7fELF") || commands.contains(path);

        let first_line = text.split(|&byte| byte == b'\n').next().unwrap_or_default();
        let is_from_windows = first_line.ends_with(b"\r") || text.len() < file.bytes.len();
        if is_from_windows && (names_interpreter || path.ends_with(".sh")) {
            file.bytes = with_line_feeds(text);
            converted.push(path);
        }
        if is_program && !file.is_executable && cfg!(unix) {
            file.is_executable = true;
            enabled.push(path);
        }
    }
    if !converted.is_empty() {
        notes.repair(format!("changed CRLF to LF in {}", some_of(&converted)));
    }
    if !enabled.is_empty() {
        notes.repair(format!("set the run bit of {}", some_of(&enabled)));
    }
}

/// The paths of the programs that submission.toml starts. If it is not valid, the grader says so.
fn commands(tree: &Tree) -> Vec<String> {
    let manifest = tree.manifests().into_iter().find(|path| !path.contains('/'));
    let Some(file) = manifest.and_then(|path| tree.file(&path)) else { return Vec::new() };
    let table: toml::Table = Input::from_bytes("", &file.bytes).text().parse().unwrap_or_default();
    let program = |key: &str| table.get(key)?.get(0)?.as_str();
    let paths = ["build", "run"].into_iter().filter_map(program).filter(|word| word.contains('/'));
    paths.map(|path| path.trim_start_matches("./").to_owned()).collect()
}

/// On every line, since a shell trips over the later ones too.
fn with_line_feeds(text: &[u8]) -> Vec<u8> {
    let lines = text.split(|&byte| byte == b'\n');
    let lines: Vec<_> = lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line)).collect();
    lines.join(&b'\n')
}
