//! Finds where each virtual register is live: where it holds a value that may still be read.
//!
//! Two registers that are never live together can share a real one, so this is what `regalloc` works
//! from. Instructions are numbered 2, 4, 6 and so on; each reads at its own position and writes at
//! the next. A register's *interval* is the ranges of positions where it is live, with holes between.
//!
//! ```text
//! mov %a, rdi             2    mov %a, rdi             intervals
//! mov %b, %a              4    mov %b, %a                %a  [3,7)
//! add.32 %b, %a           6    add.32 %b, %a             %b  [5,9)
//! mov rax, %b             8    mov rax, %b
//! ```
//!
//! Liveness flows backward along the edges of the control-flow graph:
//!
//! ```text
//! live-out(block) = the union of live-in(successor)
//! live-in(block)  = what it reads before writing it, and live-out(block) less what it writes
//! ```
//!
//! We solve these for one register at a time, walking back from its reads until we meet its writes.
//! That visits only the blocks where it is live, which for most registers is none.

use std::num::NonZeroU32;

use dana_ir::Temps;
use dana_ir::stage::Note;
use dana_ir::x86::*;
use smallvec::SmallVec;

use crate::analysis::block_id::BlockId;
use crate::analysis::cfg::Cfg;
use crate::analysis::loop_nest::LoopNest;
use crate::groups::Groups;

pub fn liveness(Program { entry, globals, functions }: Program<Selected>) -> Program<Live> {
    let functions = functions.into_iter().map(function).collect();
    Program { entry, globals, functions }
}

fn function(function: Function<Selected>) -> Function<Live> {
    let length: usize = function.blocks.iter().map(|block| block.code.len()).sum();
    let mut numbering =
        Numbering { position: 0, block: 0, accesses: Vec::with_capacity(2 * length) };
    let mut function = function.walk(&mut numbering);
    let flow = Flow::of(&function.blocks);
    let live_in = live_in(&function.temps, &numbering.accesses, &flow);
    function.intervals = Note::new(intervals(&function, &numbering.accesses, &flow, &live_in));
    for ((block, live), depth) in
        function.blocks.iter_mut().zip(live_in).zip(LoopNest::of(&flow.0).depths)
    {
        (block.live_in, block.loop_depth) = (Note::new(live), Note::new(depth));
    }
    function
}

/// A read at an even position, or a write at an odd one.
#[derive(Clone, Copy)]
struct Access {
    register: Virtual,
    position: u32,
    block: u32,
}

impl Access {
    fn is_write(self) -> bool {
        self.position % 2 == 1
    }
}

/// Numbers the instructions, and lists what they do to virtual registers, in order.
struct Numbering {
    position: u32,
    block: u32,
    accesses: Vec<Access>,
}

impl Rewrite<Selected, Live> for Numbering {
    fn inst(&mut self, inst: Inst<Selected>) -> Inst<Live> {
        self.position += 2;
        let (position, block, mut written) = (self.position, self.block, None);
        inst.op.each_register(|register, role| {
            let Reg::Virtual(_, register) = register else { return };
            if role.reads() {
                self.accesses.push(Access { register, position, block });
            }
            if role.writes() {
                written = Some(register);
            }
        });
        if let Some(register) = written {
            self.accesses.push(Access { register, position: position + 1, block });
        }
        Inst { position: Note::where_possible(NonZeroU32::new(position)), ..inst.walk(self) }
    }

    fn block(&mut self, block: Block<Selected>) -> Block<Live> {
        let block = block.walk(self);
        (self.position, self.block) = (self.position + 2, self.block + 1);
        Block { position: Note::where_possible(NonZeroU32::new(self.position)), ..block }
    }
}

