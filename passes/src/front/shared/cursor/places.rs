//! How the tokens lie in the source: the span of a construct, lines and indentation.

use dana_ir::Loc;
use dana_ir::tokens::Stage;

use super::state::Cursor;

impl<S: Stage> Cursor<'_, S> {
    /// From `start` to the end of the last consumed token.
    pub fn since(&self, start: Loc) -> Loc {
        start.to(self.previous())
    }

    pub fn is_on_new_line(&self) -> bool {
        self.peek().is_none_or(|token| token.loc().line != self.previous().line)
    }

    /// The column at which the line of the next token starts.
    pub fn indentation(&self) -> u32 {
        let line = self.loc().line;
        let first = self.tokens[..self.next].partition_point(|token| token.loc().line < line);
        self.tokens.get(first).map_or(0, |token| token.at.column)
    }
}
