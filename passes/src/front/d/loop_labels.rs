//! Gives every loop a label of its own, and points each `exit` at its loop.
//!
//! An `exit` means the innermost loop of its own function. Later passes should not need to know
//! where they are in order to know where a jump goes. The other jump, `return`, must be inside a
//! function.
//!
//! ```text
//! loop {                         loop loop {
//!   loop while main.more {         loop loop.2 while main.more {
//!     exit                           exit loop.2
//!   }                              }
//!   exit                           exit loop
//! }                              }
//! ```

use std::mem;

use dana_ir::Name;
use dana_ir::d::*;
use dana_ir::diagnostic::Report;

use crate::front::shared::codes;
use crate::front::shared::loops::Loops;

pub fn loop_labels(program: Program<Named>, report: &mut Report) -> Program<Labelled> {
    let mut jumps = Jumps { loops: Loops::default(), is_in_function: false, report };
    Program { body: jumps.block(program.body) }
}

struct Jumps<'a> {
    loops: Loops,
    is_in_function: bool,
    report: &'a mut Report,
}

impl Rewrite<Named, Labelled> for Jumps<'_> {
    fn block(&mut self, block: Block<Named>) -> Block<Labelled> {
        if let Some(jump) = block.statements.iter().position(always_jumps)
            && let Some(unreachable) = block.statements.get(jump + 1)
        {
            self.report.add(&codes::UNREACHABLE, unreachable.loc, "this statement can never run");
        }
        block.walk(self)
    }

    fn stmt(&mut self, Stmt { kind, loc }: Stmt<Named>) -> Stmt<Labelled> {
        if matches!(kind, StmtKind::Return(_)) && !self.is_in_function {
            let error =
                self.report.add(&codes::NO_FUNCTION, loc, "this `return` is not inside a function");
            error.help("a program ends by running out of statements");
        }
        let kind = match kind {
            StmtKind::Exit(()) => StmtKind::Exit(self.loops.target("exit", None, loc, self.report)),
            StmtKind::Loop { .. } => {
                let labelled = kind.walk(self);
                self.loops.leave();
                labelled
            }
            _ => kind.walk(self),
        };
        Stmt { kind, loc }
    }

    /// The label of a loop that is about to be walked.
    fn label(&mut self, (): ()) -> Name {
        self.loops.enter(None)
    }

    fn function(&mut self, function: Function<Named>) -> Function<Labelled> {
        let outer_loops = mem::take(&mut self.loops);
        let was_in_function = mem::replace(&mut self.is_in_function, true);
        let function = function.walk(self);
        self.loops = outer_loops;
        self.is_in_function = was_in_function;
        function
    }

    fn title(&mut self, title: Name) -> Name {
        title
    }
}

/// Whether every path through the statement ends in an `exit` or a `return`.
fn always_jumps(stmt: &Stmt<Named>) -> bool {
    match &stmt.kind {
        StmtKind::Exit(()) | StmtKind::Return(_) => true,
        StmtKind::If { then, otherwise: Some(otherwise), .. } => {
            [then, otherwise].iter().all(|block| block.statements.iter().any(always_jumps))
        }
        _ => false,
    }
}
