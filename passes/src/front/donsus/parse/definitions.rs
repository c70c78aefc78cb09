//! Variables, functions and types.

use dana_ir::donsus::{Function, Header, Parsed, Stmt, Type, Variable};
use dana_ir::stage::Has;
use dana_ir::tokens::Kind;

use super::state::{DonsusParser, base};
use crate::front::shared::braces::Braces;
use crate::front::shared::codes::UNEXPECTED;
use crate::front::shared::cursor::{Parse, Parser, Reported};

impl DonsusParser<'_> {
    /// `variable ["=" expression]`
    pub fn definition(&mut self) -> Parse<Stmt<Parsed>> {
        let variable = self.variable()?;
        let value = if self.tokens.eat("=") { Some(self.expression()?) } else { None };
        Ok(Stmt::Var { variable, value })
    }

    /// `"def" header block | ["def"] header ";"`
    pub fn function(&mut self) -> Parse<Stmt<Parsed>> {
        let start = self.tokens.loc();
        let has_def = self.tokens.eat("def");
        let header = self.heading(Self::header)?;
        if !self.tokens.at("{") {
            self.semicolon()?;
            return Ok(Stmt::Prototype(Has, header.ok_or(Reported)?));
        }
        if !has_def {
            let message = "a function's definition starts with `def`";
            self.tokens.slip(&UNEXPECTED, start, message, "put `def` first");
        }
        let body = self.block()?;
        Ok(Stmt::Def(Function { header: header.ok_or(Reported)?, body }))
    }

    /// Without its `def`, a prototype starts like a call. A parameter or the arrow tells them
    /// apart.
    pub fn at_prototype(&self) -> bool {
        let word = |count| self.tokens.word(count);
        self.tokens.is_name(0)
            && word(1) == "("
            && (word(3) == ":" || (word(2), word(3)) == (")", "->"))
    }

    /// `header = name "(" [variable {"," variable}] ")" "->" ("void" | type)`
    fn header(&mut self) -> Parse<Header> {
        let (name, loc) = self.tokens.name()?;
        let parameters = self.bracketed("(", ")", Self::variable)?;
        if !self.tokens.eat("->") {
            let message = "the type of the function's result is missing";
            let help = "write `-> int` or the like, or `-> void` if it has none";
            return Err(self.tokens.slip(&UNEXPECTED, self.tokens.just_after(), message, help));
        }
        let result = if self.tokens.eat("void") { None } else { Some(self.ty()?) };
        Ok(Header { name, parameters, result, loc })
    }

    /// `variable = name ":" type`
    fn variable(&mut self) -> Parse<Variable> {
        self.no_type_first()?;
        let (name, loc) = self.tokens.name()?;
        if !self.tokens.eat(":") {
            return Err(self.tokens.expected("`:` and a type"));
        }
        Ok(Variable { name, ty: self.ty()?, loc })
    }

    /// `type = base ["[" "]" | "[" number "]" ["."]]`
    fn ty(&mut self) -> Parse<Type> {
        let Some(base) = base(self.tokens.spelling()) else { return Err(self.not_a_type()) };
        self.tokens.advance();
        if !self.tokens.at("[") {
            return Ok(Type::Scalar(base));
        }
        let opening = self.tokens.advance();
        let ty = if self.tokens.eat("]") {
            Type::Dynamic(base)
        } else if let Some(&Kind::Int(length)) = self.tokens.kind() {
            self.tokens.advance();
            self.tokens.close("]", opening)?;
            let length = u32::try_from(length).unwrap_or(u32::MAX);
            if self.tokens.eat(".") {
                Type::Static(base, length)
            } else {
                Type::Fixed(base, length)
            }
        } else {
            return Err(self.tokens.expected("the array's length, as a number"));
        };
        self.nothing_after_array_type()?;
        Ok(ty)
    }
}
