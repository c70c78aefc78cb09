//! Decides which temporaries become one variable.
//!
//! Each starts as a variable of its own. Then each argument's variable is merged with that of its
//! parameter, unless the two interfere. One merge may rule out another, so the copies that would
//! run most often go first.

use std::cmp::Reverse;

use dana_ir::cfg::*;
use dana_ir::{Temp, TempMap};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::live_ranges::{LiveRanges, live_ranges};
use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::ControlFlow;

pub fn coalesce(function: &Function<Ssa>, flow: &ControlFlow) -> Variables {
    let mut copies = copies_on_edges(function, flow);
    copies.sort_by_key(|copy| Reverse((copy.loop_depth, copy.is_on_back_edge)));

    let mut is_copied = function.temps.map(false);
    for copy in &copies {
        is_copied[copy.parameter] = true;
        if let Operand::Temp(argument) = copy.argument {
            is_copied[argument] = true;
        }
    }
    let mut variables = Variables {
        sets: UnionFind::new(function.temps.len()),
        names: function.temps.map(None),
        ranges: live_ranges(function, &flow.cfg, |temp| is_copied[temp]),
        interfering: FxHashSet::default(),
    };
    for copy in copies {
        if let Operand::Temp(argument) = copy.argument {
            variables.try_to_merge(copy.parameter, argument);
        }
    }
    variables
}

/// The passing of one argument.
struct EdgeCopy {
    parameter: Temp,
    argument: Operand,
    loop_depth: u32,
    is_on_back_edge: bool,
}

fn copies_on_edges(function: &Function<Ssa>, flow: &ControlFlow) -> Vec<EdgeCopy> {
    let mut copies = Vec::new();
    for (from, block) in BlockId::enumerate(function.each_block()) {
        for (target, to) in block.exit.targets().zip(flow.cfg.targets(from)) {
            let parameters = &function.blocks[to].parameters;
            for (parameter, &argument) in parameters.iter().zip(&target.arguments) {
                copies.push(EdgeCopy {
                    parameter: parameter.temp,
                    argument,
                    loop_depth: flow.nest.depths[from].min(flow.nest.depths[to]),
                    is_on_back_edge: to <= from,
                });
            }
        }
    }
    copies
}

/// A variable is a set of temporaries. It is named after the earliest of them.
pub struct Variables {
    sets: UnionFind<usize>,
    /// For the root of each set with several members, that name.
    names: TempMap<Option<Temp>>,
    /// Under its name, a variable has the live ranges of all its temporaries.
    ranges: LiveRanges,
    /// The pairs that were found to interfere, so that many edges do not each find it out again.
    interfering: FxHashSet<[Temp; 2]>,
}

impl Variables {
    pub fn name(&self, temp: Temp) -> Temp {
        self.names[self.root(temp)].unwrap_or(temp)
    }

    /// A parameter of the block counts. A temporary that is newer than the variables does not.
    pub fn is_live_into(&self, variable: Temp, block: BlockId) -> bool {
        let LiveRanges { of_temp, block_starts } = &self.ranges;
        of_temp.covers(variable) && of_temp[variable].contains(block_starts[block])
    }

    fn try_to_merge(&mut self, parameter: Temp, argument: Temp) {
        let mut pair = [self.name(parameter), self.name(argument)];
        pair.sort_by_key(|name| name.index());
        let [earlier, later] = pair;
        if earlier == later || self.interfering.contains(&pair) {
            return;
        }
        let ranges = &mut self.ranges.of_temp;
        if ranges[earlier].overlaps(&ranges[later]) {
            self.interfering.insert(pair);
            return;
        }
        let added = std::mem::take(&mut ranges[later]);
        ranges[earlier].absorb(added);
        self.sets.union(earlier.index(), later.index());
        let root = self.root(earlier);
        self.names[root] = Some(earlier);
    }

    fn root(&self, temp: Temp) -> Temp {
        Temp::from_index(self.sets.find(temp.index()))
    }
}
