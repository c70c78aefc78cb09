//! Bounds the height of the tree, since later passes recurse over it and the stack is finite.
//!
//! A tree grows in two ways. The parser recurses into a construct, which is *nesting*. Or it loops,
//! and puts a node on top of what it has, as for each `+` of a long sum.

use dana_ir::limits::{EXPRESSION_DEPTH, NESTING};
use dana_ir::tokens::Stage;

use super::errors::{Parse, Reported};
use super::state::Cursor;
use crate::front::shared::codes;

/// The levels that any program uses just to hold one statement. They do not count.
const SLACK: usize = 8;

impl<S: Stage> Cursor<'_, S> {
    /// Goes into a construct. Gives the height of what was built beside it, for [`Self::ascend`].
    pub(super) fn descend(&mut self) -> Parse<usize> {
        if self.nesting >= NESTING + SLACK {
            return Err(self.give_up(format!("a program may nest at most {NESTING} deep")));
        }
        let height_beside = self.height;
        self.nesting += 1;
        self.height = 0;
        Ok(height_beside)
    }

    pub(super) fn ascend(&mut self, height_beside: usize) {
        self.nesting -= 1;
        self.height = height_beside.max(self.height + 1);
    }

    /// Notes that the tree being built has gained a node on top.
    pub fn grow(&mut self) -> Parse<()> {
        self.height += 1;
        if self.height > EXPRESSION_DEPTH {
            let message = format!("an expression may chain at most {EXPRESSION_DEPTH} operators");
            return Err(self.give_up(message));
        }
        Ok(())
    }

    /// Reports the error, and skips the rest of the file.
    fn give_up(&mut self, message: String) -> Reported {
        self.error(&codes::TOO_DEEP, self.loc(), message);
        self.errors.silence();
        self.next = self.tokens.len();
        Reported
    }
}
