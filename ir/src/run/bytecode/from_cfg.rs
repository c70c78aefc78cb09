//! The CFG as bytecode: a cell for each temporary, and about one operation for each instruction.

use rustc_hash::FxHashMap;

use super::ops::{self, Code, Op, Test};
use crate::cfg::*;
use crate::common::name::Name;
use crate::common::scalar::Type;
use crate::common::temp::Temp;
use crate::run::image::{Cell, Label};

pub fn from_cfg<S: Stage>(program: &Program<S>) -> Code<'_> {
    let mut code = Code::new(program.entry, &program.globals);
    let signatures =
        program.functions.iter().map(|each| (each.name, &each.parameters[..])).collect();
    for function in &program.functions {
        code.begin(function.name, Some(&function.temps), function.loc.line);
        code.reserve_slots(&function.slots);
        let cells: Vec<Cell> = function.temps.iter().map(|_| code.new_cell()).collect();
        function
            .parameters
            .iter()
            .for_each(|parameter| code.add_parameter(cells[parameter.temp.index()]));
        let targets =
            function.blocks.iter().map(|block| (block.label, block.parameters.items())).collect();
        let mut loader = Loader { code: &mut code, cells, signatures: &signatures, targets };
        for block in &function.blocks {
            loader.code.begin_block(block.label);
            block.code.iter().for_each(|inst| loader.inst(inst));
            loader.exit(&block.exit, function.result);
        }
    }
    code
}

type ParametersOf<'a> = FxHashMap<Name, &'a [Parameter]>;

struct Loader<'a, 'c> {
    code: &'c mut Code<'a>,
    cells: Vec<Cell>,
    signatures: &'c ParametersOf<'a>,
    targets: ParametersOf<'a>,
}

impl<'a> Loader<'a, '_> {
    fn inst(&mut self, inst: &'a Inst) {
        self.code.origin(inst, inst.loc().line);
        let op = match inst {
            Inst::Assign { dest, ty, value, .. } => self.assignment(self.cell(*dest), *ty, value),
            Inst::Store { ty, address, value, .. } => Op::Store {
                ty: *ty,
                address: self.address(address),
                value: self.operand(*value, *ty),
            },
            Inst::Call { call, .. } => {
                self.call(call);
                return;
            }
            Inst::Check { holds, fault, .. } => Op::Check { test: self.test(holds), fault: *fault },
        };
        self.code.emit(op);
    }

    fn assignment(&mut self, dest: Cell, ty: Type, value: &Value) -> Op {
        match *value {
            Value::Binary { left, op, right } => Op::Binary {
                op,
                ty,
                dest,
                left: self.operand(left, ty),
                right: self.operand(right, ty),
            },
            Value::Copy(operand) => Op::Copy { dest, source: self.operand(operand, ty) },
            Value::Unary { op, operand } => {
                Op::Unary { op, ty, dest, operand: self.operand(operand, ty) }
            }
            Value::Convert { conversion, from, operand } => {
                Op::Convert { conversion, from, to: ty, dest, operand: self.operand(operand, from) }
            }
            Value::Flag(ref comparison) => Op::Flag { dest, test: self.test(comparison) },
            Value::Choose(ref choice) => {
                let (then, otherwise) =
                    (self.operand(choice.then, ty), self.operand(choice.otherwise, ty));
                Op::Choose { dest, test: self.test(&choice.comparison), then, otherwise }
            }
            Value::Load(ref address) => Op::Load { ty, dest, address: self.address(address) },
            Value::Call(ref call) => Op::Copy { dest, source: self.call(call) },
        }
    }

    fn exit<S: Stage>(&mut self, exit: &'a Exit<S>, result: Option<Type>) {
        self.code.origin(exit, exit.loc().line);
        match exit {
            Exit::Jump { target, .. } => self.jump(target.label, target.arguments.items()),
            Exit::Branch { comparison, then, otherwise, .. } => {
                let edges =
                    [then, otherwise].map(|target| (target.label, target.arguments.items()));
                self.branch(comparison, edges);
            }
            Exit::Return { value, .. } => {
                let value =
                    value.zip(result).map_or(Cell::ZERO, |(value, ty)| self.operand(value, ty));
                self.code.emit(Op::Return(value));
            }
            Exit::Fail { fault, .. } => self.code.emit(Op::Fail(*fault)),
        }
    }

    /// An edge with arguments gets code of its own to pass them.
    fn branch(&mut self, comparison: &Comparison, edges: [(Name, &[Operand]); 2]) {
        let test = self.test(comparison);
        let starts: [Label; 2] = edges.map(|(label, arguments)| {
            if arguments.is_empty() { self.code.label(label) } else { self.code.new_label() }
        });
        self.code.emit(Op::Branch { test, then: starts[0], otherwise: starts[1] });
        for (start, (label, arguments)) in starts.into_iter().zip(edges) {
            if !arguments.is_empty() {
                self.code.place(start);
                self.jump(label, arguments);
            }
        }
    }

    /// All the arguments are read before any parameter is written.
    fn jump(&mut self, label: Name, arguments: &[Operand]) {
        let parameters = self.targets[&label];
        let values = self.arguments(arguments, parameters.iter().map(|parameter| parameter.ty));
        let copies: Vec<Cell> = values.into_iter().map(|value| self.code.copy(value)).collect();
        for (parameter, source) in parameters.iter().zip(copies) {
            self.code.emit(Op::Copy { dest: self.cell(parameter.temp), source });
        }
        let label = self.code.label(label);
        self.code.emit(Op::Jump(label));
    }

    fn call(&mut self, call: &Call) -> Cell {
        let (callee, arguments) = match call.callee {
            Callee::Library(routine) => {
                let arguments = self.arguments(
                    &call.arguments,
                    routine.parameters().iter().map(|&scalar| scalar.into()),
                );
                return self.code.routine(routine, arguments);
            }
            Callee::Function(name) => {
                let types = self.signatures[&name].iter().map(|parameter| parameter.ty);
                (
                    ops::Callee::Function(self.code.function(name)),
                    self.arguments(&call.arguments, types),
                )
            }
            Callee::Indirect(address) => {
                let address = self.operand(address, Type::ADDRESS);
                (
                    ops::Callee::Indirect(address),
                    self.arguments(&call.arguments, std::iter::repeat(Type::I64)),
                )
            }
        };
        self.code.call(callee, arguments)
    }

    fn arguments(&mut self, arguments: &[Operand], types: impl Iterator<Item = Type>) -> Vec<Cell> {
        arguments.iter().zip(types).map(|(&argument, ty)| self.operand(argument, ty)).collect()
    }

    fn test(&mut self, &Comparison { ty, left, relation, right }: &Comparison) -> Test {
        Test { relation, ty, left: self.operand(left, ty), right: self.operand(right, ty) }
    }

    fn address(&mut self, address: &Address) -> ops::Address {
        let start = ops::Address {
            base: self.operand(address.base, Type::ADDRESS),
            offset: address.offset,
        };
        address.index.map_or(start, |index| {
            self.code.indexed(start, self.cell(index.temp), index.scale.into())
        })
    }

    fn operand(&mut self, operand: Operand, ty: Type) -> Cell {
        match operand {
            Operand::Temp(temp) => self.cell(temp),
            Operand::Int(value) => self.code.integer(ty, value),
            Operand::Float(value) => self.code.float(ty, value),
            Operand::Slot(name) => self.code.slot(name),
            Operand::Global(name) => self.code.global(name),
            Operand::Code(name) => self.code.code_address(name),
        }
    }

    fn cell(&self, temp: Temp) -> Cell {
        self.cells[temp.index()]
    }
}
