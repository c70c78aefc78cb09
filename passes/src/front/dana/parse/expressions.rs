//! Expressions and conditions. After a `(` nobody can tell which it will be, so one grammar serves
//! both, and `typecheck` keeps them apart.

use dana_ir::Loc;
use dana_ir::dana::{BinaryOp, Call, Expr, ExprKind, Parsed, UnaryOp};
use dana_ir::tokens::Kind;

use super::state::DanaParser;
use crate::front::shared::cursor::{Parse, Parser};
use crate::front::shared::precedence::Operators;

// The levels of precedence, from the loosest to the tightest.
const OR: u8 = 1;
const AND: u8 = 2;
const COMPARISON: u8 = 3;
const SUM: u8 = 4;
const PRODUCT: u8 = 5;

impl<'a> Operators<'a> for DanaParser<'a> {
    type Operator = BinaryOp;
    type Expr = Expr<Parsed>;

    fn operator(&mut self) -> Option<(BinaryOp, u8)> {
        Some(match self.tokens.spelling() {
            "or" => (BinaryOp::Or, OR),
            "and" => (BinaryOp::And, AND),
            "=" => (BinaryOp::Equal, COMPARISON),
            "<>" => (BinaryOp::NotEqual, COMPARISON),
            "<" => (BinaryOp::Less, COMPARISON),
            "<=" => (BinaryOp::LessOrEqual, COMPARISON),
            ">" => (BinaryOp::Greater, COMPARISON),
            ">=" => (BinaryOp::GreaterOrEqual, COMPARISON),
            "+" => (BinaryOp::Add, SUM),
            "-" => (BinaryOp::Sub, SUM),
            "|" => (BinaryOp::Either, SUM),
            "*" => (BinaryOp::Mul, PRODUCT),
            "/" => (BinaryOp::Div, PRODUCT),
            "%" => (BinaryOp::Rem, PRODUCT),
            "&" => (BinaryOp::Both, PRODUCT),
            _ => return None,
        })
    }

    fn chains(level: u8) -> bool {
        level != COMPARISON
    }

    /// `operand = ("+" | "-" | "!") operand | "not" comparison | primary`
    fn operand(&mut self) -> Parse<Expr<Parsed>> {
        let op = match self.tokens.spelling() {
            "+" => UnaryOp::Plus,
            "-" => UnaryOp::Minus,
            "!" => UnaryOp::Bang,
            "not" => UnaryOp::Not,
            _ => {
                let primary = self.primary()?;
                self.refuse_foreign_operator()?;
                return Ok(primary);
            }
        };
        let start = self.tokens.advance();
        let operand = self.nested(|this| match op {
            UnaryOp::Not => this.binary(COMPARISON),
            _ => this.operand(),
        })?;
        Ok(self.node(ExprKind::Unary { op, operand: Box::new(operand) }, start))
    }

    fn combine(op: BinaryOp, left: Expr<Parsed>, right: Expr<Parsed>, loc: Loc) -> Expr<Parsed> {
        let kind = ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) };
        Expr { kind, ty: (), loc }
    }
}

impl DanaParser<'_> {
    pub fn expression(&mut self) -> Parse<Expr<Parsed>> {
        self.nested(|this| this.binary(OR))
    }

    pub fn condition(&mut self) -> Parse<Expr<Parsed>> {
        let condition = self.expression()?;
        self.refuse_assignment_in_condition()?;
        Ok(condition)
    }

    /// `primary = constant | "(" expression ")" | name "(" arguments ")" | l-value`
    fn primary(&mut self) -> Parse<Expr<Parsed>> {
        match self.tokens.kind() {
            Some(&Kind::Int(value)) => self.constant(value.try_into().ok().map(ExprKind::Int)),
            Some(&Kind::Char(code)) => self.constant(code.try_into().ok().map(ExprKind::Byte)),
            Some(Kind::Name(_)) if self.tokens.word(1) == "(" => self.function_call(),
            _ => match self.tokens.spelling() {
                "true" => self.constant(Some(ExprKind::Byte(1))),
                "false" => self.constant(Some(ExprKind::Byte(0))),
                "(" => self.group(),
                _ => self.lvalue(),
            },
        }
    }

    /// `value` is `None` if it is too large, which only tokens that are not from `lex` can be.
    fn constant(&mut self, value: Option<ExprKind<Parsed>>) -> Parse<Expr<Parsed>> {
        let Some(value) = value else {
            return Err(self.tokens.expected("a constant that fits its type"));
        };
        let start = self.tokens.advance();
        Ok(self.node(value, start))
    }

    fn function_call(&mut self) -> Parse<Expr<Parsed>> {
        let (callee, start) = self.tokens.name()?;
        let arguments = self.bracketed("(", ")", Self::expression)?;
        Ok(self.node(ExprKind::Call(Call { callee, arguments }), start))
    }

    /// Parentheses leave no trace in the tree, except that `(x)` is no longer an l-value.
    fn group(&mut self) -> Parse<Expr<Parsed>> {
        let opening = self.tokens.advance();
        let inner = self.expression()?;
        self.tokens.close(")", opening)?;
        Ok(if inner.is_lvalue() {
            self.node(ExprKind::ValueOf(Box::new(inner)), opening)
        } else {
            inner
        })
    }

    /// `l-value = (name | string) {"[" expression "]"}`
    pub fn lvalue(&mut self) -> Parse<Expr<Parsed>> {
        let kind = match self.tokens.kind() {
            Some(&Kind::Name(name)) => ExprKind::Var(name),
            Some(Kind::String(bytes)) => ExprKind::String(bytes.clone()),
            _ => return Err(self.expected("an expression")),
        };
        let start = self.tokens.advance();
        let mut place = self.node(kind, start);
        while self.tokens.at("[") {
            let opening = self.tokens.advance();
            let index = Box::new(self.expression()?);
            self.tokens.close("]", opening)?;
            self.tokens.grow()?;
            place = self.node(ExprKind::Index { array: Box::new(place), index }, start);
        }
        Ok(place)
    }

    fn node(&self, kind: ExprKind<Parsed>, start: Loc) -> Expr<Parsed> {
        Expr { kind, ty: (), loc: self.tokens.since(start) }
    }
}
