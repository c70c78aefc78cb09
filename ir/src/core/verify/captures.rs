//! What each function needs from those around it, to be compared with what `captures` noted.

use crate::IndexSet;
use crate::common::name::Name;
use crate::common::scalar::Type;
use crate::core::escapes::{Escapes, Variable};
use crate::core::outline::{Outline, Storage};
use crate::core::{Captures, Cause, Escape, Function, Stage};
use crate::framework::verify::{Verdict, distinct, ensure, invalid};

/// The program's functions, by number.
#[derive(Default)]
pub struct Nest {
    members: Vec<Member>,
    needs: Vec<Need>,
}

/// One function uses a variable in the frame of another.
struct Need {
    user: usize,
    owner: usize,
}

#[derive(Clone)]
struct Member {
    name: Name,
    parent: Option<usize>,
    depth: usize,
    escapes: bool,
    callers: Vec<usize>,
    shares: IndexSet<Name>,
    uses: IndexSet<Name>,
    reaches: Option<Name>,
}

impl Nest {
    pub fn add(&mut self, name: Name, parent: Option<usize>, escapes: bool) -> usize {
        let depth = parent.map_or(0, |parent| self.depth(parent) + 1);
        self.members.push(Member {
            name,
            parent,
            depth,
            escapes,
            callers: Vec::new(),
            shares: IndexSet::default(),
            uses: IndexSet::default(),
            reaches: None,
        });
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

    pub fn name(&self, function: usize) -> Name {
        self.members[function].name
    }

    /// The variable is found with its owner, unless an escaping function on the way there keeps it.
    pub fn add_use(&mut self, user: usize, variable: Name, owner: usize) {
        let mut outwards = std::iter::successors(Some(user), |&function| self.parent(function));
        let holds = |&function: &usize| function == owner || self.members[function].escapes;
        let holder = outwards.find(holds).unwrap_or(owner);
        if self.members[user].uses.insert(variable) && holder != user {
            self.members[holder].shares.insert(variable);
            self.needs.push(Need { user, owner: holder });
        }
    }

    /// The need for a frame spreads to callers and parents, as far as they lie inside its owner.
    /// The outermost owners go first, so the first need to arrive at a function is the one that
    /// counts.
    pub fn spread_needs(&mut self) {
        let mut needs = std::mem::take(&mut self.needs);
        needs.sort_by_key(|need| self.depth(need.owner));
        for Need { user, owner } in needs {
            let name = self.members[owner].name;
            let depth = self.depth(owner);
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
        let does = "its code names the outer variable";
        let does_not = "its code names no outer variable";
        same_names("uses", &note.uses, &member.uses, does, does_not)?;
        match (member.reaches, note.reaches) {
            (needed, noted) if needed == noted => Ok(()),
            (Some(needed), _) => Err(invalid!(
                "the note should say `reaches {needed}`: that is the outermost frame needed by \
                 this function, or by one that it calls or contains"
            )),
            (None, _) => Err(invalid!(
                "the note should have no `reaches`: this function needs no outer frame"
            )),
        }
    }
}

pub fn compare_escape<S: Stage>(function: &Function<S>, escapes: &Escapes) -> Verdict {
    let owner = function.name;
    let names = Outline::of(function).variables.into_iter().map(|variable| variable.name);
    let boxes = names.filter(|&name| escapes.needs_box(Variable { owner, name })).collect();
    let does = "an escaping function keeps the changing";
    let does_not = "no box is needed for";
    same_names("boxes", function.boxes.get().map_or(&[], Vec::as_slice), &boxes, does, does_not)?;

    let Some(Escape { cause, keeps }) = function.escape.get() else {
        ensure!(
            !escapes.escapes(owner),
            "it may outlive the frames around it, so it needs the note `escapes`"
        );
        return Ok(());
    };
    match *cause {
        Cause::Closure => {
            ensure!(escapes.is_closure(owner), "no closure is made of this function");
        }
        Cause::With { caller } => {
            ensure!(!escapes.is_closure(owner), "the note should say `escapes as a heap closure`");
            let is_dragged = escapes.escapes(owner) && escapes.drags(caller, owner);
            ensure!(is_dragged, "`{caller}` does not make this function escape");
        }
    }
    let noted: Vec<Name> = keeps.iter().map(|kept| kept.name).collect();
    let needed = escapes.needs(owner).iter().map(|variable| variable.name).collect();
    same_names(
        "keeps",
        &noted,
        &needed,
        "it needs the outer variable",
        "it needs no outer variable",
    )?;
    for &variable in escapes.needs(owner) {
        let ty = match escapes.storage(variable) {
            Storage::Scalar(ty) if !escapes.needs_box(variable) => ty,
            _ => Type::ADDRESS,
        };
        let is_right = keeps.iter().any(|kept| kept.name == variable.name && kept.ty == ty);
        ensure!(is_right, "`{}` should be kept as {ty}", variable.name);
    }
    Ok(())
}

fn same_names(
    list: &str,
    noted: &[Name],
    actual: &IndexSet<Name>,
    does: &str,
    does_not: &str,
) -> Verdict {
    let listed = distinct(&format!("entries of `{list}`"), noted.iter().copied())?;
    for name in actual {
        ensure!(listed.contains(name), "{does} `{name}`, which is missing from `{list}`");
    }
    for name in noted {
        ensure!(actual.contains(name), "{does_not} `{name}`, so it does not belong in `{list}`");
    }
    Ok(())
}
