//! Cuts a program's many functions into batches, each small enough to stay in the processor's
//! cache.

const FUNCTIONS_IN_A_BATCH: usize = 8;
/// A smaller program fits in the cache as it is.
pub const FEWEST_FUNCTIONS: usize = 8 * FUNCTIONS_IN_A_BATCH;

/// Takes all the functions, or none if they are few.
pub fn take<F>(functions: &mut Vec<F>) -> Vec<Vec<F>> {
    let mut batches = Vec::new();
    if functions.len() >= FEWEST_FUNCTIONS {
        let mut rest = functions.drain(..);
        while rest.len() > 0 {
            batches.push(rest.by_ref().take(FUNCTIONS_IN_A_BATCH).collect());
        }
    }
    batches
}

/// The methods of `Ir` that make batches, for a program that is an entry, globals and flat
/// functions.
macro_rules! flat_batches {
    () => {
        fn take_batches(&mut self) -> Vec<Self> {
            let program = |functions| Self { entry: self.entry, globals: Vec::new(), functions };
            let batches = $crate::framework::batches::take(&mut self.functions);
            batches.into_iter().map(program).collect()
        }

        fn return_batches(&mut self, batches: Vec<Self>) {
            self.functions.extend(batches.into_iter().flat_map(|batch| batch.functions));
        }
    };
}

pub(crate) use flat_batches;
