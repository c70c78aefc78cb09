//! Which places may hold an address, given that we wipe the dead ones now and then.

use dana_ir::Temp;
use dana_ir::x86::{Allocated, Block};

use super::places::{Effect, Origin, Places};
use super::when::{most_stale_after, wipes_before};
use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::cfg::Cfg;
use crate::analysis::dataflow::{Analysis, Direction};
use crate::analysis::liveness::live_temps;
use crate::analysis::loop_nest::LoopNest;
use crate::analysis::temp_set::TempSet;

pub struct Addresses {
    blocks: BlockMap<Summary>,
    on_entry: TempSet,
}

struct Summary {
    steps: Vec<Step>,
    live_out: TempSet,
    most_stale: usize,
}

struct Step {
    effect: Effect,
    /// If we wipe before this instruction, the places that must be spared.
    live_if_wiping: Option<TempSet>,
}

pub struct Wipe {
    /// The index of an instruction, or one more than the last for the block's exit.
    pub before: usize,
    pub place: Temp,
}

impl Analysis for Addresses {
    type Fact = TempSet;
    const DIRECTION: Direction = Direction::Forward;

    fn join(&self, at_start: &mut TempSet, at_end_of_predecessor: &TempSet) {
        at_start.union_with(at_end_of_predecessor);
    }

    fn transfer(&self, block: BlockId, at_start: &TempSet) -> TempSet {
        self.go_through(block, at_start, &mut Vec::new())
    }
}

impl Addresses {
    pub fn new(blocks: &[Block<Allocated>], cfg: &Cfg, places: &Places) -> Addresses {
        let effects_in = |block: &Block<Allocated>| -> Vec<Effect> {
            block.code.iter().map(|inst| places.effect_of(&inst.op)).collect()
        };
        let mut effects: BlockMap<Vec<Effect>> = blocks.iter().map(effects_in).collect();
        let accesses = effects.values().iter().map(|block| block.iter().flat_map(Effect::accesses));
        let live = live_temps(cfg, &places.as_temps(), accesses);
        let depths = LoopNest::of(cfg).depths;

        let summarise = |block: BlockId| {
            let mut live_here = live.live_out[block].clone();
            let mut steps = Vec::new();
            for (effect, inst) in effects[block].drain(..).zip(&blocks[block].code).rev() {
                if let Some(written) = effect.write {
                    live_here.remove(written);
                }
                for &read in &effect.reads {
                    live_here.insert(read);
                }
                let wipes = wipes_before(&inst.op, depths[block] > 0);
                steps.push(Step { effect, live_if_wiping: wipes.then(|| live_here.clone()) });
            }
            steps.reverse();
            let most_stale = most_stale_after(block, blocks, cfg, &depths);
            Summary { steps, live_out: live.live_out[block].clone(), most_stale }
        };
        let blocks: BlockMap<Summary> = cfg.blocks().map(summarise).collect();

        // A slot starts with whatever an earlier call left there, which matters only in a function
        // that goes on collecting for long.
        let runs_long = blocks.values().iter().any(|summary| summary.most_stale == 0);
        let on_entry = if runs_long { places.slots().collect() } else { TempSet::default() };
        Addresses { blocks, on_entry }
    }

    pub fn wipes_in(&self, block: BlockId, at_start: &TempSet) -> Vec<Wipe> {
        let mut wipes = Vec::new();
        self.go_through(block, at_start, &mut wipes);
        wipes
    }

    /// Gives the places that may hold an address at the block's end.
    fn go_through(&self, block: BlockId, at_start: &TempSet, wipes: &mut Vec<Wipe>) -> TempSet {
        let Summary { steps, live_out, most_stale } = &self.blocks[block];
        let mut holding = if block == BlockId::ENTRY { &self.on_entry } else { at_start }.clone();
        let mut wipe = |stale: TempSet, before: usize, holding: &mut TempSet| {
            wipes.extend(stale.iter().map(|place| Wipe { before, place }));
            *holding = holding.difference(&stale);
        };
        for (index, Step { effect, live_if_wiping }) in steps.iter().enumerate() {
            if let Some(live) = live_if_wiping {
                wipe(stale(&holding, live), index, &mut holding);
            }
            apply(effect, &mut holding);
        }
        let left = stale(&holding, live_out);
        if left.iter().count() > *most_stale {
            wipe(left, steps.len(), &mut holding);
        }
        holding
    }
}

fn stale(holding: &TempSet, live: &TempSet) -> TempSet {
    holding.difference(live).iter().filter(|&place| Places::outlasts_calls(place)).collect()
}

fn apply(effect: &Effect, holding: &mut TempSet) {
    let gives_address = match effect.result {
        Origin::Number => false,
        Origin::Operands => effect.reads.iter().any(|&place| holding.contains(place)),
        Origin::Unknown => true,
    };
    for register in effect.clobbers.iter() {
        holding.remove(Places::register(register));
    }
    match effect.write {
        Some(place) if gives_address => holding.insert(place),
        Some(place) => holding.remove(place),
        None => {}
    }
}
