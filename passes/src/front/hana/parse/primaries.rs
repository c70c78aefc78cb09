//! What operators work on: literals, new objects, variables and calls.

use dana_ir::hana::*;
use dana_ir::tokens::Kind;

use super::slips::Slip;
use super::state::HanaParser;
use crate::front::shared::cursor::{Parse, Parser};

impl HanaParser<'_> {
    /// `EXP10 = LITERAL | VAR | INCREMENT | NEWOBJECT | start CALL | "(" EXP ")"`
    pub fn primary(&mut self) -> Parse<Expr<Parsed>> {
        let start = self.tokens.loc();
        let is_enum_literal = self.is_name_ahead(0) && self.ahead(1) == "::";
        if self.at_increment_or_var() && !is_enum_literal {
            return self.increment_or_var();
        }
        if self.tokens.at("(") {
            let inner = self.parenthesised(Self::test)?;
            self.no_selector()?;
            return Ok(inner);
        }
        let kind = if is_enum_literal {
            let enumeration = self.identifier()?.name;
            self.tokens.advance();
            ExprKind::Enum { enumeration, literal: self.identifier()? }
        } else if self.tokens.eat("new") {
            self.new_object()?
        } else if self.tokens.eat("start") {
            ExprKind::Start(self.call()?)
        } else {
            self.literal()?
        };
        self.no_selector()?;
        Ok(self.node(kind, start))
    }

    fn literal(&mut self) -> Parse<ExprKind<Parsed>> {
        let literal = match (self.tokens.kind(), self.ahead(0)) {
            (Some(&Kind::Int(value)), _) => value.try_into().ok().map(ExprKind::Int),
            (Some(&Kind::Real(value)), _) => Some(ExprKind::Real(value)),
            (Some(&Kind::Char(code)), _) => char::from_u32(code).map(|_| ExprKind::Char(code)),
            (Some(Kind::String(bytes)), _) => {
                String::from_utf8(bytes.0.to_vec()).ok().map(ExprKind::String)
            }
            (_, "null") => Some(ExprKind::Null),
            (_, "true") => Some(ExprKind::True),
            (_, "false") => Some(ExprKind::False),
            _ => return Err(self.not_an_expression()),
        };
        let literal =
            literal.ok_or_else(|| self.tokens.expected("a constant that fits its type"))?;
        self.tokens.advance();
        if let ExprKind::Int(_) = literal {
            self.no_rest_of_real()?;
        }
        Ok(literal)
    }

    /// What follows `new`: `TYPE ("{" ARGS "}" | "[" EXP "]" {"[" EXP "]"})`
    fn new_object(&mut self) -> Parse<ExprKind<Parsed>> {
        let element = self.ty()?;
        if self.tokens.at("{") {
            let parts = self.listed(|this| {
                if this.tokens.at("}") {
                    Ok(Vec::new())
                } else {
                    this.separated(",", Self::expression)
                }
            })?;
            return Ok(ExprKind::New { whole: element, parts });
        }
        let mut lengths = Vec::new();
        let mut ty = element;
        while self.tokens.at("[") {
            ty = self.array_of(ty)?;
            let opening = self.tokens.advance();
            self.refuse("]", Slip::OpenLength)?;
            lengths.push(self.expression()?);
            self.tokens.close("]", opening)?;
        }
        if lengths.is_empty() {
            return Err(self.slip(Slip::NewWithoutParts));
        }
        Ok(ExprKind::NewSized { element, lengths })
    }

    pub fn at_increment_or_var(&self) -> bool {
        self.is_name_ahead(0) || matches!(self.ahead(0), "++" | "--")
    }

    /// `INCOP VAR | VAR [INCOP]`
    pub fn increment_or_var(&mut self) -> Parse<Expr<Parsed>> {
        let start = self.tokens.loc();
        let before = self.step_op(StepOp::PreIncrement, StepOp::PreDecrement);
        let target = self.var()?;
        Ok(match before.or_else(|| self.step_op(StepOp::PostIncrement, StepOp::PostDecrement)) {
            Some(op) => self.node(ExprKind::Step(Step { op, target: Box::new(target) }), start),
            None => target,
        })
    }

    fn step_op(&mut self, up: StepOp, down: StepOp) -> Option<StepOp> {
        let op = match self.ahead(0) {
            "++" => up,
            "--" => down,
            _ => return None,
        };
        self.tokens.advance();
        Some(op)
    }

    /// `VAR = (ID | CALL) {"[" EXP ["..." EXP] "]" | "." ID}`
    fn var(&mut self) -> Parse<Expr<Parsed>> {
        let start = self.tokens.loc();
        let mut kind = match self.ahead(1) {
            "(" => ExprKind::Call(self.call()?),
            _ => ExprKind::Var(self.identifier()?.name),
        };
        while matches!(self.ahead(0), "[" | ".") {
            self.tokens.grow()?;
            let whole = Box::new(self.node(kind, start));
            kind = if self.tokens.eat(".") { self.field_of(whole) } else { self.part_of(whole) }?;
        }
        Ok(self.node(kind, start))
    }

    fn field_of(&mut self, object: Box<Expr<Parsed>>) -> Parse<ExprKind<Parsed>> {
        self.refuse(".", Slip::Slice)?;
        let field = self.identifier()?;
        self.refuse("(", Slip::Method)?;
        Ok(ExprKind::Field { object, field })
    }

    fn part_of(&mut self, sequence: Box<Expr<Parsed>>) -> Parse<ExprKind<Parsed>> {
        let opening = self.tokens.advance();
        let index = Box::new(self.expression()?);
        self.refuse(":", Slip::Slice)?;
        let part = if self.tokens.eat("...") {
            ExprKind::Slice { sequence, first: index, last: Box::new(self.expression()?) }
        } else {
            ExprKind::Index { sequence, index }
        };
        self.tokens.close("]", opening)?;
        Ok(part)
    }

    /// `CALL = ID "(" ARGS ")"`
    fn call(&mut self) -> Parse<Call<Parsed>> {
        let (callee, start) = self.tokens.name()?;
        let arguments = self.bracketed("(", ")", Self::expression)?;
        Ok(Call { callee, arguments, loc: self.tokens.since(start) })
    }
}
