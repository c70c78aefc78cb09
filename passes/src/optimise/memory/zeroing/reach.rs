//! How far into an array a store may reach, and the cheapest moment at which that is known.

use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Conversion, Type};
use dana_ir::{Loc, Name, Routine, TempMap};

use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::control_flow::{ControlFlow, only};
use crate::analysis::definitions::{Definitions, defining_blocks};
use crate::analysis::ranges::{ELEMENT_SIZE_LIMIT, Induction, Ranges, Trend};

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

/// When the mark is raised.
#[derive(Clone, Copy, PartialEq)]
pub enum Moment {
    /// Just before the store itself.
    Before { block: BlockId, position: usize },
    /// At the end of this block, which enters the store's loop.
    Entering(BlockId),
    /// On the ways out of the loop with this header.
    Leaving(BlockId),
}

pub struct Finder<'a> {
    blocks: &'a [Block<Ssa>],
    flow: &'a ControlFlow,
    definitions: Definitions,
    ranges: Ranges<'a>,
    defined_in: TempMap<BlockId>,
    /// For a loop's header, whether the loop makes a call that may clear an array.
    may_clear: BlockMap<bool>,
}

/// It starts `index * scale` bytes into its array.
struct Element {
    index: Operand,
    scale: i64,
}

impl<'a> Finder<'a> {
    pub fn new(function: &'a Function<Ssa>, flow: &'a ControlFlow) -> Finder<'a> {
        Finder {
            blocks: &function.blocks,
            flow,
            definitions: Definitions::of(function),
            ranges: Ranges::everywhere(function, flow),
            defined_in: defining_blocks(function),
            may_clear: loops_that_may_clear(function, flow),
        }
    }

    /// Of the instruction at that position in that block, if it can be told.
    pub fn reach(
        &self,
        array: Name,
        inst: &Inst,
        block: BlockId,
        position: usize,
    ) -> Option<Reach> {
        let (Address { base, index: None, offset }, ty) = inst.access()? else { return None };
        let Element { index, scale } = self.element(array, base)?;
        let beyond = i64::from(offset) + i64::from(ty.bytes());
        let moment = Moment::Before { block, position };
        let reach = Reach { array, index, scale, beyond, moment, loc: inst.loc() };
        match self.flow.header_of(block) {
            // A loop that may clear the array needs its mark right all along.
            Some(header) if !self.may_clear[header] => self.of_whole_loop(reach, header),
            _ => Some(reach),
        }
    }

    /// The element of the array, if that is what the pointer was computed from.
    fn element(&self, array: Name, pointer: Operand) -> Option<Element> {
        if pointer == Operand::Global(array) {
            return Some(Element { index: Operand::Int(0), scale: 0 });
        }
        let (start, distance) = self.definitions.binary(pointer, BinaryOp::Add)?;
        let (wide, scale) =
            self.definitions.with_constant(distance, BinaryOp::Mul).unwrap_or((distance, 1));
        let (index, ty) = self.definitions.converted(wide, Conversion::ZeroExtend)?;
        let is_element = start == Operand::Global(array)
            && ty == Type::I32
            && (1..ELEMENT_SIZE_LIMIT).contains(&scale);
        if is_element { Some(Element { index, scale }) } else { None }
    }

    /// From a store's reach in one round of its loop, its furthest in any round.
    fn of_whole_loop(&self, reach: Reach, header: BlockId) -> Option<Reach> {
        let entry = only(self.flow.entries(header));
        let is_invariant = reach.index.temp().is_none_or(|temp| self.defined_in[temp] < header);
        if is_invariant {
            let moment = entry.map_or(reach.moment, Moment::Entering);
            return Some(Reach { moment, ..reach });
        }

        let Induction { parameter, most_ahead, trend } = self.ranges.induction(reach.index)?;
        let Block { label, parameters, .. } = &self.blocks[header];
        let position = parameters.iter().position(|other| other.temp == parameter)?;
        let beyond = reach.beyond + most_ahead * reach.scale;
        Some(match trend {
            // Its last value is its highest.
            Trend::Rising => {
                let index = Operand::Temp(parameter);
                Reach { index, beyond, moment: Moment::Leaving(header), ..reach }
            }
            // Its first value is.
            Trend::Falling => {
                let entry = entry?;
                let edge = self.blocks[entry].exit.targets().find(|edge| edge.label == *label)?;
                let index = edge.arguments[position];
                Reach { index, beyond, moment: Moment::Entering(entry), ..reach }
            }
        })
    }
}

fn loops_that_may_clear(function: &Function<Ssa>, flow: &ControlFlow) -> BlockMap<bool> {
    let call_may_clear = |call: &Call| match call.callee {
        Callee::Library(routine) => routine == Routine::Clear,
        Callee::Function(_) | Callee::Indirect(_) => true,
    };
    let mut may_clear = flow.cfg.map(false);
    // Backward, so that an inner loop is done before it is added to the outer.
    for block in flow.cfg.blocks().rev() {
        let mut calls = function.blocks[block].code.iter().filter_map(Inst::call);
        may_clear[block] |= calls.any(call_may_clear);
        if let Some(header) = flow.nest.parents[block] {
            may_clear[header] |= may_clear[block];
        }
    }
    may_clear
}
