//! Cuts a program with many functions into batches, each small enough to stay in the processor's cache.

use crate::core::{Block, Function, Program, Stage, Stmt};
use crate::framework::stage::Gate;

const FUNCTIONS_IN_A_BATCH: usize = 8;
/// A smaller program fits in the cache as it is.
const FEWEST_FUNCTIONS: usize = 8 * FUNCTIONS_IN_A_BATCH;

/// Takes all the functions, or none if they are few.
pub fn take<F>(functions: &mut Vec<F>) -> impl Iterator<Item = Vec<F>> {
    let mut rest =
        functions.drain(..if functions.len() < FEWEST_FUNCTIONS { 0 } else { functions.len() });
    std::iter::from_fn(move || {
        (rest.len() > 0).then(|| rest.by_ref().take(FUNCTIONS_IN_A_BATCH).collect())
    })
}

/// The methods of `Ir` that make batches, for a program that is an entry, globals and flat functions.
macro_rules! flat_batches {
    () => {
        fn take_batches(&mut self) -> Vec<Self> {
            let program = |functions| Self { entry: self.entry, globals: Vec::new(), functions };
            crate::batches::take(&mut self.functions).map(program).collect()
        }

        fn return_batches(&mut self, batches: Vec<Self>) {
            self.functions.extend(batches.into_iter().flat_map(|batch| batch.functions));
        }
    };
}

pub(crate) use flat_batches;

/// In Core, most functions may be inside another. So each leaves an empty one to keep its place.
impl<S: Stage> Program<S> {
    pub(crate) fn lend_functions(&mut self) -> Vec<Self> {
        if self.lendable().count() < FEWEST_FUNCTIONS {
            return Vec::new();
        }
        let lend = |function: &mut Function<S>| {
            let body = Block { statements: Vec::new() };
            std::mem::replace(
                function,
                Function::new(function.name, Vec::new(), None, body, function.loc),
            )
        };
        let mut lent: Vec<_> = self.lendable().map(lend).collect();
        take(&mut lent)
            .map(|functions| Program { entry: self.entry, globals: Vec::new(), functions })
            .collect()
    }

    pub(crate) fn return_functions(&mut self, batches: Vec<Self>) {
        let mut returned = batches.into_iter().flat_map(|batch| batch.functions).peekable();
        // A function that stood in a loop or an `if` was not lent, but may stand among the others now.
        for place in self.lendable() {
            if let Some(function) = returned.next_if(|function| function.name == place.name) {
                *place = function;
            }
        }
        assert!(returned.next().is_none(), "a local pass keeps every function in its place");
    }

    /// The outermost functions, unless they are few; then those that stand directly in their bodies.
    fn lendable(&mut self) -> Box<dyn Iterator<Item = &mut Function<S>> + '_> {
        if self.functions.len() >= FEWEST_FUNCTIONS || S::Nesting::OPEN.is_none() {
            return Box::new(self.functions.iter_mut());
        }
        let statements = self.functions.iter_mut().flat_map(|outer| &mut outer.body.statements);
        Box::new(statements.filter_map(|stmt| {
            if let Stmt::Function(_, inner) = stmt { Some(&mut **inner) } else { None }
        }))
    }
}
