//! Expressions. The specification has a rule for each level of precedence; here the levels are a table.

use dana_ir::Loc;
use dana_ir::hana::*;
use dana_ir::tokens::Kind;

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
        Expr {
            kind: ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) },
            ty: (),
            loc,
        }
    }
}

impl HanaParser<'_> {
    /// `EXP = EXP0 {"?" EXP0 ":" EXP0}`, grouped to the right.
    pub fn expression(&mut self) -> Parse<Expr<Parsed>> {
        self.nested(Self::choice)
    }

    fn choice(&mut self) -> Parse<Expr<Parsed>> {
        let (start, condition) = (self.tokens.loc(), self.binary(0)?);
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

    /// `EXP10 = LITERAL | VAR | INCREMENT | NEWOBJECT | start CALL | "(" EXP ")"`
    fn primary(&mut self) -> Parse<Expr<Parsed>> {
        let start = self.tokens.loc();
        let kind = match self.ahead(0) {
            _ if self.is_name_ahead(0) && self.ahead(1) == "::" => {
                let ty = self.identifier()?.name;
                self.tokens.advance();
                ExprKind::Enum { enumeration: ty, literal: self.identifier()? }
            }
            _ if self.is_name_ahead(0) => return self.increment_or_var(),
            "++" | "--" => return self.increment_or_var(),
            _ if self.tokens.eat("new") => self.new_object()?,
            _ if self.tokens.eat("start") => ExprKind::Start(self.call()?),
            _ if self.tokens.eat("(") => {
                let inner = self.expression()?;
                self.refuse("=", Slip::AssignmentAsTest)?;
                self.tokens.close(")", start)?;
                return self.no_selector().map(|()| inner);
            }
            _ => self.literal()?,
        };
        let primary = self.node(kind, start);
        self.no_selector().map(|()| primary)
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
            let parts = self.listed(|this| match this.tokens.at("}") {
                true => Ok(Vec::new()),
                false => this.separated(",", Self::expression),
            })?;
            return Ok(ExprKind::New { whole: element, parts });
        }
        let (mut lengths, mut ty) = (Vec::new(), element);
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
        if self.tokens.eat("++") { Some(up) } else { self.tokens.eat("--").then_some(down) }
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
        self.refuse("(", Slip::Method).map(|()| ExprKind::Field { object, field })
    }

    fn part_of(&mut self, sequence: Box<Expr<Parsed>>) -> Parse<ExprKind<Parsed>> {
        let (opening, index) = (self.tokens.advance(), Box::new(self.expression()?));
        self.refuse(":", Slip::Slice)?;
        let part = match self.tokens.eat("...") {
            true => ExprKind::Slice { sequence, first: index, last: Box::new(self.expression()?) },
            false => ExprKind::Index { sequence, index },
        };
        self.tokens.close("]", opening).map(|_| part)
    }

    /// `CALL = ID "(" ARGS ")"`
    fn call(&mut self) -> Parse<Call<Parsed>> {
        let (callee, start) = self.tokens.name()?;
        let arguments = self.bracketed("(", ")", Self::expression)?;
        Ok(Call { callee, arguments, loc: self.tokens.since(start) })
    }

    fn node(&self, kind: ExprKind<Parsed>, start: Loc) -> Expr<Parsed> {
        Expr { kind, ty: (), loc: self.tokens.since(start) }
    }
}
