//! Which array element a load or a store reaches, in this iteration and in the next.
//!
//! Addresses are all spelled in terms of the induction variable as it is in this iteration, so that
//! they can be compared. If `%i` is the header's parameter, and `%j = %i + 1` its next value:
//!
//! ```text
//! written               in this iteration     in the next
//! [%a + %i*4 + -4]      [%a + %i*4 + -4]      [%a + %i*4]
//! [%a + %j*4]           [%a + %i*4 + 4]       [%a + %i*4 + 8]
//! ```

use dana_ir::TempMap;
use dana_ir::cfg::*;
use dana_ir::scalar::Type;

use crate::analysis::block_id::BlockId;
use crate::analysis::counters::SimpleLoop;
use crate::analysis::memory::View;

#[derive(Clone, Copy, PartialEq)]
pub struct Element {
    pub address: Address,
    pub ty: Type,
}

impl Element {
    pub fn may_overlap(self, other: Element, view: View) -> bool {
        view.may_overlap((self.address, self.ty), (other.address, other.ty))
    }
}

/// The addresses of one loop.
pub struct Subscripts<'a> {
    pub simple_loop: &'a SimpleLoop,
    pub defined_in: &'a TempMap<BlockId>,
}

impl Subscripts<'_> {
    /// What a load or a store reaches now. An address of any other shape stays as it is written.
    pub fn in_this_iteration(&self, inst: &Inst) -> Option<Element> {
        let (address, ty) = inst.access()?;
        Some(Element { address: self.after(0, address).unwrap_or(address), ty })
    }

    /// What it will reach next time, if its address has the shape that [`Self::after`] knows.
    pub fn in_next_iteration(&self, inst: &Inst) -> Option<Element> {
        let (address, ty) = inst.access()?;
        Some(Element { address: self.after(1, address)?, ty })
    }

    /// The address that many iterations from now, if its base is invariant and its index is an
    /// induction variable, or *counter*. There is none if the new offset would be too large.
    fn after(&self, iterations: i64, address: Address) -> Option<Address> {
        if !self.simple_loop.body.is_invariant(address.base, self.defined_in) {
            return None;
        }
        let Scaled { temp: index, scale } = address.index?;
        for counter in &self.simple_loop.counters {
            let steps = if index == counter.parameter.temp {
                iterations
            } else if Operand::Temp(index) == counter.next {
                iterations + 1
            } else {
                continue;
            };
            let index = Some(Scaled { temp: counter.parameter.temp, scale });
            let bytes = steps * counter.step * i64::from(scale);
            return Address { index, ..address }.moved_by(bytes);
        }
        None
    }
}
