//! Expressions that are wanted for their value.

use dana_ir::core::{self, Desugared, Guard};
use dana_ir::hana::{self, ExprKind};
use dana_ir::scalar::{BinaryOp, Conversion, Type, UnaryOp};
use dana_ir::stage::Has;
use dana_ir::syntax::Float;
use dana_ir::{Loc, Name, Routine};

use super::context::{Desugar, Expr, Source, Stmt, not_null};
use super::layout::length;

impl Desugar {
    pub fn value(&mut self, source: Source) -> Expr {
        let ty = self.scalar(source.ty);
        let loc = source.loc;
        let mut steps = Vec::new();
        let value = match source.kind {
            ExprKind::Null | ExprKind::False => Expr::Int(0),
            ExprKind::True => Expr::Int(1),
            ExprKind::Int(value) => Expr::Int(value.into()),
            ExprKind::Real(value) => Expr::Float(value),
            ExprKind::Char(code) => Expr::Int(code.into()),
            ExprKind::String(text) => self.string(&text),
            ExprKind::Enum { enumeration, literal } => {
                let number = self.declared.enums[&enumeration].get_index_of(&literal.name);
                Expr::Int(number.unwrap_or_default() as i64)
            }
            ExprKind::Var(name) => {
                self.yield_if_volatile(name, &mut steps, loc);
                Expr::Var(name)
            }
            ExprKind::Index { .. } | ExprKind::Field { .. } => Expr::load(ty, self.address(source)),
            ExprKind::Slice { sequence, first, last } => {
                self.slice([*sequence, *first, *last], &mut steps, loc)
            }
            ExprKind::NewSized { lengths, .. } => {
                self.new_sized(source.ty, lengths, &mut steps, loc)
            }
            ExprKind::New { whole, parts } => self.new_listed(whole, parts, &mut steps, loc),
            ExprKind::Call(call) => {
                self.call(call, &mut steps).expect("a call in an expression has a result")
            }
            ExprKind::Start(call) => self.start(call, &mut steps),
            ExprKind::Step(step) => self.step_for_value(step, &mut steps, loc),
            ExprKind::Choice { .. } => self.choice(source, &mut steps),
            ExprKind::ToReal(_, int) => match self.value(*int) {
                Expr::Int(value) => Expr::Float(Float::new(value as f64)),
                int => Expr::convert(Conversion::ToFloat, Type::I32, Type::F64, int),
            },
            ExprKind::Unary { op, operand } => self.unary(op, *operand, &mut steps, loc),
            ExprKind::Binary { .. } if source.ty == hana::Type::BOOLEAN => {
                let condition = self.condition(source);
                self.temporaries.flag(condition, loc)
            }
            ExprKind::Binary { left, right, .. } if source.ty == hana::Type::STRING => {
                self.on_strings(Routine::WideJoin, [*left, *right], loc)
            }
            ExprKind::Binary { op, left, right } => {
                arithmetic(op, ty, self.value(*left), self.value(*right), loc)
            }
        };
        Expr::after(steps, value)
    }

    fn unary(
        &mut self,
        op: hana::UnaryOp,
        operand: Source,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let ty = self.scalar(operand.ty);
        match op {
            hana::UnaryOp::Minus => match self.value(operand) {
                Expr::Int(value) => Expr::Int(Type::I32.signed(-value)),
                Expr::Float(value) => Expr::Float(Float::new(-value.get())),
                value => Expr::unary(UnaryOp::Neg, ty, value),
            },
            hana::UnaryOp::Not => {
                Expr::binary(BinaryOp::Xor, ty, self.value(operand), Expr::Int(1))
            }
            hana::UnaryOp::Complement => Expr::unary(UnaryOp::Not, ty, self.value(operand)),
            hana::UnaryOp::Length => length(not_null(self.value(operand), loc)),
            hana::UnaryOp::Text => {
                let operand = self.operand(operand, steps);
                self.text_of(operand, loc)
            }
        }
    }

    /// A chain `a ? b : c ? d : e` becomes one `if`, however long it is.
    fn choice(&mut self, mut source: Source, steps: &mut Vec<Stmt>) -> Expr {
        let name = self.temporaries.fresh("choice");
        let ty = self.scalar(source.ty);
        steps.push(Stmt::Var { name, ty, value: Expr::zero(ty), loc: source.loc });
        let mut arms = Vec::new();
        while let ExprKind::Choice { condition, then, otherwise } = source.kind {
            let loc = condition.loc;
            let condition = self.condition(*condition);
            arms.push(core::Arm { condition, body: self.chosen(name, *then), loc });
            source = *otherwise;
        }
        steps.push(Stmt::If(Has, core::If { arms, otherwise: Some(self.chosen(name, source)) }));
        Expr::Var(name)
    }

    /// A block that makes this the value of the choice.
    fn chosen(&mut self, choice: Name, source: Source) -> core::Block<Desugared> {
        let loc = source.loc;
        let set = Stmt::Set { name: choice, value: self.value(source), loc };
        core::Block { statements: vec![set] }
    }

    /// Calls a routine on two strings, of which neither may be null.
    pub fn on_strings(&mut self, routine: Routine, strings: [Source; 2], loc: Loc) -> Expr {
        let mut steps = Vec::new();
        let strings = self.operands(strings, &mut steps);
        let strings = strings.into_iter().map(|string| string.object(loc)).collect();
        Expr::after(steps, Expr::library(routine, strings, loc))
    }
}

fn arithmetic(op: hana::BinaryOp, ty: Type, left: Expr, right: Expr, loc: Loc) -> Expr {
    let op = match op {
        hana::BinaryOp::Add => BinaryOp::Add,
        hana::BinaryOp::Sub => BinaryOp::Sub,
        hana::BinaryOp::Mul => BinaryOp::Mul,
        hana::BinaryOp::Div => BinaryOp::Div,
        hana::BinaryOp::Rem => BinaryOp::Rem,
        hana::BinaryOp::ShiftLeft => BinaryOp::ShiftLeft,
        hana::BinaryOp::ShiftRight => BinaryOp::ShiftRight,
        hana::BinaryOp::BitAnd => BinaryOp::And,
        hana::BinaryOp::BitOr => BinaryOp::Or,
        hana::BinaryOp::BitXor => BinaryOp::Xor,
        _ => unreachable!("the other operators give a `boolean`"),
    };
    if op.is_division() && !ty.is_float() {
        Expr::guard(Guard::Divide { op, ty, left, right, loc })
    } else {
        Expr::binary(op, ty, left, right)
    }
}
