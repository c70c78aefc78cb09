//! Carries the symbols along the edges of one function, until they no longer change.

use rustc_hash::FxHashMap;

use super::facts::Facts;
use super::pair::Pair;
use super::values::{Holder, State, Value};
use crate::IndexSet;
use crate::common::name::Name;
use crate::framework::syntax::Word;
use crate::framework::verify::{Accesses, Graph, Locate, Verdict, ensure, invalid};
use crate::x86::accesses;
use crate::x86::forms::*;
use crate::x86::registers::{Real, RegSet};
use crate::x86::stages::{Allocated, Live, Stage};

/// Gives the real registers that stand where the old function has virtual ones.
pub fn follow(old: &Function<Live>, new: &Function<Allocated>) -> Verdict<RegSet> {
    let facts = Facts::of(old);
    let graph = Graph::of(&old.blocks, |block| block.exit.loc())?;
    let mut flow = Flow {
        old,
        new,
        facts: &facts,
        old_numbers: numbers(old),
        new_numbers: numbers(new),
        holders: live_holders(old, &graph, new)?,
        known: vec![None; graph.len()],
        is_stale: vec![false; graph.len()],
    };
    let mut on_entry = State::default();
    for real in old.parameters.iter() {
        on_entry.define(Holder::OldReal(real), Holder::Real(real));
    }
    flow.follow_edge(&on_entry, old.blocks[0].label, new.blocks[0].label)?;

    let order = graph.reverse_postorder();
    while flow.is_stale.contains(&true) {
        for &block in &order {
            if flow.is_stale[block] {
                flow.is_stale[block] = false;
                flow.block(block).inside("block", old.blocks[block].label)?;
            }
        }
    }
    Ok(facts.handed_out.get())
}

struct Flow<'a> {
    old: &'a Function<Live>,
    new: &'a Function<Allocated>,
    facts: &'a Facts<'a>,
    old_numbers: FxHashMap<Name, usize>,
    new_numbers: FxHashMap<Name, usize>,
    /// For each old block, the places that matter at its start, and what they hold if it has been
    /// reached.
    holders: Vec<Vec<Holder>>,
    known: Vec<Option<Vec<Value>>>,
    is_stale: Vec<bool>,
}

impl Flow<'_> {
    fn block(&mut self, number: usize) -> Verdict {
        let old = &self.old.blocks[number];
        let new = &self.new.blocks[self.new_numbers[&old.label]];
        let state =
            State::resume(&self.holders[number], self.known[number].as_deref().unwrap_or_default());
        let mut pair = Pair { state, facts: self.facts, flags_agree: true };
        pair.block(old, new)?;

        let mut targets: Vec<Name> = new.exit.targets().collect();
        if let (Exit::Branch { condition, .. }, Exit::Branch { condition: new_condition, .. }) =
            (old.exit, new.exit)
            && condition != new_condition
        {
            targets.reverse();
        }
        for (goal, first) in old.exit.targets().zip(targets) {
            self.follow_edge(&pair.state, goal, first).at(new.exit.loc())?;
        }
        Ok(())
    }

    /// Goes from `label` through any blocks that the allocator has added, and must arrive at
    /// `goal`.
    fn follow_edge(&mut self, state: &State, goal: Name, mut label: Name) -> Verdict {
        let mut on_edge = None;
        let mut steps = 0;
        while !self.old_numbers.contains_key(&label) {
            let block = &self.new.blocks[self.new_numbers[&label]];
            let pair = on_edge.get_or_insert_with(|| Pair {
                state: state.clone(),
                facts: self.facts,
                flags_agree: true,
            });
            pair.added_block(block).inside("block", label)?;
            steps += 1;
            match block.exit {
                Exit::Jump { label: next, .. } if steps <= self.new.blocks.len() => label = next,
                _ => {
                    return Err(invalid!(
                        "the added block `{label}` must jump on towards `{goal}`"
                    ))
                    .at(block.exit.loc());
                }
            }
        }
        ensure!(label == goal, "an edge that went to `{goal}` now goes to `{label}`");
        let number = self.old_numbers[&goal];
        let state = on_edge.as_ref().map_or(state, |pair| &pair.state);
        self.is_stale[number] |= state.merge_into(&self.holders[number], &mut self.known[number]);
        Ok(())
    }
}

/// What may still be read at the start of each old block. Following only that keeps the work in
/// step with the size of the program.
fn live_holders(
    old: &Function<Live>,
    graph: &Graph,
    new: &Function<Allocated>,
) -> Verdict<Vec<Vec<Holder>>> {
    let mut virtuals = IndexSet::default();
    let accesses =
        accesses::of_virtuals(old, |register| virtuals.insert_full(Holder::Virtual(register)).0);
    let mut holders = live_in(accesses, graph, &virtuals);
    holders[0].extend(old.parameters.iter().map(Holder::OldReal));

    let mut slots = IndexSet::default();
    let spill_accesses = accesses::of(new, |op, mentions| {
        op.each_operand(|operand, role| {
            if let Operand::Spill(_, spill) = operand {
                mentions.push((slots.insert_full(Holder::Spill(spill.name)).0, role));
            }
        });
    });
    let new_graph = Graph::of(&new.blocks, |block| block.exit.loc())?;
    let spills = live_in(spill_accesses, &new_graph, &slots);
    let new_numbers = numbers(new);
    for (block, holders) in old.blocks.iter().zip(&mut holders) {
        holders.extend(Real::ALL.iter().map(|&real| Holder::Real(real)));
        if let Some(&number) = new_numbers.get(&block.label) {
            holders.extend(&spills[number]);
        }
    }
    Ok(holders)
}

fn live_in(mut accesses: Accesses, graph: &Graph, holders: &IndexSet<Holder>) -> Vec<Vec<Holder>> {
    let mut live_in = vec![Vec::new(); graph.len()];
    for life in accesses.lives(graph) {
        for &block in &life.live_in {
            live_in[block].push(holders[life.variable]);
        }
    }
    live_in
}

fn numbers<S: Stage>(function: &Function<S>) -> FxHashMap<Name, usize> {
    function.blocks.iter().enumerate().map(|(number, block)| (block.label, number)).collect()
}
