//! Collects a stream of labels, instructions and exits into basic blocks.

use dana_ir::cfg::{Block, Exit, Inst, Plain};
use dana_ir::{Loc, Name};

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
    pub fn new() -> Blocks {
        Blocks { finished: Vec::new(), label: Some(Name::new(START)), code: Vec::new() }
    }

    pub fn push(&mut self, inst: Inst) {
        self.code.push(inst);
    }

    /// Code that stands between an exit and the next label can never run, and is dropped.
    pub fn end(&mut self, exit: Exit<Plain>) {
        let code = std::mem::take(&mut self.code);
        if let Some(label) = self.label.take() {
            self.finished.push(Block { label, parameters: (), code, exit });
        }
    }

    /// A block that would run on into the label jumps to it instead.
    pub fn start(&mut self, label: Name, loc: Loc) {
        self.end(Exit::Jump { target: label.into(), loc });
        self.label = Some(label);
    }

    pub fn finish(mut self) -> Vec<Block<Plain>> {
        // The program may have had a use of its own for the first block's label.
        let others = self.finished[1..].iter().map(|block| block.label);
        self.finished[0].label = Fresh::avoiding(others).plain(START);
        let mut is_reachable = Cfg::of(&self.finished).reachable().into_iter();
        self.finished.retain(|_| is_reachable.next() == Some(true));
        self.finished
    }
}
