//! String literals that no program can change, as globals. Equal ones share a global.

use dana_ir::core::{Desugared, Expr};
use dana_ir::scalar::Global;
use dana_ir::syntax::Bytes;
use dana_ir::{IndexSet, Name};

#[derive(Default)]
pub struct Texts {
    contents: IndexSet<Vec<u8>>,
}

impl Texts {
    /// The address of a text as the library knows it: an `i64` length, and then that many bytes.
    pub fn text(&mut self, bytes: &[u8]) -> Expr<Desugared> {
        self.constant([&(bytes.len() as u64).to_le_bytes(), bytes].concat())
    }

    /// The address of just these bytes.
    pub fn constant(&mut self, bytes: Vec<u8>) -> Expr<Desugared> {
        let (index, _is_new) = self.contents.insert_full(bytes);
        Expr::Global(name(index))
    }

    pub fn into_globals(self) -> Vec<Global> {
        let global = |(index, bytes): (usize, Vec<u8>)| Global {
            name: name(index),
            size: bytes.len().max(1) as u32,
            bytes: Bytes(bytes.into()),
        };
        self.contents.into_iter().enumerate().map(global).collect()
    }
}

fn name(index: usize) -> Name {
    Name::new("_.literal").numbered(index as u32 + 1)
}
