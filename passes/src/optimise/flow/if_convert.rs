//! Replaces a short branch by computing both sides and choosing between the results.
//!
//! A branch that the processor guesses wrongly costs as much as dozens of instructions, and one that
//! depends on data is often guessed wrongly. `choose` becomes a conditional move, with nothing to guess.
//!
//! ```text
//!   branch i32 %x < 0 then flip else done(%x)      %y: i32 = neg %x
//! flip:                                            %r.1: i32 = choose i32 %x < 0 then %y else %x
//!   %y: i32 = neg %x                               jump done(%r.1)
//!   jump done(%y)
//! ```
//!
//! Both sides now run, so neither may do anything that shows, except for one store to the same place.

use dana_ir::cfg::*;
use dana_ir::scalar::{Conversion, Type};
use dana_ir::{Loc, Name, Temp, Temps};

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::folding::is_harmless;
use crate::optimise::edit::{Builder, arrange, each, jump};

/// The most instructions on one side, and the most in all once the choices are counted.
const LONGEST_SIDE: usize = 10;
const BUDGET: usize = 7;

pub fn if_convert(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        let mut has_changed = false;
        // Inner branches first: what is left of one may be a short side of the next.
        for index in flow.cfg.blocks().rev() {
            has_changed |=
                convert(&mut function.blocks, index, &mut function.temps, flow).is_some();
        }
        if has_changed {
            arrange(function);
        }
    })
}

/// One way from the branch to where the two meet.
struct Side {
    code: Vec<Inst>,
    store: Option<(Type, Address, Operand)>,
    onward: Target<Ssa>,
}

fn convert(
    blocks: &mut [Block<Ssa>],
    index: BlockId,
    temps: &mut Temps,
    flow: &ControlFlow,
) -> Option<()> {
    let Exit::Branch { comparison, ref then, ref otherwise, loc } = blocks[index].exit else {
        return None;
    };
    let (mut then, mut otherwise) =
        (Side::of(then, blocks, flow)?, Side::of(otherwise, blocks, flow)?);
    let label = Some(then.onward.label).filter(|&label| label == otherwise.onward.label)?;
    let shared = otherwise.share_with(&then);
    let stores = match (then.store, otherwise.store) {
        (None, None) => None,
        (Some((ty, address, one)), Some(other)) if (ty, address) == (other.0, other.1) => {
            Some((ty, one, other.2))
        }
        _ => return None,
    };

    let types = blocks[flow.cfg.block_of(label)].parameters.iter().map(|parameter| parameter.ty);
    let arguments = types.zip(then.onward.arguments.iter().zip(&otherwise.onward.arguments));
    let pairs: Vec<_> =
        arguments.map(|(ty, (&one, &other))| (ty, one, other)).chain(stores).collect();
    let choices = pairs.iter().filter(|(_, one, other)| one != other);
    let own_code =
        then.code.iter().filter(|inst| !inst.dest().is_some_and(|it| shared.contains(&it.temp)));
    let cost =
        own_code.chain(&otherwise.code).map(cost_of).sum::<usize>() + choices.clone().count();
    if cost > BUDGET || choices.clone().any(|(ty, ..)| ty.is_float()) {
        return None;
    }

    let block = &mut blocks[index];
    block.code.extend(then.code.drain(..).chain(otherwise.code));
    let mut chosen = choose(&mut block.code, temps, comparison, &pairs, loc);
    if let Some((ty, address, _)) = then.store {
        block.code.extend(chosen.pop().map(|value| Inst::Store { ty, address, value, loc }));
    }
    block.exit = jump(label, chosen, loc);
    Some(())
}

fn choose(
    code: &mut Vec<Inst>,
    temps: &mut Temps,
    comparison: Comparison,
    pairs: &[(Type, Operand, Operand)],
    loc: Loc,
) -> Vec<Operand> {
    let mut builder = Builder { code, temps, stem: Name::new("chosen"), loc };
    let choose = |&(ty, then, otherwise): &(Type, Operand, Operand)| match (then, otherwise) {
        _ if then == otherwise => then,
        (Operand::Int(one @ (0 | 1)), Operand::Int(0 | 1))
            if let Some(is_one) =
                if one == 1 { Some(comparison) } else { comparison.negated() } =>
        {
            let flag = builder.compute(Type::I8, Value::Flag(is_one));
            builder.convert(Conversion::ZeroExtend, Type::I8, ty, flag)
        }
        _ => builder.compute(ty, Value::Choose(Box::new(Choice { comparison, then, otherwise }))),
    };
    pairs.iter().map(choose).collect()
}

fn cost_of(inst: &Inst) -> usize {
    match *inst {
        Inst::Assign { ty, .. } if ty.is_float() => BUDGET,
        Inst::Assign { value: Value::Binary { op, .. }, .. } if op.is_division() => BUDGET,
        Inst::Assign {
            value: Value::Copy(_) | Value::Convert { conversion: Conversion::ZeroExtend, .. },
            ..
        } => 0,
        // A chain of choices is as slow as all its links, where a chain of branches stops at the first.
        Inst::Assign { value: Value::Choose(_), .. } => 3,
        _ => 1,
    }
}

impl Side {
    fn of(target: &Target<Ssa>, blocks: &[Block<Ssa>], flow: &ControlFlow) -> Option<Side> {
        let index = flow.cfg.block_of(target.label);
        if flow.only_predecessor(index).is_none() {
            return Some(Side { code: Vec::new(), store: None, onward: target.clone() });
        }
        let Block { parameters, code, exit: Exit::Jump { target: onward, .. }, .. } =
            &blocks[index]
        else {
            return None;
        };
        let mut side = Side { code: Vec::new(), store: None, onward: onward.clone() };
        for inst in Some(code).filter(|code| code.len() <= LONGEST_SIDE && parameters.is_empty())? {
            match *inst {
                Inst::Assign { ty, ref value, .. } if is_harmless(value, ty) => {
                    side.code.push(inst.clone())
                }
                Inst::Store { ty, address, value, .. } if side.store.is_none() => {
                    side.store = Some((ty, address, value))
                }
                _ => return None,
            }
        }
        Some(side)
    }

    /// Drops what the other side computes too, and tells which of that side's temporaries now serve both.
    fn share_with(&mut self, other: &Side) -> Vec<Temp> {
        let mut twins: Vec<(Temp, Temp)> = Vec::new();
        let renamed = |twins: &[(Temp, Temp)], temp| {
            twins.iter().find(|it| it.0 == temp).map_or(temp, |it| it.1)
        };
        self.code.retain_mut(|inst| {
            inst.map_temps(|temp| renamed(&twins, temp));
            let twin = other.code.iter().find_map(|candidate| match (&*inst, candidate) {
                (
                    Inst::Assign { dest, ty, value, .. },
                    Inst::Assign { dest: twin, ty: its_ty, value: its_value, .. },
                ) => ((ty, value) == (its_ty, its_value)).then_some((*dest, *twin)),
                _ => None,
            });
            twins.extend(twin);
            twin.is_none()
        });
        self.onward.map_temps(|temp| renamed(&twins, temp));
        if let Some((_, address, value)) = &mut self.store {
            address.map_temps(|temp| renamed(&twins, temp));
            value.map_temps(|temp| renamed(&twins, temp));
        }
        twins.into_iter().map(|(_, twin)| twin).collect()
    }
}
