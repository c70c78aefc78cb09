//! Executables: making the file, saving it and running it.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use dana_ir::machine::Executable;
use dana_ir::snapshot::Format;

use crate::error::Error;
use crate::input::cannot;
use crate::outside::quoted;
use crate::pipeline::Snapshot;
use crate::render::printable;
use crate::scratch::Scratch;

/// Whether this host can run what we compile. On any other, the x86 interpreter stands in.
pub const HOST_RUNS_X86: bool = cfg!(all(target_arch = "x86_64", target_os = "linux"));

/// The executable for the last snapshot of the pipeline. With `--linker system`, that is assembly.
pub fn executable(last: &Snapshot) -> Result<Vec<u8>, Error> {
    let file = match last.program::<Executable>() {
        Some(linked) => dana_passes::back::executable_file(linked, &last.header.options),
        None => HOST_RUNS_X86.then(|| link_with_system(last)).transpose()?,
    };
    file.ok_or_else(|| {
        Error::usage("executables can be built only on x86-64 Linux; here, use `dana-driver run`")
    })
}

fn link_with_system(assembly: &Snapshot) -> Result<Vec<u8>, Error> {
    let folder = Scratch::new()?;
    fs::write(folder.path().join("program.s"), assembly.write(Format::Text))?;
    fs::write(folder.path().join("runtime.o"), dana_runtime::OBJECT)?;
    let arguments = [
        "-nostdlib",
        "-static",
        "-no-pie",
        "-Wl,--gc-sections",
        "program.s",
        "runtime.o",
        "-o",
        "program",
    ];
    let linked = Command::new("cc").args(arguments).current_dir(folder.path()).output().map_err(
        |error| match error.kind() {
            ErrorKind::NotFound => {
                Error::usage("`cc` is not installed, and `--linker system` needs it")
            }
            _ => cannot("run", "`cc`", &error).into(),
        },
    )?;
    if !linked.status.success() {
        let said = quoted(&printable(&String::from_utf8_lossy(&linked.stderr)));
        return Err(
            Error::usage("`cc` could not assemble and link the program").with_appendix(said)
        );
    }
    Ok(fs::read(folder.path().join("program"))?)
}

/// Writes a file all at once or not at all, so that a failure leaves what was there.
pub fn save(path: &Path, bytes: &[u8], is_executable: bool) -> io::Result<()> {
    let write = || {
        // A link is followed, and a device such as /dev/null is written to rather than replaced.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        if path.exists() && !path.is_file() {
            return fs::write(path, bytes);
        }
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(if is_executable {
            0o777
        } else {
            0o666
        }));
        #[cfg(not(unix))]
        let _ = (is_executable, &mut builder);
        let folder =
            path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Where the folder itself is at fault, its error says so without our temporary name in it.
        let file = builder.prefix(".dana-").tempfile_in(folder);
        let mut file = file.map_err(|error| fs::read_dir(folder).err().unwrap_or(error))?;
        file.write_all(bytes)?;
        file.persist(&path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| cannot("write", &path.display().to_string(), &error))
}

/// An executable on disk, for as long as this lives.
pub struct Installed {
    path: PathBuf,
    _folder: Scratch,
}

impl Installed {
    pub fn new(executable: &[u8]) -> io::Result<Installed> {
        let folder = Scratch::new()?;
        let path = folder.path().join("program");
        save(&path, executable, true)?;
        Ok(Installed { path, _folder: folder })
    }

    /// Calls `start` with the command that runs it.
    ///
    /// If another thread forked while we were writing the file, the system holds it to be still open
    /// for a moment, and refuses to run it. Then we try again.
    pub fn start<T>(&self, mut start: impl FnMut(Command) -> io::Result<T>) -> io::Result<T> {
        for _ in 0..1000 {
            match start(Command::new(&self.path)) {
                Err(error) if error.kind() == ErrorKind::ExecutableFileBusy => {
                    std::thread::sleep(std::time::Duration::from_millis(2))
                }
                other => {
                    return other.map_err(|error| cannot("run", "the compiled program", &error));
                }
            }
        }
        start(Command::new(&self.path))
    }
}
