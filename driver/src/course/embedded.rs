//! The files of the crate's course/ folder, which the build script gathers to go inside the driver.

use std::collections::BTreeMap;

use include_dir::{Dir, DirEntry, File, include_dir};
use minijinja::{Environment, UndefinedBehavior};

static COURSE: Dir = include_dir!("$OUT_DIR/course");

/// The files under a folder, in order, by their paths from there.
pub fn folder(folder: &str) -> impl Iterator<Item = (&'static str, &'static [u8])> {
    let files = COURSE.get_dir(folder).map(files_under).unwrap_or_default();
    files.into_iter().filter_map(move |file| {
        let path = file.path().strip_prefix(folder).ok()?.to_str()?;
        Some((path, file.contents()))
    })
}

fn files_under(folder: &'static Dir) -> Vec<&'static File<'static>> {
    let files = |entry: &'static DirEntry| match entry {
        DirEntry::Dir(inner) => files_under(inner),
        DirEntry::File(file) => vec![file],
    };
    folder.entries().iter().flat_map(files).collect()
}

pub fn find(path: &str) -> Option<&'static [u8]> {
    COURSE.get_file(path).map(File::contents)
}

pub fn text(path: &str) -> &'static str {
    let text = COURSE.get_file(path).and_then(File::contents_utf8);
    text.unwrap_or_else(|| panic!("course/{path} is embedded text"))
}

/// One of our Jinja templates, with these values for its variables.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut environment = Environment::empty();
    environment.set_keep_trailing_newline(true);
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    let values: BTreeMap<&str, &str> = values.iter().copied().collect();
    environment.render_str(template, values).expect("our templates are valid")
}
