//! Expressions.

use dana_ir::Loc;
use dana_ir::donsus::{BinaryOp, Call, Expr, ExprKind, Parsed};
use dana_ir::syntax::Word;
use dana_ir::tokens::Kind;

use super::state::DonsusParser;
use crate::front::shared::cursor::{Parse, Parser};
use crate::front::shared::precedence::Operators;

impl<'a> Operators<'a> for DonsusParser<'a> {
    type Operator = BinaryOp;
    type Expr = Expr<Parsed>;

    fn operator(&mut self) -> Option<(BinaryOp, u8)> {
        use BinaryOp::*;
        let op = BinaryOp::from_word(self.tokens.spelling())?;
        let level = match op {
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => 1,
            Add | Sub => 2,
            Mul | Div => 3,
        };
        Some((op, level))
    }

    fn chains(_: u8) -> bool {
        true
    }

    /// `operand = "-" operand | postfix`
    fn operand(&mut self) -> Parse<Expr<Parsed>> {
        if !self.tokens.at("-") {
            return self.postfix();
        }
        let start = self.tokens.advance();
        let operand = Box::new(self.nested(Self::operand)?);
        Ok(self.node(ExprKind::Negate(operand), start))
    }

    fn combine(op: BinaryOp, left: Expr<Parsed>, right: Expr<Parsed>, loc: Loc) -> Expr<Parsed> {
        Expr { kind: ExprKind::Binary { op, left: left.into(), right: right.into() }, ty: (), loc }
    }
}

impl DonsusParser<'_> {
    pub fn expression(&mut self) -> Parse<Expr<Parsed>> {
        let expr = self.nested(|this| this.binary(0))?;
        self.no_foreign_operator()?;
        Ok(expr)
    }

    /// `postfix = primary {"[" expression "]"}`
    pub fn postfix(&mut self) -> Parse<Expr<Parsed>> {
        let start = self.tokens.loc();
        let mut expr = self.primary()?;
        while self.tokens.at("[") {
            self.tokens.grow()?;
            let opening = self.tokens.advance();
            let kind = ExprKind::Index { array: expr.into(), index: self.expression()?.into() };
            self.tokens.close("]", opening)?;
            expr = self.node(kind, start);
        }
        Ok(expr)
    }

    /// `primary = constant | name | call | "[" expressions "]" | "(" expression ")"`
    fn primary(&mut self) -> Parse<Expr<Parsed>> {
        let start = self.tokens.loc();
        let single = match (self.tokens.kind(), self.tokens.spelling()) {
            (_, "(") => return self.parenthesised(Self::expression),
            (_, "[") => {
                let items = self.bracketed("[", "]", Self::expression)?;
                return Ok(self.node(ExprKind::Array(items), start));
            }
            (Some(&Kind::Name(callee)), _) if self.tokens.word(1) == "(" => {
                self.tokens.advance();
                let arguments = self.bracketed("(", ")", Self::expression)?;
                let call = Call { callee, arguments, loc: self.tokens.since(start) };
                return Ok(self.node(ExprKind::Call(call), start));
            }
            (Some(&Kind::Name(name)), _) => ExprKind::Var(name),
            (Some(&Kind::Int(value)), _) => ExprKind::Int(value),
            (Some(&Kind::Real(value)), _) => ExprKind::Float(value),
            (Some(Kind::String(bytes)), _) => ExprKind::String(bytes.clone()),
            (_, "true") => ExprKind::True,
            (_, "false") => ExprKind::False,
            _ => return Err(self.not_an_expression()),
        };
        self.tokens.advance();
        Ok(self.node(single, start))
    }

    fn node(&self, kind: ExprKind<Parsed>, start: Loc) -> Expr<Parsed> {
        Expr { kind, ty: (), loc: self.tokens.since(start) }
    }
}
