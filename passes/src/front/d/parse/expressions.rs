//! Expressions: operators, and the references that they mostly work on.

use dana_ir::Loc;
use dana_ir::d::*;
use dana_ir::tokens::Kind;

use super::state::DParser;
use crate::front::shared::cursor::{Parse, Parser};
use crate::front::shared::precedence::Operators;

const COMPARISON: u8 = 2;

impl<'a> Operators<'a> for DParser<'a> {
    type Operator = BinaryOp;
    type Expr = Expr<Parsed>;

    fn operator(&mut self) -> Option<(BinaryOp, u8)> {
        Some(match self.continuation() {
            "or" => (BinaryOp::Or, 1),
            "and" => (BinaryOp::And, 1),
            "xor" => (BinaryOp::Xor, 1),
            "=" => (BinaryOp::Equal, COMPARISON),
            "/=" => (BinaryOp::NotEqual, COMPARISON),
            "<" => (BinaryOp::Less, COMPARISON),
            "<=" => (BinaryOp::LessOrEqual, COMPARISON),
            ">" => (BinaryOp::Greater, COMPARISON),
            ">=" => (BinaryOp::GreaterOrEqual, COMPARISON),
            "+" => (BinaryOp::Add, 3),
            "-" => (BinaryOp::Sub, 3),
            "*" => (BinaryOp::Mul, 4),
            "/" => (BinaryOp::Div, 4),
            _ => return None,
        })
    }

    fn chains(level: u8) -> bool {
        level != COMPARISON
    }

    /// `operand = reference "is" type | ["+" | "-" | "not"] primary`
    fn operand(&mut self) -> Parse<Expr<Parsed>> {
        let start = self.tokens.loc();
        let starts_reference = matches!(self.tokens.kind(), Some(Kind::Name(_)));
        let prefix = self.prefix();
        if prefix.is_some() {
            self.tokens.advance();
        }
        let mut operand = self.primary()?;
        if let Some(op) = prefix {
            operand = self.node(ExprKind::Unary { op, operand: Box::new(operand) }, start);
        } else if starts_reference && self.continues_with("is") {
            let kind = ExprKind::Is { ty: self.type_indicator()?, operand: Box::new(operand) };
            operand = self.node(kind, start);
        }
        self.nothing_foreign_follows(prefix)?;
        Ok(operand)
    }

    fn combine(op: BinaryOp, left: Expr<Parsed>, right: Expr<Parsed>, loc: Loc) -> Expr<Parsed> {
        Expr { kind: ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) }, loc }
    }
}

impl DParser<'_> {
    pub fn expression(&mut self) -> Parse<Expr<Parsed>> {
        self.nested(|this| this.binary(0))
    }

    /// Whether the next token can start an expression. Names and constants have no spelling.
    pub fn at_expression(&self) -> bool {
        let starts_primary = matches!(
            self.tokens.spelling(),
            "" | "(" | "[" | "{" | "func" | "true" | "false" | "none"
        );
        starts_primary || self.prefix().is_some()
    }

    fn prefix(&self) -> Option<UnaryOp> {
        match self.tokens.spelling() {
            "+" => Some(UnaryOp::Plus),
            "-" => Some(UnaryOp::Minus),
            "not" => Some(UnaryOp::Not),
            _ => None,
        }
    }

    /// `primary = reference | "(" expression ")" | array | tuple | function | constant`
    fn primary(&mut self) -> Parse<Expr<Parsed>> {
        let start = self.tokens.loc();
        let kind = match self.tokens.spelling() {
            "" if let Some(Kind::Name(_)) = self.tokens.kind() => return self.reference(),
            "(" => return self.enclosed(")"),
            "[" => ExprKind::Array(self.list("[", "]", Self::expression)?),
            "{" => ExprKind::Tuple(self.list("{", "}", Self::element)?),
            "func" => ExprKind::Function(Box::new(self.function()?)),
            _ => self.constant()?,
        };
        Ok(self.node(kind, start))
    }

    /// `reference = name {"[" expression "]" | "(" arguments ")" | "." (name | integer)}`
    pub fn reference(&mut self) -> Parse<Expr<Parsed>> {
        let (name, start) = self.tokens.name()?;
        let mut reference = self.node(ExprKind::Var(name), start);
        loop {
            let kind = match self.continuation() {
                "[" => ExprKind::Index {
                    array: Box::new(reference),
                    key: Box::new(self.enclosed("]")?),
                },
                "." => ExprKind::Field { tuple: Box::new(reference), field: self.field()? },
                "(" => {
                    let arguments = self.list("(", ")", Self::expression)?;
                    ExprKind::Call(Call { callee: Box::new(reference), arguments })
                }
                _ => return Ok(reference),
            };
            self.tokens.grow()?;
            reference = self.node(kind, start);
        }
    }

    fn field(&mut self) -> Parse<Field> {
        self.tokens.advance();
        if let Some(&Kind::Int(position)) = self.tokens.kind()
            && let Ok(position) = position.try_into()
        {
            self.tokens.advance();
            return Ok(Field::Position(position));
        }
        self.variable().map(|variable| Field::Name(variable.name))
    }

    /// `type = "int" | "real" | "bool" | "string" | "none" | "func" | "[" "]" | "{" "}"`
    fn type_indicator(&mut self) -> Parse<Type> {
        let ty = match (self.tokens.spelling(), self.second_spelling()) {
            ("int", _) => Type::Int,
            ("real", _) => Type::Real,
            ("bool", _) => Type::Bool,
            ("string", _) => Type::String,
            ("none", _) => Type::None,
            ("func", _) => Type::Func,
            ("[", "]") => Type::Array,
            ("{", "}") => Type::Tuple,
            _ => return Err(self.no_type()),
        };
        self.tokens.advance();
        if matches!(ty, Type::Array | Type::Tuple) {
            self.tokens.advance();
        }
        Ok(ty)
    }

    /// One expression in brackets, where lines do not matter.
    fn enclosed(&mut self, close: &str) -> Parse<Expr<Parsed>> {
        let opening = self.tokens.advance();
        let inner = self.with_lines(false, Self::expression)?;
        self.tokens.close(close, opening)?;
        Ok(inner)
    }

    /// Any number of items in brackets, where lines do not matter.
    pub fn list<T>(
        &mut self,
        open: &str,
        close: &str,
        item: fn(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        self.with_lines(false, |this| this.bracketed(open, close, item))
    }

    fn node(&self, kind: ExprKind<Parsed>, start: Loc) -> Expr<Parsed> {
        Expr { kind, loc: self.tokens.since(start) }
    }
}
