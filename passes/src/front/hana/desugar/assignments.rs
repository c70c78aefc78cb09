//! Writing to a variable, an element or a field: `=`, `++` and `--`.

use dana_ir::hana::{self, ExprKind, Hoisted, StepOp};
use dana_ir::scalar::Type;
use dana_ir::{Loc, Name, Routine};

use super::context::{Desugar, Expr, Source, Stmt, plus};

/// An `int` that `++` or `--` reads and then writes.
enum Place {
    Variable(Name),
    Memory(Expr),
}

impl Desugar {
    pub fn assignment(&mut self, target: Source, value: Source, steps: &mut Vec<Stmt>, loc: Loc) {
        if let ExprKind::Var(name) = target.kind {
            steps.push(Stmt::Set { name, value: self.value(value), loc });
            self.yield_if_volatile(name, steps, loc);
        } else {
            let ty = self.scalar(target.ty);
            let address = self.address(target);
            steps.push(Stmt::Store { ty, address, value: self.value(value), loc });
        }
    }

    /// `++` or `--` as a statement.
    pub fn step(&mut self, step: hana::Step<Hoisted>, steps: &mut Vec<Stmt>, loc: Loc) {
        let place = self.place(*step.target, steps, loc);
        let new = stepped(step.op, place.read());
        steps.push(place.write(new, loc));
        self.effects += 1;
    }

    /// `++` or `--` in an expression: `x++` gives the old value, and `++x` the new.
    pub fn step_for_value(
        &mut self,
        step: hana::Step<Hoisted>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let place = self.place(*step.target, steps, loc);
        let old = self.temporaries.hold("old", Type::I32, place.read(), steps, loc);
        let new = stepped(step.op, old.clone());
        steps.push(place.write(new.clone(), loc));
        self.effects += 1;
        match step.op {
            StepOp::PreIncrement | StepOp::PreDecrement => new,
            StepOp::PostIncrement | StepOp::PostDecrement => old,
        }
    }

    /// An address is computed only once, though it is used twice.
    fn place(&mut self, target: Source, steps: &mut Vec<Stmt>, loc: Loc) -> Place {
        if let ExprKind::Var(name) = target.kind {
            self.yield_if_volatile(name, steps, loc);
            return Place::Variable(name);
        }
        let address = self.address(target);
        Place::Memory(self.temporaries.hold("place", Type::ADDRESS, address, steps, loc))
    }

    /// Other threads get a turn before a volatile variable is read, and after it is assigned.
    pub fn yield_if_volatile(&mut self, variable: Name, steps: &mut Vec<Stmt>, loc: Loc) {
        if self.volatile.contains(&variable) {
            steps.push(Stmt::library(Routine::ThreadYield, vec![], loc));
            self.effects += 1;
        }
    }
}

impl Place {
    fn read(&self) -> Expr {
        match self {
            Place::Variable(name) => Expr::Var(*name),
            Place::Memory(address) => Expr::load(Type::I32, address.clone()),
        }
    }

    fn write(self, value: Expr, loc: Loc) -> Stmt {
        match self {
            Place::Variable(name) => Stmt::Set { name, value, loc },
            Place::Memory(address) => Stmt::Store { ty: Type::I32, address, value, loc },
        }
    }
}

fn stepped(op: StepOp, old: Expr) -> Expr {
    match op {
        StepOp::PreIncrement | StepOp::PostIncrement => plus(old, 1),
        StepOp::PreDecrement | StepOp::PostDecrement => plus(old, -1),
    }
}
