//! Compiles this crate a second time, without `std`, into the object file that programs are linked
//! with.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// How all the code in the object is compiled, whatever the profile of this build.
const FLAGS: [&str; 6] = [
    "-Copt-level=3",
    "-Ccodegen-units=1",
    "-Cembed-bitcode=yes",
    "-Cpanic=abort",
    "-Crelocation-model=static",
    "-Cdebuginfo=0",
];

const WRITABLE: &str = "the build folder is writable";

fn main() {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rerun-if-changed=Cargo.toml");
    println!("cargo::rustc-check-cfg=cfg(native)");
    let folder = PathBuf::from(variable("OUT_DIR"));
    if variable("CARGO_CFG_TARGET_ARCH") != "x86_64" || variable("CARGO_CFG_TARGET_OS") != "linux" {
        // Other hosts run programs on the x86 interpreter, and need no object.
        return fs::write(folder.join("dana_runtime.o"), []).expect(WRITABLE);
    }
    let libm = build_libm(&folder.join("libm"));
    // Link-time optimisation pulls the parts of `core` and `libm` that we use into this one object.
    // It takes place only if the archive is asked for as well.
    let status = Command::new(variable("RUSTC"))
        .args(["src/lib.rs", "--crate-name=dana_runtime", "--crate-type=staticlib"])
        .args(["--edition=2024", "--cfg=native", "--target", &variable("TARGET")])
        .arg(format!("--extern=libm={}", libm.display()))
        .args(FLAGS)
        .args(["-Clto=fat", "--emit=obj,link", "--out-dir"])
        .arg(&folder)
        .status()
        .expect("rustc starts");
    assert!(status.success(), "the native runtime does not compile");
}

/// Compiles `libm` with our flags, and gives the path of the library.
///
/// Cargo does not tell a build script where a dependency's source is. So a second cargo builds it,
/// for an empty package that depends on this one. The first cargo has fetched the source already.
fn build_libm(folder: &Path) -> PathBuf {
    let manifest = format!(
        "package = {{ name = 'empty', edition = '2024' }}
        lib = {{ path = 'lib.rs' }}
        dependencies = {{ dana-runtime = {{ path = {:?} }} }}
        workspace = {{}}",
        variable("CARGO_MANIFEST_DIR"),
    );
    fs::create_dir_all(folder).expect(WRITABLE);
    fs::write(folder.join("Cargo.toml"), manifest).expect(WRITABLE);
    fs::write(folder.join("lib.rs"), "").expect(WRITABLE);
    let target = variable("TARGET");
    let status = Command::new(variable("CARGO"))
        .args(["build", "--offline", "--release", "--package=libm", "--target", &target])
        .arg("--manifest-path")
        .arg(folder.join("Cargo.toml"))
        .env("CARGO_ENCODED_RUSTFLAGS", FLAGS.join("\x1f"))
        // In a folder that it shared with the first cargo, it would wait for ever for the lock.
        .env("CARGO_TARGET_DIR", folder)
        .env("CARGO_BUILD_BUILD_DIR", folder)
        .status()
        .expect("cargo starts");
    assert!(status.success(), "libm does not compile for the native runtime");
    folder.join(target).join("release/liblibm.rlib")
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"))
}
