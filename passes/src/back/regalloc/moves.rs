//! Joins the pieces: wherever a live value changes its home, something must carry it there.
//!
//! Inside a block that is where one piece meets the next. But the scan also pretended that blocks
//! follow one another in a line, so a value may leave one block in one home and be expected by the
//! next in another. That move belongs on the edge between them.

use dana_ir::x86::{Block, Live, Real, Virtual};

use super::homes::Homes;
use super::lifetimes::{Piece, weight_of};
use super::ranges::next_covered;
use super::timeline::Timeline;
use crate::back::liveness::Flow;

/// A home that is `None` is the value's own spill slot.
#[derive(Clone, Copy)]
pub struct Move {
    pub value: Virtual,
    pub from: Option<Real>,
    pub to: Option<Real>,
}

pub struct Moves {
    /// By position. Those at an odd one make room for a result, and go just before its instruction.
    pub inside: Vec<(u32, Move)>,
    /// For each block, the moves on the way to each of its targets.
    pub on_edges: Vec<[Vec<Move>; 2]>,
    /// For each lifetime, whether it is stored after every write, so that its slot is always right.
    pub is_stored_early: Vec<bool>,
}

pub fn plan(homes: &Homes, blocks: &[Block<Live>], flow: &Flow, timeline: &Timeline) -> Moves {
    let on_edges = timeline.blocks.iter().enumerate().map(|(from, span)| {
        let mut targets = flow.targets(from).map(|to| on_edge(homes, span.to - 1, &blocks[to]));
        [targets.next().unwrap_or_default(), targets.next().unwrap_or_default()]
    });
    let mut moves = Moves {
        inside: inside_blocks(homes, timeline),
        on_edges: on_edges.collect(),
        is_stored_early: Vec::new(),
    };
    moves.choose_where_to_store(homes, blocks, flow, timeline);
    moves
}

fn inside_blocks(homes: &Homes, timeline: &Timeline) -> Vec<(u32, Move)> {
    let mut moves = Vec::new();
    for (index, lifetime) in homes.lifetimes.intervals.iter().enumerate() {
        for [before, after] in homes.pieces_of(index).array_windows() {
            let position = after.window.from;
            let was_live = || next_covered(&lifetime.ranges, position - 1) == Some(position - 1);
            let starts_block = || timeline.blocks[timeline.block_at(position)].from == position;
            if before.home != after.home && was_live() && !starts_block() {
                moves.push((
                    position,
                    Move { value: lifetime.register, from: before.home, to: after.home },
                ));
            }
        }
    }
    moves.sort_by_key(|&(position, _)| position);
    moves
}

fn on_edge(homes: &Homes, leaves_at: u32, target: &Block<Live>) -> Vec<Move> {
    let (live, arrives_at) = (target.live_in.get().into_iter().flatten(), target.span().from);
    let moves = live.filter_map(|&value| {
        let &Piece { window, home: from, .. } = homes.piece_at(value.temp, leaves_at);
        let to = if (window.from..window.to).contains(&arrives_at) {
            from
        } else {
            homes.at(value.temp, arrives_at)
        };
        (from != to).then_some(Move { value, from, to })
    });
    moves.collect()
}

impl Moves {
    /// A value can be stored each time that it leaves a register, or each time that it is written.
    /// Whichever happens less often wins: a value written once before a loop is not stored inside it.
    fn choose_where_to_store(
        &mut self,
        homes: &Homes,
        blocks: &[Block<Live>],
        flow: &Flow,
        timeline: &Timeline,
    ) {
        let lifetimes = homes.lifetimes;
        let inside = self.inside.iter().map(|(position, it)| (timeline.block_at(*position), it));
        let on_edges = self.on_edges.iter().enumerate().flat_map(|(from, edges)| {
            // An edge to a block that seldom runs is seldom taken.
            let ends =
                flow.targets(from).map(move |to| if timeline.is_aside[to] { to } else { from });
            ends.zip(edges).flat_map(|(block, moves)| moves.iter().map(move |it| (block, it)))
        });
        let mut leaving = vec![0; lifetimes.intervals.len()];
        for (block, store) in inside
            .chain(on_edges)
            .filter(|&(block, it)| it.to.is_none() && !timeline.is_aside[block])
        {
            leaving[lifetimes.index_of(store.value.temp)] += u64::from(weight_of(&blocks[block]));
        }

        let writing = |index: usize| {
            lifetimes
                .uses(index)
                .iter()
                .filter(|it| it.is_write())
                .map(|it| u64::from(it.weight))
                .sum::<u64>()
        };
        self.is_stored_early = leaving
            .into_iter()
            .enumerate()
            .map(|(index, cost)| cost > 0 && writing(index) < cost)
            .collect();
        let is_needed =
            |it: &Move| it.to.is_some() || !self.is_stored_early[lifetimes.index_of(it.value.temp)];
        self.inside.retain(|(_, it)| is_needed(it));
        self.on_edges.iter_mut().flatten().for_each(|edge| edge.retain(is_needed));
    }
}
