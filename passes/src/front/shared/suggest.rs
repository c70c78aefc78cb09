//! "Did you mean …?"

/// Comparing two words takes time in the product of their lengths, so longer ones are left alone.
const LONGEST: usize = 100;

/// The first candidate that is fewest edits from `word`, if that is few enough to be a slip.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let most_edits = word.len() / 3;
    let word = word.to_lowercase();
    let mut best = None;
    let mut fewest_edits = most_edits + 1;
    for candidate in candidates {
        if candidate.len() >= LONGEST || candidate.len().abs_diff(word.len()) > most_edits {
            continue;
        }
        let edits = strsim::osa_distance(&word, &candidate.to_lowercase());
        if edits < fewest_edits {
            best = Some(candidate);
            fewest_edits = edits;
        }
    }
    best
}
