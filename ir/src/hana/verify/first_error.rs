//! A visitor cannot return early, so it keeps the first broken rule here.

use crate::language::Invalid;
use crate::loc::Loc;
use crate::verify::{Locate, Verdict};

#[derive(Default)]
pub struct FirstError(Option<Invalid>);

impl FirstError {
    pub fn judge(&mut self, verdict: Verdict, loc: Loc) {
        if self.0.is_none() {
            self.0 = verdict.at(loc).err();
        }
    }

    pub fn require(&mut self, holds: bool, loc: Loc, otherwise: impl FnOnce() -> String) {
        if !holds && self.0.is_none() {
            self.0 = Some(Invalid::new(loc, otherwise()));
        }
    }

    pub fn verdict(self) -> Verdict {
        self.0.map_or(Ok(()), Err)
    }
}
