//! Statements. The first token or two tell which kind each is.

use dana_ir::dana::{Arm, Block, Call, Parsed, StmtKind};
use dana_ir::tokens::Kind;
use dana_ir::{Loc, Name};

use super::state::DanaParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Parser, Reported};

impl DanaParser<'_> {
    /// ```text
    /// statement = "skip" | "exit" | "return" ":" expression
    ///           | "break" [":" name] | "continue" [":" name]
    ///           | conditional | loop | assignment | call
    /// ```
    pub fn statement(&mut self) -> Parse<StmtKind<Parsed>> {
        if let Some(Kind::Name(_)) = self.tokens.kind() {
            let is_assignment = matches!(self.tokens.word(1), ":=" | "[" | "=");
            if is_assignment { self.assignment() } else { self.procedure_call() }
        } else if let Some(Kind::String(_)) = self.tokens.kind() {
            self.assignment()
        } else if self.tokens.at("if") {
            Ok(self.conditional())
        } else if self.tokens.at("loop") {
            Ok(self.loop_statement())
        } else if self.tokens.eat("skip") {
            Ok(StmtKind::Skip)
        } else if self.tokens.eat("exit") {
            Ok(StmtKind::Exit)
        } else if self.tokens.eat("return") {
            self.colon("`return`")?;
            Ok(StmtKind::Return(Box::new(self.expression()?)))
        } else if self.tokens.eat("break") {
            Ok(StmtKind::Break(self.jump_target()?))
        } else if self.tokens.eat("continue") {
            Ok(StmtKind::Continue(self.jump_target()?))
        } else {
            self.misplaced()
        }
    }

    /// `assignment = l-value ":=" expression`
    fn assignment(&mut self) -> Parse<StmtKind<Parsed>> {
        let target = Box::new(self.lvalue()?);
        self.refuse_comparison_as_assignment()?;
        self.tokens.expect(":=")?;
        let value = Box::new(self.expression()?);
        Ok(StmtKind::Assign { target, value })
    }

    /// `call = name [":" expression {"," expression}]`
    fn procedure_call(&mut self) -> Parse<StmtKind<Parsed>> {
        let (callee, loc) = self.tokens.name()?;
        let arguments = if self.tokens.eat(":") {
            self.separated(",", Self::expression)?
        } else {
            self.refuse_arguments_without_colon(callee, loc)?;
            Vec::new()
        };
        Ok(StmtKind::Call(Call { callee, arguments }))
    }

    /// `conditional = "if" arm {"elif" arm} ["else" ":" block]`
    pub fn conditional(&mut self) -> StmtKind<Parsed> {
        let mut arms = Vec::new();
        loop {
            if let Ok(arm) = self.arm() {
                arms.push(arm);
            }
            if !self.tokens.at("elif") {
                break;
            }
        }
        let otherwise = if self.tokens.at("else") { Some(self.otherwise()) } else { None };
        StmtKind::If { arms, otherwise }
    }

    /// `arm = condition ":" block`, with the keyword before it.
    fn arm(&mut self) -> Parse<Arm<Parsed>> {
        let leader = self.tokens.advance();
        let Ok(condition) = self.condition() else {
            // The block may have mistakes of its own.
            self.skip_heading();
            self.block(leader);
            return Err(Reported);
        };
        Ok(Arm { condition, body: self.colon_and_block(leader, "the condition") })
    }

    /// `"else" ":" block`
    pub fn otherwise(&mut self) -> Block<Parsed> {
        let leader = self.tokens.advance();
        self.refuse_else_if(leader);
        self.colon_and_block(leader, "`else`")
    }

    /// `loop = "loop" [name] ":" block`
    fn loop_statement(&mut self) -> StmtKind<Parsed> {
        let leader = self.tokens.advance();
        let name = if self.loop_lacks_colon() { None } else { self.tokens.eat_name() };
        let label = name.map(|(name, _)| name);
        StmtKind::Loop { label, body: self.colon_and_block(leader, "`loop`") }
    }

    /// `[":" name]`
    fn jump_target(&mut self) -> Parse<Option<Name>> {
        if !self.tokens.eat(":") {
            return Ok(None);
        }
        let (name, _) = self.tokens.name()?;
        Ok(Some(name))
    }

    fn colon_and_block(&mut self, leader: Loc, after: &str) -> Block<Parsed> {
        if self.colon(after).is_err() {
            self.skip_heading();
        }
        self.block(leader)
    }

    fn colon(&mut self, after: &str) -> Parse<()> {
        if self.tokens.eat(":") {
            return Ok(());
        }
        let gap = self.tokens.just_after();
        let message = format!("a colon is missing after {after}");
        self.tokens.error(&codes::MISSING_COLON, gap, message).label("expected `:`");
        Err(Reported)
    }
}
