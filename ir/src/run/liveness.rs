//! Which cells a function still needs while it waits for a call to return.
//!
//! Every variable and intermediate result has a cell to itself, where its last value stays for
//! ever. If the collector searched them all, garbage would survive here that an executable frees.
//!
//! A cell is *live* after an operation if some path from there reads it before writing it. So we
//! walk backward from each read, as far as the writes, and note the calls that we pass.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cell::Cell;
use super::image::{Image, Operation};

pub struct Liveness {
    /// By the position of a call, of a function or of a routine. The cells are in order.
    across_calls: FxHashMap<usize, Vec<Cell>>,
}

impl Liveness {
    pub fn of<Op: Operation>(image: &Image<Op>) -> Liveness {
        let predecessors = predecessors(image);
        let mut across_calls: FxHashMap<usize, Vec<Cell>> = FxHashMap::default();
        // For each operation, the latest cell that was found to be live after it.
        let mut visited = vec![None; image.code.len()];
        for read in reads(image) {
            let mut waiting = predecessors[read.position].clone();
            while let Some(position) = waiting.pop() {
                let op = &image.code[position];
                if visited[position] == Some(read.cell) || op.overwritten() == Some(read.cell) {
                    continue;
                }
                visited[position] = Some(read.cell);
                if op.is_call() || op.is_routine() {
                    across_calls.entry(position).or_default().push(read.cell);
                }
                waiting.extend_from_slice(&predecessors[position]);
            }
        }
        Liveness { across_calls }
    }

    /// The function's private cells that it needs after the call at that position, in order.
    pub fn across(&self, call: usize) -> &[Cell] {
        self.across_calls.get(&call).map_or(&[], Vec::as_slice)
    }
}

struct Read {
    cell: Cell,
    position: usize,
}

/// Every read of a private cell, in the order of the cells.
fn reads<Op: Operation>(image: &Image<Op>) -> Vec<Read> {
    let mut reads = Vec::new();
    for (position, op) in image.code.iter().enumerate() {
        // One mention is the write. Any other of the same cell is a read.
        let mut write = op.overwritten();
        op.each_cell(|cell| {
            if write == Some(cell) {
                write = None;
            } else if image.is_private(cell) {
                reads.push(Read { cell, position });
            }
        });
    }
    reads.sort_by_key(|read| read.cell);
    reads
}

fn predecessors<Op: Operation>(image: &Image<Op>) -> Vec<SmallVec<[usize; 2]>> {
    let mut predecessors = vec![SmallVec::new(); image.code.len() + 1];
    for (position, op) in image.code.iter().enumerate() {
        op.each_target(|label| predecessors[image.position(label)].push(position));
        if op.may_go_on() {
            predecessors[position + 1].push(position);
        }
    }
    predecessors
}
