//! A few words formatted without a heap.

use core::fmt;

/// What does not fit is dropped.
pub(super) struct ShortText {
    bytes: [u8; 256],
    used: usize,
}

impl ShortText {
    pub(super) const EMPTY: ShortText = ShortText { bytes: [0; _], used: 0 };

    pub(super) fn of(text: fmt::Arguments) -> ShortText {
        let mut short = ShortText::EMPTY;
        let _always_ok = fmt::write(&mut short, text);
        short
    }

    pub(super) fn push(&mut self, byte: u8) {
        if let Some(place) = self.bytes.get_mut(self.used) {
            *place = byte;
            self.used += 1;
        }
    }

    pub(super) fn as_str(&self) -> &str {
        self.bytes[..self.used].utf8_chunks().next().map_or("", |chunk| chunk.valid())
    }
}

impl fmt::Write for ShortText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            self.push(byte);
        }
        Ok(())
    }
}
