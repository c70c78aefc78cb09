//! Types, and the declarations of types, variables and functions.

use dana_ir::hana::*;
use dana_ir::limits::NESTING;

use super::slips::Slip;
use super::state::HanaParser;
use crate::front::shared::braces::Braces;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Parser, Reported};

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
        let access = match self.ahead(0) {
            "struct" => return self.structure().map(StmtKind::Struct),
            "enum" => return self.enumeration().map(StmtKind::Enum),
            "void" => {
                self.tokens.advance();
                let name = self.declared_name()?;
                return self.function(None, name);
            }
            _ if self.tokens.eat("const") => Access::Const,
            _ if self.tokens.eat("volatile") => Access::Volatile,
            _ => Access::Plain,
        };
        let (ty, name) = (self.ty()?, self.declared_name()?);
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
            this.field().and_then(|field| this.end_of_declaration().map(|()| field))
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
    fn function(
        &mut self,
        result: Option<Type>,
        Identifier { name, loc }: Identifier,
    ) -> Parse<StmtKind<Parsed>> {
        let parameters = self.heading(Self::parameters)?;
        self.refuse(";", Slip::Prototype)?;
        let body = self.block()?;
        let (parameters, is_variadic) = parameters.unwrap_or_default();
        let header = Header { name, parameters, is_variadic, result, loc };
        Ok(StmtKind::Function(Box::new(Function { header, body })))
    }

    /// `"(" [TYPE ID {"," TYPE ID} ["," "..."] | "..."] ")"`
    fn parameters(&mut self) -> Parse<(Vec<Field>, bool)> {
        let opening = self.tokens.expect("(")?;
        self.refuse("void", Slip::VoidParameters)?;
        let (mut parameters, mut is_variadic) = (Vec::new(), false);
        let mut has_more = !self.tokens.at(")");
        while has_more {
            is_variadic = self.tokens.eat("...");
            if !is_variadic {
                parameters.push(self.field()?);
            }
            has_more = !is_variadic && self.tokens.eat(",");
        }
        self.tokens.close(")", opening)?;
        Ok((parameters, is_variadic))
    }

    fn field(&mut self) -> Parse<Field> {
        let (ty, Identifier { name, loc }) = (self.ty()?, self.declared_name()?);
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
        self.refuse("[", Slip::LengthInType).map(|()| name)
    }

    fn end_of_declaration(&mut self) -> Parse<()> {
        self.refuse(",", Slip::SeveralNames).and_then(|()| self.semicolon())
    }

    /// `TYPE = (keyword | ID) {"[" "]"}`
    pub fn ty(&mut self) -> Parse<Type> {
        let mut ty = match self.keyword_type() {
            Some(ty) => {
                self.tokens.advance();
                ty
            }
            None if self.is_name_ahead(0) => Type::plain(Base::Named(self.identifier()?.name)),
            None if self.tokens.at("struct") => return Err(self.slip(Slip::StructAsType)),
            None => return Err(self.tokens.expected("a type")),
        };
        while (self.ahead(0), self.ahead(1)) == ("[", "]") {
            ty = self.array_of(ty)?;
            self.tokens.advance();
            self.tokens.advance();
        }
        Ok(ty)
    }

    pub fn array_of(&mut self, element: Type) -> Parse<Type> {
        if element.dimensions as usize == NESTING {
            let message = format!("an array may have at most {NESTING} dimensions");
            self.tokens.error(&codes::TOO_DEEP, self.tokens.loc(), message);
            return Err(Reported);
        }
        Ok(element.array())
    }

    pub fn keyword_type(&self) -> Option<Type> {
        Some(match self.ahead(0) {
            "boolean" => Type::BOOLEAN,
            "char" => Type::CHAR,
            "int" => Type::INT,
            "real" => Type::REAL,
            "string" => Type::STRING,
            "stream" => Type::STREAM,
            "thread" => Type::THREAD,
            _ => return None,
        })
    }

    /// A list in braces. After an error inside it, its `}` is skipped too, lest it seem to close a block.
    pub fn listed<T>(&mut self, list: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let opening = self.tokens.expect("{")?;
        let listed = list(self).and_then(|list| self.tokens.close("}", opening).map(|_| list));
        let mut depth = i32::from(listed.is_err());
        while depth > 0 && self.tokens.peek().is_some() && !self.tokens.at(";") {
            depth += i32::from(self.tokens.at("{")) - i32::from(self.tokens.at("}"));
            self.tokens.advance();
        }
        listed
    }
}
