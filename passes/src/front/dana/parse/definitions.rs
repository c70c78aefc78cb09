//! Units, headers, variables and types.

use dana_ir::dana::{
    Base, Block, Dimension, Header, Local, Parameter, Parsed, Program, Type, Unit, Variable,
};
use dana_ir::stage::Has;
use dana_ir::tokens::Kind;
use dana_ir::{Loc, Name};

use super::state::DanaParser;
use crate::front::shared::cursor::{Parse, Parser, Reported};

impl DanaParser<'_> {
    /// `program = unit`
    pub fn program(&mut self) -> Program<Parsed> {
        let def = self.tokens.loc();
        let main = if self.tokens.at("def") {
            self.unit()
        } else {
            Err(self.tokens.expected("`def`, to start the main unit"))
        };
        self.refuse_more_after_main(def);
        Program { main: main.unwrap_or_else(|Reported| empty_unit(def)) }
    }

    /// `unit = "def" header local* block`
    fn unit(&mut self) -> Parse<Unit<Parsed>> {
        self.nested(|this| {
            let def = this.tokens.advance();
            let header = this.header("def").unwrap_or_else(|Reported| {
                this.skip_line();
                nameless(def)
            });
            let mut locals = Vec::new();
            while matches!(this.tokens.spelling(), "def" | "decl" | "var") {
                match this.local() {
                    Ok(defined) => locals.extend(defined),
                    Err(Reported) => this.skip_line(),
                }
            }
            Ok(Unit { header, locals, body: this.block(def) })
        })
    }

    /// `local = unit | "decl" header | "var" name+ "is" type`
    pub fn local(&mut self) -> Parse<Vec<Local<Parsed>>> {
        if self.tokens.eat("decl") {
            Ok(vec![Local::Decl(Has, self.header("decl")?)])
        } else if self.tokens.eat("var") {
            let names = self.names("is")?;
            let ty = self.ty(false)?;
            let variable = |Identifier { name, loc }| Variable { name, ty: ty.clone(), loc };
            Ok(names.into_iter().map(variable).map(Local::Var).collect())
        } else {
            Ok(vec![Local::Def(self.unit()?)])
        }
    }

    /// `header = name ["is" base] [":" parameters {"," parameters}]`, after that keyword.
    fn header(&mut self, keyword: &str) -> Parse<Header> {
        let (name, loc) = self.tokens.name()?;
        self.units.insert(name);
        let result = if self.tokens.eat("is") { Some(self.base()?) } else { None };
        self.refuse_brackets_in_header(keyword, name, result.is_some())?;
        let mut parameters = Vec::new();
        if !self.eat_stray_colon() && self.tokens.eat(":") {
            parameters = self.separated(",", Self::parameters)?.concat();
        }
        self.refuse_colon_after_header()?;
        Ok(Header { name, parameters, result, loc })
    }

    /// `parameters = name+ "as" ("ref" base | type)`
    fn parameters(&mut self) -> Parse<Vec<Parameter>> {
        let names = self.names("as")?;
        let start = self.tokens.loc();
        let is_ref = self.tokens.eat("ref");
        let ty = self.ty(true)?;
        if is_ref && ty.is_array() {
            self.report_ref_array(start);
        }
        let parameter = |Identifier { name, loc }| Parameter { name, is_ref, ty: ty.clone(), loc };
        Ok(names.into_iter().map(parameter).collect())
    }

    /// One or more names, and then the keyword.
    fn names(&mut self, keyword: &str) -> Parse<Vec<Identifier>> {
        let (name, loc) = self.tokens.name()?;
        let mut names = vec![Identifier { name, loc }];
        while let Some((name, loc)) = self.tokens.eat_name() {
            names.push(Identifier { name, loc });
        }
        self.refuse_comma_between_names(keyword)?;
        self.tokens.expect(keyword)?;
        Ok(names)
    }

    /// `type = base {"[" number "]"}`, where a parameter may leave out the first number.
    fn ty(&mut self, is_parameter: bool) -> Parse<Type> {
        let mut ty = Type::scalar(self.base()?);
        while self.tokens.at("[") {
            let opening = self.tokens.advance();
            let length = match self.tokens.kind() {
                Some(&Kind::Int(length)) => {
                    self.tokens.advance();
                    Some(u32::try_from(length).unwrap_or(u32::MAX))
                }
                _ if self.tokens.at("]") && is_parameter && !ty.is_array() => None,
                _ => return Err(self.tokens.expected("the array's length, as a number")),
            };
            self.tokens.close("]", opening)?;
            ty.dimensions.push(Dimension { length });
        }
        Ok(ty)
    }

    /// `base = "int" | "byte"`
    fn base(&mut self) -> Parse<Base> {
        let base = match self.tokens.spelling() {
            "int" => Base::Int,
            "byte" => Base::Byte,
            _ => return Err(self.tokens.expected("`int` or `byte`")),
        };
        self.tokens.advance();
        Ok(base)
    }
}

struct Identifier {
    name: Name,
    loc: Loc,
}

/// Stands in for a unit that had an error.
fn empty_unit(loc: Loc) -> Unit<Parsed> {
    Unit { header: nameless(loc), locals: Vec::new(), body: Block { statements: Vec::new() } }
}

/// Stands in for a header that had an error.
fn nameless(loc: Loc) -> Header {
    Header { name: Name::new("_"), parameters: Vec::new(), result: None, loc }
}
