//! Canvas numbers a file that a student uploads again: the second `pass.sh` is `pass-1.sh`, and
//! what refers to it no longer finds it.

use crate::course::download::entry::archive_stem;
use crate::course::download::notes::Notes;
use crate::course::download::tree::Tree;

/// If two of one hand-in's files would get the same name, both keep their numbers.
pub fn take_off_numbers(tree: &mut Tree, notes: &mut Notes) {
    let mut uploads = tree.paths_of_files();
    uploads.retain(|name| !name.contains('/') && archive_stem(name).is_none());
    let plain_names: Vec<_> = uploads.iter().map(|name| without_number(name)).collect();
    for (name, plain) in uploads.iter().zip(&plain_names) {
        let Some(plain) = plain else { continue };
        let is_alone = plain_names.iter().flatten().filter(|other| *other == plain).count() == 1;
        if is_alone && !is_mentioned(tree, name) && tree.rename(name, plain) {
            notes.repair(format!("took `{name}` for `{plain}`"));
        }
    }
}

fn without_number(name: &str) -> Option<String> {
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    let (plain, number) = stem.rsplit_once('-')?;
    let is_numbered = !plain.is_empty() && number.parse::<u16>().is_ok();
    if is_numbered { Some(format!("{plain}{extension}")) } else { None }
}

/// If another file refers to it with the number, that is the student's own.
fn is_mentioned(tree: &Tree, name: &str) -> bool {
    let mut others = tree.nodes.keys().filter(|path| *path != name);
    others.any(|path| tree.file(path).is_some_and(|file| file.text().contains(name)))
}
