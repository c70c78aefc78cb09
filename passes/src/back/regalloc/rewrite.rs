//! Writes the code again with real registers, and puts the moves in their places.

use std::iter::Peekable;
use std::vec::IntoIter;

use dana_ir::stage::{Has, Lower, Note};
use dana_ir::x86::*;
use dana_ir::{Loc, Name, Options, Temps};
use smallvec::{SmallVec, smallvec};

use super::homes::Homes;
use super::moves::{Move, Moves};
use super::parallel_move::sequence;
use crate::back::liveness::Flow;

pub fn rewrite(
    old: Vec<Block<Live>>,
    homes: &Homes,
    moves: Moves,
    flow: &Flow,
    temps: &Temps,
    options: &Options,
) -> Vec<Block<Allocated>> {
    let (inside, is_stored_early) = (moves.inside.into_iter().peekable(), moves.is_stored_early);
    let mut writer =
        Writer { homes, temps, options, inside, is_stored_early, position: 0, written: None };
    let mut blocks: Vec<_> = old.into_iter().map(|block| writer.block(block)).collect();

    // An edge's moves go at its start if no other edge leaves there, or at its end if no other arrives
    // there. Otherwise the edge is *critical*, and needs a block of its own.
    let mut last_number = blocks.iter().map(|block| block.label.number()).max().unwrap_or(0);
    let mut detours = Vec::new();
    for (index, edges) in moves.on_edges.into_iter().enumerate() {
        let exit = blocks[index].exit;
        for (side, (label, moves)) in
            exit.targets().zip(edges).enumerate().filter(|(_, (_, moves))| !moves.is_empty())
        {
            let (target, code) = (flow.index_of(label), writer.instructions(moves, exit.loc()));
            if exit.targets().count() == 1 {
                blocks[index].code.extend(code);
            } else if flow.predecessors(target).nth(1).is_none() {
                blocks[target].code.splice(0..0, code);
            } else {
                last_number += 1;
                let detour = Block::new(
                    Name::new("edge").numbered(last_number),
                    code,
                    Exit::Jump { label, loc: exit.loc() },
                );
                blocks[index]
                    .exit
                    .targets_mut()
                    .skip(side)
                    .take(1)
                    .for_each(|it| *it = detour.label);
                // Stay in line if the edge goes back or straight on; a side road goes out of the way.
                detours.push((if target <= index + 1 { index } else { blocks.len() }, detour));
            }
        }
    }
    if detours.is_empty() {
        return blocks;
    }
    let mut placed: Vec<_> = blocks.into_iter().enumerate().chain(detours).collect();
    placed.sort_by_key(|&(after, _)| after);
    placed.into_iter().map(|(_, block)| block).collect()
}

struct Writer<'a> {
    homes: &'a Homes<'a>,
    temps: &'a Temps,
    options: &'a Options,
    inside: Peekable<IntoIter<(u32, Move)>>,
    is_stored_early: Vec<bool>,
    /// Of the instruction being rewritten.
    position: u32,
    /// The register that it writes.
    written: Option<Virtual>,
}

impl Rewrite<Live, Allocated> for Writer<'_> {
    fn block(&mut self, block: Block<Live>) -> Block<Allocated> {
        let end = block.span().to;
        let mut code = Vec::with_capacity(block.code.len());
        for inst in block.code {
            self.add_moves_before(inst.at(), inst.loc, &mut code);
            let inst = self.inst(inst);
            let loc = inst.loc;
            if !matches!(inst.op, Op::Move { dest, source } if dest == source) {
                code.push(inst);
            }
            if let Some(value) = self
                .written
                .filter(|it| self.is_stored_early[self.homes.lifetimes.index_of(it.temp)])
                && let from @ Some(_) = self.home(value)
            {
                code.push(self.instruction(Move { value, from, to: None }, loc));
            }
        }
        self.add_moves_before(end - 2, block.exit.loc(), &mut code);
        Block { position: block.position, ..Block::new(block.label, code, block.exit.walk(self)) }
    }

    fn inst(&mut self, inst: Inst<Live>) -> Inst<Allocated> {
        (self.position, self.written) = (inst.at(), None);
        inst.op.each_operand(|operand, role| match operand {
            Operand::Reg(Reg::Virtual(_, value)) if role.writes() => self.written = Some(value),
            _ => {}
        });
        let remark = self.remark(None, || virtuals_in(&inst.op));
        Inst { remark, ..inst.walk(self) }
    }

    fn operand(&mut self, operand: Operand<Live>) -> Operand<Allocated> {
        match operand {
            Operand::Reg(Reg::Virtual(_, value)) => self.place(value, self.home(value)),
            other => other.walk(self),
        }
    }
}

impl Lower<Virtual> for Writer<'_> {
    type Into = Reg<Allocated>;

    fn lower(&mut self, value: Virtual) -> Reg<Allocated> {
        Reg::Real(self.home(value).expect("the scan gives a register to every use that needs one"))
    }
}

impl Writer<'_> {
    /// Where the current instruction finds the value, or puts it.
    fn home(&self, value: Virtual) -> Option<Real> {
        self.homes.at(value.temp, self.position + u32::from(self.written == Some(value)))
    }

    fn place(&self, value: Virtual, home: Option<Real>) -> Operand<Allocated> {
        home.map_or_else(
            || Operand::Spill(Has, Spill { name: self.temps.name(value.temp) }),
            Operand::from,
        )
    }

    fn add_moves_before(&mut self, position: u32, loc: Loc, code: &mut Vec<Inst<Allocated>>) {
        while let Some(&(due, _)) = self.inside.peek().filter(|&&(due, _)| due <= position + 1) {
            let moves = std::iter::from_fn(|| self.inside.next_if(|&(at, _)| at == due))
                .map(|(_, it)| it)
                .collect();
            code.extend(self.instructions(moves, loc));
        }
    }

    fn instructions(&self, moves: Vec<Move>, loc: Loc) -> Vec<Inst<Allocated>> {
        sequence(moves).into_iter().map(|it| self.instruction(it, loc)).collect()
    }

    fn instruction(&self, Move { value, from, to }: Move, loc: Loc) -> Inst<Allocated> {
        let reason = match (from, to) {
            (_, None) => Reason::Spill,
            (None, _) => Reason::Reload,
            _ => Reason::Move,
        };
        let remark = self.remark(Some(reason), || smallvec![value]);
        Inst { remark, ..Inst::new(Op::copy(self.place(value, to), self.place(value, from)), loc) }
    }

    fn remark(
        &self,
        reason: Option<Reason>,
        registers: impl FnOnce() -> Virtuals,
    ) -> Note<Has, Box<Remark>> {
        let registers = Some(registers()).filter(|it| !it.is_empty());
        Note::where_possible(registers.map(|registers| Box::new(Remark { reason, registers })))
    }
}

type Virtuals = SmallVec<[Virtual; 2]>;

fn virtuals_in(op: &Op<Live>) -> Virtuals {
    let mut virtuals = Virtuals::new();
    op.each_register(|register, _| {
        if let Reg::Virtual(_, value) = register {
            virtuals.push(value);
        }
    });
    virtuals
}
