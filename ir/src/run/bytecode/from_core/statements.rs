//! Core's functions and statements.

use rustc_hash::FxHashMap;

use super::variables::Variables;
use crate::common::name::Name;
use crate::common::scalar::Type;
use crate::core::escapes::Variable;
use crate::core::outline::{Declaration, Outline};
use crate::core::*;
use crate::run::bytecode::ops::{Address, Code, Op};
use crate::run::image::{Cell, Label};

pub fn from_core<S: Stage>(program: &Program<S>) -> Code<'_> {
    let mut loader = Loader {
        code: Code::new(program.entry, &program.globals),
        variables: Variables::of(program),
        parameters: FxHashMap::default(),
        fields: FxHashMap::default(),
        frame: Cell::ZERO.into(),
        result: None,
        loop_ends: FxHashMap::default(),
    };
    program.functions.iter().for_each(|function| loader.announce(function));
    program.functions.iter().for_each(|function| loader.function(function));
    loader.code
}

pub(super) struct Loader<'a> {
    pub code: Code<'a>,
    pub variables: Variables,
    pub parameters: FxHashMap<Name, &'a [Parameter]>,
    /// The offset of each field of each function's explicit frame.
    pub fields: FxHashMap<(Name, Name), u32>,
    /// The rest is about the function being loaded.
    pub frame: Address,
    result: Option<Type>,
    loop_ends: FxHashMap<Name, Label>,
}

impl<'a> Loader<'a> {
    fn announce<S: Stage>(&mut self, function: &'a Function<S>) {
        self.parameters.insert(function.name, &function.parameters);
        let fields = function.frame.get().into_iter().flatten();
        self.fields.extend(fields.map(|field| ((function.name, field.name), field.offset)));
    }

    fn function<S: Stage>(&mut self, function: &'a Function<S>) {
        let outline = Outline::of(function);
        outline.functions.iter().for_each(|inner| self.announce(inner));
        let code = &mut self.code;
        code.begin(function.name, None, function.loc.line);
        let ends =
            function.frame.get().into_iter().flatten().map(|field| field.offset + field.size);
        self.frame = code.allocate(ends.max().unwrap_or(0).into());
        code.reserve_slots(function.slots.get().into_iter().flatten());
        for &Declaration { name, storage, .. } in &outline.variables {
            self.variables.add(Variable { owner: function.name, name }, storage, code);
        }
        let arguments: Vec<Cell> =
            function.parameters.iter().map(|_| code.new_parameter()).collect();
        self.variables.receive_boxes(function.name, code);
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            self.variables.renew(parameter.name, code);
            self.variables.write(parameter.name, argument, code);
        }
        self.result = function.result;
        self.block(&function.body);
        self.code.emit(Op::Return(Cell::ZERO));
        if self.variables.escapes.is_closure(function.name) {
            self.closure_entry(function);
        }

        outline.functions.iter().for_each(|inner| self.function(inner));
        outline.variables.iter().for_each(|variable| self.variables.remove(variable.name));
    }

    pub fn block<S: Stage>(&mut self, block: &'a Block<S>) {
        let around = self.code.site;
        for stmt in &block.statements {
            self.code.origin(stmt, stmt.place().line);
            self.stmt(stmt);
        }
        self.code.site = around;
    }

    fn stmt<S: Stage>(&mut self, stmt: &'a Stmt<S>) {
        let op = match stmt {
            Stmt::Var { name, value, .. } | Stmt::Set { name, value, .. } => {
                let value = self.expr(value, self.variables.type_of(*name));
                if matches!(stmt, Stmt::Var { .. }) {
                    self.variables.renew(*name, &mut self.code);
                }
                return self.variables.write(*name, value, &mut self.code);
            }
            Stmt::Store { ty, address, value, .. } => Op::Store {
                ty: *ty,
                address: self.expr(address, Type::ADDRESS).into(),
                value: self.expr(value, *ty),
            },
            Stmt::Call(call) => {
                self.call(call);
                return;
            }
            Stmt::Return { value, .. } => Op::Return(
                value
                    .as_ref()
                    .zip(self.result)
                    .map_or(Cell::ZERO, |(value, ty)| self.expr(value, ty)),
            ),
            Stmt::Check { holds, fault, .. } => Op::Check { test: self.test(holds), fault: *fault },
            Stmt::Fail { fault, .. } => Op::Fail(*fault),
            Stmt::Block(block) => return self.block(block),
            Stmt::Array(_, array) => {
                self.variables.renew(array.name, &mut self.code);
                return self.code.clear(self.variables.address(array.name), array.size.into());
            }
            Stmt::Function(..) => return,
            Stmt::If(_, choice) => return self.choice(choice),
            Stmt::Loop(_, repeat) => {
                let (start, end) = (self.code.label(repeat.label), self.code.new_label());
                self.loop_ends.insert(repeat.label, end);
                self.code.place(start);
                self.block(&repeat.body);
                self.code.emit(Op::Jump(start));
                return self.code.place(end);
            }
            Stmt::Break(_, leave) => Op::Jump(self.loop_ends[&leave.label]),
            Stmt::Continue(_, Continue { label, .. }) | Stmt::Jump(_, label, _) => {
                Op::Jump(self.code.label(*label))
            }
            Stmt::Label(_, label) => return self.code.begin_block(*label),
            Stmt::Branch(_, branch) => {
                let [then, otherwise] =
                    [branch.then, branch.otherwise].map(|label| self.code.label(label));
                Op::Branch { test: self.test(&branch.comparison), then, otherwise }
            }
        };
        self.code.emit(op);
    }

    fn choice<S: Stage>(&mut self, choice: &'a If<S>) {
        let end = self.code.new_label();
        for arm in &choice.arms {
            let (then, next) = (self.code.new_label(), self.code.new_label());
            self.code.origin(arm, arm.loc.line);
            self.condition(&arm.condition, then, next);
            self.code.place(then);
            self.block(&arm.body);
            self.code.emit(Op::Jump(end));
            self.code.place(next);
        }
        choice.otherwise.iter().for_each(|block| self.block(block));
        self.code.place(end);
    }

    fn condition<S: Stage>(&mut self, condition: &'a Condition<S>, then: Label, otherwise: Label) {
        match condition {
            Condition::Compare(comparison) => {
                let test = self.test(comparison);
                self.code.emit(Op::Branch { test, then, otherwise });
            }
            Condition::Not(operand) => self.condition(operand, otherwise, then),
            Condition::And(left, right) | Condition::Or(left, right) => {
                let unsettled = self.code.new_label();
                match condition {
                    Condition::And(..) => self.condition(left, unsettled, otherwise),
                    _ => self.condition(left, then, unsettled),
                }
                self.code.place(unsettled);
                self.condition(right, then, otherwise);
            }
        }
    }
}
