//! Turns `if`, `and`, `or` and `not` into short-circuit jumps.
//!
//! A condition is never computed as a value. It is compiled knowing two labels: where to go if it
//! holds, and where to go if not. `not` swaps the two. `and` sends a true left side on to its right
//! side, and a false one straight to the second label, which is what skips the right side.
//!
//! ```text
//! if when (and (< i32 i n) (!= i32 x 0)) {      branch (< i32 i n) then and.3 else done.1
//!   (call work)                                 label and.3:
//! }                                             branch (!= i32 x 0) then then.2 else done.1
//!                                               label then.2:
//!                                               (call work)
//!                                               label done.1:
//! ```

use dana_ir::core::*;
use dana_ir::stage::{Has, Lower};
use dana_ir::{Loc, Name};

use super::fresh::Fresh;

pub fn conditions(program: Program<Loopless>) -> Program<Jumping> {
    program.walk(&mut Conditions { fresh: Fresh::default() })
}

struct Conditions {
    fresh: Fresh,
}

impl Rewrite<Loopless, Jumping> for Conditions {
    fn function(&mut self, function: Function<Loopless>) -> Function<Jumping> {
        let fresh = Fresh::within(&function);
        function.walk(&mut Conditions { fresh })
    }
}

impl Lower<If<Loopless>> for Conditions {
    type Into = Stmt<Jumping>;

    fn lower(&mut self, If { arms, otherwise }: If<Loopless>) -> Stmt<Jumping> {
        let done = self.fresh.name("done");
        let mut code = Vec::new();
        let mut arms = arms.into_iter().peekable();
        while let Some(Arm { condition, body, loc }) = arms.next() {
            let is_last = arms.peek().is_none() && otherwise.is_none();
            // An arm that only jumps, as in `if done: break`, needs no code: the branch can go
            // there itself.
            let shortcut = match body.statements[..] {
                [Stmt::Jump(_, target, _)] => Some(target),
                _ => None,
            };
            let then = shortcut.unwrap_or_else(|| self.fresh.name("then"));
            let next = if is_last { done } else { self.fresh.name("else") };
            self.branch(condition, then, next, loc, &mut code);
            if shortcut.is_none() {
                code.push(Stmt::Label(Has, then));
                code.extend(self.block(body).statements);
                if !is_last && !code.last().is_some_and(Stmt::leaves) {
                    code.push(Stmt::Jump(Has, done, loc));
                }
            }
            if !is_last {
                code.push(Stmt::Label(Has, next));
            }
        }
        if let Some(otherwise) = otherwise {
            code.extend(self.block(otherwise).statements);
        }
        code.push(Stmt::Label(Has, done));
        Stmt::Block(Block { statements: code })
    }
}

impl Conditions {
    /// Adds code that goes to `yes` if the condition holds, and to `no` if it does not.
    fn branch(
        &mut self,
        condition: Condition<Loopless>,
        yes: Name,
        no: Name,
        loc: Loc,
        code: &mut Vec<Stmt<Jumping>>,
    ) {
        match condition {
            Condition::Compare(comparison) => {
                let comparison = comparison.walk(self);
                let branch = Branch { comparison, then: yes, otherwise: no, loc };
                code.push(Stmt::Branch(Has, Box::new(branch)));
            }
            Condition::Not(operand) => self.branch(*operand, no, yes, loc, code),
            Condition::And(left, right) => {
                let middle = self.fresh.name("and");
                self.branch(*left, middle, no, loc, code);
                code.push(Stmt::Label(Has, middle));
                self.branch(*right, yes, no, loc, code);
            }
            Condition::Or(left, right) => {
                let middle = self.fresh.name("or");
                self.branch(*left, yes, middle, loc, code);
                code.push(Stmt::Label(Has, middle));
                self.branch(*right, yes, no, loc, code);
            }
        }
    }
}
