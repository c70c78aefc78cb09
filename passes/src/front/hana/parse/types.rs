//! Types.

use dana_ir::hana::{Base, Type};
use dana_ir::limits::NESTING;

use super::slips::Slip;
use super::state::HanaParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Reported};

impl HanaParser<'_> {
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
}
