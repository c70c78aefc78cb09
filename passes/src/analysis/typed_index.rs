//! Places in a list, each kind with a type of its own, so that one cannot be mistaken for another.

/// Declares the type of a place, and that of a table with a value for each place.
macro_rules! typed_index {
    ($(#[$id_doc:meta])* $Id:ident, $(#[$map_doc:meta])* $Map:ident) => {
        $(#[$id_doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $Id(la_arena::Idx<dana_ir::Name>);

        impl $Id {
            pub const fn from_index(index: usize) -> $Id {
                $Id(la_arena::Idx::from_raw(la_arena::RawIdx::from_u32(index as u32)))
            }

            pub fn index(self) -> usize {
                self.0.into_raw().into_u32() as usize
            }

            /// Gives each item its place, like [`Iterator::enumerate`].
            pub fn enumerate<T>(
                items: impl IntoIterator<Item = T>,
            ) -> impl Iterator<Item = ($Id, T)> {
                (0..).map($Id::from_index).zip(items)
            }
        }

        impl From<$Id> for petgraph::graph::NodeIndex {
            fn from(id: $Id) -> Self {
                Self::new(id.index())
            }
        }

        impl From<petgraph::graph::NodeIndex> for $Id {
            fn from(node: petgraph::graph::NodeIndex) -> $Id {
                $Id::from_index(node.index())
            }
        }

        $(#[$map_doc])*
        #[derive(Clone, Debug)]
        pub struct $Map<T>(Vec<T>);

        impl<T> $Map<T> {
            pub fn values(&self) -> &[T] {
                &self.0
            }
        }

        /// Takes the values in the order of the list.
        impl<T> FromIterator<T> for $Map<T> {
            fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
                $Map(values.into_iter().collect())
            }
        }

        impl<T> IntoIterator for $Map<T> {
            type Item = T;
            type IntoIter = std::vec::IntoIter<T>;

            fn into_iter(self) -> Self::IntoIter {
                self.0.into_iter()
            }
        }

        $crate::analysis::typed_index::indexed_by!($Id: [T] $Map<T> => T, 0);
    };
}

/// Lets a place pick an item from a container, or from that field of it.
macro_rules! indexed_by {
    ($Id:ty: [$($generics:tt)*] $Container:ty => $Item:ty $(, $field:tt)?) => {
        impl<$($generics)*> std::ops::Index<$Id> for $Container {
            type Output = $Item;

            fn index(&self, id: $Id) -> &$Item {
                &self$(.$field)?[id.index()]
            }
        }

        impl<$($generics)*> std::ops::IndexMut<$Id> for $Container {
            fn index_mut(&mut self, id: $Id) -> &mut $Item {
                &mut self$(.$field)?[id.index()]
            }
        }
    };
}

pub(super) use {indexed_by, typed_index};
