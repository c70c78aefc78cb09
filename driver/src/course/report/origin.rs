//! What a report on a download has besides: whose each submission is, and what was done to it.

use super::gather::one_line;
use super::record::{Class, Origin, Report};
use crate::course::download::{Download, HandIn, Student};

impl Report {
    /// The report must be of the download's hand-ins, in their order.
    pub fn add_origins(&mut self, download: &Download) {
        let roll = &download.roll;
        self.class = Some(Class { platform: roll.platform, unclaimed: lines(&roll.unclaimed) });
        for (row, hand_in) in self.submissions.iter_mut().zip(&roll.hand_ins) {
            row.origin = Some(Origin::of(hand_in));
        }
    }
}

impl Origin {
    fn of(hand_in: &HandIn) -> Origin {
        let student = |student: &Student| Student {
            name: student.name.as_deref().map(one_line),
            id: student.id.as_deref().map(one_line),
            email: student.email.as_deref().map(one_line),
        };
        let notes = hand_in.notes.get().expect("it has been unpacked");
        Origin {
            students: hand_in.students.iter().map(student).collect(),
            late: hand_in.is_late,
            repairs: lines(&notes.repairs()),
            refusals: lines(&notes.refusals()),
        }
    }

    /// Empty if there is nothing to say.
    pub(super) fn text(&self, heading: &str) -> String {
        let mut notes = [&self.repairs[..], &self.refusals].concat();
        if self.late == Some(true) {
            notes.insert(0, "handed in late".into());
        }
        if notes.is_empty() {
            return String::new();
        }
        format!("{heading}\n    {}\n", notes.join("\n    "))
    }
}

/// The end of the report for people.
pub fn text(report: &Report) -> String {
    let Some(class) = &report.class else { return String::new() };
    let rows = report.submissions.iter();
    let notes: String = rows.filter_map(|row| Some(row.origin.as_ref()?.text(&row.name))).collect();
    let mut text = String::new();
    if !notes.is_empty() {
        text += &format!("\nWhat was repaired or refused:\n{notes}");
    }
    if !class.unclaimed.is_empty() {
        text += &format!("\nNobody's, and not graded:\n    {}\n", class.unclaimed.join("\n    "));
    }
    text
}

/// The same as `text` says, for a download that was only unpacked.
pub fn repairs(download: &Download) -> String {
    download.roll.hand_ins.iter().map(|hand_in| Origin::of(hand_in).text(&hand_in.name)).collect()
}

pub const COLUMNS: [&str; 6] =
    ["student_id", "student_name", "student_email", "late", "repairs", "refusals"];

/// The cells of those columns, for each student of a group, so that each gets a mark.
pub fn cells(origin: &Origin) -> Vec<[String; 6]> {
    let nobody = [Student::default()];
    let students = if origin.students.is_empty() { &nobody[..] } else { &origin.students };
    let cells = |student: &Student| {
        [
            student.id.clone().unwrap_or_default(),
            student.name.clone().unwrap_or_default(),
            student.email.clone().unwrap_or_default(),
            origin.late.map(|late| late.to_string()).unwrap_or_default(),
            origin.repairs.join(" | "),
            origin.refusals.join(" | "),
        ]
    };
    students.iter().map(cells).collect()
}

fn lines(texts: &[String]) -> Vec<String> {
    texts.iter().map(|text| one_line(text)).collect()
}
