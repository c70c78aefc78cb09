//! What is known of a value. It only ever moves down, and so changes twice at most.
//!
//! ```text
//!        Unseen            the top, ⊤
//!      /   |   \
//!   … 0    1    2 …        Constant
//!      \   |   /
//!       Varying            the bottom, ⊥
//! ```

use dana_ir::cfg::Operand;

#[derive(Clone, Copy, PartialEq)]
pub enum Lattice {
    /// Nothing that gives it a value has been reached yet.
    Unseen,
    Constant(Operand),
    Varying,
}

impl Lattice {
    /// What is known of a value that may come from either.
    pub fn meet(self, other: Lattice) -> Lattice {
        match (self, other) {
            (Lattice::Unseen, value) | (value, Lattice::Unseen) => value,
            _ if self == other => self,
            _ => Lattice::Varying,
        }
    }
}
