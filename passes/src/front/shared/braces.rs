//! Blocks in braces and statements that end in `;`, and getting back on our feet among them.
//!
//! After an error, the rest of the statement is skipped: up to its `;`, or the `}` of its own
//! block, or a line that starts no further right than it did. So each mistake is reported once.

use super::codes;
use super::cursor::{Parse, Parser, Reported};

/// Every parser has these methods, once it imports the trait.
pub trait Braces<'a>: Parser<'a> {
    /// `{item}` up to the end of the file. A broken item is left out.
    fn whole_file<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Vec<T> {
        let mut items = self.items(&mut item);
        while self.cursor().at("}") {
            let cursor = self.cursor();
            let closing = cursor.advance();
            if !cursor.has_errors() {
                cursor.error(&codes::UNMATCHED, closing, "this `}` has no `{`");
            }
            items.extend(self.items(&mut item));
        }
        items
    }

    /// `"{" {item} "}"`. A broken item is left out.
    fn braced<T>(&mut self, item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let cursor = self.cursor();
        if !cursor.at("{") {
            let gap = cursor.just_after();
            let message = format!("expected `{{`, found {}", cursor.found());
            let error = cursor.error(&codes::UNEXPECTED, gap, message).label("expected `{`");
            error.help("a block needs its braces, even around one statement");
            return Err(Reported);
        }
        let indentation = cursor.indentation();
        let opening = cursor.advance();
        let items = self.items(item);
        let cursor = self.cursor();
        if cursor.at("}") {
            if cursor.is_on_new_line() && cursor.indentation() < indentation {
                cursor.misaligned = cursor.misaligned.or(Some((opening, cursor.loc())));
            }
            cursor.advance();
        } else if !cursor.has_errors() {
            let message = "this `{` has no `}`";
            if let Some((suspect, closing)) = cursor.misaligned {
                let error = cursor.error(&codes::UNMATCHED, suspect, message);
                error.related(closing, "by its indentation, this one closes an outer block");
            } else {
                cursor.error(&codes::UNMATCHED, opening, message);
            }
        }
        Ok(items)
    }

    /// Items up to a `}` or the end of the file.
    fn items<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Vec<T> {
        let mut items = Vec::new();
        while let Some(first) = self.cursor().peek()
            && !first.is("}")
        {
            let start = self.cursor().consumed();
            match self.nested(&mut item) {
                Ok(parsed) => items.push(parsed),
                Err(Reported) => self.skip_statement(start, first.at.column),
            }
        }
        items
    }

    /// What comes before a block, such as a condition. If that is broken but its `{` can be found,
    /// the result is `Ok(None)`, so that the caller goes on to look for mistakes in the block.
    fn heading<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<Option<T>> {
        if let Ok(parsed) = parse(self) {
            return Ok(Some(parsed));
        }
        let cursor = self.cursor();
        while !cursor.at("{") {
            if cursor.is_on_new_line() || cursor.at("}") {
                return Err(Reported);
            }
            cursor.advance();
        }
        Ok(None)
    }

    /// `"(" expression ")"`, after `if` or `while`.
    fn condition_in_brackets<T>(
        &mut self,
        expression: impl FnOnce(&mut Self) -> Parse<T>,
    ) -> Parse<T> {
        let cursor = self.cursor();
        if !cursor.at("(") {
            let message = format!("expected `(`, found {}", cursor.found());
            let help = "a condition goes in parentheses";
            return Err(cursor.slip(&codes::UNEXPECTED, cursor.loc(), message, help));
        }
        self.parenthesised(|this| {
            let condition = expression(this)?;
            let message = "`=` assigns, and does not compare";
            this.cursor().refuse(
                "=",
                &codes::FOREIGN_OPERATOR,
                message,
                "to compare, write `==`",
            )?;
            Ok(condition)
        })
    }

    /// The `;` that ends a statement. At the end of a line or a block, we can go on without it.
    fn semicolon(&mut self) -> Parse<()> {
        let cursor = self.cursor();
        if cursor.eat(";") {
            return Ok(());
        }
        if !cursor.is_on_new_line() && !cursor.at("}") {
            return Err(cursor.expected("`;`"));
        }
        let gap = cursor.just_after();
        cursor
            .error(&codes::MISSING_SEMICOLON, gap, "a semicolon is missing")
            .label("expected `;`");
        Ok(())
    }

    /// Skips the rest of a statement that began at that token and column.
    fn skip_statement(&mut self, start: usize, column: u32) {
        let cursor = self.cursor();
        let mut depth = 0;
        while let Some(token) = cursor.peek() {
            let is_next_statement =
                cursor.is_on_new_line() && token.at.column <= column && !token.is("{");
            let is_over = token.is("}") || (is_next_statement && !continues(token.spelling()));
            if depth == 0 && is_over && cursor.consumed() > start {
                return;
            }
            cursor.advance();
            match token.spelling() {
                "{" => depth += 1,
                "}" => depth -= 1,
                _ => {}
            }
            // Whatever else is on the line could only give an echo of this error.
            let has_ended = matches!(token.spelling(), ";" | "}") && cursor.is_on_new_line();
            if depth == 0 && has_ended && !continues(cursor.spelling()) {
                return;
            }
        }
    }
}

impl<'a, P: Parser<'a>> Braces<'a> for P {}

/// Whether the keyword carries on the `if` before it.
fn continues(keyword: &str) -> bool {
    matches!(keyword, "else" | "elif" | "elseif")
}
