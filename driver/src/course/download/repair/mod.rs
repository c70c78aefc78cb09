//! Makes a submission of what a student handed in.
//!
//! No repair changes what the student's pass does. Where two things could be meant, none is chosen.

mod links;
mod numbers;
mod scripts;
mod starter;

pub use self::numbers::take_off_numbers;
pub use self::starter::Starter;
use super::notes::{Notes, some_of};
use super::tree::{MANIFEST, Tree, file_name, parent, within};

/// The error says why there is no submission in it.
pub fn make_submission(
    tree: &mut Tree,
    starter: Option<&Starter>,
    notes: &mut Notes,
) -> Result<(), String> {
    let outcome = arrange(tree, starter, notes);
    links::keep_inside(tree, notes);
    scripts::make_runnable(tree, notes);
    outcome
}

/// Brings submission.toml to the top: the student's own, or else the starter's.
fn arrange(tree: &mut Tree, starter: Option<&Starter>, notes: &mut Notes) -> Result<(), String> {
    let manifests = tree.manifests();
    // A copy of the starter that was never worked on often comes along, and counts last.
    let (untouched, worked_on): (Vec<_>, Vec<_>) =
        manifests.iter().cloned().partition(|manifest| {
            starter.is_some_and(|starter| starter.is_untouched(tree, parent(manifest)))
        });
    if let Some(manifest) = uppermost(&worked_on, MANIFEST)? {
        unwrap(tree, parent(manifest), notes);
        if let Some(starter) = starter.filter(|starter| starter.is_incomplete(tree))
            && let Ok(Some(pass)) = find_pass(tree, starter, &[])
            && starter.top_for(&pass).is_empty()
            && (file_name(&pass) == starter.pass_name() || !starter.is_rearranged(tree, ""))
        {
            starter.lay_under(tree, &pass, notes);
        }
        return Ok(());
    }
    if let Some(starter) = starter
        && let Some(pass) = find_pass(tree, starter, &untouched)?
    {
        for manifest in &untouched {
            starter.remove_untouched(tree, parent(manifest));
        }
        let top = starter.top_for(&pass);
        unwrap(tree, top, notes);
        starter.lay_under(tree, within(top, &pass).unwrap_or(&pass), notes);
        return Ok(());
    }
    if let Some(manifest) = untouched.first() {
        unwrap(tree, parent(manifest), notes);
        return Ok(());
    }
    let files = tree.paths_of_files();
    Err(match starter {
        _ if files.is_empty() => "there is no file to grade".into(),
        Some(starter) => {
            format!("there is no {MANIFEST} or {} among {}", starter.pass_name(), some_of(&files))
        }
        None => format!("there is no {MANIFEST} among {}", some_of(&files)),
    })
}

/// The file with the student's pass, which is none of those that came with an `untouched` starter.
fn find_pass(
    tree: &Tree,
    starter: &Starter,
    untouched: &[String],
) -> Result<Option<String>, String> {
    let mut paths = tree.paths_of_files();
    for folder in untouched.iter().map(|manifest| parent(manifest)) {
        paths.retain(|path| !within(folder, path).is_some_and(|inner| starter.has(inner)));
    }
    let candidates = starter.candidates(tree, &paths, untouched.is_empty());
    Ok(uppermost(&candidates, starter.pass_name())?.map(String::from))
}

/// The one that is nearest to the top.
fn uppermost<'a>(paths: &'a [String], role: &str) -> Result<Option<&'a str>, String> {
    let depth = |path: &String| path.matches('/').count();
    let least = paths.iter().map(depth).min();
    let nearest: Vec<_> = paths.iter().filter(|path| Some(depth(path)) == least).collect();
    match nearest[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => Err(format!("several files could be its {role}: {}", some_of(&nearest))),
    }
}

fn unwrap(tree: &mut Tree, folder: &str, notes: &mut Notes) {
    if folder.is_empty() {
        return;
    }
    let outside = tree.narrow_to(folder);
    let mut note = format!("took the submission out of the folder `{folder}`");
    if !outside.is_empty() {
        note += &format!(", leaving {}", some_of(&outside));
    }
    notes.repair(note);
}
