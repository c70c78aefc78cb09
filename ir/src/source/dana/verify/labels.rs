//! After `loop-labels`, a label means one loop of its unit, and is used only inside that loop.

use rustc_hash::FxHashMap;

use crate::common::name::Name;
use crate::framework::verify::{Locate, Verdict, ensure};
use crate::source::dana::stages::Stage;
use crate::source::dana::tree::*;

/// The unit's labels so far, and whether we are still inside each one's loop.
type Loops = FxHashMap<Name, bool>;

pub fn labels<S: Stage<Label = Name>>(unit: &Unit<S>) -> Verdict {
    for local in &unit.locals {
        if let Local::Def(inner) = local {
            labels(inner)?;
        }
    }
    block(&unit.body, &mut Loops::default())
}

fn block<S: Stage<Label = Name>>(block: &Block<S>, loops: &mut Loops) -> Verdict {
    block.statements.iter().try_for_each(|each| stmt(&each.kind, loops).at(each.loc))
}

fn stmt<S: Stage<Label = Name>>(stmt: &StmtKind<S>, loops: &mut Loops) -> Verdict {
    match stmt {
        StmtKind::Loop { label, body } => {
            ensure!(
                loops.insert(*label, true).is_none(),
                "two loops of this unit have the label `{label}`"
            );
            block(body, loops)?;
            loops.insert(*label, false);
        }
        StmtKind::Break(label) | StmtKind::Continue(label) => {
            ensure!(
                loops.get(label) == Some(&true),
                "this is not inside a loop with the label `{label}`"
            );
        }
        StmtKind::If { arms, otherwise } => {
            arms.iter()
                .map(|arm| &arm.body)
                .chain(otherwise)
                .try_for_each(|body| block(body, loops))?;
        }
        StmtKind::Skip
        | StmtKind::Assign { .. }
        | StmtKind::Call(_)
        | StmtKind::Exit
        | StmtKind::Return(_) => {}
    }
    Ok(())
}
