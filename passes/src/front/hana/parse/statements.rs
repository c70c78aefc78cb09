//! Blocks and statements.

use dana_ir::hana::*;

use super::slips::Slip;
use super::state::HanaParser;
use crate::front::shared::braces::Braces;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Reported};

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
            let (condition, body) = (self.heading(Self::condition)?, self.block()?);
            arms.extend(condition.map(|condition| Arm { condition, body }));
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
        let (opening, condition) = (self.tokens.advance(), self.test()?);
        self.tokens.close(")", opening).map(|_| condition)
    }

    fn test(&mut self) -> Parse<Expr<Parsed>> {
        let test = self.expression()?;
        self.refuse("=", Slip::AssignmentAsTest).map(|()| test)
    }

    /// `while "(" EXP ")" BLOCK`, and both kinds of `for`.
    fn repetition(&mut self) -> Parse<StmtKind<Parsed>> {
        let is_while = self.tokens.at("while");
        self.tokens.advance();
        let header = self.heading(|this| match is_while {
            true => this.condition().map(LoopHeader::While),
            false if this.tokens.at("(") => this.three_parts(),
            false => {
                Ok(LoopHeader::Each { element: this.declared_name()?, array: this.each_array()? })
            }
        })?;
        // A broken header has been reported, so any other will do.
        let header = header.unwrap_or(LoopHeader::For { variable: None, test: None, step: None });
        Ok(StmtKind::Loop { label: (), header: Box::new(header), body: self.block()? })
    }

    fn each_array(&mut self) -> Parse<Expr<Parsed>> {
        if self.tokens.at("(") { self.condition() } else { Err(self.slip(Slip::ForEach)) }
    }

    /// `"(" [TYPE ID "=" EXP] ";" [EXP] ";" [ASSIGNMENT] ")"`
    fn three_parts(&mut self) -> Parse<LoopHeader<Parsed>> {
        let opening = self.tokens.advance();
        let variable = self.unless_at(";", |this| {
            if this.is_name_ahead(0) && this.ahead(1) == "=" {
                return Err(this.slip(Slip::ForWithoutType));
            }
            let (ty, name) = (this.ty()?, this.declared_name()?);
            this.refuse(":", Slip::ForEach)?;
            this.variable(Access::Plain, ty, name, true)
        })?;
        self.tokens.expect(";")?;
        let test = self.unless_at(";", Self::test)?;
        self.tokens.expect(";")?;
        let step =
            self.unless_at(")", |this| this.located(|this| this.assignment_or_call(false)))?;
        self.tokens.close(")", opening)?;
        Ok(LoopHeader::For { variable, test, step })
    }

    /// `SIMPLESTMT [(if | unless | while | until) EXP] ";"`
    fn modified(&mut self) -> Parse<Stmt<Parsed>> {
        let simple = self.located(Self::simple)?;
        let Some(modifier) = self.modifier() else { return self.semicolon().map(|()| simple) };
        let (gap, is_on_new_line) = (self.tokens.just_after(), self.tokens.is_on_new_line());
        self.tokens.advance();
        let condition = Box::new(self.test()?);
        if is_on_new_line && self.tokens.at("{") {
            // What looked like a modifier was the start of the next statement.
            self.tokens
                .error(&codes::MISSING_SEMICOLON, gap, "a semicolon is missing")
                .label("expected `;`");
            return Err(Reported);
        }
        let (loc, body) = (self.tokens.since(simple.loc), Block { statements: vec![simple] });
        self.semicolon()
            .map(|()| Stmt { kind: StmtKind::Modified { modifier, condition, body }, loc })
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
    fn assignment_or_call(&mut self, may_be_call: bool) -> Parse<StmtKind<Parsed>> {
        if !self.is_name_ahead(0) && !matches!(self.ahead(0), "++" | "--") {
            return Err(self.not_a_statement());
        }
        let target = self.increment_or_var()?;
        match target.kind {
            ExprKind::Step(step) => Ok(StmtKind::Step(step)),
            _ if self.tokens.eat("=") => {
                let value = self.expression()?;
                self.refuse("=", Slip::ChainedAssignment)?;
                Ok(StmtKind::Assign { target: Box::new(target), value: Box::new(value) })
            }
            ExprKind::Call(call) if may_be_call && !self.tokens.at("{") => Ok(StmtKind::Call(call)),
            _ => Err(self.not_an_assignment(&target)),
        }
    }

    fn unless_at<T>(
        &mut self,
        end: &str,
        parse: impl FnOnce(&mut Self) -> Parse<T>,
    ) -> Parse<Option<T>> {
        if self.tokens.at(end) { Ok(None) } else { parse(self).map(Some) }
    }

    fn located(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parse<StmtKind<Parsed>>,
    ) -> Parse<Stmt<Parsed>> {
        let start = self.tokens.loc();
        Ok(Stmt { kind: parse(self)?, loc: self.tokens.since(start) })
    }
}
