//! Which loop a jump means.

use dana_ir::diagnostic::Report;
use dana_ir::{Loc, Name};

use super::codes;
use super::suggest::closest;
use crate::unique::UniqueNames;

/// The loops of one function. Each function starts afresh, since no jump leaves it.
#[derive(Default)]
pub struct Loops {
    /// The loops that we are in, innermost last.
    around: Vec<Loop>,
    unique: UniqueNames,
}

struct Loop {
    /// What the source calls it.
    name: Option<Name>,
    label: Name,
}

impl Loops {
    /// Goes into a loop, which the source may have named, and gives it a label of its own.
    pub fn enter(&mut self, name: Option<Name>) -> Name {
        let label = self.unique.claim(name.unwrap_or_else(|| Name::new("loop")));
        self.around.push(Loop { name, label });
        label
    }

    pub fn leave(&mut self) {
        self.around.pop();
    }

    /// The label of the innermost loop, or of the innermost with the wanted name. If there is none,
    /// the jump, which is spelled `keyword`, is an error.
    pub fn target(
        &self,
        keyword: &str,
        wanted: Option<Name>,
        loc: Loc,
        report: &mut Report,
    ) -> Name {
        let found = match wanted {
            None => self.around.last(),
            Some(_) => self.around.iter().rfind(|enclosing| enclosing.name == wanted),
        };
        if let Some(target) = found {
            return target.label;
        }
        self.report_missing(keyword, wanted, loc, report);
        Name::new("?")
    }

    fn report_missing(&self, keyword: &str, wanted: Option<Name>, loc: Loc, report: &mut Report) {
        let Some(wanted) = wanted else {
            report.add(&codes::NO_LOOP, loc, format!("this `{keyword}` is not inside a loop"));
            return;
        };
        let message = format!("this `{keyword}` is not inside a loop named `{wanted}`");
        let error = report.add(&codes::NO_LOOP, loc, message);
        let names = self.around.iter().filter_map(|enclosing| enclosing.name).map(Name::stem);
        if let Some(similar) = closest(wanted.stem(), names) {
            error.help(format!("did you mean `{similar}`?"));
        }
    }
}
