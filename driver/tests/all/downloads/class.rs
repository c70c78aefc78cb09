//! A made-up class of 30, with every oddity that a real one has.

use super::archives::{File, file, gzip, link, misstate, respell, tar, under, zip};

pub const MANIFEST: &str = "run = [\"sh\", \"pass.sh\"]\n";
pub const RIGHT: &str = "dana-driver apply loops\n";
/// It passes one of the two cases.
pub const HALF: &str = "dana-driver apply loops --format text | sed '/jump loop/d'\n";

pub struct Student {
    pub name: &'static str,
    /// With no folders, which not every platform takes.
    pub uploads: Vec<File>,
    pub score: f64,
    /// What its repairs, refusals or failure must say. If it is empty, there may be no repair.
    pub note: &'static str,
}

pub fn shell(script: &str) -> Vec<File> {
    vec![file("submission.toml", MANIFEST), file("pass.sh", script)]
}

pub fn python(script: &str) -> String {
    format!("import os\ndef transform(): os.system({script:?})\ntransform()\n")
}

fn zipped(files: &[File]) -> Vec<File> {
    vec![file("work.zip", zip(files))]
}

fn right_with(more: &[File]) -> Vec<File> {
    [&shell(RIGHT), more].concat()
}

fn program(script: &str) -> Vec<File> {
    vec![file("submission.toml", "run = [\"./pass\"]\n"), file("pass", script)]
}

/// `starter` has the files that students were given.
pub fn class(starter: &[File]) -> Vec<Student> {
    let student = |name, uploads, score, note| Student { name, uploads, score, note };
    let right = shell(RIGHT);
    let half = shell(HALF);
    let whole = zip(&right);
    let from_mac = [under("hw/", &right), under("__MACOSX/hw/", &half)].concat();
    let from_windows = program("#!/bin/sh\r\ndana-driver apply loops\r\n");
    let greek = [file("submission.toml", "run = [\"sh\", \"λύση\"]"), file("########", RIGHT)];
    let unmarked = respell(zip(&greek), "########", "λύση".as_bytes());
    let german = [file("submission.toml", "run = [\"sh\", \"Übung\"]"), file("#bung", RIGHT)];
    let code_page = respell(zip(&german), "#bung", b"\x9abung");
    let huge = misstate(zip(&right_with(&[file("huge", "0")])), "huge", 300 << 20);
    let linked =
        [file("submission.toml", MANIFEST), file("a/b.sh", RIGHT), link("pass.sh", "a/b.sh")];
    let to_outside = [file("submission.toml", MANIFEST), link("pass.sh", "../../elsewhere.sh")];
    let beside = [under("starter/", starter), vec![file("mine.py", python(RIGHT))]].concat();
    let with_module = vec![file("my_pass.py", "import helper\n"), file("helper.py", python(RIGHT))];
    let two_tries = vec![file("first.py", python(RIGHT)), file("second.py", python(HALF))];
    vec![
        student("Ada Lovelace", right.clone(), 100.0, ""),
        student("Ada Lovelace", half.clone(), 50.0, ""),
        student("Γιώργος Παππάς", shell("exit 3"), 0.0, ""),
        student("Иван Петров", zipped(&right), 100.0, "unpacked `work.zip`"),
        student("王小明", zipped(&under("a/b/c/d/", &half)), 50.0, "out of the folder `a/b/c/d`"),
        student("محمد علي", zipped(&from_mac), 100.0, "`__MACOSX`"),
        student("Zoë O'Neil", zipped(&[file("in/inner.zip", &whole)]), 100.0, "`in/inner.zip`"),
        student("Tar", vec![file("a.tar.gz", gzip(&tar(&under("./", &half))))], 50.0, "`a.tar.gz`"),
        student("Both", zipped(&[file("a.tgz", gzip(&tar(&right)))]), 100.0, "unpacked `a.tgz`"),
        student("Bare", vec![file("my_pass.py", python(RIGHT))], 100.0, "over the starter"),
        student("Renamed", vec![file("hw3 (1).py", python(HALF))], 50.0, "for `my_pass.py`"),
        student("Module", with_module, 100.0, "over the starter"),
        student("Deep", zipped(&[file("x/y/my_pass.py", python(HALF))]), 50.0, "over the starter"),
        student("Beside", zipped(&beside), 100.0, "took `mine.py` for `my_pass.py`"),
        student("Idle", zipped(starter), 0.0, "NotImplementedError"),
        student("Unsure", two_tries, 0.0, "several files could be its my_pass.py"),
        student("Run bit", program(&format!("#!/bin/sh\n{HALF}")), 50.0, "run bit of `pass`"),
        student("Windows", from_windows, 100.0, "CRLF to LF in `pass`"),
        student("Backslash", zipped(&under("hw\\", &right)), 100.0, "out of the folder `hw`"),
        student("Unmarked", vec![file("work.zip", unmarked)], 100.0, "unpacked"),
        student("Code page", vec![file("work.zip", code_page)], 100.0, "not UTF-8"),
        student("Cut short", vec![file("work.zip", &whole[..99])], 0.0, "the archive is broken"),
        student("Rar", vec![file("work.rar", "Rar!")], 0.0, "not a zip, tar or tar.gz"),
        student("Up", zipped(&right_with(&[file("../escaped", "")])), 100.0, "land outside"),
        student("Huge", vec![file("work.zip", huge)], 100.0, "past 256 MiB"),
        student("Link in", zipped(&linked), 100.0, "unpacked"),
        student("Link out", zipped(&to_outside), 0.0, "link that leads outside"),
        student("Essay", vec![file("report.pdf", "%PDF")], 0.0, "among `report.pdf`"),
        student("=1+1", [zipped(&half), vec![file("notes.txt", "")]].concat(), 50.0, "unpacked"),
        student("-Built", zipped(&right_with(&[file("target/debug/deps/a", "")])), 100.0, "cargo"),
    ]
}
