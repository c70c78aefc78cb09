//! Where an operation came from, for the report of a crash.

use super::outcome::Crash;
use crate::common::name::Name;
use crate::common::temp::Temps;
use crate::framework::syntax::{self, Syntax};

/// An operation's text is made only if a report needs it.
#[derive(Clone, Copy, Default)]
pub struct Site<'a> {
    pub function: Option<Name>,
    pub block: Option<Name>,
    pub form: Option<&'a dyn Quote>,
    pub temps: Option<&'a Temps>,
    pub line: u32,
}

pub trait Quote {
    fn quote(&self, temps: &Temps) -> String;
}

impl<T: Syntax> Quote for T {
    fn quote(&self, temps: &Temps) -> String {
        syntax::excerpt(self, temps)
    }
}

impl Site<'_> {
    pub fn report(&self, message: String) -> Crash {
        let text = |name: Option<Name>| name.map(|name| name.to_string()).unwrap_or_default();
        let no_temps = Temps::default();
        let temps = self.temps.unwrap_or(&no_temps);
        let instruction = self.form.map(|form| form.quote(temps)).unwrap_or_default();
        Crash {
            message,
            function: text(self.function),
            block: text(self.block),
            instruction,
            line: self.line,
        }
    }
}
