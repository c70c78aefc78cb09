//! Moves the reporting of run-time errors out of line.
//!
//! A check almost never fails, so all that stays in the program's path is one jump that is not taken.
//! It leads to a few instructions at the function's end, which tell the runtime what went wrong and on
//! which line. Checks of one kind on one line share them.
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

pub fn traps(Program { entry, globals, functions }: Program<Framed>) -> Program<Final> {
    let functions = functions.into_iter().map(function).collect();
    Program { entry, globals, functions }
}

fn function(function: Function<Framed>) -> Function<Final> {
    let stem = Name::new("trap");
    let taken =
        function.blocks.iter().map(|block| block.label).filter(|label| label.numbered(0) == stem);
    let last_label = stem.numbered(taken.map(Name::number).max().unwrap_or(0));
    let mut pass = Traps { blocks: IndexMap::default(), last_label, loc: function.loc };
    let mut function = function.walk(&mut pass);
    function.blocks.extend(pass.blocks.into_values());
    function
}

struct Traps {
    /// The block for each fault on each line.
    blocks: IndexMap<(Fault, u32), Block<Final>>,
    last_label: Name,
    /// Of the instruction that we are in.
    loc: Loc,
}

impl Traps {
    fn label_for(&mut self, fault: Fault, loc: Loc) -> Name {
        let block = self.blocks.entry((fault, loc.line)).or_insert_with(|| {
            self.last_label = self.last_label.numbered(self.last_label.number() + 1);
            let code = [
                Op::binary(BinaryOp::Mov, Size::Dword, Real::Rdi, fault as i64),
                Op::binary(BinaryOp::Mov, Size::Dword, Real::Rsi, i64::from(loc.line)),
                Op::Call {
                    callee: Callee::Library(Routine::Fail),
                    arguments: RegSet::of(&[Real::Rdi, Real::Rsi]),
                    result: None,
                },
            ];
            Block::new(
                self.last_label,
                code.map(|op| Inst::new(op, loc)).into(),
                Exit::Unreachable { loc },
            )
        });
        block.label
    }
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
