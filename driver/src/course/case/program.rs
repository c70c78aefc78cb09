//! What a case is made from: a program, and the rules of its assignment.

use crate::course::effect::EffectRule;
use crate::engine::input::Input;

/// A case is run once for every submission, so it must not be a long one.
const STEP_LIMIT: u64 = 200_000_000;

/// A program, and what it reads.
#[derive(Clone)]
pub struct Program {
    pub name: String,
    pub source: Input,
    pub input: Vec<u8>,
}

impl Program {
    pub fn is_snapshot(&self) -> bool {
        self.source.extension() == "ir"
    }

    pub fn file_name(&self) -> String {
        format!("{}.{}", self.name, self.source.extension())
    }
}

/// What an assignment demands of an output, besides that it is right.
pub struct Rules {
    pub effect: EffectRule,
    /// How many registers of each class an allocator may hand out.
    pub registers: Option<u8>,
    /// Whether a program that only a later pass rejects can be a case.
    pub may_be_rejected_later: bool,
    /// A program that takes more steps cannot be a case.
    pub step_limit: u64,
}

impl Rules {
    /// Nothing more.
    pub fn for_meaning() -> Rules {
        Rules {
            effect: EffectRule::None,
            registers: None,
            may_be_rejected_later: false,
            step_limit: STEP_LIMIT,
        }
    }
}
