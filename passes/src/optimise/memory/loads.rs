//! Removes a load whose value is at hand, because it was loaded or stored before.
//!
//! The value stays at hand until something may have written that place. A call that only reads
//! memory is like a load: made again with the same arguments, it gives the same result.
//!
//! ```text
//! store i32 [%p] = %x                 store i32 [%p] = %x
//! store i32 [global:count] = 0        store i32 [global:count] = 0
//! %y: i32 = load [%p]                 return %x
//! return %y
//! ```
//!
//! Here `%p` cannot point at `count`, provided that the program never hands out that global's address.

use dana_ir::cfg::*;
use dana_ir::scalar::Type;
use smallvec::SmallVec;

use crate::analysis::memory::{Regions, View};
use crate::optimise::edit::{Copies, Numbers, each_with_memory};

/// Only this many of the latest values are remembered, which keeps the time linear.
const REMEMBERED: usize = 32;

pub fn loads(program: Program<Ssa>) -> Program<Ssa> {
    each_with_memory(program, |function, flow, view| {
        let loop_writes = view.loop_writes(function, flow);
        let mut memory = AtHand { view, entries: Vec::new(), current: SmallVec::new() };
        let (mut copies, mut numbers) = (Copies::new(function), Numbers::default());
        let mut at_ends = flow.cfg.map(Indices::new());
        for &index in &flow.dominators.preorder {
            let mut entries = flow.entries(index).map(|from| &at_ends[from]);
            memory.current = entries.next().cloned().unwrap_or_default();
            entries.for_each(|other| {
                memory.current.retain(|entry| other.binary_search(entry).is_ok())
            });
            if flow.nest.is_header[index] {
                memory.forget(loop_writes[index], None);
            }
            let block = &mut function.blocks[index];
            for inst in &mut block.code {
                copies.visit(inst, |inst| {
                    // In `a[b[i]]`, the addresses are seen to be the same only once the inner loads are.
                    numbers.reuse(inst, index, &flow.dominators);
                    memory.step(inst);
                });
            }
            copies.apply(&mut block.exit);
            at_ends[index] = std::mem::take(&mut memory.current);
        }
        copies.finish(function, flow, false);
    })
}

/// A load or a call, with what it would give.
struct Entry {
    source: Value,
    ty: Type,
    result: Operand,
    reads: Regions,
}

/// Of entries, in increasing order.
type Indices = SmallVec<[u32; 8]>;

struct AtHand<'a> {
    view: View<'a>,
    entries: Vec<Entry>,
    current: Indices,
}

impl AtHand<'_> {
    fn step(&mut self, inst: &mut Inst) {
        let effects = self.view.effects(inst);
        if !effects.writes.is_empty() {
            self.forget(effects.writes, inst.access());
        }
        let entry = match inst {
            &mut Inst::Store { ty, address, value, .. } => {
                Entry { source: Value::Load(address), ty, result: value, reads: effects.writes }
            }
            Inst::Assign {
                dest, ty, value: source @ (Value::Load(_) | Value::Call(_)), ..
            } if effects.only_reads() => {
                let mut current = self.current.iter().map(|&index| &self.entries[index as usize]);
                if let Some(earlier) = current.rfind(|it| it.ty == *ty && it.source == *source) {
                    return *source = Value::Copy(earlier.result);
                }
                Entry {
                    source: source.clone(),
                    ty: *ty,
                    result: Operand::Temp(*dest),
                    reads: effects.reads,
                }
            }
            _ => return,
        };
        if self.current.len() == REMEMBERED {
            self.current.remove(0);
        }
        self.current.push(self.entries.len() as u32);
        self.entries.push(entry);
    }

    /// Something has written in those regions: at that address, if we know it.
    fn forget(&mut self, regions: Regions, written: Option<(Address, Type)>) {
        self.current.retain(|index| {
            let entry = &self.entries[*index as usize];
            let is_elsewhere = || match (&entry.source, written) {
                (&Value::Load(address), Some(written)) => {
                    !self.view.may_overlap((address, entry.ty), written)
                }
                _ => false,
            };
            !entry.reads.meets(regions) || is_elsewhere()
        });
    }
}
