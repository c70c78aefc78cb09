//! Where each variable is read and written, and what follows from that.
//!
//! Both questions here are answered for one variable at a time, by walking backwards from its reads
//! until a write bars the way. That is the very definition of liveness, with no equations to solve.

use super::dominators::Dominators;
use super::graph::Graph;
use crate::common::loc::Loc;

#[derive(Clone, Copy)]
pub struct Access {
    pub variable: usize,
    pub block: usize,
    pub is_write: bool,
    /// That of the instruction, in a language that has positions.
    pub position: u32,
    pub loc: Loc,
}

/// Add the accesses of each block together, in the order in which they happen.
#[derive(Default)]
pub struct Accesses(Vec<Access>);

/// Where one variable holds a value that may still be read.
pub struct Life<'a> {
    pub variable: usize,
    pub accesses: &'a [Access],
    pub live_in: Vec<usize>,
    pub live_out: Vec<usize>,
}

impl Accesses {
    pub fn add(&mut self, access: Access) {
        self.0.push(access);
    }

    /// A read that some path from the entry comes to without passing a write.
    pub fn read_before_write(&mut self, graph: &Graph) -> Option<Access> {
        let dominators = Dominators::of(graph);
        // For each block, the latest variable known to have a value when the block ends.
        let mut has_value = vec![usize::MAX; graph.len()];
        for accesses in self.by_variable() {
            let variable = accesses[0].variable;
            let mut writes = accesses.iter().filter(|access| access.is_write).peekable();
            let Some(first_write) = writes.peek().map(|write| write.block) else {
                return Some(accesses[0]);
            };
            for write in writes {
                has_value[write.block] = variable;
            }
            for read in exposed_reads(accesses).filter(|read| dominators.is_reachable(read.block)) {
                let mut pending = vec![read.block];
                while let Some(block) = pending.pop() {
                    if block == 0 {
                        return Some(*read);
                    }
                    // Most variables have a write that dominates their reads, and need no search.
                    if block == first_write || !dominators.dominates(first_write, block) {
                        for earlier in graph.predecessors(block) {
                            if mark(&mut has_value[earlier], variable) {
                                pending.push(earlier);
                            }
                        }
                    }
                }
            }
        }
        None
    }

    /// The life of each variable, in the order of their numbers.
    pub fn lives<'a>(&'a mut self, graph: &'a Graph) -> impl Iterator<Item = Life<'a>> {
        // For each block, the latest variable of which that is true.
        let mut is_written = vec![usize::MAX; graph.len()];
        let mut is_live_in = vec![usize::MAX; graph.len()];
        let mut is_live_out = vec![usize::MAX; graph.len()];

        self.by_variable().map(move |accesses| {
            let variable = accesses[0].variable;
            for write in accesses.iter().filter(|access| access.is_write) {
                is_written[write.block] = variable;
            }
            let mut live_in = Vec::new();
            let mut live_out = Vec::new();
            let mut pending: Vec<usize> = exposed_reads(accesses).map(|read| read.block).collect();
            while let Some(block) = pending.pop() {
                if !mark(&mut is_live_in[block], variable) {
                    continue;
                }
                live_in.push(block);
                for earlier in graph.predecessors(block) {
                    if mark(&mut is_live_out[earlier], variable) {
                        live_out.push(earlier);
                        if is_written[earlier] != variable {
                            pending.push(earlier);
                        }
                    }
                }
            }
            Life { variable, accesses, live_in, live_out }
        })
    }

    fn by_variable(&mut self) -> impl Iterator<Item = &[Access]> {
        self.0.sort_by_key(|access| access.variable);
        self.0.chunk_by(|one, next| one.variable == next.variable)
    }
}

/// The reads that see a value from before their block.
fn exposed_reads(accesses: &[Access]) -> impl Iterator<Item = &Access> {
    let firsts =
        accesses.chunk_by(|one, next| one.block == next.block).map(|in_block| &in_block[0]);
    firsts.filter(|first| !first.is_write)
}

/// Marks a block for this variable, and tells whether that is news. Marks never need clearing.
fn mark(latest: &mut usize, variable: usize) -> bool {
    let is_news = *latest != variable;
    *latest = variable;
    is_news
}
