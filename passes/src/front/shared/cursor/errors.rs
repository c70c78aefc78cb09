//! Keeps a parser to one error for each line: any more are likely to be echoes of the first.

use dana_ir::Loc;
use dana_ir::diagnostic::{Code, Diagnostic, Report};

/// The error is in the report already. Whoever can find a good place to carry on does so.
pub struct Reported;

pub type Parse<T> = Result<T, Reported>;

pub struct Errors<'a> {
    report: &'a mut Report,
    /// Takes the errors that nobody is to see.
    echoes: Report,
    last_line: Option<u32>,
    is_silenced: bool,
}

impl<'a> Errors<'a> {
    pub fn new(report: &'a mut Report) -> Self {
        Errors { report, echoes: Report::default(), last_line: None, is_silenced: false }
    }

    pub fn add(&mut self, code: &'static Code, loc: Loc, message: String) -> &mut Diagnostic {
        let is_echo = self.is_silenced || self.last_line == Some(loc.line);
        self.last_line = Some(loc.line);
        let report = if is_echo { &mut self.echoes } else { &mut *self.report };
        report.add(code, loc, message)
    }

    /// From now on, every error counts as an echo.
    pub fn silence(&mut self) {
        self.is_silenced = true;
    }

    pub fn is_empty(&self) -> bool {
        self.last_line.is_none()
    }
}
