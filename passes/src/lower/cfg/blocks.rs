//! Collects a stream of labels, instructions and exits into basic blocks.

use dana_ir::cfg::{Block, Exit, Inst, Plain};
use dana_ir::{Loc, Name};
use rustc_hash::FxHashSet;

use crate::analysis::cfg::Cfg;
use crate::lower::fresh::Fresh;

const START: &str = "start";

pub struct Blocks {
    finished: Vec<Block<Plain>>,
    /// The block being filled. There is none between an exit and the next label.
    label: Option<Name>,
    code: Vec<Inst>,
}

impl Blocks {
    pub fn for_statements(count: usize) -> Blocks {
        Blocks {
            finished: Vec::with_capacity(count / 2 + 1),
            label: Some(Name::new(START)),
            code: Vec::new(),
        }
    }

    pub fn push(&mut self, inst: Inst) {
        self.code.push(inst);
    }

    pub fn end(&mut self, exit: Exit<Plain>) {
        let mut code = Vec::with_capacity(self.code.len());
        code.append(&mut self.code);
        self.finished.extend(self.label.take().map(|label| Block {
            label,
            parameters: (),
            code,
            exit,
        }));
    }

    /// A block that would run on into the label jumps to it instead.
    pub fn start(&mut self, label: Name, loc: Loc) {
        self.end(Exit::Jump { target: label.into(), loc });
        self.label = Some(label);
    }

    pub fn finish(mut self) -> Vec<Block<Plain>> {
        // The program may have had a use of its own for the first block's label.
        let others = self.finished[1..].iter().map(|block| block.label).collect();
        self.finished[0].label = Fresh::avoiding(others).plain(START);
        if !are_plainly_reached(&self.finished) {
            let mut is_reachable = Cfg::of(&self.finished).reachable().into_iter();
            self.finished.retain(|_| is_reachable.next() == Some(true));
        }
        self.finished
    }
}

/// Whether each block but the first is jumped to by an earlier one. That is usual, and quick to see.
fn are_plainly_reached(blocks: &[Block<Plain>]) -> bool {
    let mut awaited = FxHashSet::from_iter([blocks[0].label]);
    blocks.iter().all(|block| {
        let is_reached = awaited.remove(&block.label);
        awaited.extend(block.exit.targets().map(|target| target.label));
        is_reached
    })
}
