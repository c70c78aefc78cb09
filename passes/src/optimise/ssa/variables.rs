//! Step 1: finds the temporaries with several assignments. All others are in SSA as they stand.
//!
//! The verifier has made sure that every path to a use passes an assignment. So if there is only
//! one, it dominates every use.

use dana_ir::cfg::{Function, Ssa};
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, Temp, TempMap};

use crate::analysis::block_id::BlockId;

pub type Variables = IndexMap<Temp, Variable>;

pub struct Variable {
    pub ty: Type,
    /// The block of each assignment.
    pub assigned_in: Vec<BlockId>,
}

/// They come in the order of their second assignments, which is also the order of a block's new
/// parameters. A parameter, of the function or of a block, counts as an assignment.
pub fn find_variables(function: &Function<Ssa>) -> Variables {
    let mut first_assigned_in: TempMap<Option<BlockId>> = function.temps.map(None);
    for parameter in &function.parameters {
        first_assigned_in[parameter.temp] = Some(BlockId::ENTRY);
    }
    let mut variables = Variables::default();
    for (id, block) in BlockId::enumerate(function.each_block()) {
        for dest in block.dests() {
            match first_assigned_in[dest.temp] {
                None => first_assigned_in[dest.temp] = Some(id),
                Some(first) => {
                    let new = || Variable { ty: dest.ty, assigned_in: vec![first] };
                    variables.entry(dest.temp).or_insert_with(new).assigned_in.push(id);
                }
            }
        }
    }
    variables
}
