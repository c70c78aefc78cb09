//! The ways in which a test can state a rule of a language.

use dana_driver::{Compiler, Input, with_large_stack};

use crate::support::behaviour;

/// A language, by the name of a file in it, and how a few lines become a whole program.
pub struct Rules {
    pub file: &'static str,
    pub program: fn(&str) -> String,
}

impl Rules {
    #[track_caller]
    pub fn prints(&self, lines: &str, expected: &str) {
        self.reads(lines, "", expected);
    }

    #[track_caller]
    pub fn reads(&self, lines: &str, input: &str, expected: &str) {
        assert_eq!(self.run(lines, input), (expected.into(), String::new(), Ok(0)));
    }

    /// After that output, the program stops with a message that starts with `LINE: what`.
    #[track_caller]
    pub fn stops(&self, lines: &str, output: &str, why: &str) {
        let (printed, errors, status) = self.run(lines, "");
        assert_eq!((printed.as_str(), status), (output, Ok(1)), "{errors}");
        assert!(errors.starts_with(&format!("{}:{why}", self.file)), "{errors}");
    }

    /// Its output, its errors and its status, on which all passes agree.
    #[track_caller]
    pub fn run(&self, lines: &str, input: &str) -> (String, String, Result<u8, String>) {
        let ran = behaviour(self.file, &(self.program)(lines), input);
        (String::from_utf8(ran.output).unwrap(), String::from_utf8(ran.errors).unwrap(), ran.status)
    }

    /// Each of these has just one error, with that code.
    #[track_caller]
    pub fn rejects(&self, code: &str, programs: &[&str]) {
        for lines in programs {
            let compiler =
                Compiler::new(&Input::from_text(self.file, &(self.program)(lines))).unwrap();
            let said = with_large_stack(|| {
                compiler.snapshot_after("desugar").err().map(|it| it.to_string())
            });
            let said = said.unwrap_or_default();
            let is_right =
                said.starts_with(&format!("error[{code}]")) && said.matches("error[").count() == 1;
            assert!(is_right, "wanted {code} for {lines}\n{said}");
        }
    }
}

/// Checks that the snapshot verifies, and that after each edit it is refused with those words.
#[track_caller]
pub fn verifier_refuses(file: &str, source: &str, pass: &str, edits: &[(&str, &str, &str)]) {
    let text = Compiler::new(&Input::from_text(file, source))
        .unwrap()
        .snapshot_after(pass)
        .unwrap()
        .to_string();
    let complaint = |text: &str| {
        Compiler::new(&Input::from_text("saved.ir", text)).err().map(|it| it.to_string())
    };
    assert_eq!(complaint(&text), None);
    for (old, new, saying) in edits {
        assert!(text.contains(old), "no {old} in {text}");
        let said = complaint(&text.replace(old, new)).unwrap_or_default();
        assert!(said.contains(saying), "wanted {saying:?} for {new} in {text}\n{said}");
    }
}
