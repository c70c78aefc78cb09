//! Nothing is read before it is written: the flags, real registers before allocation, and virtual
//! ones.

use crate::common::temp::{Temp, TempMap, Temps};
use crate::framework::stage::Gate;
use crate::framework::syntax;
use crate::framework::verify::{Accesses, Graph, Locate, Verdict, ensure, invalid};
use crate::x86::forms::*;
use crate::x86::opcodes::{BinaryOp, Size, UnaryOp};
use crate::x86::registers::{Class, RegSet, Virtual};
use crate::x86::stages::Stage;

/// Follows what may not outlive a block. Later stages are free of these rules; their interpreter
/// watches instead.
pub fn within_block<S: Stage>(block: &Block<S>, on_entry: RegSet, temps: &Temps) -> Verdict {
    let mut written = Written { reals: on_entry, flags: false };
    for inst in &block.code {
        written.step(&inst.op).at(inst.loc).quoting(&inst.op, temps)?;
    }
    let reads_flags = matches!(block.exit, Exit::Branch { .. });
    written
        .read::<S>(block.exit.implicit_reads(), reads_flags)
        .at(block.exit.loc())
        .quoting(&block.exit, temps)
}

struct Written {
    reals: RegSet,
    flags: bool,
}

impl Written {
    fn step<S: Stage>(&mut self, op: &Op<S>) -> Verdict {
        let mut reads = op.implicit_reads();
        let mut writes = op.implicit_writes();
        op.each_register(|register, role| {
            let Reg::Real(real) = register else { return };
            if role.reads() && !is_zeroing(op) {
                reads.insert(real);
            }
            if role.writes() {
                writes.insert(real);
            }
        });
        self.read::<S>(reads, op.reads_flags())?;
        self.reals = match *op {
            Op::Call { result, .. } => (self.reals - writes) | result.into_iter().collect(),
            _ => self.reals | writes,
        };
        if op.writes_flags() {
            self.flags =
                !matches!(op, Op::Call { .. } | Op::Unary { op: UnaryOp::Div | UnaryOp::Idiv, .. });
        }
        Ok(())
    }

    fn read<S: Stage>(&self, reals: RegSet, flags: bool) -> Verdict {
        let has_flags = self.flags || S::SideExits::OPEN.is_some();
        ensure!(
            has_flags || !flags,
            "nothing has set the flags since the block began, or since a call or a division"
        );
        match (reals - self.reals).iter().next() {
            Some(real) if S::Virtuals::OPEN.is_some() => Err(invalid!(
                "nothing has written `{real}` since the block began, or since a call clobbered it"
            )),
            _ => Ok(()),
        }
    }
}

/// Whether it is `xor r, r`, which gives zero whatever the register held.
pub fn is_zeroing<S: Stage>(op: &Op<S>) -> bool {
    let Op::Binary { op: BinaryOp::Xor, size, dest, source } = *op else { return false };
    matches!(dest, Operand::Reg(_)) && dest == source && size >= Size::Dword
}

pub fn written_before_read<S: Stage>(
    function: &Function<S>,
    graph: &Graph,
    accesses: &mut Accesses,
    classes: &TempMap<Option<Class>>,
) -> Verdict {
    let Some(read) = accesses.read_before_write(graph) else { return Ok(()) };
    let name = spell(read.variable, classes, &function.temps);
    let error = invalid!("some path reads `{name}` here before writing it");
    Err(error).at(read.loc).inside("block", function.blocks[read.block].label)
}

/// The virtual register with that number, as snapshots spell it.
pub fn spell(variable: usize, classes: &TempMap<Option<Class>>, temps: &Temps) -> String {
    let temp = Temp::from_index(variable);
    syntax::excerpt(&Virtual { temp, class: classes[temp].unwrap_or(Class::Integer) }, temps)
}
