//! An allocator may spill into slots that it declares itself. Each eight bytes of one is as good as
//! a spill slot.

use rustc_hash::FxHashMap;

use crate::common::name::Name;
use crate::framework::stage::Has;
use crate::framework::verify::{Locate, Verdict, ensure};
use crate::x86::forms::*;
use crate::x86::opcodes::BinaryOp;
use crate::x86::stages::{Allocated, Live, Stage};

/// The new function with spill slots in place of its own slots, if it has any. The old slots must
/// all be there.
pub fn as_spills(
    old: &Function<Live>,
    new: &Function<Allocated>,
) -> Verdict<Option<Function<Allocated>>> {
    let mut own = slots(new);
    for (name, size) in slots(old) {
        ensure!(
            own.remove(&name) == Some(size),
            "an allocator may add slots, but not change the input's"
        );
    }
    if own.is_empty() {
        return Ok(None);
    }
    let mut function = new.clone();
    for inst in function.blocks.iter_mut().flat_map(|block| &mut block.code) {
        let is_address = matches!(inst.op, Op::Binary { op: BinaryOp::Lea, .. });
        let operands = match &mut inst.op {
            Op::Binary { dest, source, .. } | Op::Move { dest, source } => vec![dest, source],
            Op::Unary { operand, .. } | Op::Cmov { source: operand, .. } => vec![operand],
            _ => Vec::new(),
        };
        for operand in operands {
            replace(operand, &own, is_address).at(inst.loc)?;
        }
    }
    Ok(Some(function))
}

fn replace(
    operand: &mut Operand<Allocated>,
    own: &FxHashMap<Name, u32>,
    is_address: bool,
) -> Verdict {
    let Operand::Memory(Memory { base: Base::Stack(_, StackArea::Slot(name)), index, offset }) =
        *operand
    else {
        return Ok(());
    };
    let Some(&size) = own.get(&name) else { return Ok(()) };
    ensure!(
        !is_address && index.is_none(),
        "`{name}` is the allocator's slot, so it takes no index and no `lea`"
    );
    let is_inside = offset >= 0 && i64::from(offset) + 8 <= i64::from(size);
    ensure!(
        is_inside && offset % 8 == 0,
        "a spilled value takes eight bytes of `{name}`, at a multiple of eight"
    );
    // No name in a snapshot has a `+`, so this one is not taken.
    *operand = Operand::Spill(Has, Spill { name: Name::new(&format!("{name}+{offset}")) });
    Ok(())
}

fn slots<S: Stage>(function: &Function<S>) -> FxHashMap<Name, u32> {
    function.slots.get().into_iter().flatten().map(|slot| (slot.name, slot.size)).collect()
}
