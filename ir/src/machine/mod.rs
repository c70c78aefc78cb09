//! Machine code: an [`Object`], whose sections have no addresses yet, and an [`Executable`].
//!
//! In memory a section is just its bytes. Its snapshot has a row for each instruction, with a
//! comment that says what the processor will make of those bytes. The comments come from a
//! disassembler that knows nothing of the encoder, and so do the verdicts: machine code is
//! verified, proved and interpreted by turning it back into [assembly](crate::assembly), which
//! works on any host.

mod decode;
pub(crate) mod disassemble;
mod forms;
mod listing;
mod proofs;
mod rows;
pub(crate) mod verify;

pub use forms::{
    Access, Address, Executable, Mark, Object, PAGE_SIZE, Relocation, RelocationKind, Section,
    SectionKind, Segment,
};
pub use proofs::{check_encoding, check_linking};
