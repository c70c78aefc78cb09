//! How far into an array each store may reach, and the cheapest moment at which that is known.

use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Conversion, Type};
use dana_ir::{IndexMap, Loc, Name};

use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::control_flow::{ControlFlow, only};
use crate::analysis::definitions::{Definitions, defining_blocks};
use crate::analysis::memory::{Object, View};
use crate::analysis::ranges::{Ranges, Trend};

/// A store ends no further than `index * scale + beyond` bytes into the array.
#[derive(Clone, Copy, PartialEq)]
pub struct Reach {
    pub array: Name,
    pub index: Operand,
    pub scale: i64,
    pub beyond: i64,
    pub moment: Moment,
    pub loc: Loc,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Moment {
    Before {
        block: BlockId,
        position: usize,
    },
    /// At the end of this block, which enters the store's loop.
    Entering(BlockId),
    /// On the ways out of the loop with this header.
    Leaving(BlockId),
}

/// The reach of each store to one of the arrays. An array that is written in any other way is struck off.
pub fn reaches(
    function: &Function<Ssa>,
    flow: &ControlFlow,
    view: View,
    arrays: &mut IndexMap<Name, Name>,
) -> Vec<Reach> {
    let finder = std::cell::LazyCell::new(|| Finder::new(function, flow));
    let mut reaches: Vec<Reach> = Vec::new();
    for (block, code) in BlockId::enumerate(function.blocks.iter().map(|block| &block.code)) {
        for (position, inst) in
            code.iter().enumerate().filter(|(_, inst)| view.cleared_by(inst).is_none())
        {
            let pointers = match inst {
                Inst::Store { address, .. } => std::slice::from_ref(&address.base),
                _ => inst
                    .call()
                    .filter(|_| !view.effects(inst).writes.is_empty())
                    .map_or(&[][..], |it| &it.arguments),
            };
            for &pointer in pointers {
                let Some(Object::Global(array)) = view.survey.object(pointer) else { continue };
                if arrays.contains_key(&array) {
                    match finder
                        .reach(array, inst, block, position)
                        .filter(|_| flow.nest.is_reducible)
                    {
                        // The two sides of a branch often store to the same place.
                        Some(reach)
                            if reaches
                                .last()
                                .is_some_and(|last| *last == Reach { loc: last.loc, ..reach }) => {}
                        Some(reach) => reaches.push(reach),
                        None => drop(arrays.swap_remove(&array)),
                    }
                }
            }
        }
    }
    reaches
}

struct Finder<'a> {
    blocks: &'a [Block<Ssa>],
    flow: &'a ControlFlow,
    known: Definitions,
    ranges: Ranges<'a>,
    defined_in: dana_ir::TempMap<BlockId>,
    /// How many calls there are before each block, and then in all.
    calls_before: BlockMap<usize>,
}

impl<'a> Finder<'a> {
    fn new(function: &'a Function<Ssa>, flow: &'a ControlFlow) -> Finder<'a> {
        let mut calls_before = vec![0];
        for (index, block) in function.blocks.iter().enumerate() {
            let may_clear = |call: &&Call| !matches!(call.callee, Callee::Library(routine) if routine != dana_ir::Routine::Clear);
            calls_before.push(
                calls_before[index]
                    + block.code.iter().filter_map(Inst::call).filter(may_clear).count(),
            );
        }
        let (known, ranges) = (Definitions::of(function), Ranges::everywhere(function, flow));
        Finder {
            blocks: &function.blocks,
            flow,
            known,
            ranges,
            defined_in: defining_blocks(function),
            calls_before: calls_before.into_iter().collect(),
        }
    }

    fn reach(&self, array: Name, inst: &Inst, block: BlockId, position: usize) -> Option<Reach> {
        let (Address { base, index: None, offset }, ty) = inst.access()? else { return None };
        let (index, scale) = if base == Operand::Global(array) {
            (Operand::Int(0), 0)
        } else {
            self.element(array, base)?
        };
        let beyond = i64::from(offset) + i64::from(ty.bytes());
        let here = Reach {
            array,
            index,
            scale,
            beyond,
            moment: Moment::Before { block, position },
            loc: inst.loc(),
        };
        let Some(header) = self.flow.header_of(block) else { return Some(here) };
        // A loop that may clear the array needs its mark right all along.
        if self.calls_before[self.flow.loop_at(header).end] > self.calls_before[header] {
            return Some(here);
        }
        let entry = only(self.flow.entries(header));
        if index.temp().is_none_or(|temp| self.defined_in[temp] < header) {
            return Some(
                entry.map_or(here, |entry| Reach { moment: Moment::Entering(entry), ..here }),
            );
        }
        let (parameter, ahead, trend) = self.ranges.trend(index)?;
        let place = self.blocks[header].parameters.iter().position(|it| it.temp == parameter)?;
        let (index, moment) = match trend {
            Trend::Rising => (Operand::Temp(parameter), Moment::Leaving(header)),
            Trend::Falling => {
                let edge = self.blocks[entry?]
                    .exit
                    .targets()
                    .find(|it| it.label == self.blocks[header].label)?;
                (edge.arguments[place], Moment::Entering(entry?))
            }
        };
        Some(Reach { index, beyond: beyond + ahead * scale, moment, ..here })
    }

    /// The index and the size of an element, if that is what the pointer was computed from.
    fn element(&self, array: Name, pointer: Operand) -> Option<(Operand, i64)> {
        let (_, distance) = self
            .known
            .binary(pointer, BinaryOp::Add)
            .filter(|it| it.0 == Operand::Global(array))?;
        let (wide, scale) =
            self.known.with_constant(distance, BinaryOp::Mul).unwrap_or((distance, 1));
        let (index, ty) = self.known.converted(wide, Conversion::ZeroExtend)?;
        (ty == Type::I32 && (1..1 << 30).contains(&scale)).then_some((index, scale))
    }
}
