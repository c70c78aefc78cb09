//! A sparse set of temporaries.
//!
//! A function may have a hundred thousand temporaries, of which few matter at any one place. A bit
//! for each, in every block, would take quadratic time and space. So a set is a sorted list.

use std::cmp::Ordering;

use dana_ir::Temp;
use smallvec::SmallVec;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TempSet(SmallVec<[Temp; 4]>);

impl TempSet {
    pub fn contains(&self, temp: Temp) -> bool {
        self.search(temp).is_ok()
    }

    pub fn insert(&mut self, temp: Temp) {
        if let Err(place) = self.search(temp) {
            self.0.insert(place, temp);
        }
    }

    pub fn remove(&mut self, temp: Temp) {
        if let Ok(place) = self.search(temp) {
            self.0.remove(place);
        }
    }

    /// In the order of their indices. Reading a snapshot changes those, so no output may depend on
    /// this order.
    pub fn iter(&self) -> impl Iterator<Item = Temp> {
        self.0.iter().copied()
    }

    pub fn difference(&self, other: &TempSet) -> TempSet {
        TempSet(self.iter().filter(|&temp| !other.contains(temp)).collect())
    }

    pub fn union(&self, other: &TempSet) -> TempSet {
        let mut merged = SmallVec::new();
        let mut left = &self.0[..];
        let mut right = &other.0[..];
        while let ([first, after_first @ ..], [second, after_second @ ..]) = (left, right) {
            let order = first.index().cmp(&second.index());
            merged.push(if order == Ordering::Less { *first } else { *second });
            if order.is_le() {
                left = after_first;
            }
            if order.is_ge() {
                right = after_second;
            }
        }
        merged.extend_from_slice(left);
        merged.extend_from_slice(right);
        TempSet(merged)
    }

    pub fn union_with(&mut self, other: &TempSet) {
        *self = self.union(other);
    }

    fn search(&self, temp: Temp) -> Result<usize, usize> {
        self.0.binary_search_by_key(&temp.index(), |member| member.index())
    }
}

impl FromIterator<Temp> for TempSet {
    fn from_iter<I: IntoIterator<Item = Temp>>(temps: I) -> TempSet {
        let mut members: SmallVec<[Temp; 4]> = temps.into_iter().collect();
        members.sort_unstable_by_key(|temp| temp.index());
        members.dedup();
        TempSet(members)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(bits: usize) -> TempSet {
        (0..5).rev().filter(|bit| bits >> bit & 1 == 1).map(Temp::from_index).collect()
    }

    #[test]
    fn it_agrees_with_a_set_of_bits() {
        for left in 0..32 {
            for right in 0..32 {
                assert_eq!(set(left).union(&set(right)), set(left | right));
                assert_eq!(set(left).difference(&set(right)), set(left & !right));
            }
        }
    }
}
