//! Characters that arrive by pasting from a PDF, or from a keyboard left in another language.

/// The name of a character that passes for an ASCII one, and what to type in its place.
pub fn lookalike(character: char) -> Option<(&'static str, String)> {
    let (name, plain) = match character {
        '\u{2018}' => ("a curly opening single quote", "'"),
        '\u{2019}' => ("a curly closing single quote", "'"),
        '\u{00b4}' | '\u{0384}' | '\u{2032}' => ("an accent or prime", "'"),
        '\u{201c}' | '\u{201e}' => ("a curly opening double quote", "\""),
        '\u{201d}' => ("a curly closing double quote", "\""),
        '\u{00ab}' | '\u{00bb}' => ("an angle quote", "\""),
        '\u{2212}' => ("a Unicode minus sign", "-"),
        '\u{2010}'..='\u{2015}' => ("a typographic dash", "-"),
        '\u{00a0}' | '\u{202f}' => ("a no-break space", " "),
        '\u{2000}'..='\u{200a}' | '\u{3000}' => ("a typographic space", " "),
        '\u{00ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {
            ("an invisible character", "")
        }
        '\u{00d7}' | '\u{2217}' => ("a multiplication sign", "*"),
        '\u{00f7}' | '\u{2215}' => ("a division sign", "/"),
        '\u{2264}' => ("a less-or-equal sign", "<="),
        '\u{2265}' => ("a greater-or-equal sign", ">="),
        '\u{037e}' => ("a Greek question mark", ";"),
        '\u{fb01}' => ("a ligature", "fi"),
        '\u{fb02}' => ("a ligature", "fl"),
        _ => return letter(character),
    };
    Some((name, plain.into()))
}

fn letter(character: char) -> Option<(&'static str, String)> {
    const ALPHABETS: [(&str, &str, &str); 2] = [
        ("a Greek letter", "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧαικνορτυχ", "ABEZHIKMNOPTYXaikvoptux"),
        ("a Cyrillic letter", "АВЕКМНОРСТХаеорсухіј", "ABEKMHOPCTXaeopcyxij"),
    ];
    for (name, foreign_letters, latin_letters) in ALPHABETS {
        for (foreign, latin) in foreign_letters.chars().zip(latin_letters.chars()) {
            if foreign == character {
                return Some((name, latin.into()));
            }
        }
    }
    None
}
