//! Cuts a long list of functions into batches, each small enough to stay in the processor's cache.

const FUNCTIONS_IN_A_BATCH: usize = 8;
const FEWEST_BATCHES: usize = 8;

/// Takes all the functions, or none if they are few.
pub fn take<F>(functions: &mut Vec<F>) -> impl Iterator<Item = Vec<F>> {
    let is_worthwhile = functions.len() >= FEWEST_BATCHES * FUNCTIONS_IN_A_BATCH;
    let mut rest = functions.drain(..if is_worthwhile { functions.len() } else { 0 });
    std::iter::from_fn(move || (rest.len() > 0).then(|| rest.by_ref().take(FUNCTIONS_IN_A_BATCH).collect()))
}

/// The methods of `Ir` that make batches, for a program that is an entry, globals and functions.
macro_rules! batches {
    () => {
        fn take_batches(&mut self) -> Vec<Self> {
            let program = |functions| Self { entry: self.entry, globals: Vec::new(), functions };
            crate::batches::take(&mut self.functions).map(program).collect()
        }

        fn add_batch(&mut self, batch: Self) {
            self.functions.extend(batch.functions);
        }
    };
}

pub(crate) use batches;
