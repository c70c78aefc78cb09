//! The reads and writes of a function's virtual registers or spill slots, for the verifier and the
//! allocation checker.

use smallvec::SmallVec;

use super::forms::{Function, Op, Reg};
use super::registers::Virtual;
use super::roles::Role;
use super::stages::Stage;
use crate::framework::verify::{Access, Accesses};

/// The variables that one instruction mentions, by number.
pub type Mentions = SmallVec<[(usize, Role); 4]>;

pub fn of_virtuals<S: Stage>(
    function: &Function<S>,
    mut number: impl FnMut(Virtual) -> usize,
) -> Accesses {
    of(function, |op, mentions| {
        op.each_register(|register, role| {
            if let Reg::Virtual(_, register) = register {
                mentions.push((number(register), role));
            }
        });
    })
}

/// Each access has the position that its instruction ought to have.
pub fn of<S: Stage>(
    function: &Function<S>,
    mut find: impl FnMut(&Op<S>, &mut Mentions),
) -> Accesses {
    let mut accesses = Accesses::default();
    let mut position = 2;
    for (number, block) in function.blocks.iter().enumerate() {
        for inst in &block.code {
            let mut mentions = Mentions::new();
            find(&inst.op, &mut mentions);
            let access = |variable, is_write| Access {
                variable,
                block: number,
                is_write,
                position,
                loc: inst.loc,
            };
            // An instruction reads all that it reads before it writes anything.
            for &(variable, role) in &mentions {
                if role.reads() {
                    accesses.add(access(variable, false));
                }
            }
            for &(variable, role) in &mentions {
                if role.writes() {
                    accesses.add(access(variable, true));
                }
            }
            position += 2;
        }
        position += 2;
    }
    accesses
}
