//! Collects the comment that opens each source file, so that a pass's contract is written only
//! once.

use std::path::Path;
use std::{env, fs, io};

use walkdir::WalkDir;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=src");
    let mut table = String::new();
    for entry in WalkDir::new("src").sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            let contract = opening_comment(&fs::read_to_string(&path)?);
            table += &format!("({:?}, {contract:?}),\n", module_of(&path));
        }
    }
    let folder = env::var("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join("contracts.rs"), format!("&[{table}]"))
}

/// Both src/lower/cfg.rs and src/lower/cfg/mod.rs are `dana_passes::lower::cfg`.
fn module_of(file: &Path) -> String {
    let mut module = String::from("dana_passes");
    for part in file.with_extension("").iter().skip(1).filter(|&part| part != "mod") {
        module += &format!("::{}", part.display());
    }
    module
}

fn opening_comment(source: &str) -> String {
    let lines = source.lines().map_while(|line| line.strip_prefix("//!"));
    lines.flat_map(|line| [line.strip_prefix(' ').unwrap_or(line), "\n"]).collect()
}
