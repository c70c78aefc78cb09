//! The files of the crate's course/ folder, which the build script puts inside the driver.

static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/course.rs"));

/// The files under a folder, by their paths from there.
pub fn folder(folder: &str) -> impl Iterator<Item = (&'static str, &'static [u8])> {
    FILES.iter().filter_map(move |&(path, bytes)| {
        Some((path.strip_prefix(folder)?.strip_prefix('/')?, bytes))
    })
}

pub fn find(path: &str) -> Option<&'static [u8]> {
    FILES.iter().find(|(own, _)| *own == path).map(|&(_, bytes)| bytes)
}

pub fn text(path: &str) -> &'static str {
    let text = find(path).and_then(|bytes| str::from_utf8(bytes).ok());
    text.unwrap_or_else(|| panic!("course/{path} is embedded text"))
}

/// A template, with each `{{key}}` replaced by its value. Values are not searched for keys in their turn.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut pieces = template.split("{{");
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |text, piece| {
        let filled = values
            .iter()
            .find_map(|(key, value)| Some((value, piece.strip_prefix(key)?.strip_prefix("}}")?)));
        filled.map_or_else(
            || format!("{text}{{{{{piece}"),
            |(value, rest)| format!("{text}{value}{rest}"),
        )
    })
}
