//! What a front end has to say about a program. The driver decides how it looks.

use crate::common::loc::Loc;

/// A kind of mistake, with a stable name that `dana-driver explain` takes.
#[derive(Debug, PartialEq, Eq)]
pub struct Code {
    /// `E0301` for an error, `W0301` for a warning.
    pub name: &'static str,
    /// A title line, and then what the mistake is and how to mend it.
    pub explanation: &'static str,
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: &'static Code,
    pub message: String,
    pub loc: Loc,
    /// What to write under the marked text.
    pub label: String,
    /// Other places that bear on it, each with its label.
    pub related: Vec<(Loc, String)>,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn is_error(&self) -> bool {
        !self.code.name.starts_with('W')
    }

    pub fn label(&mut self, label: impl Into<String>) -> &mut Self {
        self.label = label.into();
        self
    }

    pub fn related(&mut self, loc: Loc, label: impl Into<String>) -> &mut Self {
        self.related.push((loc, label.into()));
        self
    }

    pub fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = Some(help.into());
        self
    }
}

/// The diagnostics of one compilation. A pass adds to it and carries on, to find more.
#[derive(Clone, Debug, Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    errors: usize,
}

impl Report {
    /// Adds an error or a warning, as the code says, and lends it out for more detail.
    pub fn add(
        &mut self,
        code: &'static Code,
        loc: Loc,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        let message = message.into();
        let label = String::new();
        let diagnostic = Diagnostic { code, message, loc, label, related: Vec::new(), help: None };
        self.errors += usize::from(diagnostic.is_error());
        self.diagnostics.push_mut(diagnostic)
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Everything reported, in the order of the text. If there are errors, warnings can wait.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.diagnostics.retain(|diagnostic| diagnostic.is_error() || self.errors == 0);
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.loc.start);
        self.diagnostics
    }
}
