//! How a verifier says no.

use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::common::temp::Temps;
use crate::framework::language::Invalid;
use crate::framework::syntax::{self, Syntax};

pub type Verdict<T = ()> = Result<T, Invalid>;

/// An error that has no place yet.
macro_rules! invalid {
    ($($message:tt)*) => {
        $crate::Invalid::new($crate::Loc::default(), format!($($message)*))
    };
}

/// Returns the error unless the rule holds.
macro_rules! ensure {
    ($holds:expr, $($message:tt)*) => {
        let holds: bool = $holds;
        if !holds {
            return Err($crate::framework::verify::invalid!($($message)*));
        }
    };
}

pub(crate) use {ensure, invalid};

/// Tells an error where it is.
pub trait Locate: Sized {
    fn amend(self, change: impl FnOnce(&mut Invalid)) -> Self;

    /// The innermost place wins.
    fn at(self, loc: Loc) -> Self {
        self.amend(|error| {
            if error.loc == Loc::default() {
                error.loc = loc;
            }
        })
    }

    /// Quotes the innermost form: in what a pass has just made, a place points only to the source.
    fn quoting(self, form: &impl Syntax, temps: &Temps) -> Self {
        self.amend(|error| {
            let is_quoted = error.message.contains("`: ");
            if !is_quoted {
                error.message = format!("`{}`: {error}", syntax::excerpt(form, temps));
            }
        })
    }

    /// Names the function or the block.
    fn inside(self, kind: &str, name: Name) -> Self {
        self.amend(|error| {
            error.message = match error.message.strip_prefix("in ") {
                Some(inner) => format!("in {kind} `{name}`, {inner}"),
                None => format!("in {kind} `{name}`: {error}"),
            }
        })
    }
}

impl<T> Locate for Verdict<T> {
    fn amend(mut self, change: impl FnOnce(&mut Invalid)) -> Self {
        if let Err(error) = &mut self {
            change(error);
        }
        self
    }
}
