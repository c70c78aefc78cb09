//! The statements that end in `;`, and the conditions that may trail them.

use dana_ir::hana::*;

use super::slips::Slip;
use super::state::HanaParser;
use crate::front::shared::braces::Braces;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Reported};

impl HanaParser<'_> {
    /// `SIMPLESTMT [(if | unless | while | until) EXP] ";"`
    pub fn modified(&mut self) -> Parse<Stmt<Parsed>> {
        let start = self.tokens.loc();
        let kind = self.simple()?;
        let simple = Stmt { kind, loc: self.tokens.since(start) };
        let Some(modifier) = self.modifier() else {
            self.semicolon()?;
            return Ok(simple);
        };
        let gap = self.tokens.just_after();
        let is_on_new_line = self.tokens.is_on_new_line();
        self.tokens.advance();
        let condition = Box::new(self.test()?);
        if is_on_new_line && self.tokens.at("{") {
            // What looked like a modifier was the start of the next statement.
            self.tokens
                .error(&codes::MISSING_SEMICOLON, gap, "a semicolon is missing")
                .label("expected `;`");
            return Err(Reported);
        }
        let loc = self.tokens.since(start);
        self.semicolon()?;
        let body = Block { statements: vec![simple] };
        Ok(Stmt { kind: StmtKind::Modified { modifier, condition, body }, loc })
    }

    fn modifier(&self) -> Option<Modifier> {
        Some(match self.ahead(0) {
            "if" => Modifier::If,
            "unless" => Modifier::Unless,
            "while" => Modifier::While,
            "until" => Modifier::Until,
            _ => return None,
        })
    }

    /// `SIMPLESTMT = break | continue | return [EXP] | die EXP | ASSIGNMENT | CALL`
    fn simple(&mut self) -> Parse<StmtKind<Parsed>> {
        if self.tokens.eat("break") {
            Ok(StmtKind::Break(()))
        } else if self.tokens.eat("continue") {
            Ok(StmtKind::Continue(()))
        } else if self.tokens.eat("die") {
            Ok(StmtKind::Die(Box::new(self.expression()?)))
        } else if self.tokens.eat("return") {
            let is_bare = matches!(self.ahead(0), ";" | "}") || self.modifier().is_some();
            Ok(StmtKind::Return(if is_bare { None } else { Some(Box::new(self.expression()?)) }))
        } else {
            self.assignment_or_call(true)
        }
    }

    /// `ASSIGNMENT = INCREMENT | VAR "=" EXP`. It starts as a call does.
    pub fn assignment_or_call(&mut self, may_be_call: bool) -> Parse<StmtKind<Parsed>> {
        if !self.at_increment_or_var() {
            return Err(self.not_a_statement());
        }
        let target = self.increment_or_var()?;
        match target.kind {
            ExprKind::Step(step) => Ok(StmtKind::Step(step)),
            _ if self.tokens.at("=") => {
                self.tokens.advance();
                let value = self.expression()?;
                self.refuse("=", Slip::ChainedAssignment)?;
                Ok(StmtKind::Assign { target: Box::new(target), value: Box::new(value) })
            }
            ExprKind::Call(call) if may_be_call && !self.tokens.at("{") => Ok(StmtKind::Call(call)),
            _ => Err(self.not_an_assignment(&target)),
        }
    }
}
