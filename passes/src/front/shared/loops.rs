//! Which loop a jump means.

use dana_ir::diagnostic::Report;
use dana_ir::{Loc, Name};

use super::codes;
use super::suggest::closest;
use crate::unique::UniqueNames;

/// The loops of one function. Each function starts afresh, since no jump leaves it.
#[derive(Default)]
pub struct Loops {
    /// The loops that we are in, innermost last: each one's name in the source, and its label.
    around: Vec<(Option<Name>, Name)>,
    unique: UniqueNames,
}

impl Loops {
    /// Goes into a loop, which the source may have named, and gives it a label of its own.
    pub fn enter(&mut self, name: Option<Name>) -> Name {
        let label = self.unique.claim(name.unwrap_or_else(|| Name::new("loop")));
        self.around.push((name, label));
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
        if let Some(&(_, label)) =
            self.around.iter().rfind(|&&(name, _)| wanted.is_none() || name == wanted)
        {
            return label;
        }
        let which = wanted.map_or(String::new(), |name| format!(" named `{name}`"));
        let error = report.add(
            &codes::NO_LOOP,
            loc,
            format!("this `{keyword}` is not inside a loop{which}"),
        );
        let names = self.around.iter().filter_map(|(name, _)| name.map(Name::stem));
        if let Some(similar) = wanted.and_then(|wanted| closest(wanted.stem(), names)) {
            error.help(format!("did you mean `{similar}`?"));
        }
        Name::new("?")
    }
}
