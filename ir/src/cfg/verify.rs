//! The rules of the CFG: labels exist, types agree, and no path reads a temporary before assigning
//! it.
//!
//! Where a temporary has just one assignment, that last rule says that the assignment dominates
//! every use. So SSA adds only the rule that there is just one.

use rustc_hash::FxHashMap;

use super::forms::*;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::common::scalar::Type;
use crate::common::temp::{Temp, TempMap, Temps};
use crate::framework::verify::{
    Access, Accesses, Declarations, Graph, Locate, Signature, Verdict, ensure, invalid, operations,
    temp_exists, temps_differ,
};

pub fn verify<S: Stage>(program: &Program<S>) -> Verdict {
    let mut declarations = Declarations::new(&program.globals)?;
    for function in &program.functions {
        let parameters = function.parameters.iter().map(|parameter| parameter.ty).collect();
        let signature = Signature { parameters, result: function.result };
        declarations.add_function(function.name, signature).at(function.loc)?;
    }
    declarations.function(program.entry)?.suits_entry(program.entry)?;
    for each in &program.functions {
        let verdict =
            declarations.set_slots(&each.slots).and_then(|_| function(each, &declarations));
        verdict.at(each.loc).inside("function", each.name)?;
    }
    Ok(())
}

fn function<S: Stage>(function: &Function<S>, declarations: &Declarations<Signature>) -> Verdict {
    let temps = &function.temps;
    temps_differ(temps)?;
    let graph = Graph::of(&function.blocks, |block| block.exit.loc())?;
    ensure!(
        function.blocks[0].parameters.items().is_empty(),
        "the first block may have no parameters"
    );
    let mut verifier = Verifier {
        declarations,
        temps,
        types: types_of_temps(function)?,
        targets: function
            .blocks
            .iter()
            .map(|block| (block.label, block.parameters.items()))
            .collect(),
        accesses: Accesses::default(),
        block: 0,
        loc: function.loc,
    };
    for parameter in &function.parameters {
        verifier.access(parameter.temp, true);
    }
    for (number, block) in function.blocks.iter().enumerate() {
        verifier.block = number;
        verifier.block(block, function.result).inside("block", block.label)?;
    }
    let Some(read) = verifier.accesses.read_before_write(&graph) else { return Ok(()) };
    let name = temps.name(Temp::from_index(read.variable));
    let error = match S::IS_SSA {
        true => invalid!("the assignment of `%{name}` does not dominate this use of it"),
        false => invalid!("some path reads `%{name}` here before assigning it"),
    };
    Err(error).at(read.loc).inside("block", function.blocks[read.block].label)
}

fn types_of_temps<S: Stage>(function: &Function<S>) -> Verdict<TempMap<Option<Type>>> {
    let mut types = function.temps.map(None);
    let mut assign = |temp: Temp, ty: Type| {
        temp_exists(temp, &function.temps)?;
        let Some(earlier) = types[temp].replace(ty) else { return Ok(()) };
        let name = function.temps.name(temp);
        ensure!(!S::IS_SSA, "`%{name}` is assigned twice, which SSA forbids");
        ensure!(earlier == ty, "`%{name}` is {ty} here, but {earlier} elsewhere");
        Ok(())
    };
    function.parameters.iter().try_for_each(|parameter| assign(parameter.temp, parameter.ty))?;
    for block in &function.blocks {
        for parameter in block.parameters.items() {
            assign(parameter.temp, parameter.ty).inside("block", block.label)?;
        }
        for inst in &block.code {
            if let Inst::Assign { dest, ty, loc, .. } = *inst {
                assign(dest, ty).at(loc).inside("block", block.label)?;
            }
        }
    }
    Ok(types)
}

struct Verifier<'a> {
    declarations: &'a Declarations<Signature>,
    temps: &'a Temps,
    types: TempMap<Option<Type>>,
    targets: FxHashMap<Name, &'a [Parameter]>,
    accesses: Accesses,
    block: usize,
    loc: Loc,
}

