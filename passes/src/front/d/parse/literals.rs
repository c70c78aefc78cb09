//! Constants, the elements of tuples, and functions.

use dana_ir::d::{Block, Element, ExprKind, Function, Parsed, Stmt, StmtKind};
use dana_ir::tokens::Kind;

use super::state::DParser;
use crate::front::shared::cursor::Parse;

impl DParser<'_> {
    pub fn constant(&mut self) -> Parse<ExprKind<Parsed>> {
        let kind = match (self.tokens.kind(), self.tokens.spelling()) {
            (Some(&Kind::Int(value)), _) if let Ok(value) = value.try_into() => {
                ExprKind::Int(value)
            }
            (Some(&Kind::Real(value)), _) => ExprKind::Real(value),
            (Some(Kind::String(bytes)), _) => ExprKind::String(bytes.clone()),
            (_, "true") => ExprKind::True,
            (_, "false") => ExprKind::False,
            (_, "none") => ExprKind::None,
            _ => return Err(self.no_expression()),
        };
        self.tokens.advance();
        Ok(kind)
    }

    /// `element = [name ":="] expression`
    pub fn element(&mut self) -> Parse<Element<Parsed>> {
        let loc = self.tokens.loc();
        let mut name = None;
        if matches!(self.second_spelling(), ":=" | ":") {
            name = Some(self.variable()?.name);
            self.tokens.expect(":=")?;
        }
        Ok(Element { name, value: self.expression()?, loc })
    }

    /// `function = "func" ["(" parameters ")"] ("is" body "end" | "=>" expression)`
    pub fn function(&mut self) -> Parse<Function<Parsed>> {
        let opening = self.opening();
        let parameters =
            if self.tokens.at("(") { self.list("(", ")", Self::variable)? } else { Vec::new() };
        let body = if self.tokens.eat("=>") {
            let result = self.expression()?;
            Block { statements: vec![Stmt { loc: result.loc, kind: StmtKind::Return(result) }] }
        } else if self.tokens.eat("is") {
            self.body_and_end(opening)
        } else {
            return Err(self.tokens.expected("`is` or `=>`"));
        };
        Ok(Function { title: (), parameters, body })
    }
}
