//! After `loop-labels`, a label means one loop of its unit, and is used only inside that loop.

use crate::common::name::Name;
use crate::framework::verify::{Locate, Scopes, Verdict, ensure};
use crate::source::dana::stages::Stage;
use crate::source::dana::tree::*;

pub fn labels<S: Stage<Label = Name>>(unit: &Unit<S>) -> Verdict {
    for local in &unit.locals {
        if let Local::Def(inner) = local {
            labels(inner)?;
        }
    }
    block(&unit.body, &mut Scopes::default())
}

/// `loops` has the unit's labels. Each is in scope inside its loop.
fn block<S: Stage<Label = Name>>(block: &Block<S>, loops: &mut Scopes) -> Verdict {
    block.statements.iter().try_for_each(|each| stmt(&each.kind, loops).at(each.loc))
}

fn stmt<S: Stage<Label = Name>>(stmt: &StmtKind<S>, loops: &mut Scopes) -> Verdict {
    match stmt {
        StmtKind::Loop { label, body } => {
            loops.open();
            ensure!(loops.declare(*label, ()), "two loops of this unit have the label `{label}`");
            block(body, loops)?;
            loops.close();
        }
        StmtKind::Break(label) | StmtKind::Continue(label) => {
            ensure!(loops.contains(*label), "this is not inside a loop with the label `{label}`");
        }
        StmtKind::If { arms, otherwise } => {
            for body in arms.iter().map(|arm| &arm.body).chain(otherwise) {
                block(body, loops)?;
            }
        }
        StmtKind::Skip
        | StmtKind::Assign { .. }
        | StmtKind::Call(_)
        | StmtKind::Exit
        | StmtKind::Return(_) => {}
    }
    Ok(())
}
