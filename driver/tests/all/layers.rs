//! Imports in the driver run one way: cli → course → host → engine. The engine has no I/O.

use std::fs;
use std::path::Path;

use walkdir::WalkDir;

/// Each file in that folder of src/ whose code names one of the words, with the word.
fn mentions(folder: &str, words: &[&str]) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder);
    let mut found = Vec::new();
    for entry in WalkDir::new(folder) {
        let path = entry.unwrap().into_path();
        if path.extension().is_none_or(|extension| extension != "rs") || path.ends_with("tests.rs")
        {
            continue;
        }
        let code = code_of(&fs::read_to_string(&path).unwrap());
        let named = words.iter().filter(|word| code.contains(*word));
        found.extend(named.map(|word| format!("{}: {word}", path.display())));
    }
    found
}

/// Without comments and unit tests, and with `use a::{b, c};` spelled out as `a::b a::c`.
fn code_of(source: &str) -> String {
    let before_tests = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = before_tests.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = lines.collect::<Vec<_>>().join("\n");
    let mut paths = String::new();
    for import in code.split("use ").filter_map(|rest| rest.split(';').next()) {
        let Some((root, items)) = import.split_once("::{") else { continue };
        paths.extend(items.split(',').map(|item| format!(" {root}::{}", item.trim())));
    }
    code + &paths
}

#[test]
fn the_engine_has_no_files_processes_terminal_environment_threads_or_clock() {
    let modules = ["std::fs", "std::process", "std::env", "std::thread", "std::net", "std::os"];
    let terminal = ["print!", "println!", "dbg!", "io::stdin", "io::stdout", "io::stderr"];
    let clocks = ["Instant::now", "SystemTime", ".elapsed()"];
    let crates = ["rayon", "corosensei", "tempfile", "walkdir", "rustix", "libc::"];
    // These are methods of the engine's types, but host/ supplies them.
    let methods = ["Compiler::new", "Compiler::with_", "Input::from_file", "Input::from_reader"];
    let words =
        [&modules[..], &terminal, &clocks, &crates, &methods, &["with_large_stack"]].concat();
    assert_eq!(mentions("engine", &words), [""; 0]);
}

#[test]
fn no_folder_imports_from_one_above_it() {
    let layers = ["engine", "host", "course", "cli"];
    for (index, lower) in layers.iter().enumerate() {
        for upper in &layers[index + 1..] {
            let paths = [format!("crate::{upper}"), format!("super::{upper}")];
            assert_eq!(mentions(lower, &paths.each_ref().map(String::as_str)), [""; 0]);
        }
    }
}
