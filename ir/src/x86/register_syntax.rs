//! How a register is spelt: `rax` if it is real, and `%n` or `~x` for a virtual integer or float.

use super::forms::Reg;
use super::registers::{Class, Real, Virtual};
use super::stages::Stage;
use crate::common::name::Name;
use crate::framework::stage::Gate;
use crate::framework::syntax::{Grammar, Read, Reader, Syntax, Word, Writer};

/// A register is a single word, so that in JSON it is just a string.
impl<S: Stage> Syntax for Reg<S> {
    fn write(&self, out: &mut dyn Writer) {
        match self {
            Reg::Real(real) => real.write(out),
            Reg::Virtual(_, register) => register.write(out),
        }
    }

    fn read(input: &mut dyn Reader) -> Read<Self> {
        let word = input.word("a register", &mut |text| match text.strip_prefix(['%', '~']) {
            Some(name) => Some(1 + Name::scan(name)?),
            None => Name::scan(text).filter(|&length| Real::from_word(&text[..length]).is_some()),
        })?;
        if let Some(real) = Real::from_word(word) {
            return Ok(Reg::Real(real));
        }
        let word = word.to_owned();
        let loc = input.last_loc();
        let gate = S::Virtuals::OPEN
            .ok_or_else(|| input.refuse(loc, format!("`{word}` has no real register yet")))?;
        let class = if word.starts_with('%') { Class::Integer } else { Class::Float };
        Ok(Reg::Virtual(gate, Virtual { temp: input.temps().get(Name::new(&word[1..])), class }))
    }

    fn describe(grammar: &mut Grammar) -> String {
        let mut choices = vec![Real::describe(grammar)];
        if S::Virtuals::OPEN.is_some() {
            choices.push(Virtual::describe(grammar));
        }
        grammar.choice("Reg", choices)
    }
}
