//! Turns a long chain of tests for equality into a binary search.
//!
//! An interpreter's `if op = 1 … elif op = 2 …` takes as many tests as the number of its arm. A few
//! tests for order narrow the field first, and the rest follow one another without a jump between.
//!
//! ```text
//! if op = 1: …                    if op < 5:
//! elif op = 2: …                    test 1, 2, 3, 4
//! …                               else:
//! elif op = 8: …                    test 5, 6, 7, 8
//! ```

use dana_ir::cfg::*;
use dana_ir::scalar::{Relation, Type};
use dana_ir::{Loc, Name};

use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::control_flow::ControlFlow;
use crate::optimise::edit::{Labels, arrange, each};

/// This many cases are tested one by one.
const FEW: usize = 4;

pub fn switches(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        let (mut labels, mut is_taken) = (Labels::avoiding(&function.blocks), flow.cfg.map(false));
        let mut added = Vec::new();
        for index in flow.cfg.blocks() {
            let Some(mut switch) = Switch::at(index, &function.blocks, flow, &mut is_taken) else {
                continue;
            };
            // Of two cases with one value, the second could never be reached.
            let mut cases = std::mem::take(&mut switch.cases);
            cases.sort_by_key(|case| case.0);
            cases.dedup_by_key(|case| case.0);
            function.blocks[index].exit = switch.search(&cases, &mut added, &mut labels);
        }
        if !added.is_empty() {
            function.blocks.extend(added);
            arrange(function);
        }
    })
}

type Case = (i64, Target<Ssa>);

struct Switch {
    ty: Type,
    subject: Operand,
    cases: Vec<Case>,
    default: Target<Ssa>,
    loc: Loc,
}

impl Switch {
    /// The chain that starts with this block's exit. Its other blocks do nothing but test.
    fn at(
        first: BlockId,
        blocks: &[Block<Ssa>],
        flow: &ControlFlow,
        is_taken: &mut BlockMap<bool>,
    ) -> Option<Switch> {
        let Comparison { ty, left: subject, .. } =
            blocks[first].exit.comparison().filter(|_| !is_taken[first])?;
        let (mut found, mut default, mut index) = (Vec::new(), None, first);
        while let Some((value, case, rest)) = case_of(&blocks[index].exit, ty, subject) {
            found.push((value, case));
            (is_taken[index], default, index) = (true, Some(rest), flow.cfg.block_of(rest.label));
            if !blocks[index].code.is_empty()
                || !rest.arguments.is_empty()
                || flow.only_predecessor(index).is_none()
            {
                break;
            }
        }
        let default = default.filter(|_| found.len() >= FEW)?.clone();
        let cases = found.into_iter().map(|(value, case)| (value, case.clone())).collect();
        Some(Switch { ty, subject, cases, default, loc: blocks[first].exit.loc() })
    }

    /// An exit that leads to the right one of these cases, which are in order.
    fn search(
        &self,
        cases: &[Case],
        added: &mut Vec<Block<Ssa>>,
        labels: &mut Labels,
    ) -> Exit<Ssa> {
        let mut among = |cases: &[Case]| {
            if cases.is_empty() {
                return self.default.clone();
            }
            let (label, exit) =
                (labels.fresh(Name::new("case")), self.search(cases, added, labels));
            added.push(Block { label, parameters: Vec::new(), code: Vec::new(), exit });
            label.into()
        };
        let (relation, value, then, otherwise) = if cases.len() > FEW {
            let (low, high) = cases.split_at(cases.len() / 2);
            (Relation::Less, high[0].0, among(low), among(high))
        } else {
            (Relation::NotEqual, cases[0].0, among(&cases[1..]), cases[0].1.clone())
        };
        let comparison =
            Comparison { ty: self.ty, left: self.subject, relation, right: Operand::Int(value) };
        Exit::Branch { comparison, then, otherwise, loc: self.loc }
    }
}

/// If the exit tests the subject for a constant: that, where it goes if they are equal, and where if not.
fn case_of(
    exit: &Exit<Ssa>,
    ty: Type,
    subject: Operand,
) -> Option<(i64, &Target<Ssa>, &Target<Ssa>)> {
    let Exit::Branch { comparison, then, otherwise, .. } = exit else { return None };
    match (comparison.relation, comparison.right) {
        _ if (comparison.ty, comparison.left) != (ty, subject) => None,
        (Relation::Equal, Operand::Int(value)) => Some((ty.signed(value), then, otherwise)),
        (Relation::NotEqual, Operand::Int(value)) => Some((ty.signed(value), otherwise, then)),
        _ => None,
    }
}
