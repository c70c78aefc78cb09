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
        let mut labels = Labels::avoiding(&function.blocks);
        let mut is_in_chain = flow.cfg.map(false);
        let mut added = Vec::new();
        for block in flow.cfg.blocks() {
            if !is_in_chain[block]
                && let Some(switch) = Switch::at(block, &function.blocks, flow, &mut is_in_chain)
            {
                function.blocks[block].exit = switch.search(&switch.cases, &mut added, &mut labels);
            }
        }
        if !added.is_empty() {
            function.blocks.extend(added);
            arrange(function);
        }
    })
}

struct Switch {
    ty: Type,
    subject: Operand,
    /// In the order of their values.
    cases: Vec<Case>,
    default: Target<Ssa>,
    loc: Loc,
}

struct Case {
    value: i64,
    target: Target<Ssa>,
}

impl Switch {
    /// The chain that starts with this block's exit. Its other blocks do nothing but test.
    fn at(
        first: BlockId,
        blocks: &[Block<Ssa>],
        flow: &ControlFlow,
        is_in_chain: &mut BlockMap<bool>,
    ) -> Option<Switch> {
        let Comparison { ty, left: subject, .. } = blocks[first].exit.comparison()?;
        let mut cases = Vec::new();
        let mut default = None;
        let mut block = first;
        while let Some(test) = EqualityTest::of(&blocks[block].exit, ty, subject) {
            is_in_chain[block] = true;
            cases.push(Case { value: test.value, target: test.if_equal.clone() });
            default = Some(test.if_unequal);
            block = flow.cfg.block_of(test.if_unequal.label);
            let only_tests = blocks[block].code.is_empty() && test.if_unequal.arguments.is_empty();
            if !only_tests || flow.only_predecessor(block).is_none() {
                break;
            }
        }
        if cases.len() < FEW {
            return None;
        }
        // Of two cases with one value, the second could never be reached.
        cases.sort_by_key(|case| case.value);
        cases.dedup_by_key(|case| case.value);
        let loc = blocks[first].exit.loc();
        Some(Switch { ty, subject, cases, default: default?.clone(), loc })
    }

    /// An exit that leads to the right one of these cases.
    fn search(
        &self,
        cases: &[Case],
        added: &mut Vec<Block<Ssa>>,
        labels: &mut Labels,
    ) -> Exit<Ssa> {
        if cases.len() > FEW {
            let (low, high) = cases.split_at(cases.len() / 2);
            let among_low = self.target_for(low, added, labels);
            let among_high = self.target_for(high, added, labels);
            self.branch(Relation::Less, high[0].value, among_low, among_high)
        } else {
            let among_rest = self.target_for(&cases[1..], added, labels);
            self.branch(Relation::NotEqual, cases[0].value, among_rest, cases[0].target.clone())
        }
    }

    /// A new block that searches these cases, or the default if there are none.
    fn target_for(
        &self,
        cases: &[Case],
        added: &mut Vec<Block<Ssa>>,
        labels: &mut Labels,
    ) -> Target<Ssa> {
        if cases.is_empty() {
            return self.default.clone();
        }
        let label = labels.fresh(Name::new("case"));
        let exit = self.search(cases, added, labels);
        added.push(Block { label, parameters: Vec::new(), code: Vec::new(), exit });
        label.into()
    }

    fn branch(
        &self,
        relation: Relation,
        value: i64,
        then: Target<Ssa>,
        otherwise: Target<Ssa>,
    ) -> Exit<Ssa> {
        let right = Operand::Int(value);
        let comparison = Comparison { ty: self.ty, left: self.subject, relation, right };
        Exit::Branch { comparison, then, otherwise, loc: self.loc }
    }
}

/// A branch on whether the subject equals a constant.
struct EqualityTest<'a> {
    value: i64,
    if_equal: &'a Target<Ssa>,
    if_unequal: &'a Target<Ssa>,
}

impl EqualityTest<'_> {
    fn of(exit: &Exit<Ssa>, ty: Type, subject: Operand) -> Option<EqualityTest<'_>> {
        let Exit::Branch { comparison, then, otherwise, .. } = exit else { return None };
        let Operand::Int(constant) = comparison.right else { return None };
        if comparison.ty != ty || comparison.left != subject {
            return None;
        }
        let value = ty.signed(constant);
        match comparison.relation {
            Relation::Equal => Some(EqualityTest { value, if_equal: then, if_unequal: otherwise }),
            Relation::NotEqual => {
                Some(EqualityTest { value, if_equal: otherwise, if_unequal: then })
            }
            _ => None,
        }
    }
}
