//! Size classes. A page holds objects of one size, so an address is enough to find the start of its
//! object.
//!
//! A slot is always at least a byte larger than its object. So an address just past the end still
//! counts as inside, as does one with a tag in its low three bits.

/// The sizes of slots. The larger ones are chosen to leave little of a page over.
const SIZES: [u16; 24] = [
    16, 24, 32, 40, 48, 56, 64, 72, 80, 96, 112, 136, 168, 200, 240, 288, 336, 408, 512, 584, 816,
    1024, 1360, 2048,
];

pub const SMALLEST: u64 = SIZES[0] as u64;

/// The class of an object, by the whole words in it.
const CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut words = 0;
    let mut class = 0;
    while words < classes.len() {
        if 8 * words >= SIZES[class] as usize {
            class += 1;
        }
        classes[words] = class as u8;
        words += 1;
    }
    classes
};

/// A size class, and whether its objects can hold addresses. One more class is for large objects,
/// which have whole pages to themselves.
#[derive(Clone, Copy)]
pub struct Kind(usize);

impl Kind {
    pub const COUNT: usize = 2 * (SIZES.len() + 1);

    #[inline(always)]
    pub fn of(size: u64, holds_addresses: bool) -> Kind {
        let class = CLASSES.get((size / 8) as usize).map_or(SIZES.len(), |&class| class.into());
        Kind(2 * class + usize::from(holds_addresses))
    }

    pub fn from_index(index: usize) -> Kind {
        Kind(index)
    }

    /// Less than [`Self::COUNT`].
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0
    }

    pub fn holds_addresses(self) -> bool {
        self.0 % 2 == 1
    }

    /// Large objects have no one size.
    pub fn slot_size(self) -> Option<u64> {
        SIZES.get(self.0 / 2).map(|&size| size.into())
    }
}
