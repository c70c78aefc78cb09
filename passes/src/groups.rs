//! Many short lists in one long one, which is far cheaper than a `Vec` for each.

use std::ops::{Index, Range};

/// A list of items for each of the keys 0, 1, 2 and so on.
pub struct Groups<T> {
    items: Vec<T>,
    /// Where each key's items start, and then where the last one's end.
    starts: Vec<u32>,
}

impl<T: Copy> Groups<T> {
    /// Sorts by counting, so the items of one key keep their order.
    pub fn new(
        key_count: usize,
        keyed: impl DoubleEndedIterator<Item = (usize, T)> + Clone,
    ) -> Self {
        let mut starts = vec![0; key_count + 1];
        keyed.clone().for_each(|(key, _)| starts[key] += 1);
        (0..key_count).for_each(|key| starts[key + 1] += starts[key]);

        // Those are the ends so far. Filling each group from the back turns its end into its start.
        let any_item = keyed.clone().next().map(|(_, item)| item);
        let mut items = any_item.map_or(Vec::new(), |item| vec![item; starts[key_count] as usize]);
        for (key, item) in keyed.rev() {
            starts[key] -= 1;
            items[starts[key] as usize] = item;
        }
        Groups { items, starts }
    }
}

impl<T> Groups<T> {
    /// The items of all the keys in turn.
    pub fn all(&self) -> &[T] {
        &self.items
    }

    /// Where the key's items are among them all.
    pub fn place_of(&self, key: usize) -> Range<usize> {
        self.starts[key] as usize..self.starts[key + 1] as usize
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        let mut rest = &mut self.items[..];
        self.starts
            .array_windows()
            .map_while(move |[start, end]| rest.split_off_mut(..(end - start) as usize))
    }
}

impl<T> Index<usize> for Groups<T> {
    type Output = [T];

    fn index(&self, key: usize) -> &[T] {
        &self.items[self.place_of(key)]
    }
}

#[cfg(test)]
mod tests {
    use super::Groups;

    #[test]
    fn items_keep_their_order_within_a_key() {
        let mut groups =
            Groups::new(4, [(2, 'a'), (0, 'b'), (2, 'c'), (0, 'd'), (2, 'e')].into_iter());
        let words: Vec<String> = groups.iter_mut().map(|group| group.iter().collect()).collect();
        assert_eq!(words, ["bd", "", "ace", ""]);
        assert_eq!((&groups[2], groups.place_of(2)), (&['a', 'c', 'e'][..], 2..5));
        assert!(Groups::<char>::new(1, [].into_iter())[0].is_empty());
    }
}
