//! Writes the code again with each value's location in its place, and with the moves added.
//!
//! An instruction keeps its position, and gains a remark that names its values. A `mov` whose two
//! ends are now the same is dropped.

mod edges;
mod move_code;
mod parallel_move;

use dana_ir::stage::{Lower, Note};
use dana_ir::x86::*;
use dana_ir::{Loc, Temps};
use smallvec::SmallVec;

use self::move_code::{move_code, operand};
use super::common::allocation::{Allocation, Locations, Moves};
use super::common::interval::Location;
use super::common::positions::{Position, exit_of};
use crate::analysis::cfg::Cfg;

pub fn rewrite(function: Function<Live>, allocation: Allocation, cfg: &Cfg) -> Function<Allocated> {
    let Function { name, parameters, slots, blocks, temps, loc, .. } = function;
    let Allocation { locations, mut moves, table } = allocation;
    let on_edges = std::mem::take(&mut moves.on_edges);
    let mut rewriter =
        Rewriter { locations: &locations, moves, temps: &temps, position: 0, destination: None };
    let blocks = blocks.into_iter().map(|block| rewriter.block(block)).collect();
    let blocks = edges::add_moves(blocks, on_edges, cfg, &temps);
    let intervals = Note::default();
    let allocation = Note::new(table);
    Function { name, parameters, slots, intervals, allocation, blocks, temps, loc }
}

struct Rewriter<'a, 'l> {
    locations: &'a Locations<'l>,
    moves: Moves,
    temps: &'a Temps,
    /// The position of the instruction being rewritten, and the value that it writes.
    position: Position,
    destination: Option<Virtual>,
}

impl Rewrite<Live, Allocated> for Rewriter<'_, '_> {
    fn block(&mut self, block: Block<Live>) -> Block<Allocated> {
        let exit_position = exit_of(&block);
        let mut code = Vec::with_capacity(block.code.len());
        for inst in block.code {
            let position = inst.at();
            let loc = inst.loc;
            self.add_moves_before(position, loc, &mut code);
            let inst = self.inst(inst);
            if !matches!(inst.op, Op::Move { dest, source } if dest == source) {
                code.push(inst);
            }
            if let Some(store) = self.moves.after_writes.remove(&(position + 1)) {
                code.extend(move_code(vec![store], self.temps, loc));
            }
        }
        self.add_moves_before(exit_position, block.exit.loc(), &mut code);
        Block { position: block.position, ..Block::new(block.label, code, block.exit.walk(self)) }
    }

    fn inst(&mut self, inst: Inst<Live>) -> Inst<Allocated> {
        self.position = inst.at();
        self.destination = None;
        let mut registers = SmallVec::new();
        inst.op.each_register(|register, role| {
            let Reg::Virtual(_, value) = register else { return };
            registers.push(value);
            if role.writes() {
                self.destination = Some(value);
            }
        });
        let remark = (!registers.is_empty()).then(|| Box::new(Remark { reason: None, registers }));
        Inst { remark: Note::where_possible(remark), ..inst.walk(self) }
    }

    /// A value that is a whole operand may turn into a spill slot.
    fn operand(&mut self, old: Operand<Live>) -> Operand<Allocated> {
        match old {
            Operand::Reg(Reg::Virtual(_, value)) => {
                operand(value, self.location(value), self.temps)
            }
            other => other.walk(self),
        }
    }
}

/// Anywhere else, such as inside an address, it must be a register.
impl Lower<Virtual> for Rewriter<'_, '_> {
    type Into = Reg<Allocated>;

    fn lower(&mut self, value: Virtual) -> Reg<Allocated> {
        let register = self.location(value).register();
        Reg::Real(register.expect("an allocator gives a register to every use that needs one"))
    }
}

impl Rewriter<'_, '_> {
    /// Where the current instruction finds the value, or puts it. If it does both, no allocator
    /// lets those be two places.
    fn location(&self, value: Virtual) -> Location {
        let is_written = self.destination == Some(value);
        self.locations.at(value, if is_written { self.position + 1 } else { self.position })
    }

    /// First come the moves that bring its operands, and then any that make room for its result.
    fn add_moves_before(&mut self, position: Position, loc: Loc, code: &mut Vec<Inst<Allocated>>) {
        for position in [position, position + 1] {
            if let Some(moves) = self.moves.in_blocks.remove(&position) {
                code.extend(move_code(moves, self.temps, loc));
            }
        }
    }
}
