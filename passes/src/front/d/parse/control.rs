//! `if`, and the loops.

use dana_ir::d::{Block, Expr, Header, Parsed, StmtKind};

use super::state::{DParser, Opening, Suspect};
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Parser};

impl DParser<'_> {
    /// `"if" condition ("then" body ["else" body] "end" | "=>" statement)`
    pub fn conditional(&mut self) -> Parse<StmtKind<Parsed>> {
        let opening = self.opening();
        let condition = self.heading(&["then", "=>"], Self::condition);
        let mut then = Block { statements: Vec::new() };
        let mut otherwise = None;
        if self.tokens.eat("=>") {
            self.nested(|this| this.statement(&mut then.statements))?;
        } else {
            self.tokens.eat("then");
            then = self.body();
            if self.tokens.eat("else") {
                otherwise = Some(self.else_body(opening));
            }
            self.end(opening);
        }
        Ok(match condition {
            Some(condition) => StmtKind::If { condition: Box::new(condition), then, otherwise },
            None => broken(),
        })
    }

    /// D has no `else if`: an `if` after `else` is a statement like any other, with its own `end`.
    fn else_body(&mut self, opening: Opening) -> Block<Parsed> {
        let starts_with_if = self.continuation() == "if";
        let evidence = self.tokens.loc();
        let body = self.body();
        let lacks_end = !self.tokens.at("end") || self.is_left_of(opening);
        if starts_with_if && lacks_end {
            let reason = "this `if` needs an `end` of its own";
            self.suspect.get_or_insert(Suspect { opening, evidence, reason });
        }
        body
    }

    /// `["while" condition | "for" iteration] "loop" body "end"`
    pub fn repetition(&mut self) -> StmtKind<Parsed> {
        let opening = self.opening();
        let header = match opening.keyword {
            "while" => self.heading(&["loop"], |this| this.condition().map(Header::While)),
            "for" => self.heading(&["loop"], Self::iteration),
            _ => None,
        };
        if opening.keyword != "loop" {
            self.tokens.eat("loop");
        }
        StmtKind::Loop { label: (), header: header.map(Box::new), body: self.body_and_end(opening) }
    }

    /// `iteration = [name "in"] expression [".." expression]`
    fn iteration(&mut self) -> Parse<Header<Parsed>> {
        let mut variable = None;
        if matches!(self.second_spelling(), "in" | ":=") {
            variable = Some(self.variable()?);
            self.tokens.expect("in")?;
        }
        let first = self.expression()?;
        if self.tokens.eat("..") {
            Ok(Header::Range { first, last: self.expression()?, variable })
        } else {
            Ok(Header::Elements { collection: first, variable })
        }
    }

    fn condition(&mut self) -> Parse<Expr<Parsed>> {
        let condition = self.expression()?;
        if self.tokens.at(":=") {
            let message = "`:=` assigns, and does not compare";
            return Err(self.slip(&codes::FOREIGN_OPERATOR, message, "to compare, write `=`"));
        }
        Ok(condition)
    }

    /// A header, up to one of the words that may end it. If it is broken, the body can still be
    /// read.
    fn heading<T>(
        &mut self,
        enders: &[&str],
        parse: impl FnOnce(&mut Self) -> Parse<T>,
    ) -> Option<T> {
        let header = self.with_lines(false, parse).ok();
        if header.is_some() && !enders.contains(&self.tokens.spelling()) {
            self.tokens.expected(&format!("`{}`", enders.join("` or `")));
        }
        self.skip_header(enders);
        header
    }
}

/// Stands for a statement that had an error, and that no later pass will see.
fn broken() -> StmtKind<Parsed> {
    StmtKind::Exit(())
}
