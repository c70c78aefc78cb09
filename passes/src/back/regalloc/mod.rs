//! Gives each virtual register a real one, by linear scan.
//!
//! Take the live intervals in the order in which they start, and give each a register that nobody
//! needs while it lives. If one is free for only a part, *split* the interval there, and take the
//! rest in its turn. If none is free, *spill* whichever interval is used least, counting a use in a
//! loop for more: it waits in memory until it is wanted again.
//!
//! ```text
//! %n  [3,11)                       %n  [3,11) in rbx
//! %t  [9,13)                       %t  [9,13) in rax
//! 2   mov %n, rdi                  2   mov rbx, rdi
//! 6   call f() -> rax              6   call f() -> rax
//! 8   mov %t, rax
//! 10  add.32 %t, %n                10  add.32 rax, rbx
//! ```
//!
//! Here `%n` outlives a call, so it gets a register that calls preserve. `%t` was hinted to stay
//! where it arrived, and its `mov` is gone.

// The steps, in their order:
//   lifetimes       where each register is used, how much that weighs, and where it would like to be
//   fixed           where the code itself claims real registers
//   timeline        where the blocks and loops lie among the positions
//   queue           the pieces that wait for a home
//   scan            the algorithm itself, which cuts intervals into pieces and gives each a home
//   moves           the loads, stores and copies that join the pieces, inside blocks and on edges
//   parallel_move   an order for moves that must seem to happen at once
//   rewrite         the code with real registers
//   stale           zeros over the dead addresses that would keep garbage alive
mod fixed;
mod homes;
mod lifetimes;
mod moves;
mod parallel_move;
mod queue;
mod ranges;
mod rewrite;
mod scan;
mod stale;
mod timeline;

use dana_ir::Options;
use dana_ir::stage::Note;
use dana_ir::x86::{Allocated, Class, Function, Interval, Live, Program, RegSet};

use self::fixed::Claims;
use self::homes::Homes;
use self::timeline::Timeline;
use crate::back::liveness::Flow;

pub fn regalloc(
    Program { entry, globals, functions }: Program<Live>,
    options: &Options,
) -> Program<Allocated> {
    let functions = functions.into_iter().map(|old| function(old, options)).collect();
    Program { entry, globals, functions }
}

fn function(mut function: Function<Live>, options: &Options) -> Function<Allocated> {
    let flow = Flow::of(&function.blocks);
    let timeline = Timeline::of(&function.blocks, &flow);
    let intervals = ranges::in_order(function.intervals.take().unwrap_or_default());
    let mut claims = Claims::new(function.parameters, wanted_registers(&intervals, options));
    let lifetimes = lifetimes::gather(&function, intervals, &mut claims);
    let pieces =
        scan::scan(timeline.webs(&lifetimes), &lifetimes, &claims, &timeline, options.registers);

    let homes = Homes::new(pieces, &lifetimes);
    let moves = moves::plan(&homes, &function.blocks, &flow, &timeline);
    let wiper = stale::Wiper::if_needed(&function.blocks, &flow);
    let Function { name, parameters, slots, blocks, temps, loc, .. } = function;
    let mut blocks = rewrite::rewrite(blocks, &homes, moves, &flow, &temps, options);
    if let Some(wiper) = wiper {
        wiper.wipe(&mut blocks);
    }
    let allocation = Note::new(homes.account());
    Function { name, parameters, slots, intervals: Note::default(), allocation, blocks, temps, loc }
}

/// The registers of each class that some interval has.
fn wanted_registers(intervals: &[Interval], options: &Options) -> RegSet {
    let is_used =
        |class: &Class| intervals.iter().any(|interval| interval.register.class == *class);
    let classes = [Class::Integer, Class::Float].into_iter().filter(is_used);
    classes.flat_map(|class| class.allocatable(options.registers)).copied().collect()
}
