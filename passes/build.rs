//! Collects the comment that opens each source file, so that a pass's contract is written only once.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=src");
    let mut table = String::new();
    collect(Path::new("src"), "", &mut table);
    let folder = env::var("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join("contracts.rs"), format!("&[{table}]"))
        .expect("the build folder is writable");
}

fn collect(folder: &Path, module: &str, table: &mut String) {
    let mut paths: Vec<_> =
        fs::read_dir(folder).expect("src is readable").flatten().map(|it| it.path()).collect();
    paths.sort();
    for path in paths {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let inner = if stem == "mod" { module.to_owned() } else { format!("{module}::{stem}") };
        if path.is_dir() {
            collect(&path, &inner, table);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).expect("sources are UTF-8");
            let comment = text.lines().map_while(|line| line.strip_prefix("//!"));
            let contract: String =
                comment.flat_map(|line| [line.strip_prefix(' ').unwrap_or(line), "\n"]).collect();
            writeln!(table, "({:?}, {contract:?}),", format!("dana_passes{inner}"))
                .expect("a string grows");
        }
    }
}
