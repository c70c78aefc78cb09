//! Compiles this crate a second time, without `std`, into the object file that programs are linked with.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-check-cfg=cfg(native)");
    let variable = |name| env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"));
    let folder = PathBuf::from(variable("OUT_DIR"));
    let object = folder.join("dana_runtime.o");
    if variable("CARGO_CFG_TARGET_ARCH") != "x86_64" || variable("CARGO_CFG_TARGET_OS") != "linux" {
        // Other hosts run programs on the x86 interpreter, and need no object.
        return fs::write(object, []).expect("the build folder is writable");
    }
    // Link-time optimisation pulls the parts of `core` that we use into this one object.
    // It takes place only if the archive is asked for as well.
    let status = Command::new(variable("RUSTC"))
        .args([
            "src/lib.rs",
            "--crate-name=dana_runtime",
            "--crate-type=staticlib",
            "--edition=2024",
        ])
        .args(["--cfg=native", "--target", &variable("TARGET")])
        .args(["-Copt-level=3", "-Clto=fat", "-Ccodegen-units=1", "-Cpanic=abort"])
        .args(["-Crelocation-model=static", "-Cdebuginfo=0", "--emit=obj,link", "--out-dir"])
        .arg(&folder)
        .status()
        .expect("rustc starts");
    assert!(status.success(), "the native runtime does not compile");
}
