//! A user of the library: it adds a pass, replaces one, and reads and writes snapshots as a starter does.

use dana_driver::ir::Options;
use dana_driver::ir::core::{Addressed, Checked, Element, Expr, Program, Rewrite};
use dana_driver::ir::scalar::{BinaryOp, Conversion, Type};
use dana_driver::ir::snapshot::{Format, Header, read_program};
use dana_driver::ir::stage::Lower;
use dana_driver::{Compiler, Error, Input, with_large_stack};

const SOURCE: &str = "def main\n  var row is int [4]\n  row[3] := readInteger()\n  writeInteger: row[3] * 1\n";

/// Turns `x * 1` into that constant, which is wrong, or else into `x`.
struct TimesOne(Option<i64>);

impl Rewrite<Checked, Checked> for TimesOne {
    fn expr(&mut self, expr: Expr<Checked>) -> Expr<Checked> {
        match expr.walk(self) {
            Expr::Binary { op: BinaryOp::Mul, left, right, .. } if matches!(*right, Expr::Int(1)) => {
                self.0.map_or(*left, Expr::Int)
            }
            other => other,
        }
    }
}

struct Arrays;

impl Rewrite<Checked, Addressed> for Arrays {}

impl Lower<Box<Element<Checked>>> for Arrays {
    type Into = Expr<Addressed>;

    fn lower(&mut self, element: Box<Element<Checked>>) -> Expr<Addressed> {
        let index = Expr::convert(Conversion::ZeroExtend, Type::I32, Type::ADDRESS, self.expr(element.index));
        let offset = Expr::binary(BinaryOp::Mul, Type::ADDRESS, index, Expr::Int(element.size.into()));
        Expr::binary(BinaryOp::Add, Type::ADDRESS, self.expr(element.array), offset)
    }
}

pub fn main() -> Result<(), Error> {
    let source = Input::from_text("row.dana", SOURCE);
    let mut right = Compiler::with_options(&source, Options::default())?;
    right.limit_steps(100_000);
    let mut wrong = right.clone();
    right.insert_after("checks", "times-one", |program: Program<Checked>| program.walk(&mut TimesOne(None)))?;
    right.replace("arrays", |program: Program<Checked>| program.walk(&mut Arrays))?;
    wrong.insert_after("checks", "five", |program: Program<Checked>| program.walk(&mut TimesOne(Some(5))))?;

    let behaviour = with_large_stack(|| right.run(b"9"))?;
    assert_eq!((&behaviour.output[..], &behaviour.status), (&b"9"[..], &Ok(0)));
    assert_eq!(right.run_after("arrays", b"9")?.difference_from(&behaviour), None);
    assert_eq!(right.snapshots().count(), right.passes().count());

    assert!(right.blame(b"9")?.to_string().ends_with("\nall passes agree"));
    assert_eq!(wrong.blame(b"5")?.wrong_pass(), None);
    let blame = wrong.blame(b"9")?;
    assert_eq!(blame.wrong_pass(), Some("five"));
    assert!(blame.reason().is_some() && blame.to_string().ends_with("\nfirst wrong pass: five"));

    let text = right.snapshot_after("checks")?.write(Format::Json);
    let mut header = Header::read(&text).unwrap().unwrap_or(Header::new("", "dana", Options::default()));
    header.after = "arrays".into();
    let program: Program<Checked> = read_program(&text).unwrap();
    let output: Program<Addressed> = program.walk(&mut Arrays);
    let written = Input::from_text("row.ir", &header.write(&output, Format::of(&text)));
    assert_eq!(Compiler::new(&written)?.run(b"4")?.output, b"4");

    let error = Compiler::new(&Input::from_text("no.dana", "def main\n  x := 1\n"))?.blame(b"").unwrap_err();
    assert!(error.is_rejection() && error.status() == 1);
    Ok(())
}
