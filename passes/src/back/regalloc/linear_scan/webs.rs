//! Cuts each lifetime at the holes that nothing crosses.
//!
//! A counter that is used for one loop, and then again for another, is really two variables with
//! one name. Each such *web* is an interval by itself. The cut is free, since nothing needs moving.
//!
//! Not every hole parts two webs. A jump may carry the value over it, from the end of one range to
//! the start of another, as when the `then` arm of an `if` jumps over the `else` arm.

use dana_ir::x86::Range;
use la_arena::Arena;

use super::loops::Loops;
use crate::analysis::block_id::BlockMap;
use crate::back::regalloc::common::interval::Interval;
use crate::back::regalloc::common::lifetimes::Lifetime;
use crate::back::regalloc::common::positions::Position;
use crate::back::regalloc::common::problem::Problem;

pub fn webs<'a>(lifetimes: &'a [Lifetime], problem: Problem, loops: &Loops) -> Arena<Interval<'a>> {
    let sources = sources(problem, loops);
    let mut webs = Arena::with_capacity(lifetimes.len());
    for lifetime in lifetimes {
        let mut web = Interval::whole(lifetime);
        for hole in uncrossed_holes(lifetime.ranges, &sources, loops) {
            let rest = web.split_off(hole).expect("a range follows each hole");
            webs.alloc(web);
            web = rest;
        }
        webs.alloc(web);
    }
    webs
}

/// For each block, the smallest range that holds its start and the ends of all that jump to it.
fn sources(Problem { cfg, .. }: Problem, loops: &Loops) -> BlockMap<Range> {
    let just = |position: Position| Range { from: position, to: position + 1 };
    let of_block = |block| {
        let ends = cfg.predecessors(block).map(|from| just(loops.spans[from].to - 1));
        ends.fold(just(loops.spans[block].from), hull)
    };
    cfg.blocks().map(of_block).collect()
}

/// Where each hole starts, unless a range on one side of it gets its value from the other side.
fn uncrossed_holes(ranges: &[Range], sources: &BlockMap<Range>, loops: &Loops) -> Vec<Position> {
    let mut holes = Vec::new();
    if ranges.len() == 1 {
        return holes;
    }
    // The ranges so far get their values from no later than this.
    let mut furthest = 0;
    for range in ranges {
        let reach = loops.starting_in(*range).map(|block| sources[block]).fold(*range, hull);
        if furthest > range.from {
            holes.pop(); // An earlier range reaches forward over the hole before this one.
        }
        while holes.last().is_some_and(|&hole| hole > reach.from) {
            holes.pop(); // This range reaches back over that hole.
        }
        holes.push(range.to);
        furthest = furthest.max(reach.to);
    }
    holes.pop(); // What follows the last range is no hole.
    holes
}

fn hull(one: Range, other: Range) -> Range {
    Range { from: one.from.min(other.from), to: one.to.max(other.to) }
}
