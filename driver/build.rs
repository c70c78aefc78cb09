//! Gathers the files of course/ for the driver to embed, since an installed driver has no checkout.
//!
//! `include_dir!` takes a whole folder as it is. It cannot leave anything out, it knows nothing of
//! links that git wrote as files, and it does not tell cargo what to watch. So it is given a copy.
//!
//! Some of the files are links to the rest of the workspace. `cargo package` puts their contents in
//! their place.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use walkdir::{DirEntry, WalkDir};

fn main() -> io::Result<()> {
    let copy = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("course");
    if copy.exists() {
        fs::remove_dir_all(&copy)?;
    }
    gather(Path::new("course"), &copy)?;

    // A fixed address spares the loader from patching the many pointers in our tables, which is
    // much of the time that a small program takes.
    let target_is =
        |key, value| env::var(format!("CARGO_CFG_TARGET_{key}")).as_deref() == Ok(value);
    let is_static =
        env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|features| features.contains("crt-static"));
    if target_is("OS", "linux") && target_is("ENV", "gnu") && !is_static {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
    Ok(())
}

/// Copies a file or a folder, with what its links lead to.
fn gather(original: &Path, copy: &Path) -> io::Result<()> {
    println!("cargo::rerun-if-changed={}", original.display());
    for entry in WalkDir::new(original).follow_links(true).into_iter().filter_entry(is_wanted) {
        let entry = entry?;
        let mut destination = copy.to_owned();
        destination.extend(entry.path().strip_prefix(original).expect("the walk starts there"));
        if entry.file_type().is_dir() {
            fs::create_dir_all(destination)?;
        } else if let Some(target) = written_link(entry.path()) {
            gather(&target, &destination)?;
        } else {
            fs::write(destination, fs::read(entry.path())?)?;
        }
    }
    Ok(())
}

fn is_wanted(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let is_litter = name == "__pycache__" || (name.starts_with('.') && !name.ends_with(".in"));
    !is_litter && !entry.path().ends_with("examples/bench")
}

/// Where a system has no links, git writes each as a small file that holds its target.
fn written_link(path: &Path) -> Option<PathBuf> {
    let text = fs::read_to_string(path).ok()?;
    let is_link = text.starts_with("../") && !text.contains('\n');
    is_link.then(|| path.with_file_name(text))
}
