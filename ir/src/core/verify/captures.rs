//! What each function needs from those around it, to be compared with what `captures` noted.

use crate::IndexSet;
use crate::core::forms::Captures;
use crate::name::Name;
use crate::verify::{Verdict, distinct, ensure, invalid};

/// The program's functions, by number.
#[derive(Default)]
pub struct Nest {
    members: Vec<Member>,
    /// Who uses a variable of whom.
    needs: Vec<(usize, usize)>,
}

#[derive(Clone)]
struct Member {
    name: Name,
    parent: Option<usize>,
    depth: usize,
    callers: Vec<usize>,
    shares: IndexSet<Name>,
    uses: IndexSet<Name>,
    reaches: Option<Name>,
}

impl Nest {
    pub fn add(&mut self, name: Name, parent: Option<usize>) -> usize {
        let depth = parent.map_or(0, |parent| self.depth(parent) + 1);
        let (shares, uses) = Default::default();
        self.members.push(Member { name, parent, depth, callers: Vec::new(), shares, uses, reaches: None });
        self.members.len() - 1
    }

    pub fn parent(&self, function: usize) -> Option<usize> {
        self.members[function].parent
    }

    pub fn depth(&self, function: usize) -> usize {
        self.members[function].depth
    }

    pub fn add_call(&mut self, caller: usize, callee: usize) {
        self.members[callee].callers.push(caller);
    }

    pub fn add_use(&mut self, user: usize, variable: Name, owner: usize) {
        if self.members[user].uses.insert(variable) {
            self.members[owner].shares.insert(variable);
            self.needs.push((user, owner));
        }
    }

    /// The need for a frame spreads to callers and parents, as far as they lie inside its owner.
    /// The outermost owners go first, so the first need to arrive at a function is the one that counts.
    pub fn spread_needs(&mut self) {
        let mut needs = std::mem::take(&mut self.needs);
        needs.sort_by_key(|&(_, owner)| self.depth(owner));
        for (user, owner) in needs {
            let (name, depth) = (self.members[owner].name, self.depth(owner));
            let mut pending = vec![user];
            while let Some(function) = pending.pop() {
                let member = &mut self.members[function];
                if member.depth > depth && member.reaches.is_none() {
                    member.reaches = Some(name);
                    pending.extend(member.callers.iter().chain(&member.parent));
                }
            }
        }
    }

    pub fn compare(&self, function: usize, note: &Captures) -> Verdict {
        let member = &self.members[function];
        same_names(
            "shares",
            &note.shares,
            &member.shares,
            "an inner function uses",
            "no inner function uses",
        )?;
        let (does, does_not) = ("its code names the outer variable", "its code names no outer variable");
        same_names("uses", &note.uses, &member.uses, does, does_not)?;
        match (member.reaches, note.reaches) {
            (needed, noted) if needed == noted => Ok(()),
            (Some(needed), _) => Err(invalid!(
                "the note should say `reaches {needed}`: that is the outermost frame needed by this function, \
                 or by one that it calls or contains"
            )),
            (None, _) => {
                Err(invalid!("the note should have no `reaches`: this function needs no outer frame"))
            }
        }
    }
}

fn same_names(list: &str, noted: &[Name], actual: &IndexSet<Name>, does: &str, does_not: &str) -> Verdict {
    let listed = distinct(&format!("entries of `{list}`"), noted.iter().copied())?;
    for name in actual {
        ensure!(listed.contains(name), "{does} `{name}`, which is missing from `{list}`");
    }
    for name in noted {
        ensure!(actual.contains(name), "{does_not} `{name}`, so it does not belong in `{list}`");
    }
    Ok(())
}
