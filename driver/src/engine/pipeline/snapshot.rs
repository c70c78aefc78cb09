//! A program part-way through the pipeline.

use std::fmt;

use dana_ir::snapshot::{Format, Header};
use dana_ir::{Invalid, Ir, Source};

use super::program::{IrKind, Program};
use crate::engine::input::Input;
use crate::engine::platform::Platform;

/// What a pass made of a program. It displays as the text that `--dump-after` prints.
pub struct Snapshot {
    pub(crate) header: Header,
    pub(crate) program: Program,
    /// The text that the program's locations point into: the source, or the last snapshot that was
    /// read.
    pub(crate) origin: Input,
    /// Where it is compiled further, and run.
    pub(crate) platform: &'static dyn Platform,
}

impl Snapshot {
    /// Reads a program of that language, and verifies it. The text's own header is not looked at.
    pub(crate) fn read(
        platform: &'static dyn Platform,
        input: &Input,
        kind: IrKind,
        header: Header,
    ) -> Result<Snapshot, Invalid> {
        let program = (kind.read)(input.text())?;
        program.verify()?;
        // The tokens of a source will point into its own lines, and not into the snapshot of them.
        let source = program
            .get::<Source>()
            .map(|Source(text)| Input::from_text(&header.options.source, text));
        Ok(Snapshot { origin: source.unwrap_or_else(|| input.clone()), header, program, platform })
    }

    /// The name of the pass that made it.
    pub fn pass(&self) -> &str {
        &self.header.after
    }

    /// The program itself, if `T` is its language.
    pub fn program<T: Ir>(&self) -> Option<&T> {
        self.program.get()
    }

    pub fn write(&self, format: Format) -> String {
        self.program.write(&self.header, format)
    }

    /// Checks the rules of the program's language.
    pub fn verify(&self) -> Result<(), Invalid> {
        self.program.verify()
    }
}

impl Clone for Snapshot {
    fn clone(&self) -> Snapshot {
        Snapshot {
            header: self.header.clone(),
            program: self.program.duplicate(),
            origin: self.origin.clone(),
            platform: self.platform,
        }
    }
}

impl fmt::Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.write(Format::Text))
    }
}
