//! Blocks, and the statements that have them.

use dana_ir::hana::*;

use super::slips::Slip;
use super::state::HanaParser;
use crate::front::shared::braces::Braces;
use crate::front::shared::cursor::{Parse, Parser};

impl HanaParser<'_> {
    /// `BLOCK = "{" {STMT} "}"`
    pub fn block(&mut self) -> Parse<Block<Parsed>> {
        Ok(Block { statements: self.braced(Self::statement)? })
    }

    /// A statement with a block has just its first word for its place.
    pub fn statement(&mut self) -> Parse<Stmt<Parsed>> {
        let loc = self.tokens.loc();
        let kind = match self.ahead(0) {
            "if" => self.conditional()?,
            "while" | "for" => self.repetition()?,
            _ if self.at_declaration() => self.declaration()?,
            _ => return self.modified(),
        };
        Ok(Stmt { kind, loc })
    }

    /// `if "(" EXP ")" BLOCK {else if "(" EXP ")" BLOCK} [else BLOCK]`
    fn conditional(&mut self) -> Parse<StmtKind<Parsed>> {
        let mut arms = Vec::new();
        while self.tokens.eat("if") {
            let condition = self.heading(Self::condition)?;
            let body = self.block()?;
            if let Some(condition) = condition {
                arms.push(Arm { condition, body });
            }
            if !self.tokens.eat("else") {
                return Ok(StmtKind::If { arms, otherwise: None });
            }
        }
        Ok(StmtKind::If { arms, otherwise: Some(self.block()?) })
    }

    fn condition(&mut self) -> Parse<Expr<Parsed>> {
        if !self.tokens.at("(") {
            return Err(self.slip(Slip::BareCondition));
        }
        self.parenthesised(Self::test)
    }

    /// An expression in a place where `=` would be a slip for `==`.
    pub fn test(&mut self) -> Parse<Expr<Parsed>> {
        let test = self.expression()?;
        self.refuse("=", Slip::AssignmentAsTest)?;
        Ok(test)
    }

    /// `while "(" EXP ")" BLOCK`, and both kinds of `for`.
    fn repetition(&mut self) -> Parse<StmtKind<Parsed>> {
        let is_while = self.tokens.at("while");
        self.tokens.advance();
        let header = self.heading(|this| {
            if is_while {
                this.condition().map(LoopHeader::While)
            } else if this.tokens.at("(") {
                this.three_parts()
            } else {
                this.each()
            }
        })?;
        // A broken header has been reported, so any other will do.
        let header = header.unwrap_or(LoopHeader::For { variable: None, test: None, step: None });
        Ok(StmtKind::Loop { label: (), header: Box::new(header), body: self.block()? })
    }

    /// `ID "(" EXP ")"`
    fn each(&mut self) -> Parse<LoopHeader<Parsed>> {
        let element = self.declared_name()?;
        if !self.tokens.at("(") {
            return Err(self.slip(Slip::ForEach));
        }
        Ok(LoopHeader::Each { element, array: self.parenthesised(Self::test)? })
    }

    /// `"(" [TYPE ID "=" EXP] ";" [EXP] ";" [ASSIGNMENT] ")"`
    fn three_parts(&mut self) -> Parse<LoopHeader<Parsed>> {
        let opening = self.tokens.advance();
        let variable = self.unless_at(";", Self::loop_variable)?;
        self.tokens.expect(";")?;
        let test = self.unless_at(";", Self::test)?;
        self.tokens.expect(";")?;
        let step = self.unless_at(")", Self::loop_step)?;
        self.tokens.close(")", opening)?;
        Ok(LoopHeader::For { variable, test, step })
    }

    fn loop_variable(&mut self) -> Parse<Variable<Parsed>> {
        if self.is_name_ahead(0) && self.ahead(1) == "=" {
            return Err(self.slip(Slip::ForWithoutType));
        }
        let ty = self.ty()?;
        let name = self.declared_name()?;
        self.refuse(":", Slip::ForEach)?;
        self.variable(Access::Plain, ty, name, true)
    }

    fn loop_step(&mut self) -> Parse<Stmt<Parsed>> {
        let start = self.tokens.loc();
        let kind = self.assignment_or_call(false)?;
        Ok(Stmt { kind, loc: self.tokens.since(start) })
    }

    /// Something that is left out if `end` comes next.
    fn unless_at<T>(
        &mut self,
        end: &str,
        parse: impl FnOnce(&mut Self) -> Parse<T>,
    ) -> Parse<Option<T>> {
        if self.tokens.at(end) { Ok(None) } else { parse(self).map(Some) }
    }
}
