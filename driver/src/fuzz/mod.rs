//! Random programs, to keep every pass honest.
//!
//! Each program runs on the typed tree, after every pass, and natively. If two runs disagree, the
//! program is shrunk for as long as the same pass stays wrong, so that a person can read it.

mod generate;
mod print;
mod shrink;

use dana_ir::dana::{Parsed, Program};

pub use self::print::{BlockForm, print};
use crate::behaviour::Behaviour;
use crate::blame::{Blame, Trial};
use crate::compiler::Compiler;
use crate::error::Error;
use crate::input::Input;
use crate::outside::process::Limits;

/// A generated program takes at most this many steps on the typed tree.
const STEP_LIMIT: u64 = 30_000;

/// The name under which programs are compiled, as run-time errors show it.
const FILE_NAME: &str = "fuzz.dana";

/// A well-typed Dana program that ends, and prints what it computes. The same seed gives the same one.
///
/// With `may_fail`, some end in a run-time error, which is then part of what must be preserved.
pub fn program(seed: u64, may_fail: bool) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    loop {
        // Every program ends, but nested loops and recursion can make one take long about it.
        let compiler =
            compile(&generate::program(&mut random, may_fail)).expect("a generated program is not empty");
        let typed = compiler.snapshot_after("typecheck").expect("a generated program is well typed");
        if Behaviour::interpreted(&typed, b"", STEP_LIMIT).is_ok_and(|it| it.status.is_ok()) {
            let form = if random.u8(..4) == 0 { BlockForm::BeginEnd } else { BlockForm::Indented };
            return print(&tree_of(&compiler).expect("it parsed a moment ago"), form);
        }
    }
}

fn compile(source: &str) -> Result<Compiler, Error> {
    Compiler::new(&Input::from_text(FILE_NAME, source))
}

fn tree_of(compiler: &Compiler) -> Result<Program<Parsed>, Error> {
    Ok(compiler.snapshot_after("parse")?.program::<Program<Parsed>>().expect("`parse` gives a tree").clone())
}

/// The compiler under test.
pub struct Hunt<'a> {
    pub compiler_for: &'a (dyn Fn(&Input) -> Result<Compiler, Error> + Sync),
    /// Whether to run executables too, under these limits.
    pub native: Option<Limits>,
}

/// A small program on which a pass goes wrong.
pub struct Finding {
    pub source: String,
    pub blame: Blame,
}

impl Hunt<'_> {
    /// Puts the program through every pass.
    pub fn examine(&self, source: &str) -> Result<Blame, Error> {
        self.compiler(source)?.blame_by(Trial { input: b"", step_limit: STEP_LIMIT, native: self.native })
    }

    fn compiler(&self, source: &str) -> Result<Compiler, Error> {
        (self.compiler_for)(&Input::from_text(FILE_NAME, source))
    }

    /// Shrinks a program on which that pass is wrong.
    pub fn shrink(&self, source: &str, pass: &str) -> Result<Finding, Error> {
        // Trying one pass is much quicker than trying them all, but does not see what only an executable shows.
        let shows_alone = self.shows_in(source, pass).unwrap_or(false);
        let still_shows = |tree: &Program<Parsed>| {
            let source = print(tree, BlockForm::Indented);
            match shows_alone {
                true => self.shows_in(&source, pass).unwrap_or(false),
                false => self.examine(&source).is_ok_and(|blame| blame.wrong_pass() == Some(pass)),
            }
        };
        let tree = tree_of(&compile(source)?)?;
        let source = match still_shows(&tree) {
            true => print(&shrink::shrink(tree, still_shows), BlockForm::Indented),
            false => source.to_owned(), // It takes `begin` and `end` to show it.
        };
        Ok(Finding { blame: self.examine(&source)?, source })
    }

    fn shows_in(&self, source: &str, pass: &str) -> Result<bool, Error> {
        let compiler = self.compiler(source)?;
        let (reference, trial) = (compiler.reference()?, Trial { step_limit: STEP_LIMIT, ..Trial::on(b"") });
        let expected = reference.expected_behaviour(trial)?;
        // Without its checks, a program that would have failed one may do anything.
        if compiler.pipeline.options.unchecked && expected.status != Ok(0) {
            return Ok(false);
        }
        let index = compiler.pipeline.index_of(pass)?;
        let before = compiler.advance(compiler.start.clone(), index)?;
        Ok(compiler.try_pass(index, before, &reference, &expected, trial)?.is_err())
    }
}
