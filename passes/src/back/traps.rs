//! Moves the reporting of run-time errors out of line.
//!
//! A check almost never fails, so all that stays in the program's path is one jump that is not
//! taken. It leads to a few instructions at the function's end, which tell the runtime what went
//! wrong and on which line. Checks of one kind on one line share them.
//!
//! ```text
//! cmp.32 rax, 10                     cmp.32 rax, 10
//! fail-if.ae out-of-bounds           j.ae trap.1
//!                                    …
//!                                  trap.1:
//!                                    mov.32 rdi, 0
//!                                    mov.32 rsi, 12
//!                                    call library:fail(rdi, rsi)
//! ```

use dana_ir::stage::{Has, Lower};
use dana_ir::x86::*;
use dana_ir::{Fault, IndexMap, Loc, Name, Routine};

use crate::unique::highest_numbered;

pub fn traps(Program { entry, globals, functions }: Program<Framed>) -> Program<Final> {
    let functions = functions.into_iter().map(function).collect();
    Program { entry, globals, functions }
}

fn function(function: Function<Framed>) -> Function<Final> {
    let last_label = highest_numbered("trap", function.blocks.iter().map(|block| block.label));
    let mut pass = Traps { blocks: IndexMap::default(), last_label, loc: function.loc };
    let mut function = function.walk(&mut pass);
    function.blocks.extend(pass.blocks.into_values());
    function
}

struct Traps {
    blocks: IndexMap<Trap, Block<Final>>,
    last_label: Name,
    /// Of the instruction that we are in.
    loc: Loc,
}

/// All that the runtime is told, so checks that agree in this can share a block.
#[derive(PartialEq, Eq, Hash)]
struct Trap {
    fault: Fault,
    line: u32,
}

impl Rewrite<Framed, Final> for Traps {
    fn inst(&mut self, inst: Inst<Framed>) -> Inst<Final> {
        self.loc = inst.loc;
        inst.walk(self)
    }
}

impl Lower<FailIf> for Traps {
    type Into = Op<Final>;

    fn lower(&mut self, FailIf { condition, fault }: FailIf) -> Op<Final> {
        Op::JumpIf(Has, JumpIf { condition, label: self.label_for(fault, self.loc) })
    }
}

impl Lower<(Fault, Loc)> for Traps {
    type Into = Exit<Final>;

    fn lower(&mut self, (fault, loc): (Fault, Loc)) -> Exit<Final> {
        Exit::Jump { label: self.label_for(fault, loc), loc }
    }
}

impl Traps {
    fn label_for(&mut self, fault: Fault, loc: Loc) -> Name {
        let trap = Trap { fault, line: loc.line };
        if let Some(block) = self.blocks.get(&trap) {
            return block.label;
        }
        let label = self.last_label.numbered(self.last_label.number() + 1);
        self.last_label = label;
        self.blocks.insert(trap, trap_block(label, fault, loc));
        label
    }
}

fn trap_block(label: Name, fault: Fault, loc: Loc) -> Block<Final> {
    let arguments = RegSet::of(&[Real::Rdi, Real::Rsi]);
    let ops = [
        Op::binary(BinaryOp::Mov, Size::Dword, Real::Rdi, fault as i64),
        Op::binary(BinaryOp::Mov, Size::Dword, Real::Rsi, i64::from(loc.line)),
        Op::Call { callee: Callee::Library(Routine::Fail), arguments, result: None },
    ];
    let code = ops.into_iter().map(|op| Inst::new(op, loc)).collect();
    Block::new(label, code, Exit::Unreachable { loc })
}
