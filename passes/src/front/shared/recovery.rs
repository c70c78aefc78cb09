//! Going on after an error, so that one run of a checker reports every mistake.

/// All the items, if none had an error. Unlike `collect`, it does not stop at the first that has.
pub fn check_all<T>(items: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    let checked: Vec<Option<T>> = items.collect();
    checked.into_iter().collect()
}
