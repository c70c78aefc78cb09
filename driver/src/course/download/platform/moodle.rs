//! Moodle's "Download all submissions", as `mod/assign/classes/downloader.php` names it:
//!
//! ```text
//! Ada Lovelace_1815_assignsubmission_file/my_pass.py     in folders; older ones end in `_`
//! Ada Lovelace_1815_assignsubmission_file_my_pass.py     flat
//! Ada Lovelace_1815_assignsubmission_onlinetext/onlinetext.html
//! ```
//!
//! The number is not the user's. It is made for this assignment, and the grading worksheet has it
//! as `Participant 1815`. For a group it is the group's own, and the default group has none.

use super::claim::{Claim, Student, is_number};

pub fn claim(name: &str) -> Option<Claim> {
    let (owner, rest) = name.split_once("_assignsubmission_")?;
    let owner = owner.trim_end_matches('_');
    let file = rest.split_once('_').map_or("", |(_plugin, file)| file);
    let student = match owner.rsplit_once('_') {
        Some((name, number)) if is_number(number) => Student {
            name: Some(name.into()),
            id: Some(format!("Participant {number}")),
            email: None,
        },
        _ => Student { name: Some(owner.into()), ..Student::default() },
    };
    Some(Claim::new(owner, vec![student], file))
}
