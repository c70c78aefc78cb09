//! What the verifiers of syntax trees share.

use std::fmt::Display;

use super::verdict::{Locate, Verdict, ensure};
use crate::common::limits::{EXPRESSION_DEPTH, NESTING};
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::language::Invalid;

/// The deepest expression, inside the deepest blocks and brackets.
const DEEPEST: usize = EXPRESSION_DEPTH + 4 * NESTING;

/// Keeps the first broken rule for a visitor, whose methods cannot return it.
pub struct Findings {
    first: Option<Invalid>,
    depth: usize,
    depth_limit: usize,
}

impl Default for Findings {
    fn default() -> Findings {
        Findings::with_depth_limit(DEEPEST)
    }
}

impl Findings {
    pub fn with_depth_limit(depth_limit: usize) -> Findings {
        Findings { first: None, depth: 0, depth_limit }
    }

    pub fn add(&mut self, verdict: Verdict, loc: Loc) {
        if self.first.is_none() {
            self.first = verdict.at(loc).err();
        }
    }

    pub fn require(&mut self, holds: bool, loc: Loc, otherwise: impl Display) {
        if !holds && self.first.is_none() {
            self.first = Some(Invalid::new(loc, otherwise.to_string()));
        }
    }

    /// Goes a level down the tree, and tells whether it could. Later passes recur as deep as the
    /// tree is, so there is a limit.
    pub fn descend(&mut self, loc: Loc) -> bool {
        let limit = self.depth_limit;
        if self.depth == limit {
            self.require(false, loc, format_args!("the tree is more than {limit} levels deep"));
            return false;
        }
        self.depth += 1;
        true
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    pub fn verdict(self) -> Verdict {
        self.first.map_or(Ok(()), Err)
    }
}

/// Only the compiler defines names with dots, which is what keeps its own apart from the
/// programmer's.
pub fn source_name(name: Name) -> Verdict {
    ensure!(!name.to_string().contains('.'), "`{name}` has a dot, which no name in the source has");
    Ok(())
}

/// `desugar` keeps names such as `_.index` for what it makes up.
pub fn unreserved_name(name: Name) -> Verdict {
    let is_reserved =
        name.stem().strip_prefix("_.").is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    ensure!(!is_reserved, "names like `{name}` are kept for `desugar`");
    Ok(())
}
