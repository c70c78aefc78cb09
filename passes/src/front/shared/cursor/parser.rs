//! The patterns that every grammar repeats: nesting, lists and brackets.

use dana_ir::tokens::Stage;

use super::errors::Parse;
use super::state::Cursor;

/// What every parser gets for having a cursor.
pub trait Parser<'a>: Sized {
    type Stage: Stage;

    fn cursor(&mut self) -> &mut Cursor<'a, Self::Stage>;

    /// Parses something inside something else. Every cycle in the grammar must pass through here.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let height_beside = self.cursor().descend()?;
        let result = parse(self);
        self.cursor().ascend(height_beside);
        result
    }

    /// One or more items, with the separator between them.
    fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.cursor().eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `"(" inner ")"`
    fn parenthesised<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let opening = self.cursor().expect("(")?;
        let inner = inner(self)?;
        self.cursor().close(")", opening)?;
        Ok(inner)
    }

    /// Any number of items with commas between them, in brackets.
    fn bracketed<T>(
        &mut self,
        open: &str,
        close: &str,
        item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        let opening = self.cursor().expect(open)?;
        let items = if self.cursor().at(close) { Vec::new() } else { self.separated(",", item)? };
        self.cursor().close(close, opening)?;
        Ok(items)
    }
}
