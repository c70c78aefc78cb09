//! Units, headers, variables and types.

use dana_ir::dana::{
    Base, Block, Dimension, Header, Local, Parameter, Parsed, Program, Type, Unit, Variable,
};
use dana_ir::stage::Has;
use dana_ir::tokens::Kind;
use dana_ir::{Loc, Name};

use super::state::DanaParser;
use crate::front::dana::stray_colon::starts_with_stray_colon;
use crate::front::shared::codes;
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
        if self.tokens.peek().is_some() && !self.tokens.has_errors() {
            let error = self.tokens.error(
                &codes::OFF_SIDE,
                self.tokens.loc(),
                "this is outside the main unit",
            );
            error.related(def, "the main unit, which has ended");
            error.help(
                "a program is one unit: everything else goes inside it, to the right of its `def`",
            );
        }
        let nothing = || Unit {
            header: nameless(def),
            locals: Vec::new(),
            body: Block { statements: Vec::new() },
        };
        Program { main: main.unwrap_or_else(|Reported| nothing()) }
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
            Ok(names
                .into_iter()
                .map(|(name, loc)| Local::Var(Variable { name, ty: ty.clone(), loc }))
                .collect())
        } else {
            Ok(vec![Local::Def(self.unit()?)])
        }
    }

    /// `header = name ["is" base] [":" parameters {"," parameters}]`, after that keyword.
    fn header(&mut self, keyword: &str) -> Parse<Header> {
        let (name, loc) = self.tokens.name()?;
        let result = if self.tokens.eat("is") { Some(self.base()?) } else { None };
        let problem = match self.tokens.spelling() {
            "(" if self.tokens.word(1) == ")" => Some((
                "a header has no parentheses",
                "for a unit with no parameters, leave them out".into(),
            )),
            "(" => Some((
                "a unit's parameters follow a colon, without parentheses",
                format!("write `{keyword} {name}: x as int`"),
            )),
            "[" if result.is_some() => {
                Some(("a function cannot return an array", "pass it an array to fill".into()))
            }
            _ => None,
        };
        if let Some((message, help)) = problem {
            self.tokens.error(&codes::UNEXPECTED, self.tokens.loc(), message).help(help);
            return Err(Reported);
        }
        let has_parameters = !self.eat_stray_colon() && self.tokens.eat(":");
        let groups =
            if has_parameters { self.separated(",", Self::parameters)? } else { Vec::new() };
        if !self.eat_stray_colon() && self.tokens.at(":") {
            let message = "a header has just one colon, before its parameters";
            let help = "remove this one; between parameters, write `,`";
            return Err(self.tokens.slip(&codes::UNEXPECTED, self.tokens.loc(), message, help));
        }
        Ok(Header { name, parameters: groups.concat(), result, loc })
    }

    /// Reports a colon that ends the header, if one comes next, and goes on as if it were not there.
    fn eat_stray_colon(&mut self) -> bool {
        let is_there = starts_with_stray_colon(self.tokens.rest());
        if is_there {
            let colon = self.tokens.advance();
            let help = "remove the `:`; in a header, one comes only before parameters";
            self.tokens.slip(&codes::UNEXPECTED, colon, "a header does not end with a colon", help);
        }
        is_there
    }

    /// `parameters = name+ "as" ("ref" base | type)`
    fn parameters(&mut self) -> Parse<Vec<Parameter>> {
        let names = self.names("as")?;
        let start = self.tokens.loc();
        let is_ref = self.tokens.eat("ref");
        let ty = self.ty(true)?;
        if is_ref && ty.is_array() {
            self.tokens
                .error(&codes::UNEXPECTED, start, "an array is always passed by reference")
                .help("remove `ref`");
        }
        Ok(names
            .into_iter()
            .map(|(name, loc)| Parameter { name, is_ref, ty: ty.clone(), loc })
            .collect())
    }

    /// One or more names, and then the keyword.
    fn names(&mut self, keyword: &str) -> Parse<Vec<(Name, Loc)>> {
        let mut names = vec![self.tokens.name()?];
        names.extend(std::iter::from_fn(|| self.tokens.eat_name()));
        if self.tokens.at(",") {
            let error = self.tokens.error(
                &codes::UNEXPECTED,
                self.tokens.loc(),
                "names of one type have no commas between them",
            );
            error.help(format!("write `a b {keyword} int`"));
            return Err(Reported);
        }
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

/// Stands in for a header that had an error.
fn nameless(loc: Loc) -> Header {
    Header { name: Name::new("_"), parameters: Vec::new(), result: None, loc }
}
