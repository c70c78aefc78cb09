//! Decides which temporaries become one variable.
//!
//! Each starts as a variable of its own, with the positions at which it is live. Then the edges are
//! taken in turn, those in the deepest loops first, and an argument joins its parameter unless their
//! variables have a position in common.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use dana_ir::cfg::*;
use dana_ir::{Temp, TempMap};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::analysis::shape::Shape;

pub struct Variables {
    /// An earlier temporary of the same variable. The first leads to itself, and gives the name.
    leaders: TempMap<Temp>,
    /// For each variable, where its live ranges start and end.
    ranges: TempMap<BTreeMap<u32, u32>>,
    /// The first position of each block, and then the end of the last.
    starts: Vec<u32>,
}

/// A block and a position in it.
type Point = (usize, u32);

impl Variables {
    pub fn coalesced(function: &Function<Ssa>, shape: &Shape) -> Variables {
        let mut wishes = Vec::new();
        for (from, block) in function.each_block().enumerate() {
            for (target, to) in block.exit.targets().zip(shape.flow.targets(from)) {
                let urgency =
                    Reverse((shape.nest.depths[from].min(shape.nest.depths[to]), to <= from));
                let pairs = function.blocks[to].parameters.iter().zip(&target.arguments);
                wishes.extend(
                    pairs.map(|(parameter, argument)| (urgency, parameter.temp, argument.temp())),
                );
            }
        }
        wishes.sort_by_key(|&(urgency, ..)| urgency);

        let mut is_involved = function.temps.map(false);
        wishes
            .iter()
            .flat_map(|it| [Some(it.1), it.2])
            .flatten()
            .for_each(|temp| is_involved[temp] = true);
        let mut variables = Variables::apart(function, shape, &is_involved);
        let mut refused = FxHashSet::default();
        for (_, parameter, argument) in wishes {
            let pair = (variables.find(parameter), variables.find(argument.unwrap_or(parameter)));
            if pair.0 != pair.1 && !refused.contains(&pair) && !variables.join(pair.0, pair.1) {
                refused.insert(pair);
            }
        }
        function.temps.iter().for_each(|temp| variables.leaders[temp] = variables.find(temp));
        variables
    }

    pub fn name(&self, temp: Temp) -> Temp {
        self.leaders[temp]
    }

    /// Whether assigning the variable before this exit could harm anything but the edge to that block.
    pub fn is_needed_off_edge(
        &self,
        variable: Temp,
        exit: &Exit<Ssa>,
        to: usize,
        shape: &Shape,
    ) -> bool {
        let Exit::Branch { comparison, then, otherwise, .. } = exit else { return false };
        let other = if shape.flow.index_of(then.label) == to { otherwise } else { then };
        let start = self.starts[shape.flow.index_of(other.label)];
        let is_read = |operand: &Operand| operand.temp() == Some(variable);
        // A temporary that only breaks a cycle is too new to have ranges.
        self.ranges.covers(variable)
            && ([comparison.left, comparison.right].iter().chain(&other.arguments).any(is_read)
                || overlaps(&self.ranges[variable], start, start + 1))
    }

    /// An instruction reads at an even position, and writes at the odd one after.
    fn apart(function: &Function<Ssa>, shape: &Shape, is_involved: &TempMap<bool>) -> Variables {
        let (mut writes, mut reads) =
            (function.temps.map((0, 0)), function.temps.map(SmallVec::<[Point; 1]>::new()));
        let mut starts = vec![0];
        for (index, block) in function.each_block().enumerate() {
            let mut position = starts[index];
            block
                .parameters
                .iter()
                .for_each(|parameter| writes[parameter.temp] = (index, position));
            let mut read =
                |temp, position| reads[temp].extend(is_involved[temp].then_some((index, position)));
            for inst in &block.code {
                position += 2;
                inst.each_temp(|temp| read(temp, position));
                inst.dest().into_iter().for_each(|dest| writes[dest.temp] = (index, position + 1));
            }
            block.exit.each_temp(|temp| read(temp, position + 2));
            starts.push(position + 4);
        }

        let (mut leaders, mut ranges) =
            (function.temps.map(Temp::from_index(0)), function.temps.map(BTreeMap::new()));
        function.temps.iter().for_each(|temp| leaders[temp] = temp);
        // For each block, the last temporary that was live in it, and up to where.
        let mut ends = vec![(None, 0); function.blocks.len()];
        let (mut pending, mut touched) = (Vec::new(), Vec::new());
        for temp in function.temps.iter().filter(|&temp| is_involved[temp]) {
            let (home, written) = writes[temp];
            pending.extend(reads[temp].iter().copied().chain([writes[temp]]));
            while let Some((block, position)) = pending.pop() {
                if ends[block].0 != Some(temp) {
                    ends[block] = (Some(temp), 0);
                    touched.push(block);
                    let earlier = shape.flow.predecessors(block).filter(|_| block != home);
                    pending.extend(earlier.map(|from| (from, starts[from + 1] - 1)));
                }
                ends[block].1 = ends[block].1.max(position + 1);
            }
            touched.sort_unstable();
            for block in touched.drain(..) {
                let from = if block == home { written } else { starts[block] };
                match ranges[temp].last_entry().filter(|last| *last.get() == from) {
                    Some(mut last) => last.insert(ends[block].1),
                    None => *ranges[temp].entry(from).or_insert(ends[block].1),
                };
            }
        }
        Variables { leaders, ranges, starts }
    }

    fn find(&mut self, mut temp: Temp) -> Temp {
        while self.leaders[temp] != temp {
            self.leaders[temp] = self.leaders[self.leaders[temp]];
            temp = self.leaders[temp];
        }
        temp
    }

    /// Makes one variable of the two, if they are never live together.
    fn join(&mut self, one: Temp, other: Temp) -> bool {
        let (small, large) = if self.ranges[one].len() < self.ranges[other].len() {
            (one, other)
        } else {
            (other, one)
        };
        if self.ranges[small].iter().any(|(&from, &to)| overlaps(&self.ranges[large], from, to)) {
            return false;
        }
        let mut both = std::mem::take(&mut self.ranges[large]);
        both.extend(std::mem::take(&mut self.ranges[small]));
        let (first, second) = if one.index() < other.index() { (one, other) } else { (other, one) };
        (self.ranges[first], self.leaders[second]) = (both, first);
        true
    }
}

fn overlaps(ranges: &BTreeMap<u32, u32>, from: u32, to: u32) -> bool {
    ranges.range(..to).next_back().is_some_and(|(_, &end)| end > from)
}
