//! The state of one function's flattening. Statements, expressions and addresses each add methods.

use dana_ir::cfg::{Inst, Value};
use dana_ir::scalar::Type;
use dana_ir::{Loc, Options, Temp};

use super::blocks::Blocks;
use super::variables::Variables;
use crate::analysis::Signatures;

pub struct Flatten<'a> {
    pub blocks: Blocks,
    pub variables: Variables,
    pub signatures: &'a Signatures,
    pub options: &'a Options,
    /// The type that the function returns.
    pub result: Option<Type>,
    /// Of the statement being flattened.
    pub loc: Loc,
}

impl Flatten<'_> {
    /// Assigns the value to a new temporary.
    pub fn hold(&mut self, value: Value, ty: Type) -> Temp {
        let dest = self.variables.fresh();
        self.blocks.push(Inst::Assign { dest, ty, value, loc: self.loc });
        dest
    }
}
