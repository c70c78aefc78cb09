//! Turns indexing into arithmetic on addresses.
//!
//! A machine has no arrays, only memory. Element `i` lies `i` times the element's size past the
//! array's start, and a row of a matrix is just a large element. The index is 32 bits wide and an
//! address 64, so the index is widened first.
//!
//! ```text
//! (element 4 a i)        (+ i64 a (* i64 (zero-extend i32 i64 i) 4))
//! (element 4 a 3)        (+ i64 a 12)
//! ```

use dana_ir::core::*;
use dana_ir::scalar::{BinaryOp, Conversion, Type};
use dana_ir::stage::Lower;

pub fn arrays(program: Program<Checked>) -> Program<Addressed> {
    program.walk(&mut Arrays)
}

struct Arrays;

impl Rewrite<Checked, Addressed> for Arrays {}

impl Lower<Box<Element<Checked>>> for Arrays {
    type Into = Expr<Addressed>;

    fn lower(&mut self, element: Box<Element<Checked>>) -> Expr<Addressed> {
        let Element { size, array, index } = *element;
        let size = i64::from(size);
        let array = self.expr(array);
        let index = self.expr(index);
        if let Expr::Int(index) = index {
            return array.offset(size.wrapping_mul(Type::I32.unsigned(index) as i64));
        }
        let index = Expr::convert(Conversion::ZeroExtend, Type::I32, Type::ADDRESS, index);
        let offset = if size == 1 {
            index
        } else {
            Expr::binary(BinaryOp::Mul, Type::ADDRESS, index, Expr::Int(size))
        };
        Expr::binary(BinaryOp::Add, Type::ADDRESS, array, offset)
    }
}
