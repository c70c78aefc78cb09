//! Remembers a function's control flow from one optimiser to the next, since most optimisers leave
//! most functions' jumps alone. This only saves time: what is remembered is checked before use.

use std::sync::Arc;

use dana_ir::cfg::{Block, Function, Ssa};
use dana_ir::{Memo, Name};

use crate::analysis::control_flow::ControlFlow;

/// The control flow that was remembered, or else what `analyse` gives. That may move the blocks.
pub fn remembering(
    function: &mut Function<Ssa>,
    analyse: impl FnOnce(&mut Vec<Block<Ssa>>) -> ControlFlow,
) -> Arc<ControlFlow> {
    if let Some(old) = function.memo.recall::<Remembered>()
        && function.each_block().map(Outline::of).eq(old.outlines.iter().copied())
    {
        return old.flow.clone();
    }
    let flow = Arc::new(analyse(&mut function.blocks));
    let outlines = function.each_block().map(Outline::of).collect();
    function.memo = Memo::of(Arc::new(Remembered { flow: flow.clone(), outlines }));
    flow
}

struct Remembered {
    flow: Arc<ControlFlow>,
    outlines: Vec<Outline>,
}

/// All that control flow depends on, of one block.
#[derive(Clone, Copy, PartialEq)]
struct Outline {
    label: Name,
    targets: [Option<Name>; 2],
}

impl Outline {
    fn of(block: &Block<Ssa>) -> Outline {
        let mut labels = block.exit.targets().map(|target| target.label);
        Outline { label: block.label, targets: [labels.next(), labels.next()] }
    }
}
