//! The jumps that end a block. Control falls through to the next block without one.

use dana_ir::assembly::{Mnemonic, Operand, Plain};
use dana_ir::x86::{Exit, Final};
use dana_ir::{Loc, Name};

use super::instructions::line;
use super::listing::Listing;

impl Listing {
    /// `next` is the label of the block that will follow, if there is one.
    pub fn exit(&mut self, exit: Exit<Final>, next: Option<Name>) {
        let loc = exit.loc();
        match exit {
            Exit::Jump { label, .. } => self.go_to(label, next, loc),
            Exit::Branch { condition, then, otherwise, .. } if Some(then) == next => {
                self.jump(Mnemonic::Jump(condition.opposite()), otherwise, loc);
            }
            Exit::Branch { condition, then, otherwise, .. } => {
                self.jump(Mnemonic::Jump(condition), then, loc);
                self.go_to(otherwise, next, loc);
            }
            Exit::Return { .. } => self.stop(Plain::Ret, loc),
            Exit::Unreachable { .. } => self.stop(Plain::Ud2, loc),
        }
    }

    fn go_to(&mut self, label: Name, next: Option<Name>, loc: Loc) {
        if Some(label) != next {
            self.jump(Plain::Jmp.into(), label, loc);
        }
    }

    fn jump(&mut self, mnemonic: Mnemonic, label: Name, loc: Loc) {
        self.locate(loc);
        let target = Operand::Symbol(self.symbols.label(label));
        self.lines.push(line(mnemonic, [target]));
    }

    fn stop(&mut self, mnemonic: Plain, loc: Loc) {
        self.locate(loc);
        self.lines.push(line(mnemonic, []));
    }
}
