//! Which outer variables each function needs, and which functions may outlive the frames around
//! them.
//!
//! The verifier and the interpreter both start here. In a program that makes no closure nothing can
//! escape, and nothing is worked out. Names that mean nothing are passed over, for the verifier to
//! report.

use rustc_hash::{FxHashMap, FxHashSet};

use super::forms::{Call, Callee, Expr, Function, Program, Stmt, Visit};
use super::outline::{Outline, Storage};
use super::stages::Stage;
use crate::common::name::Name;
use crate::{IndexMap, IndexSet};

/// Two functions may each have a variable of one name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable {
    pub owner: Name,
    pub name: Name,
}

#[derive(Default)]
pub struct Escapes {
    members: IndexMap<Name, Member>,
    /// The variables that are set, or have their address taken.
    changing: FxHashSet<Variable>,
    /// The variables that some function other than their owner needs, and whether such a one
    /// escapes.
    wanted: FxHashMap<Variable, bool>,
}

#[derive(Default)]
struct Member {
    /// The functions around it, outermost first, and then itself.
    nest: Vec<Name>,
    variables: IndexMap<Name, Storage>,
    /// The functions that need whatever it needs: its parent, its callers and those that make it a
    /// closure.
    suppliers: Vec<Name>,
    /// The functions, not inside it, that are called from somewhere inside it.
    calls_out: IndexSet<Name>,
    needs: Vec<Variable>,
    is_closure: bool,
    escapes: bool,
}

impl Escapes {
    pub fn of<S: Stage>(program: &Program<S>) -> Escapes {
        let mut search = ClosureSearch { found: false };
        program.visit_children(&mut search);
        if !search.found {
            return Escapes::default();
        }
        let mut survey = Survey::default();
        program.visit_children(&mut survey);
        let Survey { mut found, uses, calls, closures, .. } = survey;
        for call in calls {
            found.add_call(call.from, call.to);
        }
        for closure in &closures {
            if let Some(member) = found.members.get_mut(&closure.to) {
                member.suppliers.push(closure.from);
                member.is_closure = true;
            }
        }
        for (variable, users) in uses {
            found.add_need(variable, users);
        }
        found.escape(closures.iter().map(|closure| closure.to).collect());
        found
    }

    fn add_call(&mut self, caller: Name, callee: Name) {
        let Some(called) = self.members.get_mut(&callee) else { return };
        called.suppliers.push(caller);
        let depth = called.nest.len() - 1;
        for around in self.members[&caller].nest.clone().iter().skip(depth) {
            self.members[around].calls_out.insert(callee);
        }
    }

    fn add_need(&mut self, variable: Variable, mut pending: Vec<Name>) {
        self.wanted.insert(variable, false);
        while let Some(function) = pending.pop() {
            let member = &mut self.members[&function];
            let is_inside = function != variable.owner && member.nest.contains(&variable.owner);
            if is_inside && member.needs.last() != Some(&variable) {
                member.needs.push(variable);
                pending.extend(&member.suppliers);
            }
        }
    }

    fn escape(&mut self, mut pending: Vec<Name>) {
        while let Some(function) = pending.pop() {
            let Some(member) = self.members.get_mut(&function) else { continue };
            if member.escapes {
                continue;
            }
            member.escapes = true;
            self.wanted.extend(member.needs.iter().map(|&variable| (variable, true)));
            let callees = self.members[&function].calls_out.iter();
            pending.extend(callees.filter(|&&callee| !self.needs(callee).is_empty()));
        }
    }

    /// The outer variables that the function needs, for itself or for one that it calls or
    /// contains.
    pub fn needs(&self, function: Name) -> &[Variable] {
        self.members.get(&function).map_or(&[], |member| &member.needs)
    }

    pub fn is_closure(&self, function: Name) -> bool {
        self.members.get(&function).is_some_and(|member| member.is_closure)
    }

    pub fn escapes(&self, function: Name) -> bool {
        self.members.get(&function).is_some_and(|member| member.escapes)
    }

    /// Whether `caller` escapes, and takes the function along.
    pub fn drags(&self, caller: Name, function: Name) -> bool {
        self.escapes(caller) && self.members[&caller].calls_out.contains(&function)
    }

    pub fn is_needed(&self, variable: Variable) -> bool {
        self.wanted.contains_key(&variable)
    }

    /// Whether an escaping function needs the variable, and a copy of its value would not do.
    pub fn needs_box(&self, variable: Variable) -> bool {
        self.wanted.get(&variable) == Some(&true) && self.changing.contains(&variable)
    }

    pub fn storage(&self, variable: Variable) -> Storage {
        self.members[&variable.owner].variables[&variable.name]
    }

    /// What the name means in that function.
    pub fn resolve(&self, function: Name, name: Name) -> Option<Variable> {
        let mut nest = self.members.get(&function)?.nest.iter().rev();
        let &owner = nest.find(|&owner| self.members[owner].variables.contains_key(&name))?;
        Some(Variable { owner, name })
    }
}

struct ClosureSearch {
    found: bool,
}

impl<'a, S: Stage> Visit<'a, S> for ClosureSearch {
    fn expr(&mut self, expr: &'a Expr<S>) {
        self.found |= matches!(expr, Expr::Closure(..));
        expr.visit_children(self);
    }
}

#[derive(Default)]
struct Survey {
    found: Escapes,
    nest: Vec<Name>,
    /// The inner functions that name each variable.
    uses: IndexMap<Variable, Vec<Name>>,
    calls: Vec<Reference>,
    closures: Vec<Reference>,
}

/// One function's code names another function.
struct Reference {
    from: Name,
    to: Name,
}

impl Survey {
    fn current(&self) -> Name {
        *self.nest.last().expect("code stands inside a function")
    }

    fn mention(&mut self, name: Name, may_change: bool) {
        let user = self.current();
        let Some(variable) = self.found.resolve(user, name) else { return };
        if may_change {
            self.found.changing.insert(variable);
        }
        if variable.owner != user {
            self.uses.entry(variable).or_default().push(user);
        }
    }
}

impl<'a, S: Stage> Visit<'a, S> for Survey {
    fn function(&mut self, function: &'a Function<S>) {
        if self.found.members.contains_key(&function.name) {
            return;
        }
        let declarations = Outline::of(function).variables;
        let variables = declarations.iter().map(|own| (own.name, own.storage)).collect();
        let suppliers = self.nest.last().copied().into_iter().collect();
        self.nest.push(function.name);
        let member = Member { nest: self.nest.clone(), variables, suppliers, ..Member::default() };
        self.found.members.insert(function.name, member);
        function.visit_children(self);
        self.nest.pop();
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        if let Stmt::Set { name, .. } = *stmt {
            self.mention(name, true);
        }
        stmt.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        match expr {
            Expr::Var(name) => self.mention(*name, false),
            Expr::Address(_, address) => self.mention(address.name, true),
            Expr::Closure(_, closure) => {
                self.closures.push(Reference { from: self.current(), to: closure.function })
            }
            _ => expr.visit_children(self),
        }
    }

    fn call(&mut self, call: &'a Call<S>) {
        if let Callee::Function(callee) = call.callee {
            self.calls.push(Reference { from: self.current(), to: callee });
        }
        call.visit_children(self);
    }
}
