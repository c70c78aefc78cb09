//! Strings and floating-point numbers as snapshots spell them.

use std::fmt::Write;

/// The bytes in double quotes. Letters of any script stay readable; the rest is escaped as in C.
pub fn quote(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    let escape = |text: &mut String, bytes: &[u8]| {
        for byte in bytes {
            write!(text, "\\x{byte:02x}").expect("a string grows");
        }
    };
    for chunk in bytes.utf8_chunks() {
        for letter in chunk.valid().chars() {
            match letter {
                '"' | '\\' => text.extend(['\\', letter]),
                '\n' => text += "\\n",
                '\t' => text += "\\t",
                '\r' => text += "\\r",
                ' '..='~' => text.push(letter),
                _ if letter.is_alphanumeric() => text.push(letter),
                _ => escape(&mut text, letter.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        escape(&mut text, chunk.invalid());
    }
    text + "\""
}

/// The string that `text` starts with, and the length of its spelling.
pub fn unquote(text: &str) -> Option<(Vec<u8>, usize)> {
    let mut rest = text.strip_prefix('"')?.as_bytes();
    let mut bytes = Vec::new();
    loop {
        let (byte, length) = match rest {
            [b'"', after @ ..] => return Some((bytes, text.len() - after.len())),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b'0', ..] => (0, 2),
            [b'\\', plain @ (b'"' | b'\\' | b'\''), ..] => (*plain, 2),
            [b'\\', b'x', high, low, ..] => {
                let high = char::from(*high).to_digit(16)?;
                let low = char::from(*low).to_digit(16)?;
                ((high * 16 + low) as u8, 4)
            }
            [] | [b'\\' | b'\n', ..] => return None,
            [plain, ..] => (*plain, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}

/// The shortest digits that read back exactly. Those without digits have a sign, unlike a name.
pub fn spell_float(value: f64) -> String {
    match value {
        f64::INFINITY => "+inf".into(),
        _ if value.is_nan() => "+nan".into(),
        _ => format!("{value:?}"),
    }
}

/// The length of the number that `text` starts with, whole or not.
pub fn scan_number(text: &str) -> Option<usize> {
    if ["+inf", "-inf", "+nan"].iter().any(|word| text.starts_with(word)) {
        return Some(4);
    }
    // The end of `lead` and the digits after it, if they stand at `at`.
    let digits_after = |at: usize, lead: &str| {
        let digits = text[at..].strip_prefix(lead)?.bytes().take_while(u8::is_ascii_digit).count();
        (digits > 0).then_some(at + lead.len() + digits)
    };
    let whole = digits_after(0, "").or_else(|| digits_after(0, "-"))?;
    let fraction = digits_after(whole, ".").unwrap_or(whole);
    Some(["e", "e-", "e+"].iter().find_map(|lead| digits_after(fraction, lead)).unwrap_or(fraction))
}