/// The registers that are live at the start of each block.
fn live_in(temps: &Temps, accesses: &[Access], flow: &Flow) -> Vec<Vec<Virtual>> {
    // What matters of a block is its first write, and any read before that.
    let (mut reads, mut writes) =
        (Vec::with_capacity(accesses.len() / 2), Vec::with_capacity(accesses.len() / 2));
    let mut last_writers = temps.map(u32::MAX);
    for &access in accesses {
        let last_writer = &mut last_writers[access.register.temp];
        if *last_writer != access.block && access.is_write() {
            *last_writer = access.block;
            writes.push((access.register.temp, access.block));
        } else if *last_writer != access.block {
            reads.push(access);
        }
    }
    let writers =
        Groups::new(temps.len(), writes.iter().map(|&(temp, block)| (temp.index(), block)));
    let readers =
        Groups::new(temps.len(), reads.iter().map(|it| (it.register.temp.index(), it.block)));

    let (mut live_in, mut is_solved) = (vec![Vec::new(); flow.len()], temps.map(false));
    // For each block, the last register that it was found to write.
    let (mut written, mut pending) = (vec![None; flow.len()], Vec::new());
    for Access { register, .. } in reads {
        if std::mem::replace(&mut is_solved[register.temp], true) {
            continue;
        }
        writers[register.temp.index()]
            .iter()
            .for_each(|&block| written[block as usize] = Some(register));
        pending.extend(readers[register.temp.index()].iter().map(|&block| block as usize));
        while let Some(block) = pending.pop() {
            if live_in[block].last() != Some(&register) {
                live_in[block].push(register);
                pending.extend(
                    flow.predecessors(block).filter(|&from| written[from] != Some(register)),
                );
            }
        }
    }
    live_in
}

/// Goes through the code in order. A write starts a range, and a read stretches the latest one.
fn intervals(
    function: &Function<Live>,
    accesses: &[Access],
    flow: &Flow,
    live_in: &[Vec<Virtual>],
) -> Vec<Interval> {
    let mut intervals: Vec<Interval> = Vec::with_capacity(function.temps.len());
    let mut indices = function.temps.map(None::<u32>);
    let mut cover = |register: Virtual, starts: bool, position: u32| {
        let index = *indices[register.temp].get_or_insert_with(|| {
            intervals.push(Interval { register, ranges: SmallVec::new() });
            intervals.len() as u32 - 1
        });
        let ranges = &mut intervals[index as usize].ranges;
        match ranges.last_mut() {
            Some(latest) if !starts || latest.to >= position => latest.to = position + 1,
            _ => ranges.push(Range { from: position, to: position + 1 }),
        }
    };
    let mut accesses = accesses.iter().peekable();
    for (index, span) in function.blocks.iter().map(Block::span).enumerate() {
        live_in[index].iter().for_each(|&register| cover(register, true, span.from));
        while let Some(access) = accesses.next_if(|it| it.position < span.to) {
            cover(access.register, access.is_write(), access.position);
        }
        let live_out = flow.successors(index).flat_map(|successor| &live_in[successor]);
        live_out.for_each(|&register| cover(register, false, span.to - 1));
    }
    intervals
}

/// The control-flow graph, with blocks as plain numbers.
pub(super) struct Flow(Cfg);

impl Flow {
    pub const ENTRY: usize = 0;
    pub fn of<B: dana_ir::FlowBlock>(blocks: &[B]) -> Flow {
        Flow(Cfg::of(blocks))
    }
    pub fn len(&self) -> usize {
        self.0.block_count()
    }
    pub fn index_of(&self, label: dana_ir::Name) -> usize {
        self.0.block_of(label).index()
    }
    pub fn headers(&self) -> Vec<bool> {
        LoopNest::of(&self.0).is_header.into_iter().collect()
    }
    pub fn predecessors(&self, block: usize) -> impl Iterator<Item = usize> {
        self.0.predecessors(BlockId::from_index(block)).map(BlockId::index)
    }
    pub fn successors(&self, block: usize) -> impl Iterator<Item = usize> {
        self.0.successors(BlockId::from_index(block)).map(BlockId::index)
    }
    pub fn targets(&self, block: usize) -> impl Iterator<Item = usize> {
        self.0.targets(BlockId::from_index(block)).map(BlockId::index)
    }
}
