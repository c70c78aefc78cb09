//! Counts what a program is made of, in any language.

use dana_ir::IndexMap;

use super::tree::Node;

#[derive(Default)]
pub struct Census {
    /// Statements, in a tree language.
    pub instructions: u64,
    /// Operands that are spill slots.
    pub spills: u64,
    pub moves: u64,
    /// How often each form and each operator occurs.
    pub forms: IndexMap<String, u64>,
}

impl Census {
    pub(super) fn of(program: &Node) -> Census {
        let mut census = Census::default();
        program.visit(&mut |node| {
            let Node::Form(form, _) = node else { return };
            census.add(form.tag);
            census.instructions += u64::from(form.tag == "instruction");
            census.spills += u64::from(form.tag == "spill");
            census.moves += u64::from(matches!(form.tag, "move" | "copy"));
            for (hole, part) in node.parts() {
                match (hole.name, part) {
                    ("code" | "statements", Node::List(items)) => {
                        census.instructions += items.len() as u64
                    }
                    ("exit", _) => census.instructions += 1,
                    ("op" | "mnemonic" | "conversion", Node::Word(word)) => {
                        census.moves += u64::from(hole.name == "mnemonic" && word == "mov");
                        census.add(word);
                    }
                    _ => {}
                }
            }
        });
        census
    }

    pub fn count_of(&self, form: &str) -> u64 {
        self.forms.get(form).copied().unwrap_or(0)
    }

    fn add(&mut self, form: &str) {
        if !form.is_empty() {
            *self.forms.entry(form.into()).or_default() += 1;
        }
    }
}
