//! Keeps, where paths meet, what all of them have found out since they parted.
//!
//! If both arms of an `if` check `%i`, neither dominates what follows, yet `%i` has been checked.

use dana_ir::Temp;

use super::bounds::Bounds;
use super::known::Known;
use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::control_flow::ControlFlow;

/// Only this many of a path's latest refinements are looked at, which keeps the time linear.
const REMEMBERED: usize = 4;

pub struct Joins {
    /// For each block where paths meet, what all that have come so far agree on.
    agreed: BlockMap<Option<Vec<Refinement>>>,
}

#[derive(Clone, Copy)]
struct Refinement {
    temp: Temp,
    bounds: Bounds,
}

impl Joins {
    pub fn new(flow: &ControlFlow) -> Joins {
        Joins { agreed: flow.cfg.map(None) }
    }

    pub fn enter(&mut self, block: BlockId, known: &mut Known) {
        for Refinement { temp, bounds } in self.agreed[block].take().unwrap_or_default() {
            known.table.set(temp, Some(bounds));
        }
    }

    pub fn leave(&mut self, block: BlockId, flow: &ControlFlow, known: &Known) {
        for successor in flow.cfg.successors(block) {
            let is_join = flow.entries(successor).nth(1).is_some();
            if successor > block && is_join {
                let own = refinements_since(flow.dominators.immediate[successor], known);
                self.agreed[successor] = Some(match &self.agreed[successor] {
                    Some(earlier) => in_common(&own, earlier),
                    None => own,
                });
            }
        }
    }
}

fn refinements_since(fork: BlockId, known: &Known) -> Vec<Refinement> {
    let mut refinements = Vec::new();
    for temp in known.table.set_below(fork).take(REMEMBERED) {
        if let Some(bounds) = known.table[temp] {
            refinements.push(Refinement { temp, bounds });
        }
    }
    refinements
}

/// The temporaries that both have refined, with bounds that hold for either.
fn in_common(own: &[Refinement], earlier: &[Refinement]) -> Vec<Refinement> {
    let mut common = Vec::new();
    for &Refinement { temp, bounds } in own {
        if let Some(other) = earlier.iter().find(|other| other.temp == temp) {
            common.push(Refinement { temp, bounds: bounds.join(other.bounds) });
        }
    }
    common
}
