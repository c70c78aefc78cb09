//! `dana-driver grade --class`

use std::path::{Path, PathBuf};

use clap::Args;
use encoding_rs::Encoding;

use super::console;
use crate::course::download::Download;
use crate::course::report;
use crate::engine::error::Error;
use crate::engine::render::printable;

#[derive(Args)]
pub struct ClassOptions {
    /// Grade a download from Canvas, Moodle or Gradescope, or a folder of cloned repositories
    #[arg(long, value_name = "FOLDER_OR_ZIP", conflicts_with = "submissions")]
    class: Option<PathBuf>,
    /// Only this submission, by its name in the report or a student's identifier; may be repeated
    #[arg(long, value_name = "NAME", requires = "class", conflicts_with = "submissions")]
    student: Vec<String>,
    /// Grade nothing, but write each repaired submission into this new folder
    #[arg(long, value_name = "OUT", requires = "class")]
    #[arg(conflicts_with_all = ["submissions", "report", "feedback"])]
    pub unpack: Option<PathBuf>,
    /// How to read names in archives that are not UTF-8, such as cp866, gbk or shift_jis
    #[arg(long, value_name = "LABEL", requires = "class", conflicts_with = "submissions")]
    #[arg(value_parser = encoding)]
    name_encoding: Option<&'static Encoding>,
}

impl ClassOptions {
    /// Finds out who is in the class, and says what is odd about it.
    pub fn open(&self, assignment: &Path) -> Result<Option<Download>, Error> {
        let Some(path) = &self.class else { return Ok(None) };
        let mut download = Download::open(path, assignment, self.name_encoding)?;
        download.select(&self.student)?;
        if self.student.is_empty() {
            for name in &download.roll.unclaimed {
                console::warn(&printable(&format!("`{name}` is nobody's, and is not graded")));
            }
        }
        for hand_in in &download.roll.hand_ins {
            let students = &hand_in.students;
            if students.is_empty() || students.iter().any(|student| student.id.is_none()) {
                console::warn(&format!("`{}` lacks a student's identifier", hand_in.name));
            }
        }
        Ok(Some(download))
    }
}

pub fn unpack(download: &Download, target: &Path) -> Result<u8, Error> {
    for warning in download.unpack_into(target)? {
        console::warn(&warning);
    }
    console::print(report::repairs(download))?;
    let count = download.roll.hand_ins.len();
    console::say(&format!("unpacked into {} (submissions: {count})\n", target.display()));
    Ok(0)
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|encoding| encoding.is_ascii_compatible())
        .ok_or("expected a label such as cp866, windows-1253, gbk, big5, shift_jis or euc-kr")
}
