//! The two programs at one point, and the check that a read sees the same value in both.

use super::facts::Facts;
use super::values::{Holder, State};
use crate::framework::syntax;
use crate::framework::verify::{Verdict, ensure, invalid};
use crate::x86::opcodes::Size;
use crate::x86::registers::RegSet;

pub struct Pair<'a> {
    pub state: State,
    pub facts: &'a Facts<'a>,
    /// Whether the same instruction set the flags in both programs.
    pub flags_agree: bool,
}

impl Pair<'_> {
    pub fn read_implicit(&self, registers: RegSet, flags: bool) -> Verdict {
        ensure!(
            self.flags_agree || !flags,
            "it reads the flags, but an added `xor` has changed them"
        );
        registers
            .iter()
            .try_for_each(|real| self.read(Holder::OldReal(real), Holder::Real(real), Size::Qword))
    }

    pub fn read(&self, old: Holder, new: Holder, size: Size) -> Verdict {
        self.facts.note(old, new);
        let wanted = self.state.get(old);
        let held = self.state.get(new);
        if wanted.matches(held, size) {
            return Ok(());
        }
        let wanted = match (old, self.state.describe(wanted, self.facts.temps)) {
            (Holder::OldReal(real), value) if value.starts_with("another") => {
                format!("what the input has in `{real}`")
            }
            (Holder::OldReal(_), value) => value,
            _ => format!("`{}`", old.spell(self.facts.temps)),
        };
        let place = new.spell(self.facts.temps);
        let held = self.state.describe(held, self.facts.temps);
        Err(invalid!("it should read {wanted} from `{place}`, but `{place}` holds {held}"))
    }

    pub fn unlike(&self, old: &impl syntax::Syntax) -> crate::Invalid {
        invalid!("apart from moves and constants, the input has `{}` here", self.text(old))
    }

    pub fn text(&self, form: &impl syntax::Syntax) -> String {
        syntax::excerpt(form, self.facts.temps)
    }
}
