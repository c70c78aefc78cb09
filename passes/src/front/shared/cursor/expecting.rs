//! Insisting on a token, and what to say if it is not there.

use dana_ir::diagnostic::{Code, Diagnostic};
use dana_ir::tokens::{Kind, Stage};
use dana_ir::{Loc, Name};

use super::errors::{Parse, Reported};
use super::state::Cursor;
use crate::front::shared::codes;

impl<S: Stage> Cursor<'_, S> {
    pub fn expect(&mut self, spelling: &str) -> Parse<Loc> {
        if self.at(spelling) {
            Ok(self.advance())
        } else {
            Err(self.expected(&format!("`{spelling}`")))
        }
    }

    /// Expects the partner of the bracket at `opening`.
    pub fn close(&mut self, spelling: &str, opening: Loc) -> Parse<Loc> {
        if self.at(spelling) {
            return Ok(self.advance());
        }
        let message = format!("expected `{spelling}`, found {}", self.found());
        self.error(&codes::UNMATCHED, self.just_after(), message)
            .label(format!("`{spelling}` is missing here"))
            .related(opening, "this is not closed");
        Err(Reported)
    }

    pub fn name(&mut self) -> Parse<(Name, Loc)> {
        self.eat_name().ok_or_else(|| self.expected("a name"))
    }

    /// Reports that the next token is not what the grammar needs.
    pub fn expected(&mut self, what: &str) -> Reported {
        // If the line stopped short, the gap at its end is a better place than the next line.
        let loc =
            if self.is_on_new_line() && self.next > 0 { self.just_after() } else { self.loc() };
        self.expected_at(loc, what)
    }

    pub fn expected_at(&mut self, loc: Loc, what: &str) -> Reported {
        let message = format!("expected {what}, found {}", self.found());
        self.error(&codes::UNEXPECTED, loc, message).label(format!("expected {what}"));
        Reported
    }

    pub fn found(&self) -> String {
        self.kind().map_or("the end of the file".into(), Kind::to_string)
    }

    /// Reports an error, unless its line has one already.
    pub fn error(
        &mut self,
        code: &'static Code,
        loc: Loc,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.errors.add(code, loc, message.into())
    }

    /// Reports a mistake whose cure we know.
    pub fn slip(
        &mut self,
        code: &'static Code,
        loc: Loc,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        self.error(code, loc, message).help(help);
        Reported
    }

    /// Reports a slip if that keyword or symbol comes next.
    pub fn refuse(
        &mut self,
        spelling: &str,
        code: &'static Code,
        message: &str,
        help: &str,
    ) -> Parse<()> {
        if self.at(spelling) { Err(self.slip(code, self.loc(), message, help)) } else { Ok(()) }
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }
}
