//! Blocks and statements, and the slips that people bring from other languages.

use dana_ir::dana::{Arm, Block, Call, Parsed, Stmt, StmtKind};
use dana_ir::tokens::Kind;
use dana_ir::{Loc, Name};

use super::state::DanaParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Parser, Reported};

impl DanaParser<'_> {
    /// `block = "begin" statement+ "end" | statement+ auto-end`
    pub fn block(&mut self, leader: Loc) -> Block<Parsed> {
        let outer = std::mem::replace(&mut self.leader, leader);
        let begin = self.tokens.at("begin").then(|| self.tokens.advance());
        let first = self.tokens.consumed();
        let mut statements = Vec::new();
        while self.tokens.peek().is_some()
            && !self.at_auto_end()
            && !(begin.is_some() && self.tokens.at("end"))
        {
            let (start, loc) = (self.tokens.consumed(), self.tokens.loc());
            match self.nested(Self::statement) {
                Ok(kind) => statements.push(Stmt { kind, loc: self.tokens.since(loc) }),
                Err(Reported) => {
                    if self.tokens.consumed() == start {
                        self.tokens.advance();
                    }
                    self.skip_line();
                }
            }
        }
        if self.tokens.consumed() == first {
            self.empty_block();
        }
        match begin {
            Some(begin) if !self.tokens.eat("end") => {
                self.tokens.error(&codes::UNMATCHED, begin, "this `begin` has no `end`");
            }
            None if self.at_auto_end() => drop(self.tokens.advance()),
            None if !self.tokens.has_errors() => drop(self.tokens.expected("the end of the block")),
            _ => {}
        }
        self.leader = outer;
        Block { statements }
    }

    fn empty_block(&mut self) {
        let closing = self.closing_token();
        let error =
            self.tokens.error(&codes::EMPTY_BLOCK, self.leader, "this block has no statement");
        error.label("the block's leader").help("to do nothing, write `skip`");
        if let Some(closing) = closing {
            error.related(closing, "this is not to the right of the leader, so it ends the block");
            error.help("indent the block further than its leader; to do nothing, write `skip`");
        }
    }

    fn statement(&mut self) -> Parse<StmtKind<Parsed>> {
        let (word, loc) = (self.tokens.spelling(), self.tokens.loc());
        match word {
            "" => return self.assignment_or_call(),
            "if" => return Ok(self.conditional()),
            "skip" | "exit" | "return" | "loop" | "break" | "continue" => self.tokens.advance(),
            _ => return self.misplaced(word, loc),
        };
        Ok(match word {
            "skip" => StmtKind::Skip,
            "exit" => StmtKind::Exit,
            "return" => {
                self.colon("`return`")?;
                StmtKind::Return(Box::new(self.expression()?))
            }
            "loop" => self.loop_statement(loc),
            "break" => StmtKind::Break(self.loop_name()?),
            _ => StmtKind::Continue(self.loop_name()?),
        })
    }

    /// `l-value ":=" expression | name [":" expression {"," expression}]`
    fn assignment_or_call(&mut self) -> Parse<StmtKind<Parsed>> {
        let is_assignment =
            self.tokens.ahead(1).is_some_and(|next| matches!(next.spelling(), ":=" | "[" | "="));
        match self.tokens.kind() {
            Some(Kind::Name(_)) if !is_assignment => return self.procedure_call(),
            Some(Kind::Name(_) | Kind::String(_)) => {}
            _ => return Err(self.tokens.expected_at(self.tokens.loc(), "a statement")),
        }
        let target = Box::new(self.lvalue()?);
        if self.tokens.at("=") {
            let error = self.tokens.error(
                &codes::FOREIGN_OPERATOR,
                self.tokens.loc(),
                "`=` compares, and does not assign",
            );
            error.help("to assign, write `:=`");
            return Err(Reported);
        }
        self.tokens.expect(":=")?;
        Ok(StmtKind::Assign { target, value: Box::new(self.expression()?) })
    }

    fn procedure_call(&mut self) -> Parse<StmtKind<Parsed>> {
        let (callee, loc) = self.tokens.name()?;
        if self.tokens.eat(":") {
            return Ok(StmtKind::Call(Call {
                callee,
                arguments: self.separated(",", Self::expression)?,
            }));
        }
        // Another statement may follow on the same line, but an argument or a condition may not.
        let after = self.tokens.ahead(1).map_or("", |token| token.spelling());
        let starts_statement = match self.tokens.kind() {
            Some(Kind::Name(_)) => {
                matches!(after, "" | ":=" | "[" | ":") || after.starts_with(char::is_alphabetic)
            }
            Some(Kind::String(_)) => after == "[",
            Some(Kind::Keyword(word)) => !matches!(word.0, "true" | "false" | "not"),
            _ => self.at_auto_end(),
        };
        if self.tokens.is_on_new_line() || starts_statement {
            return Ok(StmtKind::Call(Call { callee, arguments: Vec::new() }));
        }
        let (code, message, help) = match (callee.stem(), self.tokens.spelling()) {
            (word @ ("while" | "for" | "until"), _) => (
                &codes::FOREIGN_STATEMENT,
                format!("Dana has no `{word}`"),
                "write `loop:`, and leave it with `if …: break`".to_owned(),
            ),
            (_, "(") => (
                &codes::CALL_FORM,
                "a call that is a statement has no parentheses".into(),
                format!(
                    "write `{callee}: a, b`, or just `{callee}`; parentheses call a function, for its result"
                ),
            ),
            (_, "" | "true" | "false") => (
                &codes::CALL_FORM,
                format!("a colon is missing after `{callee}`"),
                format!("write `{callee}: …`"),
            ),
            _ => return Err(self.tokens.expected("`:=` or `:`")),
        };
        self.tokens.error(code, loc, message).help(help);
        Err(Reported)
    }

    /// `"loop" [name] ":" block`, after its keyword.
    fn loop_statement(&mut self, leader: Loc) -> StmtKind<Parsed> {
        // A name on the next line is the loop's own only if a colon and then a statement follow it.
        let word = |count| self.tokens.ahead(count).map_or("", |token| token.spelling());
        let has_block = word(2).starts_with(char::is_alphabetic) || matches!(word(3), ":=" | ":");
        let is_named = !self.tokens.is_on_new_line() || (word(1) == ":" && has_block);
        let label = is_named.then(|| self.tokens.eat_name()).flatten().map(|(name, _)| name);
        StmtKind::Loop { label, body: self.colon_and_block(leader, "`loop`") }
    }

    /// `"if" arm {"elif" arm} ["else" ":" block]`
    fn conditional(&mut self) -> StmtKind<Parsed> {
        let mut arms = Vec::from_iter(self.arm());
        while self.tokens.at("elif") {
            arms.extend(self.arm());
        }
        StmtKind::If { arms, otherwise: self.tokens.at("else").then(|| self.otherwise()) }
    }

    /// `arm = condition ":" block`, after its keyword. Its block is parsed even if its condition is broken.
    fn arm(&mut self) -> Option<Arm<Parsed>> {
        let leader = self.tokens.advance();
        let Ok(condition) = self.condition() else {
            self.skip_line_until(":");
            self.block(leader);
            return None;
        };
        Some(Arm { condition, body: self.colon_and_block(leader, "the condition") })
    }

    fn otherwise(&mut self) -> Block<Parsed> {
        let leader = self.tokens.advance();
        if self.tokens.at("if") && !self.tokens.is_on_new_line() {
            let error = self.tokens.error(
                &codes::FOREIGN_STATEMENT,
                leader.to(self.tokens.loc()),
                "Dana has no `else if`",
            );
            error.help("write `elif`");
        }
        self.colon_and_block(leader, "`else`")
    }

    fn colon_and_block(&mut self, leader: Loc, after: &str) -> Block<Parsed> {
        if self.colon(after).is_err() {
            self.skip_line_until(":");
        }
        self.block(leader)
    }

    fn colon(&mut self, after: &str) -> Parse<()> {
        if self.tokens.eat(":") {
            return Ok(());
        }
        let gap = self.tokens.just_after();
        self.tokens
            .error(&codes::MISSING_COLON, gap, format!("a colon is missing after {after}"))
            .label("expected `:`");
        Err(Reported)
    }

    /// `[":" name]`
    fn loop_name(&mut self) -> Parse<Option<Name>> {
        Ok(if self.tokens.eat(":") { Some(self.tokens.name()?.0) } else { None })
    }

    /// Reports a keyword that cannot start a statement. If it opens a block, that is read to its end.
    fn misplaced(&mut self, word: &str, loc: Loc) -> Parse<StmtKind<Parsed>> {
        match word {
            "var" | "def" | "decl" => {
                let error = self.tokens.error(
                    &codes::MISPLACED_DEFINITION,
                    loc,
                    format!("`{word}` cannot stand among statements"),
                );
                error.help("move it up, before the unit's first statement");
                self.local()?;
            }
            "elif" | "else" => {
                let error =
                    self.tokens.error(&codes::UNMATCHED, loc, format!("this `{word}` has no `if`"));
                error.help(format!(
                    "`{word}` comes straight after the block of an `if`, and lines up with it"
                ));
                if word == "else" { drop(self.otherwise()) } else { drop(self.conditional()) }
            }
            "begin" => {
                let error = self.tokens.error(
                    &codes::UNEXPECTED,
                    loc,
                    "`begin` cannot stand among statements",
                );
                error.help("a block starts after a unit's definitions, or after the colon of `if`, `elif`, `else` or `loop`");
                self.block(loc);
            }
            "end" => {
                self.tokens.error(&codes::UNMATCHED, loc, "this `end` has no `begin`");
                self.tokens.advance();
            }
            _ => return Err(self.tokens.expected_at(loc, "a statement")),
        }
        Ok(StmtKind::Skip)
    }
}
