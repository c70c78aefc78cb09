//! The spread of marks: a histogram, the mean and the median.

use serde::Serialize;

use crate::course::report::record::Row;

/// Below full marks, which have a bin of their own.
const BINS: usize = 10;

#[derive(Serialize)]
pub struct Spread {
    most: f64,
    mean: f64,
    median: f64,
    /// How many pass every case.
    right: usize,
    /// From the lowest marks to full marks.
    bins: Vec<Bin>,
}

#[derive(Serialize)]
struct Bin {
    from: f64,
    count: usize,
}

/// There is at least one row.
pub fn of(rows: &[Row]) -> Spread {
    let most = rows[0].max_score;
    let mut scores: Vec<f64> = rows.iter().map(|row| row.score).collect();
    scores.sort_by(f64::total_cmp);

    // Scores have two places. With edges that have too, none falls a hair short of its bin.
    let edge = |index: usize| (most * index as f64 / BINS as f64 * 100.0).round() / 100.0;
    let mut bins: Vec<Bin> = (0..=BINS).map(|index| Bin { from: edge(index), count: 0 }).collect();
    for &score in &scores {
        let index = bins.iter().rposition(|bin| bin.from <= score).unwrap_or(0);
        bins[index].count += 1;
    }

    let count = scores.len();
    Spread {
        most,
        mean: scores.iter().sum::<f64>() / count as f64,
        median: scores[(count - 1) / 2].midpoint(scores[count / 2]),
        right: rows.iter().filter(|row| row.smallest_failure.is_none()).count(),
        bins,
    }
}
