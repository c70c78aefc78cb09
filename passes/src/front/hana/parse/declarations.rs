//! The declarations of types, variables and functions.

use dana_ir::hana::*;

use super::slips::Slip;
use super::state::HanaParser;
use crate::front::shared::braces::Braces;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Parser, Reported};

/// What stands in the parentheses of a function's declaration.
#[derive(Default)]
struct Parameters {
    named: Vec<Field>,
    is_variadic: bool,
}

impl HanaParser<'_> {
    /// A name starts a declaration if it can only be a type: `T x` or `T[] x`, but not `a[i]`.
    pub fn at_declaration(&self) -> bool {
        let is_type_name = self.is_name_ahead(1) || (self.ahead(1), self.ahead(2)) == ("[", "]");
        matches!(self.ahead(0), "struct" | "enum" | "const" | "volatile" | "void")
            || self.keyword_type().is_some()
            || (self.is_name_ahead(0) && is_type_name)
    }

    /// `DEC = TYPEDEC | VARDEC | FUNDEC`
    pub fn declaration(&mut self) -> Parse<StmtKind<Parsed>> {
        match self.ahead(0) {
            "struct" => return self.structure().map(StmtKind::Struct),
            "enum" => return self.enumeration().map(StmtKind::Enum),
            "void" => {
                self.tokens.advance();
                let name = self.declared_name()?;
                return self.function(None, name);
            }
            _ => {}
        }
        let access = if self.tokens.eat("const") {
            Access::Const
        } else if self.tokens.eat("volatile") {
            Access::Volatile
        } else {
            Access::Plain
        };
        let ty = self.ty()?;
        let name = self.declared_name()?;
        if access == Access::Plain && self.tokens.at("(") {
            return self.function(Some(ty), name);
        }
        let variable = self.variable(access, ty, name, access == Access::Const)?;
        self.end_of_declaration()?;
        Ok(StmtKind::Var(Box::new(variable)))
    }

    /// What follows a variable's name: `["=" EXP]`.
    pub fn variable(
        &mut self,
        access: Access,
        ty: Type,
        name: Identifier,
        needs_value: bool,
    ) -> Parse<Variable<Parsed>> {
        if needs_value && !self.tokens.at("=") {
            return Err(self.tokens.expected("`=` and a value"));
        }
        let value = if self.tokens.eat("=") { Some(self.expression()?) } else { None };
        Ok(Variable { access, ty, name: name.name, value, loc: name.loc })
    }

    /// `struct ID "{" {TYPE ID ";"} "}"`
    fn structure(&mut self) -> Parse<Struct> {
        self.tokens.advance();
        let Identifier { name, loc } = self.declared_name()?;
        if self.is_name_ahead(0) || self.tokens.at("[") {
            return Err(self.slip(Slip::StructAsType));
        }
        let fields = self.braced(|this| {
            let field = this.field()?;
            this.end_of_declaration()?;
            Ok(field)
        })?;
        Ok(Struct { name, fields, loc })
    }

    /// `enum ID "{" ID {"," ID} "}"`
    fn enumeration(&mut self) -> Parse<Enum> {
        self.tokens.advance();
        let Identifier { name, loc } = self.declared_name()?;
        let literals = self.listed(|this| this.separated(",", Self::declared_name))?;
        Ok(Enum { name, literals, loc })
    }

    /// What follows a function's name: `"(" PARAMS ")" BLOCK`.
    fn function(&mut self, result: Option<Type>, name: Identifier) -> Parse<StmtKind<Parsed>> {
        let parameters = self.heading(Self::parameters)?;
        self.refuse(";", Slip::Prototype)?;
        let body = self.block()?;
        let Parameters { named, is_variadic } = parameters.unwrap_or_default();
        let header =
            Header { name: name.name, parameters: named, is_variadic, result, loc: name.loc };
        Ok(StmtKind::Function(Box::new(Function { header, body })))
    }

    /// `"(" [TYPE ID {"," TYPE ID} ["," "..."] | "..."] ")"`
    fn parameters(&mut self) -> Parse<Parameters> {
        let opening = self.tokens.expect("(")?;
        self.refuse("void", Slip::VoidParameters)?;
        let mut parameters = Parameters::default();
        let mut has_more = !self.tokens.at(")");
        while has_more {
            if self.tokens.eat("...") {
                parameters.is_variadic = true;
                break;
            }
            parameters.named.push(self.field()?);
            has_more = self.tokens.eat(",");
        }
        self.tokens.close(")", opening)?;
        Ok(parameters)
    }

    fn field(&mut self) -> Parse<Field> {
        let ty = self.ty()?;
        let Identifier { name, loc } = self.declared_name()?;
        Ok(Field { ty, name, loc })
    }

    pub fn declared_name(&mut self) -> Parse<Identifier> {
        if self.ahead(0).starts_with(char::is_alphabetic) && !self.tokens.is_on_new_line() {
            let message = format!("`{}` is a reserved word, and cannot be a name", self.ahead(0));
            self.tokens
                .error(&codes::UNEXPECTED, self.tokens.loc(), message)
                .label("expected a name");
            return Err(Reported);
        }
        self.refuse("*", Slip::Pointer)?;
        self.refuse("[", Slip::LengthInType)?;
        let name = self.identifier()?;
        self.refuse("[", Slip::LengthInType)?;
        Ok(name)
    }

    fn end_of_declaration(&mut self) -> Parse<()> {
        self.refuse(",", Slip::SeveralNames)?;
        self.semicolon()
    }

    /// A list in braces. After an error inside it, its `}` is skipped too, lest it seem to close a
    /// block.
    pub fn listed<T>(&mut self, list: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let opening = self.tokens.expect("{")?;
        let listed = list(self).and_then(|list| self.tokens.close("}", opening).map(|_| list));
        if listed.is_err() {
            self.skip_rest_of_list();
        }
        listed
    }

    fn skip_rest_of_list(&mut self) {
        let mut depth = 1;
        while depth > 0 && self.tokens.peek().is_some() && !self.tokens.at(";") {
            match self.ahead(0) {
                "{" => depth += 1,
                "}" => depth -= 1,
                _ => {}
            }
            self.tokens.advance();
        }
    }
}
