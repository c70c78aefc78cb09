//! Blocks and statements.

use dana_ir::donsus::{Arm, BinaryOp, Block, ExprKind, Parsed, Program, Stmt};
use dana_ir::syntax::Word;
use dana_ir::{Loc, Name};

use super::state::DonsusParser;
use crate::front::shared::braces::Braces;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Parser, Reported};

impl DonsusParser<'_> {
    /// `program = {statement}`
    pub fn program(&mut self) -> Program<Parsed> {
        Program {
            body: Block {
                statements: self.whole_file(Self::statement).into_iter().flatten().collect(),
            },
        }
    }

    /// `block = "{" {statement} "}"`
    pub fn block(&mut self) -> Parse<Block<Parsed>> {
        Ok(Block { statements: self.braced(Self::statement)?.into_iter().flatten().collect() })
    }

    /// Gives `None` for a stray `;`.
    fn statement(&mut self) -> Parse<Option<Stmt<Parsed>>> {
        let loc = self.tokens.loc();
        self.no_type_first()?;
        Ok(Some(match self.tokens.spelling() {
            ";" => return self.semicolon().map(|()| None),
            "{" => Stmt::Block { body: self.block()?, loc },
            "if" => self.conditional(loc)?,
            "while" => self
                .arm()?
                .map(|Arm { condition, body }| Stmt::While { condition, body, loc })
                .ok_or(Reported)?,
            "for" => self.for_loop(loc)?,
            word if word == "def" || self.at_prototype() => self.function()?,
            _ => {
                let simple = self.simple_statement(loc)?;
                self.semicolon()?;
                simple
            }
        }))
    }

    /// `"return" [expression] | "printf" "(" expressions ")" | definition | assignment | call`
    fn simple_statement(&mut self, start: Loc) -> Parse<Stmt<Parsed>> {
        if self.tokens.eat("return") {
            let value = if matches!(self.tokens.spelling(), ";" | "}") {
                None
            } else {
                Some(self.expression()?)
            };
            Ok(Stmt::Return { value, loc: self.tokens.since(start) })
        } else if self.tokens.eat("printf") {
            let values = self.parenthesised(|this| this.separated(",", Self::expression))?;
            Ok(Stmt::Print { values, loc: self.tokens.since(start) })
        } else if self.tokens.word(1) == ":" && self.tokens.is_name(0) {
            self.definition()
        } else {
            self.no_foreign_statement()?;
            self.assignment_or_call(start)
        }
    }

    /// `target ("=" | "+=" | "-=" | "*=" | "/=") expression | target ("++" | "--") | call`
    fn assignment_or_call(&mut self, start: Loc) -> Parse<Stmt<Parsed>> {
        let target = self.postfix()?;
        let symbol @ ("=" | "+=" | "-=" | "*=" | "/=" | "++" | "--") = self.tokens.spelling()
        else {
            let ExprKind::Call(call) = target.kind else {
                return Err(self.tokens.expected("`=`, `:` or `(`"));
            };
            return Ok(Stmt::Call(call));
        };
        if target.variable().is_none() {
            let help = "only a variable or an element of one can";
            return Err(self.tokens.slip(
                &codes::NOT_ASSIGNABLE,
                target.loc,
                "this cannot be assigned to",
                help,
            ));
        }
        self.tokens.advance();
        Ok(match BinaryOp::from_word(&symbol[..1]) {
            Some(op) if !symbol.ends_with('=') => {
                Stmt::Step { target, op, loc: self.tokens.since(start) }
            }
            op => {
                let value = Box::new(self.expression()?);
                Stmt::Assign { target: Box::new(target), op, value, loc: self.tokens.since(start) }
            }
        })
    }

    /// `"if" arm {"elif" arm} ["else" block]`
    fn conditional(&mut self, loc: Loc) -> Parse<Stmt<Parsed>> {
        let mut arms = Vec::from_iter(self.arm()?);
        while self.tokens.at("elif") || self.at_else_if() {
            arms.extend(self.arm()?);
        }
        let otherwise = if self.tokens.eat("else") { Some(self.block()?) } else { None };
        Ok(Stmt::If { arms, otherwise, loc })
    }

    /// `arm = "(" expression ")" block`, after its keyword. The block is parsed even if the condition is broken.
    fn arm(&mut self) -> Parse<Option<Arm<Parsed>>> {
        self.tokens.advance();
        let condition = self.heading(|this| this.condition_in_brackets(Self::expression))?;
        let body = self.block()?;
        Ok(condition.map(|condition| Arm { condition, body }))
    }

    /// `"for" [name ":"] expression [".." expression] block`
    fn for_loop(&mut self, start: Loc) -> Parse<Stmt<Parsed>> {
        self.tokens.advance();
        let heading = self.heading(|this| {
            this.no_foreign_for()?;
            let is_named = this.tokens.word(1) == ":";
            let (name, loc) = if is_named { this.tokens.name()? } else { (Name::new("it"), start) };
            if is_named {
                this.tokens.advance();
            }
            let over = Box::new(this.expression()?);
            let last =
                if this.tokens.eat("..") { Some(Box::new(this.expression()?)) } else { None };
            Ok((name, loc, over, last))
        })?;
        let body = self.block()?;
        heading
            .map(|(name, loc, over, last)| Stmt::For { name, over, last, body, loc })
            .ok_or(Reported)
    }
}
