//! A program, and the variables and functions that it defines.

use dana_ir::deeplingo::{Function, Parsed, Program, Variable};
use dana_ir::{Loc, Name};

use super::state::DeepLingoParser;
use crate::front::shared::braces::Braces;
use crate::front::shared::cursor::{Parse, Parser, Reported};

/// What comes before a function's body.
struct Header {
    name: Name,
    parameters: Vec<Variable>,
    loc: Loc,
}

impl DeepLingoParser<'_> {
    /// `program = {variables | function}`
    pub fn program(&mut self) -> Program<Parsed> {
        let mut globals = Vec::new();
        let mut functions = Vec::new();
        self.whole_file(|this| {
            if this.tokens.at("var") {
                globals.extend(this.variables()?);
            } else {
                functions.push(this.function()?);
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

    /// `function = header "{" {variables} {statement} "}"`
    pub fn function(&mut self) -> Parse<Function<Parsed>> {
        let header = self.heading(Self::header)?;
        let mut locals = Vec::new();
        let mut is_at_head = true;
        let body = self.braced(|this| {
            is_at_head &= this.tokens.at("var");
            if !is_at_head {
                return this.statement();
            }
            locals.extend(this.variables()?);
            Ok(None)
        })?;
        let body = body.into_iter().flatten().collect();
        let Header { name, parameters, loc } = header.ok_or(Reported)?;
        Ok(Function { name, parameters, locals, body, loc })
    }

    /// `header = name "(" [name {"," name}] ")"`
    fn header(&mut self) -> Parse<Header> {
        self.starts_function()?;
        let (name, loc) = self.tokens.name()?;
        let parameters = self.bracketed("(", ")", Self::variable)?;
        Ok(Header { name, parameters, loc })
    }
}
