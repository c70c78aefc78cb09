//! Operators. The specification has a rule for each level of precedence; here the levels are a
//! table.

use dana_ir::Loc;
use dana_ir::hana::*;

use super::slips::Slip;
use super::state::HanaParser;
use crate::front::shared::cursor::{Parse, Parser};
use crate::front::shared::precedence::Operators;

const COMPARISON: u8 = 5;

impl<'a> Operators<'a> for HanaParser<'a> {
    type Operator = BinaryOp;
    type Expr = Expr<Parsed>;

    fn operator(&mut self) -> Option<(BinaryOp, u8)> {
        Some(match self.ahead(0) {
            "||" => (BinaryOp::Or, 0),
            "&&" => (BinaryOp::And, 1),
            "|" => (BinaryOp::BitOr, 2),
            "^" => (BinaryOp::BitXor, 3),
            "&" => (BinaryOp::BitAnd, 4),
            "==" => (BinaryOp::Equal, COMPARISON),
            "!=" => (BinaryOp::NotEqual, COMPARISON),
            "<" => (BinaryOp::Less, COMPARISON),
            "<=" => (BinaryOp::LessOrEqual, COMPARISON),
            ">" => (BinaryOp::Greater, COMPARISON),
            ">=" => (BinaryOp::GreaterOrEqual, COMPARISON),
            "<<" => (BinaryOp::ShiftLeft, 6),
            ">>" => (BinaryOp::ShiftRight, 6),
            "+" => (BinaryOp::Add, 7),
            "-" => (BinaryOp::Sub, 7),
            "*" => (BinaryOp::Mul, 8),
            "/" => (BinaryOp::Div, 8),
            "%" => (BinaryOp::Rem, 8),
            _ => return None,
        })
    }

    fn chains(level: u8) -> bool {
        level != COMPARISON
    }

    /// `EXP9 = [PREFIXOP] EXP10`
    fn operand(&mut self) -> Parse<Expr<Parsed>> {
        let Some(op) = self.prefix() else { return self.primary() };
        let start = self.tokens.advance();
        if self.prefix().is_some() {
            return Err(self.slip(Slip::TwoPrefixes));
        }
        let operand = Box::new(self.primary()?);
        Ok(self.node(ExprKind::Unary { op, operand }, start))
    }

    fn combine(op: BinaryOp, left: Expr<Parsed>, right: Expr<Parsed>, loc: Loc) -> Expr<Parsed> {
        let kind = ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) };
        Expr { kind, ty: (), loc }
    }
}

impl HanaParser<'_> {
    /// `EXP = EXP0 {"?" EXP0 ":" EXP0}`, grouped to the right.
    pub fn expression(&mut self) -> Parse<Expr<Parsed>> {
        self.nested(Self::choice)
    }

    fn choice(&mut self) -> Parse<Expr<Parsed>> {
        let start = self.tokens.loc();
        let condition = self.binary(0)?;
        if !self.tokens.eat("?") {
            return Ok(condition);
        }
        let then = Box::new(self.binary(0)?);
        self.refuse("?", Slip::ChoiceInTheMiddle)?;
        self.tokens.expect(":")?;
        self.tokens.grow()?;
        let otherwise = Box::new(self.choice()?);
        Ok(self.node(ExprKind::Choice { condition: Box::new(condition), then, otherwise }, start))
    }

    fn prefix(&self) -> Option<UnaryOp> {
        Some(match self.ahead(0) {
            "-" => UnaryOp::Minus,
            "!" => UnaryOp::Not,
            "~" => UnaryOp::Complement,
            "#" => UnaryOp::Length,
            "$" => UnaryOp::Text,
            _ => return None,
        })
    }

    pub fn node(&self, kind: ExprKind<Parsed>, start: Loc) -> Expr<Parsed> {
        Expr { kind, ty: (), loc: self.tokens.since(start) }
    }
}
