//! Adds the code that raises the marks, and replaces the clears with cheaper ones.

use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Conversion, Relation, Type};
use dana_ir::{Name, Routine};

use super::marks::Marks;
use super::reach::{Moment, Reach};
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::memory::{Object, View};
use crate::optimise::edit::{Builder, Labels, on_ways_out};

/// Up to this many bytes are cleared by stores.
const SMALL: u32 = 128;

/// What the new temporaries are named like.
const STEM: &str = "dirty";

pub fn raise_marks(
    function: &mut Function<Ssa>,
    flow: &ControlFlow,
    reaches: &[Reach],
    marks: &Marks,
) {
    let mut labels = Labels::avoiding(&function.blocks);
    let stem = Name::new(STEM);
    let Function { blocks, temps, .. } = function;
    // From the last back, so that what is inserted moves no position that is still to come.
    for reach in reaches.iter().rev() {
        let Some(&mark) = marks.get(&reach.array) else { continue };
        let mut code = Vec::new();
        raise(&mut Builder { code: &mut code, temps, stem, loc: reach.loc }, mark, reach);
        match reach.moment {
            Moment::Before { block, position } => {
                blocks[block].code.splice(position..position, code);
            }
            Moment::Entering(block) => blocks[block].code.extend(code),
            Moment::Leaving(header) => {
                on_ways_out(blocks, flow.loop_at(header), flow, &code, &mut labels)
            }
        }
    }
}

pub fn shorten_clears(function: &mut Function<Ssa>, view: View, marks: &Marks) {
    let stem = Name::new(STEM);
    let Function { blocks, temps, .. } = function;
    for block in blocks {
        for inst in std::mem::take(&mut block.code) {
            let Some(object) = view.cleared_by(&inst) else {
                block.code.push(inst);
                continue;
            };
            let size = view.usage(object).size;
            let mut builder = Builder { code: &mut block.code, temps, stem, loc: inst.loc() };
            if size <= SMALL {
                clear_by_stores(&mut builder, object, size);
            } else if let Object::Global(array) = object
                && let Some(&mark) = marks.get(&array)
            {
                clear_up_to_mark(&mut builder, array, size, mark);
            } else {
                block.code.push(inst);
            }
        }
    }
}

/// `mark := max(index * scale + beyond, mark)`
fn raise(builder: &mut Builder, mark: Name, reach: &Reach) {
    let mark = Address::from(Operand::Global(mark));
    let index = builder.convert(Conversion::SignExtend, Type::I32, Type::I64, reach.index);
    let start = builder.binary(Type::I64, index, BinaryOp::Mul, reach.scale);
    let end = builder.binary(Type::I64, start, BinaryOp::Add, reach.beyond);
    let old = builder.compute(Type::I64, Value::Load(mark));
    let new = builder.compute(Type::I64, extreme(end, Relation::Greater, old));
    store(builder, Type::I64, mark, new);
}

/// The widest stores that fit come first.
fn clear_by_stores(builder: &mut Builder, object: Object, size: u32) {
    let mut done = 0;
    for ty in [Type::I64, Type::I32, Type::I8] {
        while done + ty.bytes() <= size {
            let address = Address { base: object.operand(), index: None, offset: done as i32 };
            store(builder, ty, address, Operand::Int(0));
            done += ty.bytes();
        }
    }
}

/// `clear(array, min(mark, size)); mark := 0`
fn clear_up_to_mark(builder: &mut Builder, array: Name, size: u32, mark: Name) {
    let mark = Address::from(Operand::Global(mark));
    let size = Operand::Int(size.into());
    let dirty = builder.compute(Type::I64, Value::Load(mark));
    let length = builder.compute(Type::I64, extreme(dirty, Relation::Less, size));
    let arguments = vec![Operand::Global(array), length];
    let call = Call { callee: Callee::Library(Routine::Clear), arguments };
    builder.code.push(Inst::Call { call, loc: builder.loc });
    store(builder, Type::I64, mark, Operand::Int(0));
}

/// The greater or the less of the two.
fn extreme(left: Operand, relation: Relation, right: Operand) -> Value {
    let comparison = Comparison { ty: Type::I64, left, relation, right };
    Value::Choose(Box::new(Choice { comparison, then: left, otherwise: right }))
}

fn store(builder: &mut Builder, ty: Type, address: Address, value: Operand) {
    builder.code.push(Inst::Store { ty, address, value, loc: builder.loc });
}
