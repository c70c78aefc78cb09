//! Expressions.

use std::marker::PhantomData;

use dana_ir::deeplingo::{BinaryOp, Call, Expr, Parsed};
use dana_ir::syntax::Word;
use dana_ir::tokens::Kind;
use dana_ir::{Loc, Name};

use super::state::DeepLingoParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Parser};
use crate::front::shared::precedence::Operators;

impl<'a> Operators<'a> for DeepLingoParser<'a> {
    type Operator = BinaryOp;
    type Expr = Expr<Parsed>;

    fn operator(&mut self) -> Option<(BinaryOp, u8)> {
        use BinaryOp::*;
        let op = BinaryOp::from_word(self.tokens.spelling())?;
        let level = match op {
            Or => 1,
            And => 2,
            Equal | NotEqual => 3,
            Less | LessOrEqual | Greater | GreaterOrEqual => 4,
            Add | Sub => 5,
            Mul | Div | Rem => 6,
        };
        Some((op, level))
    }

    fn chains(_: u8) -> bool {
        true
    }

    /// `operand = ("+" | "-" | "!") operand | primary`
    fn operand(&mut self) -> Parse<Expr<Parsed>> {
        let sign @ ("+" | "-" | "!") = self.tokens.spelling() else { return self.primary() };
        let start = self.tokens.advance();
        if let ("-", Some(&Kind::Int(magnitude))) = (sign, self.tokens.kind()) {
            return self.number(-i128::from(magnitude));
        }
        let operand = self.nested(Self::operand)?;
        let loc = self.tokens.since(start);
        Ok(match sign {
            "+" => operand,
            "-" => Expr::binary(BinaryOp::Sub, Expr::Int(0), operand, loc),
            _ => Expr::Not(Box::new(operand), loc),
        })
    }

    fn combine(op: BinaryOp, left: Expr<Parsed>, right: Expr<Parsed>, loc: Loc) -> Expr<Parsed> {
        Expr::binary(op, left, right, loc)
    }
}

impl DeepLingoParser<'_> {
    pub fn expression(&mut self) -> Parse<Expr<Parsed>> {
        let expr = self.nested(|this| this.binary(0))?;
        self.no_foreign_operator()?;
        Ok(expr)
    }

    /// `primary = number | character | string | name | call | list | "(" expression ")"`
    fn primary(&mut self) -> Parse<Expr<Parsed>> {
        let start = self.tokens.loc();
        match (self.tokens.kind(), self.tokens.spelling()) {
            (Some(&Kind::Int(value)), _) => self.number(value.into()),
            (Some(&Kind::Char(code)), _) => self.number(code.into()),
            (Some(Kind::String(text)), _) => Ok(Expr::String(text.clone(), self.tokens.advance())),
            (Some(&Kind::Name(name)), _) => {
                self.tokens.advance();
                if self.tokens.at("(") {
                    self.call(name, start).map(Expr::Call)
                } else {
                    Ok(Expr::Var(name, start))
                }
            }
            (_, "[") => {
                let items = self.bracketed("[", "]", Self::expression)?;
                Ok(Expr::List(items, self.tokens.since(start)))
            }
            (_, "(") => self.parenthesised(Self::expression),
            _ => {
                self.no_foreign_operator()?;
                Err(self.tokens.expected("an expression"))
            }
        }
    }

    /// `call = name "(" [expression {"," expression}] ")"`, after the name
    pub fn call(&mut self, callee: Name, start: Loc) -> Parse<Call<Parsed>> {
        let arguments = self.bracketed("(", ")", Self::expression)?;
        Ok(Call { callee, arguments, loc: self.tokens.since(start), stage: PhantomData })
    }

    /// Consumes a token that has this value.
    fn number(&mut self, value: i128) -> Parse<Expr<Parsed>> {
        let loc = self.tokens.advance();
        let Ok(value) = i32::try_from(value) else {
            let message = "this number is too large";
            let help = "an integer lies between -2147483648 and 2147483647";
            return Err(self.tokens.slip(&codes::NUMBER_TOO_LARGE, loc, message, help));
        };
        Ok(Expr::Int(value))
    }
}
