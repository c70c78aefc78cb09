//! The four kinds of loop, as Core's one.
//!
//! A `for` has a counter of its own, and declares its variable afresh in each iteration: that is
//! what a closure in the body must see.

use dana_ir::d::{self, ExprKind, Header, Tagged, Variable};
use dana_ir::scalar::{BinaryOp, Relation};
use dana_ir::{Loc, Name, Routine};

use super::context::Desugar;
use super::words::*;
use crate::front::shared::control::{break_if, break_unless, repeat};

/// What each iteration runs besides the loop's body.
#[derive(Default)]
struct Control {
    before: Vec<Stmt>,
    after: Vec<Stmt>,
}

impl Desugar {
    /// Writes what comes before a loop, and gives the loop.
    pub fn repetition(
        &mut self,
        label: Name,
        header: Option<Header<Tagged>>,
        body: d::Block<Tagged>,
        loc: Loc,
    ) -> Stmt {
        let Control { before, after } = match header {
            None => Control::default(),
            Some(Header::While(condition)) => self.while_loop(label, condition, loc),
            Some(Header::Range { first, last, variable }) => {
                self.range_loop(label, first, last, variable, loc)
            }
            Some(Header::Elements { collection, variable }) => {
                self.elements_loop(label, collection, variable, loc)
            }
        };
        let body = self.block(body).statements;
        repeat(label, before.into_iter().chain(body).chain(after), loc)
    }

    fn while_loop(&mut self, label: Name, condition: d::Expr<Tagged>, loc: Loc) -> Control {
        let test = self.aside(|this| this.condition(condition));
        let mut before = test.steps;
        before.push(break_unless(test.result, label, loc));
        Control { before, after: Vec::new() }
    }

    /// A range may run up or down. Testing for the last value before stepping means that the
    /// counter cannot overflow.
    fn range_loop(
        &mut self,
        label: Name,
        first: d::Expr<Tagged>,
        last: d::Expr<Tagged>,
        variable: Option<Variable>,
        loc: Loc,
    ) -> Control {
        let first = self.range_end(first);
        let last = self.range_end(last);
        let is_upward = compare(Relation::LessOrEqual, &first, &last);
        let step = self.either("step", is_upward, Expr::Int(1), Expr::Int(-1), loc);
        let counter = self.declare("counter", first, loc);

        let mut before = Vec::new();
        if let Some(Variable { name, .. }) = variable {
            let tagging = self.aside(|this| this.tag_integer(Expr::Var(counter), loc));
            before = tagging.steps;
            before.push(Stmt::Var { name, ty: WORD, value: tagging.result, loc });
        }
        let is_last = compare(Relation::Equal, &Expr::Var(counter), &last);
        Control { before, after: vec![break_if(is_last, label, loc), advance(counter, &step, loc)] }
    }

    /// The loop goes through a copy, which is a count and then that many elements.
    fn elements_loop(
        &mut self,
        label: Name,
        collection: d::Expr<Tagged>,
        variable: Option<Variable>,
        loc: Loc,
    ) -> Control {
        let copy = Expr::library(Routine::DynamicElements, vec![self.value(collection)], loc);
        let copy = self.hold("elements", copy, loc);
        let counter = self.declare("counter", word(0), loc);

        let is_done = compare(Relation::Equal, &Expr::Var(counter), &load(copy.clone()));
        let mut before = vec![break_if(is_done, label, loc), advance(counter, &word(1), loc)];
        if let Some(Variable { name, .. }) = variable {
            let offset = binary(BinaryOp::Mul, &Expr::Var(counter), &word(8));
            let value = load(binary(BinaryOp::Add, &copy, &offset));
            before.push(Stmt::Var { name, ty: WORD, value, loc });
        }
        Control { before, after: Vec::new() }
    }

    /// A bare integer, which keeps its value however the loop's body changes variables.
    fn range_end(&mut self, d::Expr { kind, loc }: d::Expr<Tagged>) -> Expr {
        let [value] = match kind {
            ExprKind::Int(value) => return Expr::Int(value),
            ExprKind::Untag(_, cast) => self.operands([*cast.operand]),
            _ => unreachable!("`tags` allows only a bare integer here"),
        };
        let rule = self.texts.text(b"the ends of a range must be integers");
        let slow = Expr::library(Routine::DynamicToInteger, vec![value.clone(), rule], loc);
        self.either("end", is_small(&value), halved(&value), slow, loc)
    }

    fn tag_integer(&mut self, bare: Expr, loc: Loc) -> Expr {
        let fits = compare(Relation::SumFits, &bare, &bare);
        let doubled = binary(BinaryOp::Add, &bare, &bare);
        let boxed = Expr::library(Routine::DynamicFromInteger, vec![bare], loc);
        self.either("integer", fits, doubled, boxed, loc)
    }
}

fn advance(counter: Name, step: &Expr, loc: Loc) -> Stmt {
    Stmt::Set { name: counter, value: binary(BinaryOp::Add, &Expr::Var(counter), step), loc }
}
