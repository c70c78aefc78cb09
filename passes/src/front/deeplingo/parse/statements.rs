//! Blocks and statements.

use dana_ir::Loc;
use dana_ir::deeplingo::{Arm, BinaryOp, Expr, Parsed, Stmt};

use super::state::DeepLingoParser;
use crate::front::shared::braces::Braces;
use crate::front::shared::cursor::{Parse, Reported};

impl DeepLingoParser<'_> {
    /// `block = "{" {statement} "}"`
    fn block(&mut self) -> Parse<Vec<Stmt<Parsed>>> {
        Ok(self.braced(Self::statement)?.into_iter().flatten().collect())
    }

    /// Gives `None` for the empty statement, and for a slip that has been reported and read past.
    pub fn statement(&mut self) -> Parse<Option<Stmt<Parsed>>> {
        let loc = self.tokens.loc();
        if self.starts_inner_function() {
            self.function()?;
            return Ok(None);
        }
        if self.starts_foreign_block() {
            // Its heading is skipped like any broken one, but its block may hold more mistakes.
            self.tokens.advance();
            self.heading(|_| Err::<(), _>(Reported))?;
            self.block()?;
            return Ok(None);
        }
        Ok(Some(match self.tokens.spelling() {
            ";" => return self.semicolon().map(|()| None),
            "if" => self.conditional(loc)?,
            "loop" => {
                self.tokens.advance();
                self.heading(Self::no_loop_condition)?;
                Stmt::Loop { label: (), body: self.block()?, loc }
            }
            _ => {
                let simple = self.simple_statement(loc)?;
                self.semicolon()?;
                simple
            }
        }))
    }

    /// `"break" | "return" expression | call | name ("=" expression | "++" | "--")`
    fn simple_statement(&mut self, start: Loc) -> Parse<Stmt<Parsed>> {
        if self.tokens.eat("break") {
            return Ok(Stmt::Break { label: (), loc: start });
        }
        if self.tokens.eat("return") {
            self.no_bare_return()?;
            return Ok(Stmt::Return { value: self.expression()?, loc: self.tokens.since(start) });
        }
        let Some((name, _)) = self.tokens.eat_name() else { return Err(self.not_a_statement()) };
        let step = |op| Expr::binary(op, Expr::Var(name, start), Expr::Int(1), start);
        let value = if self.tokens.at("(") {
            return self.call(name, start).map(Stmt::Call);
        } else if self.tokens.eat("=") {
            self.expression()?
        } else if self.tokens.eat("++") {
            step(BinaryOp::Add)
        } else if self.tokens.eat("--") {
            step(BinaryOp::Sub)
        } else {
            return Err(self.not_an_assignment(name));
        };
        Ok(Stmt::Assign { name, value, loc: self.tokens.since(start) })
    }

    /// `"if" arm {"elseif" arm} ["else" block]`
    fn conditional(&mut self, loc: Loc) -> Parse<Stmt<Parsed>> {
        let mut arms = vec![self.arm()?];
        while self.tokens.at("elseif") || self.at_misspelled_elseif() {
            arms.push(self.arm()?);
        }
        let otherwise = if self.tokens.eat("else") { self.block()? } else { Vec::new() };
        Ok(Stmt::If { arms, otherwise, loc })
    }

    /// `arm = "(" expression ")" block`, after its keyword
    fn arm(&mut self) -> Parse<Arm<Parsed>> {
        let loc = self.tokens.advance();
        let condition = self.heading(|this| this.condition_in_brackets(Self::expression))?;
        // A broken condition has been reported, so any other will do.
        let condition = condition.unwrap_or(Expr::Int(0));
        Ok(Arm { condition, body: self.block()?, loc })
    }
}
