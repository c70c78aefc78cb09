//! What was repaired in one student's files, and what was refused.

/// A report shows no more than this of each, whatever an archive holds.
const MOST: usize = 20;

#[derive(Default)]
pub struct Notes {
    repairs: Lines,
    refusals: Lines,
}

#[derive(Default)]
struct Lines {
    first: Vec<String>,
    more: usize,
}

impl Notes {
    pub fn repair(&mut self, what: impl Into<String>) {
        self.repairs.add(what.into());
    }

    pub fn refuse(&mut self, path: &str, why: impl std::fmt::Display) {
        let path = &path[..path.floor_char_boundary(200)];
        self.refusals.add(format!("`{path}` is refused: {why}"));
    }

    pub fn repairs(&self) -> Vec<String> {
        self.repairs.all()
    }

    pub fn refusals(&self) -> Vec<String> {
        self.refusals.all()
    }
}

impl Lines {
    fn add(&mut self, line: String) {
        if self.first.contains(&line) {
            return;
        }
        if self.first.len() < MOST {
            self.first.push(line);
        } else {
            self.more += 1;
        }
    }

    fn all(&self) -> Vec<String> {
        let mut lines = self.first.clone();
        if self.more > 0 {
            lines.push(format!("and {} more", self.more));
        }
        lines
    }
}

/// "`a`, `b`, `c` and 2 more"
pub fn some_of(paths: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 3;
    let quoted: Vec<_> =
        paths.iter().take(SHOWN).map(|path| format!("`{}`", path.as_ref())).collect();
    match paths.len().saturating_sub(SHOWN) {
        0 => quoted.join(", "),
        more => format!("{} and {more} more", quoted.join(", ")),
    }
}
