//! Gives every loop a label of its own, and points each `break` and `continue` at its loop.
//!
//! They mean the innermost `while` or `for` of their own function. A `while` or an `until` that
//! trails a statement does not count, though it will become a loop too, so later passes must not
//! have to guess.
//!
//! ```text
//! loop while a {                   loop loop while a {
//!   modified while b {               modified while b {
//!     break                            break loop
//!   }                                }
//! }                                }
//! ```

use dana_ir::diagnostic::Report;
use dana_ir::hana::*;
use dana_ir::{Loc, Name};

use crate::front::shared::loops::Loops;

pub fn loop_labels(program: Program<Named>, report: &mut Report) -> Program<Labelled> {
    program.walk(&mut Labels { loops: Loops::default(), keyword: "", loc: Loc::default(), report })
}

struct Labels<'a> {
    loops: Loops,
    /// The jump that we are in, and its place.
    keyword: &'static str,
    loc: Loc,
    report: &'a mut Report,
}

impl Rewrite<Named, Labelled> for Labels<'_> {
    fn function(&mut self, function: Function<Named>) -> Function<Labelled> {
        let outer = std::mem::take(&mut self.loops);
        let function = function.walk(self);
        self.loops = outer;
        function
    }

    fn stmt(&mut self, stmt: Stmt<Named>) -> Stmt<Labelled> {
        let loc = stmt.loc;
        match stmt.kind {
            StmtKind::Loop { header, body, .. } => {
                let label = self.loops.enter(None);
                let header = Box::new(header.walk(self));
                let body = self.block(body);
                self.loops.leave();
                return Stmt { kind: StmtKind::Loop { label, header, body }, loc };
            }
            StmtKind::Break(()) => self.keyword = "break",
            StmtKind::Continue(()) => self.keyword = "continue",
            _ => {}
        }
        self.loc = loc;
        stmt.walk(self)
    }

    /// The label of a `break` or a `continue`.
    fn label(&mut self, (): ()) -> Name {
        self.loops.target(self.keyword, None, self.loc, self.report)
    }

    fn callee(&mut self, callee: Overloads) -> Overloads {
        callee
    }

    fn ty(&mut self, (): ()) {}
}
