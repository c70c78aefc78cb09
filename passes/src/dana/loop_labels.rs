//! Gives every loop a label of its own, and points each `break` and `continue` at its loop.
//!
//! Without a name they mean the innermost loop, and with one, the innermost loop of that name. Later
//! passes should not need to know where they are in order to know where a jump goes.
//!
//! ```text
//! loop rows {              loop rows {
//!   loop {                   loop loop {
//!     break                    break loop
//!     continue rows            continue rows
//!   }                        }
//! }                        }
//! ```

use dana_ir::dana::*;
use dana_ir::diagnostic::Report;
use dana_ir::{Loc, Name};

use crate::front::codes;
use crate::front::suggest::closest;
use crate::unique::UniqueNames;

pub fn loop_labels(program: Program<Named>, report: &mut Report) -> Program<Labelled> {
    Program { main: unit(program.main, report) }
}

/// Each unit starts afresh, since no jump leaves a unit.
fn unit(Unit { header, locals, body }: Unit<Named>, report: &mut Report) -> Unit<Labelled> {
    let locals = locals.into_iter().map(|local| match local {
        Local::Var(variable) => Local::Var(variable),
        Local::Def(inner) => Local::Def(unit(inner, report)),
    });
    let locals = locals.collect();
    let mut loops =
        Loops { around: Vec::new(), unique: UniqueNames::default(), jump: ("", Loc::default()), report };
    Unit { header, locals, body: loops.block(body) }
}

struct Loops<'a> {
    /// The loops that we are in, innermost last: each one's name in the source, and its label.
    around: Vec<(Option<Name>, Name)>,
    unique: UniqueNames,
    /// The jump that we are in.
    jump: (&'static str, Loc),
    report: &'a mut Report,
}

impl Rewrite<Named, Labelled> for Loops<'_> {
    fn stmt(&mut self, stmt: Stmt<Named>) -> Stmt<Labelled> {
        let StmtKind::Loop { label: name, body } = stmt.kind else {
            self.jump =
                (if matches!(stmt.kind, StmtKind::Break(_)) { "break" } else { "continue" }, stmt.loc);
            return stmt.walk(self);
        };
        let label = self.unique.claim(name.unwrap_or_else(|| Name::new("loop")));
        self.around.push((name, label));
        let body = self.block(body);
        self.around.pop();
        Stmt { kind: StmtKind::Loop { label, body }, loc: stmt.loc }
    }

    /// The label of a `break` or a `continue`.
    fn label(&mut self, wanted: Option<Name>) -> Name {
        let target = self.around.iter().rfind(|&&(name, _)| wanted.is_none() || name == wanted);
        target.map(|&(_, label)| label).unwrap_or_else(|| self.no_loop(wanted))
    }

    fn ty(&mut self, (): ()) {}
}

impl Loops<'_> {
    fn no_loop(&mut self, wanted: Option<Name>) -> Name {
        let (keyword, loc) = self.jump;
        let which = wanted.map_or(String::new(), |name| format!(" named `{name}`"));
        let error =
            self.report.add(&codes::NO_LOOP, loc, format!("this `{keyword}` is not inside a loop{which}"));
        let names = self.around.iter().filter_map(|(name, _)| name.map(Name::stem));
        if let Some(similar) = wanted.and_then(|wanted| closest(wanted.stem(), names)) {
            error.help(format!("did you mean `{similar}`?"));
        }
        Name::new("?")
    }
}
