//! Canvas's "Download Submissions" has everyone's files side by side. `lib/content_zipper.rb` in
//! canvas-lms names them:
//!
//! ```text
//! lovelaceada_1815_90210_my_pass.py         name, user, attachment, file
//! lovelaceada_LATE_1815_90211_my_pass-1.py
//! lovelaceada_1815_text.html                a text entry; a web address is link.html
//! anon_x7Kq2_90210_my_pass.py               with anonymous grading
//! ```

use super::claim::{Claim, Student, is_number};

pub fn claim(name: &str) -> Option<Claim> {
    let words: Vec<&str> = name.split('_').collect();
    let (id_at, file) = (1..words.len()).find_map(|at| {
        let is_anonymous = matches!(words[..at], ["anon"] | ["LATE", "anon"]);
        if !is_anonymous && !is_number(words[at]) {
            return None;
        }
        Some((at, file_in(&words[at + 1..])?))
    })?;
    let id = words[id_at];
    let (owner, is_late) = match &words[..id_at] {
        ["LATE", "anon"] => ("anon".into(), true),
        [owner @ .., "LATE" | "late"] if !owner.is_empty() => (owner.join("_"), true),
        owner => (owner.join("_"), false),
    };
    let key = format!("{owner}_{id}");
    let student = Student { name: Some(owner), id: Some(id.into()), email: None };
    Some(Claim { is_late: Some(is_late), ..Claim::new(&key, vec![student], &file) })
}

/// From the words after the user's number.
fn file_in(words: &[&str]) -> Option<String> {
    match words {
        [page @ ("text.html" | "link.html")] => Some(page.to_string()),
        [attachment, file @ ..] if is_number(attachment) && !file.is_empty() => {
            Some(file.join("_"))
        }
        _ => None,
    }
}
