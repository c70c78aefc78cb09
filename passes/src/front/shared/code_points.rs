//! Code points as the bytes of a string token, and back.
//!
//! This is UTF-8, except that it also takes the surrogates, which an escape sequence can spell.

use dana_ir::syntax::Bytes;

pub fn encode(codes: impl IntoIterator<Item = u32>) -> Bytes {
    let mut bytes = Vec::new();
    for code in codes {
        match char::from_u32(code) {
            Some(character) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            None => {
                bytes.extend([0xed, 0x80 | (code >> 6 & 0x3f) as u8, 0x80 | (code & 0x3f) as u8])
            }
        }
    }
    Bytes(bytes.into())
}

/// A byte that is no part of a character, as a snapshot may have, gives U+FFFD.
pub fn decode(Bytes(bytes): &Bytes) -> Vec<u32> {
    let code = |bytes: &[u8]| match *bytes {
        [0xed, high, low] => 0xd000 | u32::from(high & 0x3f) << 6 | u32::from(low & 0x3f),
        _ => String::from_utf8_lossy(bytes).chars().next().map_or(0, u32::from),
    };
    bytes.chunk_by(|_, next| matches!(next, 0x80..=0xbf)).map(code).collect()
}
