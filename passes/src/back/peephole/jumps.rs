//! Sends a jump to a jump straight to where that one goes, and drops the blocks that it skips.

use dana_ir::Name;
use dana_ir::x86::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// For each block after the first that does nothing but jump, where a jump to it had better go.
type Shortcuts = FxHashMap<Name, Name>;

pub fn take_shortcuts(function: &mut Function<Final>) {
    let shortcuts = find_shortcuts(&function.blocks);
    // In a ring of empty blocks, or with a jump back to one, a shortcut may lead to another.
    let needed: FxHashSet<Name> = shortcuts.values().copied().collect();
    function
        .blocks
        .retain(|block| !shortcuts.contains_key(&block.label) || needed.contains(&block.label));

    for block in function.each_block_mut() {
        for inst in &mut block.code {
            if let Op::JumpIf(_, jump) = &mut inst.op {
                jump.label = destination(jump.label, &shortcuts);
            }
        }
        for label in block.exit.targets_mut() {
            *label = destination(*label, &shortcuts);
        }
    }
}

/// Works from the last block back, so that a chain of forward jumps is followed in one step.
fn find_shortcuts(blocks: &[Block<Final>]) -> Shortcuts {
    let mut shortcuts = Shortcuts::default();
    for block in blocks[1..].iter().rev() {
        if let Exit::Jump { label, .. } = block.exit
            && block.code.is_empty()
        {
            shortcuts.insert(block.label, destination(label, &shortcuts));
        }
    }
    shortcuts
}

fn destination(label: Name, shortcuts: &Shortcuts) -> Name {
    shortcuts.get(&label).copied().unwrap_or(label)
}
