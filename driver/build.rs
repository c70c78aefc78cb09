//! Lists the files of course/ for the driver to embed, since an installed driver has no checkout.
//!
//! Some of them are links to the rest of the workspace. `cargo package` puts their contents in their place.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() {
    let variable =
        |name| PathBuf::from(env::var_os(name).unwrap_or_else(|| panic!("cargo sets {name}")));
    let root = variable("CARGO_MANIFEST_DIR");
    let mut table = String::new();
    collect(&root.join("course"), "", &mut table);
    fs::write(variable("OUT_DIR").join("course.rs"), format!("&[{table}]"))
        .expect("the build folder is writable");
    link_for_a_quick_start(&variable("OUT_DIR"));
}

/// Starting up is much of the time that a small program takes. A fixed address spares the loader from
/// patching the many pointers in our tables, and static libraries spare us the loader.
fn link_for_a_quick_start(folder: &Path) {
    let has =
        |key, word| env::var(format!("CARGO_CFG_TARGET_{key}")).is_ok_and(|it| it.contains(word));
    if !has("OS", "linux") || !has("ENV", "gnu") || has("FEATURE", "crt-static") {
        return;
    }
    println!("cargo::rustc-link-arg-bins=-no-pie");
    if env::var("HOST") != env::var("TARGET")
        || !["libc.a", "libm.a", "libgcc_eh.a"].into_iter().all(is_installed)
    {
        return;
    }
    // A package cannot ask for `crt-static`, so rustc will name the shared libraries. These linker scripts
    // are found first, and lead to the static ones.
    let scripts = folder.join("static");
    fs::create_dir_all(&scripts).expect("the build folder is writable");
    for library in ["c", "m", "gcc_s", "util", "rt", "pthread", "dl"] {
        fs::write(
            scripts.join(format!("lib{library}.so")),
            "GROUP(-l:libc.a -l:libm.a -l:libgcc_eh.a -l:libgcc.a)",
        )
        .expect("the build folder is writable");
    }
    println!("cargo::rustc-link-arg-bins=-static");
    println!("cargo::rustc-link-arg-bins=-L{}", scripts.display());
}

/// The C compiler, which rustc links with, gives the whole path of a library only if it has it.
fn is_installed(library: &str) -> bool {
    let linker = env::var_os("RUSTC_LINKER").unwrap_or("cc".into());
    let answer = Command::new(linker).arg(format!("-print-file-name={library}")).output();
    answer.is_ok_and(|answer| answer.stdout.starts_with(b"/"))
}

fn collect(path: &Path, name: &str, table: &mut String) {
    let path = followed(path);
    if !path.is_dir() {
        return writeln!(table, "({name:?}, include_bytes!({:?})),", path.display().to_string())
            .expect("a string grows");
    }
    println!("cargo::rerun-if-changed={}", path.display());
    let mut entries: Vec<_> = fs::read_dir(&path)
        .expect("the folder is readable")
        .flatten()
        .map(|it| it.file_name())
        .collect();
    entries.sort();
    for entry in entries.iter().filter_map(|entry| entry.to_str()) {
        let is_litter =
            entry == "__pycache__" || (entry.starts_with('.') && !entry.ends_with(".in"));
        if !is_litter && (name, entry) != ("examples", "bench") {
            collect(&path.join(entry), format!("{name}/{entry}").trim_start_matches('/'), table);
        }
    }
}

/// Where a system has no links, git writes each as a small file that holds its target.
fn followed(path: &Path) -> PathBuf {
    let target = fs::read_to_string(path)
        .ok()
        .filter(|text| text.starts_with("../") && !text.contains('\n'));
    target.map_or(path.into(), |target| path.with_file_name("").join(target))
}
