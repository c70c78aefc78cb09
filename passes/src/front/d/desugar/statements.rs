//! Functions, statements and loops.

use std::mem;

use dana_ir::core::{self, Block, Desugared, Parameter};
use dana_ir::d::{self, ExprKind, Header, StmtKind, Tagged, Variable};
use dana_ir::dynamic_layout::NONE;
use dana_ir::scalar::{BinaryOp, Relation};
use dana_ir::stage::Has;
use dana_ir::{Loc, Name, Routine};

use super::context::{Desugar, contains};
use super::fast_paths::store_element;
use super::words::*;

impl Desugar {
    /// Defines the function here, where it can see the variables around it.
    pub fn closure(
        &mut self,
        d::Function { title, parameters, body }: d::Function<Tagged>,
        loc: Loc,
    ) -> Expr {
        let outer = mem::take(&mut self.temporaries);
        let mut body = self.block(body);
        self.temporaries = outer;
        if !body.statements.last().is_some_and(Stmt::leaves) {
            body.statements.push(Stmt::Return { value: Some(word(NONE)), loc });
        }
        let parameters =
            parameters.iter().map(|it| Parameter { name: it.name, ty: WORD }).collect();
        let function = core::Function::new(title, parameters, Some(WORD), body, loc);
        self.code.push(Stmt::Function(Has, Box::new(function)));
        Expr::closure(title, loc)
    }

    pub fn block(&mut self, block: d::Block<Tagged>) -> Block<Desugared> {
        Block { statements: self.aside(|this| this.statements(block)).0 }
    }

    fn statements(&mut self, block: d::Block<Tagged>) {
        for d::Stmt { kind, loc } in block.statements {
            let last_step = self.statement(kind, loc);
            self.code.push(last_step);
        }
    }

    fn statement(&mut self, kind: StmtKind<Tagged>, loc: Loc) -> Stmt {
        match kind {
            StmtKind::Var { variable: Variable { name, .. }, value }
                if is_recursive(name, &value) =>
            {
                self.code.push(Stmt::Var { name, ty: WORD, value: word(NONE), loc });
                Stmt::Set { name, value: self.value(value), loc }
            }
            StmtKind::Var { variable, value } => {
                Stmt::Var { name: variable.name, ty: WORD, value: self.value(value), loc }
            }
            StmtKind::Assign { target, value } => match target.kind {
                ExprKind::Var(name) => Stmt::Set { name, value: self.value(*value), loc },
                ExprKind::Index { array, key } => {
                    store_element(self.operands([*value, *array, *key]), loc)
                }
                ExprKind::Field { tuple, field } => {
                    let [value, tuple] = self.operands([*value, *tuple]);
                    store(self.field_address(tuple, field, loc), value, loc)
                }
                _ => unreachable!("only a place is assigned to"),
            },
            StmtKind::Call(call) => match self.call(call, loc) {
                Expr::Call(call) => Stmt::Call(call),
                _ => unreachable!("the last step of a call is a call"),
            },
            StmtKind::Print(value) => {
                Stmt::library(Routine::DynamicPrint, vec![self.value(value)], loc)
            }
            StmtKind::If { condition, then, otherwise } => {
                let (condition, then) = (self.condition(*condition), Stmt::Block(self.block(then)));
                Stmt::when(
                    condition,
                    then,
                    otherwise.map(|block| Stmt::Block(self.block(block))),
                    loc,
                )
            }
            StmtKind::Loop { label, header, body } => {
                let statements = self.repetition(header.map(|header| *header), body, label, loc);
                Stmt::Loop(Has, core::Loop { label, body: Block { statements }, loc })
            }
            StmtKind::Exit(label) => Stmt::Break(Has, core::Break { label, loc }),
            StmtKind::Return(value) => Stmt::Return { value: Some(self.value(value)), loc },
        }
    }

    /// Writes what comes before a loop, and gives one pass of it. The loop has a counter of its own,
    /// and declares the variable afresh on each pass: that is what a closure in the body must see.
    fn repetition(
        &mut self,
        header: Option<Header<Tagged>>,
        body: d::Block<Tagged>,
        label: Name,
        loc: Loc,
    ) -> Vec<Stmt> {
        let leave_if =
            |test| Stmt::when(test, Stmt::Break(Has, core::Break { label, loc }), None, loc);
        let advance = |name, by: &Expr| Stmt::Set {
            name,
            value: binary(BinaryOp::Add, &Expr::Var(name), by),
            loc,
        };
        let declare = |Variable { name, .. }, value| Stmt::Var { name, ty: WORD, value, loc };
        let (mut pass, after_body) = match header {
            None => (Vec::new(), Vec::new()),
            Some(Header::While(condition)) => self.aside(|this| {
                let condition = this.condition(condition);
                this.code.push(leave_if(not(condition)));
                Vec::new()
            }),
            // Testing for the last value before stepping means that the counter cannot overflow.
            Some(Header::Range { first, last, variable }) => {
                let (first, last) = (self.range_end(first), self.range_end(last));
                let step = self.either(
                    "step",
                    compare(Relation::LessOrEqual, &first, &last),
                    [1, -1].map(Expr::Int),
                    loc,
                );
                let counter = self.declare("counter", first, loc);
                self.aside(|this| {
                    if let Some(variable) = variable {
                        let value = this.tag_integer(Expr::Var(counter), loc);
                        this.code.push(declare(variable, value));
                    }
                    vec![
                        leave_if(compare(Relation::Equal, &Expr::Var(counter), &last)),
                        advance(counter, &step),
                    ]
                })
            }
            Some(Header::Elements { collection, variable }) => {
                let copy =
                    Expr::library(Routine::DynamicElements, vec![self.value(collection)], loc);
                let (copy, counter) =
                    (self.hold("elements", copy, loc), self.declare("counter", word(0), loc));
                let is_done = compare(Relation::Equal, &Expr::Var(counter), &load(copy.clone()));
                let element = load(binary(
                    BinaryOp::Add,
                    &copy,
                    &binary(BinaryOp::Mul, &Expr::Var(counter), &word(8)),
                ));
                let mut pass = vec![leave_if(is_done), advance(counter, &word(1))];
                pass.extend(variable.map(|variable| declare(variable, element)));
                (pass, Vec::new())
            }
        };
        pass.extend(self.block(body).statements.into_iter().chain(after_body));
        pass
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
        self.either("end", is_small(&value), [halved(&value), slow], loc)
    }

    fn tag_integer(&mut self, bare: Expr, loc: Loc) -> Expr {
        let (fits, doubled) =
            (compare(Relation::SumFits, &bare, &bare), binary(BinaryOp::Add, &bare, &bare));
        self.either(
            "integer",
            fits,
            [doubled, Expr::library(Routine::DynamicFromInteger, vec![bare], loc)],
            loc,
        )
    }
}

/// Such a function captures its own variable, which must therefore exist before the function does.
fn is_recursive(variable: Name, value: &d::Expr<Tagged>) -> bool {
    value.is_function_literal()
        && contains(value, |kind| matches!(kind, &ExprKind::Var(name) if name == variable))
}
