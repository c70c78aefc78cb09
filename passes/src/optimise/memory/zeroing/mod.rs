//! Clears only the part of an array that has been written since it was last cleared.
//!
//! A local array starts as zeros on every call, and is often declared far larger than most calls need.
//! Once it is a global it keeps its contents between calls, so a *mark* can say how far it is dirty.
//! A loop that walks along the array moves the mark just once, at whichever end its index is highest.
//!
//! ```text
//! clear(a, 80000)                     clear(a, mark); mark := 0
//! loop:                               loop:
//!   a[k] := …; k := k + 1               a[k] := …; k := k + 1
//!                                     mark := max(mark, 4*k + 4)
//! ```
//!
//! An array that some loop writes in any other order is cleared whole, as before. A very small one is
//! cleared by a few stores, which is quicker than any call.

mod writes;

use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Conversion, Global, Relation, Type};
use dana_ir::{IndexMap, Name, Routine};
use rustc_hash::{FxHashMap, FxHashSet};

use self::writes::{Moment, Reach, reaches};
use crate::analysis::function_id::FunctionId;
use crate::analysis::memory::{Object, View};
use crate::optimise::edit::{Builder, Labels, Surveyed, on_ways_out};
use crate::optimise::ssa::restore_ssa;

/// Up to this many bytes are cleared by stores, and from this many a mark is worth keeping.
const SMALL: u32 = 128;
const LARGE: u32 = 1024;

pub fn zeroing(program: Program<Ssa>) -> Program<Ssa> {
    let surveyed = Surveyed::new(program);
    let mut marks = candidates(&surveyed);
    let mut plans: FxHashMap<Name, Vec<Reach>> = FxHashMap::default();
    for (index, function) in FunctionId::enumerate(&surveyed.program.functions) {
        plans.insert(
            function.name,
            reaches(function, &surveyed.flows[index], surveyed.view(index), &mut marks),
        );
    }
    let mut program = surveyed.each(|function, flow, view| {
        let (mut labels, stem) = (Labels::avoiding(&function.blocks), Name::new("dirty"));
        let Function { blocks, temps, .. } = function;
        // From the last back, so that what is inserted moves no position that is still to come.
        for reach in
            plans[&function.name].iter().rev().filter(|reach| marks.contains_key(&reach.array))
        {
            let mut code = Vec::new();
            Builder { code: &mut code, temps, stem, loc: reach.loc }
                .raise(marks[&reach.array], reach);
            match reach.moment {
                Moment::Before { block, position } => {
                    drop(blocks[block].code.splice(position..position, code))
                }
                Moment::Entering(block) => blocks[block].code.extend(code),
                Moment::Leaving(header) => {
                    on_ways_out(blocks, flow.loop_at(header), flow, &code, &mut labels)
                }
            }
        }
        for block in blocks
            .iter_mut()
            .filter(|block| block.code.iter().any(|it| view.cleared_by(it).is_some()))
        {
            for inst in std::mem::take(&mut block.code) {
                Builder { code: &mut block.code, temps, stem, loc: inst.loc() }
                    .clear(inst, &marks, view);
            }
        }
        if blocks.len() > flow.cfg.block_count() {
            restore_ssa(function);
        }
    });
    program.globals.extend(marks.into_values().map(|name| Global {
        name,
        size: 8,
        bytes: Default::default(),
    }));
    program
}

/// The large globals that start as zeros, are cleared whole and are not exposed, each with a name for its mark.
fn candidates(surveyed: &Surveyed) -> IndexMap<Name, Name> {
    let Program { globals, functions, .. } = &surveyed.program;
    let names: FxHashSet<Name> = globals.iter().map(|global| global.name).collect();
    let mut cleared = FxHashSet::default();
    for (index, function) in FunctionId::enumerate(functions) {
        let view = surveyed.view(index);
        cleared.extend(
            function
                .code()
                .filter_map(|inst| view.cleared_by(inst))
                .filter(|&it| !view.usage(it).is_exposed),
        );
    }
    let arrays = globals.iter().filter(|it| {
        it.size >= LARGE && it.bytes.0.is_empty() && cleared.contains(&Object::Global(it.name))
    });
    arrays
        .map(|it| (it.name, Name::new("mark").within(it.name)))
        .filter(|(_, mark)| !names.contains(mark))
        .collect()
}

impl Builder<'_> {
    fn raise(&mut self, mark: Name, reach: &Reach) {
        let index = self.convert(Conversion::SignExtend, Type::I32, Type::I64, reach.index);
        let start = self.binary(Type::I64, index, BinaryOp::Mul, reach.scale);
        let end = self.binary(Type::I64, start, BinaryOp::Add, reach.beyond);
        let old = self.compute(Type::I64, Value::Load(Operand::Global(mark).into()));
        let new = self.extreme(end, Relation::Greater, old);
        self.store(Type::I64, Operand::Global(mark).into(), new);
    }

    /// Adds the instruction, or something cheaper if it is a clear.
    fn clear(&mut self, inst: Inst, marks: &IndexMap<Name, Name>, view: View) {
        match view.cleared_by(&inst).map(|object| (object, view.usage(object).size)) {
            Some((object, size @ ..=SMALL)) => {
                let mut done = 0;
                for ty in [Type::I64, Type::I32, Type::I8] {
                    while done + ty.bytes() <= size {
                        self.store(
                            ty,
                            Address { offset: done as i32, ..object.operand().into() },
                            Operand::Int(0),
                        );
                        done += ty.bytes();
                    }
                }
            }
            Some((Object::Global(array), size)) if let Some(&mark) = marks.get(&array) => {
                let dirty = self.compute(Type::I64, Value::Load(Operand::Global(mark).into()));
                let arguments = vec![
                    Operand::Global(array),
                    self.extreme(dirty, Relation::Less, Operand::Int(size.into())),
                ];
                self.code.push(Inst::Call {
                    call: Call { callee: Callee::Library(Routine::Clear), arguments },
                    loc: self.loc,
                });
                self.store(Type::I64, Operand::Global(mark).into(), Operand::Int(0));
            }
            _ => self.code.push(inst),
        }
    }

    /// The greater or the less of the two.
    fn extreme(&mut self, left: Operand, relation: Relation, right: Operand) -> Operand {
        let comparison = Comparison { ty: Type::I64, left, relation, right };
        self.compute(
            Type::I64,
            Value::Choose(Box::new(Choice { comparison, then: left, otherwise: right })),
        )
    }

    fn store(&mut self, ty: Type, address: Address, value: Operand) {
        self.code.push(Inst::Store { ty, address, value, loc: self.loc });
    }
}
