//! `grade --class`, on downloads as each platform lays them out.
#![cfg(unix)]

mod archives;
mod class;
mod details;

use std::fs;

use serde_json::{Value, json};

use self::archives::{File, file, under, zip};
use self::class::{Student, class};
use crate::support::{Sandbox, files_in, has_python};

/// With two cases.
fn course() -> Sandbox {
    let sandbox = Sandbox::with_assignment("loops --cases 1");
    sandbox.shell("rm course/cases/*").success();
    sandbox.write("course/cases/once.dana", "def main\n  loop: break\n");
    let thrice = "def main\n  var n is int\n  loop:\n    writeInteger: n\n    n := n + 1\n    \
                  if n = 3: break\n";
    sandbox.write("course/cases/thrice.dana", thrice);
    sandbox
}

fn read_folder(sandbox: &Sandbox, folder: &str) -> Vec<File> {
    let folder = sandbox.path(folder);
    let read = |path: &std::path::PathBuf| {
        file(path.strip_prefix(&folder).unwrap().to_str().unwrap(), fs::read(path).unwrap())
    };
    files_in(&folder).iter().map(read).collect()
}

fn write_folder(sandbox: &Sandbox, folder: &str, files: &[File]) {
    for file in files {
        sandbox.write(format!("{folder}/{}", file.path), &file.bytes);
    }
}

fn row_of<'a>(report: &'a Value, id: &str) -> &'a Value {
    let has_id =
        |row: &&Value| row["students"].as_array().unwrap().iter().any(|one| one["id"] == id);
    let row = report["submissions"].as_array().unwrap().iter().find(has_id);
    row.unwrap_or_else(|| panic!("nobody is {id} in {report:#}"))
}

/// What a platform makes of one student.
struct Placed {
    id: String,
    files: Vec<File>,
}

/// Grades the class in that layout, as a zip if `download` is named like one. `place` is given a
/// number for each student.
fn check(download: &str, platform: &str, extras: &[File], place: fn(usize, &Student) -> Placed) {
    if !has_python() {
        return;
    }
    let sandbox = course();
    let students = class(&read_folder(&sandbox, "course/starter"));
    let placed: Vec<_> = (100..).zip(&students).map(|(number, one)| place(number, one)).collect();
    let mut files = [extras, &[file("stray.txt", "")]].concat();
    files.extend(placed.iter().flat_map(|student| student.files.clone()));
    if download.ends_with(".zip") {
        sandbox.write(download, zip(&files));
    } else {
        write_folder(&sandbox, download, &files);
    }
    let state = "find . -type f -exec ls -l {} + | sort; find . -type f -exec cksum {} + | sort";
    let before = sandbox.shell(state).success();

    let report = sandbox.grade(&["--class", download]);
    assert_eq!(report["platform"], platform);
    assert_eq!(report["unclaimed"], json!(["stray.txt"]));
    assert_eq!(report["submissions"].as_array().unwrap().len(), 30);
    for (student, Placed { id, .. }) in students.iter().zip(&placed) {
        let row = row_of(&report, id);
        assert_eq!(row["score"], student.score, "{row:#}");
        assert!(row.to_string().contains(student.note), "wanted {}: {row:#}", student.note);
        assert!(!student.note.is_empty() || row["repairs"] == json!([]), "{row:#}");
    }
    assert_eq!(sandbox.shell(state).success(), before);

    let failure = &row_of(&report, &placed[4].id)["cases"][1]["failure"];
    let again = sandbox.shell(failure["reproduce"].as_str().unwrap()).success();
    assert!(again.contains("0 of 1 submissions") && again.contains("FAILED  thrice"), "{again}");
}

#[test]
fn a_class_from_canvas() {
    check("submissions.zip", "canvas", &[], |number, student| {
        let name =
            student.name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
        let late = if number % 4 == 1 { "_LATE" } else { "" };
        let mut files = Vec::new();
        for (attachment, upload) in (number * 10..).zip(&student.uploads) {
            let is_second_try = !student.note.is_empty() && number % 2 == 1;
            let own = match upload.path.as_str() {
                "submission.toml" if is_second_try => "submission-1.toml",
                "helper.py" => "helper-12.py",
                "pass" => "pass-2",
                other => other,
            };
            files.push(file(&format!("{name}{late}_{number}_{attachment}_{own}"), &upload.bytes));
        }
        Placed { id: number.to_string(), files }
    });
}

#[test]
fn a_class_from_moodle() {
    check("CS101-Loops-42.zip", "moodle", &[], |number, student| {
        let ending = if number % 2 == 0 { "/" } else { "_/" };
        let prefix = format!("{}_{number}_assignsubmission_file{ending}", student.name);
        Placed { id: format!("Participant {number}"), files: under(&prefix, &student.uploads) }
    });
}

#[test]
fn a_flat_class_from_moodle() {
    check("unzipped", "moodle", &[], |number, student| {
        let prefix = format!("{}_{number}_assignsubmission_file_", student.name);
        Placed { id: format!("Participant {number}"), files: under(&prefix, &student.uploads) }
    });
}

#[test]
fn a_class_from_gradescope() {
    let entry = |(number, student): (usize, Student)| {
        let name = student.name.replace('\'', "''");
        format!(
            "submission_9{number}:\n  :submitters:\n  - :name: '{name}'\n    \
             :sid: '0{number}'\n    :email: s{number}@example.edu\n  :score: 0.0\n"
        )
    };
    let metadata: String = (100..).zip(class(&[])).map(entry).collect();
    let extras = [file("assignment_7_export/submission_metadata.yml", metadata)];
    check("submissions.zip", "gradescope", &extras, |number, student| {
        let prefix = format!("assignment_7_export/submission_9{number}/");
        Placed { id: format!("0{number}"), files: under(&prefix, &student.uploads) }
    });
}

#[test]
fn a_class_of_cloned_repositories() {
    check("clones", "folders", &[], |number, student| {
        let id = format!("{}-{number}", student.name);
        let files = [&student.uploads[..], &[file(".git/HEAD", "ref: refs/heads/main\n")]].concat();
        Placed { files: under(&format!("{id}/"), &files), id }
    });
}