impl Verifier<'_> {
    fn block<S: Stage>(&mut self, block: &Block<S>, result: Option<Type>) -> Verdict {
        for parameter in block.parameters.items() {
            self.access(parameter.temp, true);
        }
        for inst in &block.code {
            self.loc = inst.loc();
            self.inst(inst).at(inst.loc()).quoting(inst, self.temps)?;
        }
        self.loc = block.exit.loc();
        self.exit(&block.exit, result).at(block.exit.loc()).quoting(&block.exit, self.temps)
    }

    fn inst(&mut self, inst: &Inst) -> Verdict {
        match inst {
            Inst::Assign { dest, ty, value, .. } => {
                self.value(value, *ty).map(|()| self.access(*dest, true))
            }
            Inst::Store { ty, address, value, .. } => {
                self.address(address).and_then(|()| self.operand(*value, *ty))
            }
            Inst::Call { call, .. } => self.call(call).map(drop),
            Inst::Check { holds, .. } => self.comparison(holds),
        }
    }

    fn exit<S: Stage>(&mut self, exit: &Exit<S>, result: Option<Type>) -> Verdict {
        match exit {
            Exit::Branch { comparison, .. } => self.comparison(comparison)?,
            Exit::Return { value, .. } => {
                if let Some((value, ty)) = operations::returned(*value, result)? {
                    self.operand(value, ty)?;
                }
            }
            Exit::Jump { .. } | Exit::Fail { .. } => {}
        }
        exit.targets().try_for_each(|target| self.target(target.label, target.arguments.items()))
    }

    fn target(&mut self, label: Name, arguments: &[Operand]) -> Verdict {
        let parameters = self.targets[&label];
        let wanted = parameters.len();
        let given = arguments.len();
        ensure!(
            wanted == given,
            "the block `{label}` takes {wanted} argument(s), but is given {given}"
        );
        for (&argument, parameter) in arguments.iter().zip(parameters) {
            self.operand(argument, parameter.ty)?;
        }
        Ok(())
    }

    fn value(&mut self, value: &Value, ty: Type) -> Verdict {
        match value {
            Value::Binary { left, op, right } => {
                operations::binary(*op, ty)?;
                self.operand(*left, ty)?;
                self.operand(*right, ty)
            }
            Value::Copy(operand) => self.operand(*operand, ty),
            Value::Unary { op, operand } => {
                operations::unary(*op, ty).and_then(|()| self.operand(*operand, ty))
            }
            Value::Convert { conversion, from, operand } => {
                operations::conversion(*conversion, *from, ty)?;
                self.operand(*operand, *from)
            }
            Value::Flag(comparison) => {
                self.comparison(comparison).and(operations::same_type(Type::I8, ty))
            }
            Value::Choose(choice) => {
                ensure!(!ty.is_float(), "there is no `choose` for {ty}");
                self.comparison(&choice.comparison)?;
                self.operand(choice.then, ty).and_then(|()| self.operand(choice.otherwise, ty))
            }
            Value::Load(address) => self.address(address),
            Value::Call(call) => operations::same_type(self.call(call)?.value()?, ty),
        }
    }

    fn comparison(&mut self, comparison: &Comparison) -> Verdict {
        operations::relation(comparison.relation, comparison.ty)?;
        self.operand(comparison.left, comparison.ty)?;
        self.operand(comparison.right, comparison.ty)
    }

    fn call(&mut self, call: &Call) -> Verdict<Signature> {
        let signature = match call.callee {
            Callee::Library(routine) => Signature::of(routine),
            Callee::Function(name) => self.declarations.function(name)?.clone(),
            Callee::Indirect(address) => {
                self.operand(address, Type::ADDRESS)?;
                Signature::indirect(call.arguments.len())
            }
        };
        signature.takes(call.arguments.len())?;
        for (&argument, &ty) in call.arguments.iter().zip(&signature.parameters) {
            self.operand(argument, ty)?;
        }
        Ok(signature)
    }

    fn address(&mut self, address: &Address) -> Verdict {
        self.operand(address.base, Type::ADDRESS)?;
        let Some(Scaled { temp, scale }) = address.index else { return Ok(()) };
        ensure!(matches!(scale, 1 | 2 | 4 | 8), "an index is scaled by 1, 2, 4 or 8");
        temp_exists(temp, self.temps)?;
        self.read(temp, self.types[temp].filter(|ty| !ty.is_float()).unwrap_or(Type::I64))
    }

    fn operand(&mut self, operand: Operand, expected: Type) -> Verdict {
        match operand {
            Operand::Temp(temp) => return self.read(temp, expected),
            Operand::Int(_) => return operations::constant(false, expected),
            Operand::Float(_) => return operations::constant(true, expected),
            Operand::Slot(name) => self.declarations.slot(name)?,
            Operand::Global(name) => self.declarations.global(name)?,
            Operand::Code(name) => self.declarations.function(name)?.suits_address(name)?,
        }
        operations::same_type(Type::ADDRESS, expected)
    }

    fn read(&mut self, temp: Temp, expected: Type) -> Verdict {
        temp_exists(temp, self.temps)?;
        let name = self.temps.name(temp);
        let ty = self.types[temp].ok_or_else(|| invalid!("`%{name}` is never assigned"))?;
        ensure!(ty == expected, "expected {expected}, but `%{name}` is {ty}");
        self.access(temp, false);
        Ok(())
    }

    fn access(&mut self, temp: Temp, is_write: bool) {
        self.accesses.add(Access {
            variable: temp.index(),
            block: self.block,
            is_write,
            position: 0,
            loc: self.loc,
        });
    }
}
