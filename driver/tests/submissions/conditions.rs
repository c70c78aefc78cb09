//! `conditions`, done another way than the reference: all the tests come first, and then the arms, last to first.
//!
//! This is the src/lib.rs of a filled-in Rust starter.

use dana_ir::core::*;
use dana_ir::stage::{Has, Lower};
use dana_ir::{Loc, Name, Options};

pub fn pass(program: Program<Loopless>, _: &Options) -> Program<Jumping> {
    program.walk(&mut Conditions { labels: 0 })
}

struct Conditions {
    labels: u32,
}

impl Rewrite<Loopless, Jumping> for Conditions {}

impl Lower<If<Loopless>> for Conditions {
    type Into = Stmt<Jumping>;

    fn lower(&mut self, If { arms, otherwise }: If<Loopless>) -> Stmt<Jumping> {
        let (end, last_loc) = (self.label(), arms[arms.len() - 1].loc);
        let (mut tests, mut bodies) = (Vec::new(), Vec::new());
        for Arm { condition, body, loc } in arms {
            let start = self.label();
            self.jump_if(true, condition, start, loc, &mut tests);
            bodies.push([
                Stmt::Label(Has, start),
                Stmt::Block(self.block(body)),
                Stmt::Jump(Has, end, loc),
            ]);
        }
        tests.extend(otherwise.map(|block| Stmt::Block(self.block(block))));
        tests.push(Stmt::Jump(Has, end, last_loc));
        Stmt::block(
            tests
                .into_iter()
                .chain(bodies.into_iter().rev().flatten())
                .chain([Stmt::Label(Has, end)]),
        )
    }
}

impl Conditions {
    fn label(&mut self) -> Name {
        self.labels += 1;
        Name::new("L").numbered(self.labels)
    }

    /// Adds code that goes to `target` if the condition comes out as `wanted`, and otherwise runs on.
    fn jump_if(
        &mut self,
        wanted: bool,
        condition: Condition<Loopless>,
        target: Name,
        loc: Loc,
        code: &mut Vec<Stmt<Jumping>>,
    ) {
        let (next, is_or) = (self.label(), matches!(condition, Condition::Or(..)));
        match condition {
            Condition::Compare(comparison) => {
                let (then, otherwise) = if wanted { (target, next) } else { (next, target) };
                code.push(Stmt::Branch(
                    Has,
                    Box::new(Branch { comparison: comparison.walk(self), then, otherwise, loc }),
                ));
            }
            Condition::Not(operand) => self.jump_if(!wanted, *operand, target, loc, code),
            Condition::And(left, right) | Condition::Or(left, right) => {
                self.jump_if(is_or, *left, if is_or == wanted { target } else { next }, loc, code);
                self.jump_if(wanted, *right, target, loc, code);
            }
        }
        code.push(Stmt::Label(Has, next));
    }
}
