//! The pipeline with a pass of one's own added, and with one of ours replaced.
//!
//!     cargo run --example own_pass

use dana_driver::ir::core::{Addressed, Checked, Element, Expr, Program, Rewrite};
use dana_driver::ir::scalar::{BinaryOp, Conversion, Type};
use dana_driver::ir::stage::Lower;
use dana_driver::{Compiler, Error, Input};

const SOURCE: &str = "
def main
    var squares is int [4]
    squares[3] := 3 * 3
    writeInteger: squares[3] * 1
";

/// A new pass, which turns `x * 1` into `x`. It keeps its language, so it overrides just one
/// method.
struct DropTimesOne;

impl Rewrite<Checked, Checked> for DropTimesOne {
    fn expr(&mut self, expr: Expr<Checked>) -> Expr<Checked> {
        match expr.walk(self) {
            Expr::Binary { op: BinaryOp::Mul, left, right, .. }
                if matches!(*right, Expr::Int(1)) =>
            {
                *left
            }
            other => other,
        }
    }
}

/// Our own `arrays`. Its output language lacks `element`, so it compiles only if it lowers that
/// form.
struct PlainArrays;

impl Rewrite<Checked, Addressed> for PlainArrays {}

impl Lower<Box<Element<Checked>>> for PlainArrays {
    type Into = Expr<Addressed>;

    fn lower(&mut self, element: Box<Element<Checked>>) -> Expr<Addressed> {
        let index = Expr::convert(
            Conversion::ZeroExtend,
            Type::I32,
            Type::ADDRESS,
            self.expr(element.index),
        );
        let offset =
            Expr::binary(BinaryOp::Mul, Type::ADDRESS, index, Expr::Int(element.size.into()));
        Expr::binary(BinaryOp::Add, Type::ADDRESS, self.expr(element.array), offset)
    }
}

fn main() -> Result<(), Error> {
    let mut compiler = Compiler::new(&Input::from_text("squares.dana", SOURCE))?;
    compiler.insert_after("checks", "times-one", |program: Program<Checked>| {
        program.walk(&mut DropTimesOne)
    })?;
    compiler.replace("arrays", |program: Program<Checked>| program.walk(&mut PlainArrays))?;

    println!("{}", compiler.snapshot_after("arrays")?);
    println!("{}", compiler.blame(b"")?);
    assert_eq!(compiler.run(b"")?.output, b"9");
    Ok(())
}
