//! Definitions and statements.

use dana_ir::Loc;
use dana_ir::deeplingo::{Arm, BinaryOp, Expr, Function, Parsed, Program, Stmt, Variable};

use super::state::DeepLingoParser;
use crate::front::shared::braces::Braces;
use crate::front::shared::cursor::{Parse, Parser, Reported};

impl DeepLingoParser<'_> {
    /// `program = {variables | function}`
    pub fn program(&mut self) -> Program<Parsed> {
        let (mut globals, mut functions) = (Vec::new(), Vec::new());
        self.whole_file(|this| {
            match this.tokens.at("var") {
                true => globals.extend(this.variables()?),
                false => functions.push(this.function()?),
            }
            Ok(())
        });
        Program { globals, functions }
    }

    /// `variables = "var" name {"," name} ";"`
    fn variables(&mut self) -> Parse<Vec<Variable>> {
        self.tokens.advance();
        let variables = self.separated(",", Self::variable)?;
        self.no_initialiser()?;
        self.semicolon()?;
        Ok(variables)
    }

    fn variable(&mut self) -> Parse<Variable> {
        self.no_type()?;
        self.tokens.name().map(|(name, loc)| Variable { name, loc })
    }

    /// `function = name "(" [name {"," name}] ")" "{" {variables} {statement} "}"`
    fn function(&mut self) -> Parse<Function<Parsed>> {
        let header = self.heading(|this| {
            this.starts_function()?;
            Ok((this.tokens.name()?, this.bracketed("(", ")", Self::variable)?))
        })?;
        let (mut locals, mut is_at_head) = (Vec::new(), true);
        let body = self.braced(|this| {
            is_at_head &= this.tokens.at("var");
            if !is_at_head {
                return this.statement();
            }
            locals.extend(this.variables()?);
            Ok(None)
        })?;
        let body = body.into_iter().flatten().collect();
        let ((name, loc), parameters) = header.ok_or(Reported)?;
        Ok(Function { name, parameters, locals, body, loc })
    }

    /// `block = "{" {statement} "}"`
    fn block(&mut self) -> Parse<Vec<Stmt<Parsed>>> {
        Ok(self.braced(Self::statement)?.into_iter().flatten().collect())
    }

    /// Gives `None` for the empty statement.
    fn statement(&mut self) -> Parse<Option<Stmt<Parsed>>> {
        let loc = self.tokens.loc();
        if self.starts_inner_function() {
            return self.function().map(|_| None);
        }
        if self.starts_foreign_block() {
            self.tokens.advance();
            self.heading(|_| Err::<(), _>(Reported))?;
            return self.block().map(|_| None);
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
        let value = match self.tokens.spelling() {
            "(" => return self.call(name, start).map(Stmt::Call),
            _ if self.tokens.eat("=") => self.expression()?,
            _ if self.tokens.eat("++") => step(BinaryOp::Add),
            _ if self.tokens.eat("--") => step(BinaryOp::Sub),
            _ => return Err(self.not_an_assignment(name)),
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
        Ok(Arm { condition: condition.unwrap_or(Expr::Int(0)), body: self.block()?, loc })
    }
}
