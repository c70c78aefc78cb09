//! "Did you mean …?"

/// The first candidate that is fewest edits from `word`, if that is few enough to be a slip.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 100;
    let (word, allowed) = (word.to_lowercase(), word.len() / 3);
    let plausible = candidates
        .into_iter()
        .filter(|it| it.len().abs_diff(word.len()) <= allowed && it.len() < LONGEST);
    let distances = plausible
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate));
    let nearest = distances
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance);
    nearest.map(|(_, candidate)| candidate)
}
