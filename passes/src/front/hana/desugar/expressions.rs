//! An expression can be wanted for its value, as a condition, or as a place to write to.

use dana_ir::core::{self, Comparison, Guard};
use dana_ir::hana::{self, ExprKind, Hoisted, StepOp};
use dana_ir::scalar::{BinaryOp, Conversion, Relation, Type, UnaryOp};
use dana_ir::stage::Has;
use dana_ir::syntax::Float;
use dana_ir::{Loc, Routine};

use super::context::{Condition, Desugar, Expr, Source, Stmt, not_null, plus};
use super::layout::length;

impl Desugar {
    pub fn value(&mut self, source: Source) -> Expr {
        let (ty, loc, mut steps) = (self.scalar(source.ty), source.loc, Vec::new());
        let value = match source.kind {
            ExprKind::Null | ExprKind::False => Expr::Int(0),
            ExprKind::True => Expr::Int(1),
            ExprKind::Int(value) => Expr::Int(value.into()),
            ExprKind::Real(value) => Expr::Float(value),
            ExprKind::Char(code) => Expr::Int(code.into()),
            ExprKind::String(text) => self.string(&text),
            ExprKind::Enum { enumeration: ty, literal } => Expr::Int(
                self.declared.enums[&ty].get_index_of(&literal.name).unwrap_or_default() as i64,
            ),
            ExprKind::Var(name) => {
                steps.extend(self.turn_for_others(name, loc));
                Expr::Var(name)
            }
            ExprKind::Index { .. } | ExprKind::Field { .. } => Expr::load(ty, self.address(source)),
            ExprKind::Slice { sequence, first, last } => {
                self.slice([*sequence, *first, *last], &mut steps, loc)
            }
            ExprKind::NewSized { lengths, .. } => {
                self.new_sized(source.ty, lengths, &mut steps, loc)
            }
            ExprKind::New { whole: ty, parts } => self.new_listed(ty, parts, &mut steps, loc),
            ExprKind::Call(call) => {
                self.call(call, &mut steps).expect("a call in an expression has a result")
            }
            ExprKind::Start(call) => self.start(call, &mut steps),
            ExprKind::Step(step) => self.step(step, true, &mut steps, loc),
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
                let operand = self.operands([operand], steps).remove(0);
                self.text_of(operand, loc)
            }
        }
    }

    /// A chain `a ? b : c ? d : e` becomes one `if`, however long it is.
    fn choice(&mut self, mut source: Source, steps: &mut Vec<Stmt>) -> Expr {
        let (name, ty, loc) =
            (self.temporaries.fresh("choice"), self.scalar(source.ty), source.loc);
        let set = |this: &mut Self, it: Source| {
            [Stmt::Set { name, loc: it.loc, value: this.value(it) }].into_iter().collect()
        };
        let mut arms = Vec::new();
        while let ExprKind::Choice { condition, then, otherwise } = source.kind {
            arms.push(core::Arm {
                loc: condition.loc,
                condition: self.condition(*condition),
                body: set(self, *then),
            });
            source = *otherwise;
        }
        steps.push(Stmt::Var { name, ty, value: Expr::zero(ty), loc });
        steps.push(Stmt::If(Has, core::If { arms, otherwise: Some(set(self, source)) }));
        Expr::Var(name)
    }

    pub fn condition(&mut self, source: Source) -> Condition {
        let mut part = |source: Box<Source>| Box::new(self.condition(*source));
        match source.kind {
            ExprKind::Unary { op: hana::UnaryOp::Not, operand } => Condition::Not(part(operand)),
            ExprKind::Binary { op: hana::BinaryOp::And, left, right } => {
                Condition::And(part(left), part(right))
            }
            ExprKind::Binary { op: hana::BinaryOp::Or, left, right } => {
                Condition::Or(part(left), part(right))
            }
            ExprKind::Binary { op, left, right } => {
                self.comparison(relation(op), *left, *right, source.loc)
            }
            _ => Comparison::nonzero(Type::I8, self.value(source)).into(),
        }
    }

    fn comparison(
        &mut self,
        relation: Relation,
        left: Source,
        right: Source,
        loc: Loc,
    ) -> Condition {
        if left.ty != hana::Type::STRING || right.ty != hana::Type::STRING {
            return Comparison::new(
                relation,
                self.scalar(left.ty),
                self.value(left),
                self.value(right),
            )
            .into();
        }
        let order = match relation {
            Relation::Equal | Relation::NotEqual => {
                Expr::library(Routine::WideDiffer, vec![self.value(left), self.value(right)], loc)
            }
            _ => self.on_strings(Routine::WideCompare, [left, right], loc),
        };
        Comparison::new(relation, Type::I32, order, Expr::Int(0)).into()
    }

    fn on_strings(&mut self, routine: Routine, strings: [Source; 2], loc: Loc) -> Expr {
        let mut steps = Vec::new();
        let strings = self
            .operands(strings, &mut steps)
            .into_iter()
            .map(|string| string.object(loc))
            .collect();
        Expr::after(steps, Expr::library(routine, strings, loc))
    }

    pub fn assignment(&mut self, target: Source, value: Source, steps: &mut Vec<Stmt>, loc: Loc) {
        if let ExprKind::Var(name) = target.kind {
            steps.push(Stmt::Set { name, value: self.value(value), loc });
            steps.extend(self.turn_for_others(name, loc));
        } else {
            let ty = self.scalar(target.ty);
            steps.push(Stmt::Store {
                ty,
                address: self.address(target),
                value: self.value(value),
                loc,
            });
        }
    }

    /// Adds the steps of `++` or `--`, and gives its value, which is right only if it `is_wanted`.
    pub fn step(
        &mut self,
        step: hana::Step<Hoisted>,
        is_wanted: bool,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let amount =
            if matches!(step.op, StepOp::PreIncrement | StepOp::PostIncrement) { 1 } else { -1 };
        let (old, write): (_, Box<dyn FnOnce(Expr) -> Stmt>) = match step.target.kind {
            ExprKind::Var(name) => {
                steps.extend(self.turn_for_others(name, loc));
                (Expr::Var(name), Box::new(move |value| Stmt::Set { name, value, loc }))
            }
            _ => {
                let address = self.address(*step.target);
                let address = self.temporaries.hold("place", Type::ADDRESS, address, steps, loc);
                let old = Expr::load(Type::I32, address.clone());
                (old, Box::new(move |value| Stmt::Store { ty: Type::I32, address, value, loc }))
            }
        };
        let old =
            if is_wanted { self.temporaries.hold("old", Type::I32, old, steps, loc) } else { old };
        steps.push(write(plus(old.clone(), amount)));
        self.effects += 1;
        if matches!(step.op, StepOp::PreIncrement | StepOp::PreDecrement) {
            plus(old, amount)
        } else {
            old
        }
    }

    /// Other threads get a turn before a volatile variable is read, and after it is assigned.
    fn turn_for_others(&mut self, variable: dana_ir::Name, loc: Loc) -> Option<Stmt> {
        self.volatile.contains(&variable).then(|| {
            self.effects += 1;
            Stmt::library(Routine::ThreadYield, vec![], loc)
        })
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
    match op.is_division() && !ty.is_float() {
        true => Expr::guard(Guard::Divide { op, ty, left, right, loc }),
        false => Expr::binary(op, ty, left, right),
    }
}

fn relation(op: hana::BinaryOp) -> Relation {
    match op {
        hana::BinaryOp::Equal => Relation::Equal,
        hana::BinaryOp::NotEqual => Relation::NotEqual,
        hana::BinaryOp::Less => Relation::Less,
        hana::BinaryOp::LessOrEqual => Relation::LessOrEqual,
        hana::BinaryOp::Greater => Relation::Greater,
        hana::BinaryOp::GreaterOrEqual => Relation::GreaterOrEqual,
        _ => unreachable!("arithmetic gives no `boolean`"),
    }
}
