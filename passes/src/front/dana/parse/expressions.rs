//! Expressions and conditions. After a `(` nobody can tell which it will be, so one grammar serves
//! both, and `typecheck` keeps them apart.

use dana_ir::Loc;
use dana_ir::dana::{BinaryOp, Call, Expr, ExprKind, Parsed, UnaryOp};
use dana_ir::tokens::Kind;

use super::state::DanaParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Parser, Reported};
use crate::front::shared::precedence::Operators;

const COMPARISON: u8 = 3;

impl<'a> Operators<'a> for DanaParser<'a> {
    type Operator = BinaryOp;
    type Expr = Expr<Parsed>;

    fn operator(&mut self) -> Option<(BinaryOp, u8)> {
        Some(match self.tokens.spelling() {
            "or" => (BinaryOp::Or, 1),
            "and" => (BinaryOp::And, 2),
            "=" => (BinaryOp::Equal, COMPARISON),
            "<>" => (BinaryOp::NotEqual, COMPARISON),
            "<" => (BinaryOp::Less, COMPARISON),
            "<=" => (BinaryOp::LessOrEqual, COMPARISON),
            ">" => (BinaryOp::Greater, COMPARISON),
            ">=" => (BinaryOp::GreaterOrEqual, COMPARISON),
            "+" => (BinaryOp::Add, 4),
            "-" => (BinaryOp::Sub, 4),
            "|" => (BinaryOp::Either, 4),
            "*" => (BinaryOp::Mul, 5),
            "/" => (BinaryOp::Div, 5),
            "%" => (BinaryOp::Rem, 5),
            "&" => (BinaryOp::Both, 5),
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
                return self
                    .primary()
                    .and_then(|primary| self.no_foreign_operator().map(|()| primary));
            }
        };
        let start = self.tokens.advance();
        let operand =
            self.nested(
                |this| if op == UnaryOp::Not { this.binary(COMPARISON) } else { this.operand() },
            )?;
        Ok(self.node(ExprKind::Unary { op, operand: Box::new(operand) }, start))
    }

    fn combine(op: BinaryOp, left: Expr<Parsed>, right: Expr<Parsed>, loc: Loc) -> Expr<Parsed> {
        Expr {
            kind: ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) },
            ty: (),
            loc,
        }
    }
}

impl DanaParser<'_> {
    pub fn expression(&mut self) -> Parse<Expr<Parsed>> {
        self.nested(|this| this.binary(0))
    }

    pub fn condition(&mut self) -> Parse<Expr<Parsed>> {
        let condition = self.expression()?;
        if self.tokens.at(":=") && !self.tokens.is_on_new_line() {
            let error = self.tokens.error(
                &codes::FOREIGN_OPERATOR,
                self.tokens.loc(),
                "`:=` assigns, and does not compare",
            );
            error.help("to compare, write `=`");
            return Err(Reported);
        }
        Ok(condition)
    }

    /// `primary = constant | "(" expression ")" | name "(" arguments ")" | l-value`
    fn primary(&mut self) -> Parse<Expr<Parsed>> {
        let start = self.tokens.loc();
        let constant = match (self.tokens.kind(), self.tokens.spelling()) {
            (Some(&Kind::Int(value)), _) => value.try_into().ok().map(ExprKind::Int),
            (Some(&Kind::Char(code)), _) => code.try_into().ok().map(ExprKind::Byte),
            (_, "true") => Some(ExprKind::Byte(1)),
            (_, "false") => Some(ExprKind::Byte(0)),
            (_, "(") => return self.parenthesised(),
            (Some(&Kind::Name(callee)), _)
                if self.tokens.ahead(1).is_some_and(|next| next.is("(")) =>
            {
                self.tokens.advance();
                let arguments = self.bracketed("(", ")", Self::expression)?;
                return Ok(self.node(ExprKind::Call(Call { callee, arguments }), start));
            }
            _ => return self.lvalue(),
        };
        let constant =
            constant.ok_or_else(|| self.tokens.expected("a constant that fits its type"))?;
        self.tokens.advance();
        Ok(self.node(constant, start))
    }

    fn parenthesised(&mut self) -> Parse<Expr<Parsed>> {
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

    /// The lexer cuts `==` into two tokens. No Dana program has such a pair after an operand.
    fn no_foreign_operator(&mut self) -> Parse<()> {
        let Some(second) = self.tokens.ahead(1) else { return Ok(()) };
        let (foreign, ours) = match (self.tokens.spelling(), second.spelling()) {
            ("=", "=") => ("==", "="),
            ("!", "=") => ("!=", "<>"),
            ("&", "&") => ("&&", "and"),
            ("|", "|") => ("||", "or"),
            _ => return Ok(()),
        };
        if !self.tokens.at_pair() {
            return Ok(());
        }
        let loc = self.tokens.loc().to(second.loc());
        self.tokens
            .error(&codes::FOREIGN_OPERATOR, loc, format!("Dana has no `{foreign}`"))
            .help(format!("write `{ours}`"));
        Err(Reported)
    }

    fn node(&self, kind: ExprKind<Parsed>, start: Loc) -> Expr<Parsed> {
        Expr { kind, ty: (), loc: self.tokens.since(start) }
    }
}
