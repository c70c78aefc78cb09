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

use dana_ir::IndexMap;
use dana_ir::stage::Note;
use dana_ir::x86::*;
use smallvec::SmallVec;

use crate::analysis::flow::Flow;
use crate::analysis::loop_nest::LoopNest;
use crate::parallel::each_function;

pub fn liveness(Program { entry, globals, functions }: Program<Selected>) -> Program<Live> {
    Program { entry, globals, functions: each_function(functions, function) }
}

fn function(function: Function<Selected>) -> Function<Live> {
    let mut function = function.walk(&mut Numbering { position: 0 });
    let flow = Flow::of(&function.blocks);
    let live_in = live_in(&function, &flow);
    function.intervals = Note::new(intervals(&function, &flow, &live_in));
    for ((block, live), depth) in function.blocks.iter_mut().zip(live_in).zip(LoopNest::of(&flow).depths) {
        (block.live_in, block.loop_depth) = (Note::new(live), Note::new(depth));
    }
    function
}

struct Numbering {
    position: u32,
}

impl Rewrite<Selected, Live> for Numbering {
    fn inst(&mut self, inst: Inst<Selected>) -> Inst<Live> {
        self.position += 2;
        Inst { position: Note::new(self.position), ..inst.walk(self) }
    }

    fn block(&mut self, block: Block<Selected>) -> Block<Live> {
        let block = block.walk(self);
        self.position += 2;
        Block { position: Note::new(self.position), ..block }
    }
}

/// Calls `each` for the virtual registers that an instruction reads, and then for those that it writes.
fn each_access(inst: &Inst<Live>, mut each: impl FnMut(Virtual, Role)) {
    let mut written = None;
    inst.op.each_register(|register, role| {
        let Reg::Virtual(_, register) = register else { return };
        if role.reads() {
            each(register, Role::Read);
        }
        written = written.or(role.writes().then_some(register));
    });
    if let Some(register) = written {
        each(register, Role::Write);
    }
}

/// The registers that are live at the start of each block.
fn live_in(function: &Function<Live>, flow: &Flow) -> Vec<Vec<Virtual>> {
    // Which blocks read each register before writing it, and which write it.
    let mut readers: IndexMap<Virtual, Vec<usize>> = IndexMap::default();
    let mut writers = function.temps.map(SmallVec::<[u32; 4]>::new());
    for (block, index) in function.blocks.iter().zip(0..) {
        for inst in &block.code {
            each_access(inst, |register, role| match role {
                _ if writers[register.temp].last() == Some(&index) => {}
                Role::Read => readers.entry(register).or_default().push(index as usize),
                _ => writers[register.temp].push(index),
            });
        }
    }

    let mut live_in = vec![Vec::new(); flow.len()];
    for (register, mut pending) in readers {
        let passes_through = |&block: &usize| writers[register.temp].binary_search(&(block as u32)).is_err();
        while let Some(block) = pending.pop() {
            if live_in[block].last() != Some(&register) {
                live_in[block].push(register);
                pending.extend(flow.predecessors(block).filter(passes_through));
            }
        }
    }
    live_in
}

/// Goes through the code in order. A write starts a range, and a read stretches the latest one.
fn intervals(function: &Function<Live>, flow: &Flow, live_in: &[Vec<Virtual>]) -> Vec<Interval> {
    let mut intervals: Vec<Interval> = Vec::new();
    let mut indices = function.temps.map(None::<usize>);
    let mut cover = |register: Virtual, starts: bool, position: u32| {
        let index = *indices[register.temp].get_or_insert_with(|| {
            intervals.push(Interval { register, ranges: SmallVec::new() });
            intervals.len() - 1
        });
        match intervals[index].ranges.last_mut() {
            Some(latest) if !starts || latest.to >= position => latest.to = position + 1,
            _ => intervals[index].ranges.push(Range { from: position, to: position + 1 }),
        }
    };
    for (index, block) in function.blocks.iter().enumerate() {
        let span = block.span();
        live_in[index].iter().for_each(|&register| cover(register, true, span.from));
        for inst in &block.code {
            each_access(inst, |register, role| {
                cover(register, role.writes(), inst.at() + u32::from(role.writes()))
            });
        }
        let live_out = flow.successors(index).flat_map(|successor| &live_in[successor]);
        live_out.for_each(|&register| cover(register, false, span.to - 1));
    }
    intervals
}
