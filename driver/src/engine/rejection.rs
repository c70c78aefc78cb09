//! Which pass finds that a program is not valid.

use std::collections::BTreeSet;

use crate::engine::compiler::Compiler;
use crate::engine::error::Error;
use crate::engine::pipeline::Snapshot;

/// The first pass to reject a program, and what it says.
pub struct Rejection {
    pub pass: String,
    pub error: Error,
}

impl Compiler {
    /// As [`Compiler::runnable`], but a pass at a time, so as to know which of them rejects the
    /// program.
    pub(crate) fn runnable_or_rejected(
        &self,
        mut snapshot: Snapshot,
    ) -> Result<Result<Snapshot, Rejection>, Error> {
        for index in self.position(&snapshot)?..self.pipeline.passes.len() {
            if self.pipeline.language_after(index).runs {
                break;
            }
            snapshot = match self.advance(snapshot, index + 1) {
                Err(error) if error.is_rejection() => {
                    return Ok(Err(Rejection {
                        pass: self.pipeline.passes[index].name.clone(),
                        error,
                    }));
                }
                after => after?,
            };
        }
        Ok(Ok(snapshot))
    }
}

impl Rejection {
    /// Whether the same pass found the same kinds of error. Names and places may differ between
    /// right outputs.
    pub fn is_like(&self, other: &Rejection) -> bool {
        self.pass == other.pass && self.codes() == other.codes()
    }

    fn codes(&self) -> BTreeSet<&str> {
        self.error
            .messages()
            .iter()
            .filter(|message| message.is_error)
            .filter_map(|message| message.code)
            .collect()
    }
}
