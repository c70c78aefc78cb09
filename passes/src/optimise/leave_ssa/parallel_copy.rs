//! Turns copies that happen all at once into copies that happen one after another.
//!
//! A copy has to wait until no other still needs the old value of its destination. If all that are
//! left are waiting, they form cycles, as in a swap. Then one value first steps aside.
//!
//! ```text
//! (%a, %b, %c) = (%b, %a, %a)         %c = %a
//!                                     %a.1 = %a
//!                                     %a = %b
//!                                     %b = %a.1
//! ```

use dana_ir::cfg::*;
use dana_ir::scalar::Type;
use dana_ir::{Loc, Temp, Temps};
use rustc_hash::FxHashMap;

pub fn in_sequence(
    parameters: &[Parameter],
    arguments: &[Operand],
    temps: &mut Temps,
    loc: Loc,
) -> Vec<Inst> {
    let mut sequence = Sequence { loc, ..Sequence::default() };
    let mut dests = Vec::new();
    for (&dest, &source) in parameters.iter().zip(arguments) {
        if source != Operand::Temp(dest.temp) {
            sequence.add_pending(dest, source);
            dests.push(dest);
        }
    }
    for dest in &dests {
        sequence.emit_chain(dest.temp, None);
    }
    for dest in &dests {
        let is_in_cycle = sequence.pending.contains_key(&dest.temp);
        if is_in_cycle {
            let saved = temps.fresh(temps.name(dest.temp));
            sequence.emit(saved, dest.ty, Operand::Temp(dest.temp));
            sequence.readers.remove(&dest.temp);
            sequence.emit_chain(dest.temp, Some(saved));
        }
    }
    sequence.code
}

#[derive(Default)]
struct Sequence {
    /// The copies that are yet to be made, by their destinations.
    pending: FxHashMap<Temp, Pending>,
    /// How many of those read each temporary.
    readers: FxHashMap<Temp, usize>,
    code: Vec<Inst>,
    loc: Loc,
}

struct Pending {
    ty: Type,
    source: Operand,
}

impl Sequence {
    fn add_pending(&mut self, dest: Parameter, source: Operand) {
        self.pending.insert(dest.temp, Pending { ty: dest.ty, source });
        if let Operand::Temp(temp) = source {
            *self.readers.entry(temp).or_default() += 1;
        }
    }

    /// Makes the copy to `first`, unless it has to wait. That may free its source to be overwritten
    /// in turn, and so on. If the old value of `first` has stepped aside, `saved` has it.
    fn emit_chain(&mut self, first: Temp, saved: Option<Temp>) {
        let mut dest = first;
        while self.readers.get(&dest).is_none_or(|&count| count == 0) {
            let Some(Pending { ty, source }) = self.pending.remove(&dest) else { return };
            match saved {
                Some(saved) if source == Operand::Temp(first) => {
                    self.emit(dest, ty, Operand::Temp(saved))
                }
                _ => self.emit(dest, ty, source),
            }
            let Operand::Temp(read) = source else { return };
            self.readers.entry(read).and_modify(|count| *count -= 1);
            dest = read;
        }
    }

    fn emit(&mut self, dest: Temp, ty: Type, source: Operand) {
        self.code.push(Inst::Assign { dest, ty, value: Value::Copy(source), loc: self.loc });
    }
}
