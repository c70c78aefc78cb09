//! The walk over functions and statements.

use super::captures::compare_escape;
use super::paths::Paths;
use super::scopes::{Resolved, Scopes};
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::common::scalar::Type;
use crate::common::temp::Temps;
use crate::core::escapes::Escapes;
use crate::core::forms::*;
use crate::core::outline::{Outline, Storage};
use crate::core::stages::Stage;
use crate::framework::stage::Gate;
use crate::framework::verify::{Locate, Signature, Verdict, ensure, invalid, operations};

pub fn verify<S: Stage>(program: &Program<S>) -> Verdict {
    let scopes = Scopes::new(&program.globals, Escapes::of(program))?;
    let mut verifier = Verifier {
        scopes,
        functions: Vec::new(),
        paths: Paths::new(),
        result: None,
        loc: Loc::default(),
    };
    program.functions.iter().try_for_each(|function| verifier.announce(function))?;
    verifier.scopes.outermost(program.entry)?.suits_entry(program.entry)?;
    program.functions.iter().try_for_each(|function| verifier.function(function))?;

    if S::Captures::OPEN.is_some() {
        let Scopes { nest, escapes, .. } = &mut verifier.scopes;
        nest.spread_needs();
        for (number, function) in verifier.functions.iter().enumerate() {
            let note = function.captures.get().cloned().unwrap_or_default();
            let verdict =
                compare_escape(function, escapes).and_then(|()| nest.compare(number, &note));
            verdict.at(function.loc).inside("function", function.name)?;
        }
    }
    Ok(())
}

pub(super) struct Verifier<'a, S: Stage> {
    pub scopes: Scopes,
    /// By their numbers in the nest.
    functions: Vec<&'a Function<S>>,
    /// These three are about the function and the statement that the walk is in.
    pub paths: Paths,
    result: Option<Type>,
    loc: Loc,
}

impl<'a, S: Stage> Verifier<'a, S> {
    fn announce(&mut self, function: &'a Function<S>) -> Verdict {
        let parameters = function.parameters.iter().map(|parameter| parameter.ty).collect();
        let signature = Signature { parameters, result: function.result };
        let fields = function.frame.get().map_or(&[][..], Vec::as_slice);
        self.functions.push(function);
        self.scopes.add_function(function.name, signature, fields).map(drop).at(function.loc)
    }

    fn function(&mut self, function: &'a Function<S>) -> Verdict {
        let outer_paths = std::mem::replace(&mut self.paths, Paths::new());
        let outer_result = std::mem::replace(&mut self.result, function.result);
        // An error in a nested function already names the function that matters.
        let verdict = self.body(function).at(function.loc);
        let is_named =
            verdict.as_ref().is_err_and(|error| error.message.starts_with("in function"));
        self.paths = outer_paths;
        self.result = outer_result;
        if is_named { verdict } else { verdict.inside("function", function.name) }
    }

    fn body(&mut self, function: &'a Function<S>) -> Verdict {
        let outline = Outline::of(function);
        self.scopes.enter(function.name, &outline.variables)?;
        self.scopes.declarations.set_slots(function.slots.get().map_or(&[], Vec::as_slice))?;
        outline.functions.iter().try_for_each(|inner| self.announce(inner))?;
        for parameter in &function.parameters {
            self.paths.access(self.scopes.declare(parameter.name), true, function.loc);
        }
        self.block(&function.body)?;
        self.scopes.leave(&outline.variables);

        let runs_off = function.result.is_some() && self.paths.can_get_here();
        ensure!(!runs_off, "it has a result, but may reach its end without `return` or `fail`");
        let Some(read) = self.paths.read_before_write() else { return Ok(()) };
        let name = self.scopes.name_of(read.variable);
        Err(invalid!("`{name}` may be read with no value, because a jump skips its declaration"))
            .at(read.loc)
    }

    fn block(&mut self, block: &'a Block<S>) -> Verdict {
        self.block_then(block, |_| Ok(()))
    }

    /// `last` can still see the block's variables, but not its labels.
    pub fn block_then(
        &mut self,
        block: &'a Block<S>,
        last: impl FnOnce(&mut Self) -> Verdict,
    ) -> Verdict {
        let opened = self.scopes.open_block();
        let outer_loc = self.loc;
        for stmt in &block.statements {
            if let Stmt::Label(_, name) = stmt {
                self.paths.open_label(*name, None)?;
            }
        }
        for stmt in &block.statements {
            self.loc = stmt.place();
            self.stmt(stmt).at(stmt.place())?;
        }
        for stmt in &block.statements {
            if let Stmt::Label(_, name) = stmt {
                self.paths.close_label(*name);
            }
        }
        self.loc = outer_loc;
        last(self)?;
        self.scopes.close_block(opened);
        Ok(())
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) -> Verdict {
        match stmt {
            Stmt::Block(block) => self.block(block),
            Stmt::Function(_, function) => self.function(function),
            Stmt::If(_, choice) => self.choice(choice),
            Stmt::Loop(_, Loop { label, body, .. }) => {
                let end = self.paths.new_block();
                let start = self.paths.open_label(*label, Some(end))?.start;
                self.paths.flow_into(start);
                self.block(body)?;
                self.paths.close_label(*label);
                self.paths.leave(&[start]);
                self.paths.flow_into(end);
                Ok(())
            }
            _ => self.simple_stmt(stmt).quoting(stmt, &Temps::default()),
        }
    }

    fn choice(&mut self, choice: &'a If<S>) -> Verdict {
        ensure!(!choice.arms.is_empty(), "an `if` needs at least one arm");
        let end = self.paths.new_block();
        for arm in &choice.arms {
            let next = self.paths.new_block();
            self.loc = arm.loc;
            self.condition(&arm.condition)
                .at(arm.loc)
                .quoting(&arm.condition, &Temps::default())?;
            self.paths.fork(next);
            self.block(&arm.body)?;
            self.paths.leave(&[end]);
            self.paths.flow_into(next);
        }
        if let Some(otherwise) = &choice.otherwise {
            self.block(otherwise)?;
        }
        self.paths.flow_into(end);
        Ok(())
    }

    fn simple_stmt(&mut self, stmt: &'a Stmt<S>) -> Verdict {
        match stmt {
            Stmt::Var { name, ty, value, loc } => {
                self.expect(value, *ty)?;
                self.paths.access(self.scopes.declare(*name), true, *loc);
            }
            Stmt::Set { name, value, loc } => {
                let (ty, own) = self.scalar(*name)?;
                self.expect(value, ty)?;
                if let Some(variable) = own {
                    self.paths.access(variable, true, *loc);
                }
            }
            Stmt::Store { ty, address, value, .. } => {
                self.expect(address, Type::ADDRESS)?;
                self.expect(value, *ty)?;
            }
            Stmt::Call(call) => drop(self.call(call)?),
            Stmt::Return { value, .. } => {
                if let Some((value, ty)) = operations::returned(value.as_ref(), self.result)? {
                    self.expect(value, ty)?;
                }
                self.paths.leave(&[]);
            }
            Stmt::Check { holds, .. } => self.comparison(holds)?,
            Stmt::Fail { .. } => self.paths.leave(&[]),
            Stmt::Array(_, array) => {
                self.paths.access(self.scopes.declare(array.name), true, array.loc)
            }
            Stmt::Break(_, Break { label, .. }) => {
                self.paths.leave(&[self.paths.enclosing_loop(*label)?.end])
            }
            Stmt::Continue(_, Continue { label, .. }) => {
                self.paths.leave(&[self.paths.enclosing_loop(*label)?.start])
            }
            Stmt::Label(_, label) => self.paths.flow_into(self.paths.label(*label)?),
            Stmt::Jump(_, label, _) => self.paths.leave(&[self.paths.label(*label)?]),
            Stmt::Branch(_, branch) => {
                self.comparison(&branch.comparison)?;
                let then = self.paths.label(branch.then)?;
                let otherwise = self.paths.label(branch.otherwise)?;
                self.paths.leave(&[then, otherwise]);
            }
            Stmt::Block(_) | Stmt::Function(..) | Stmt::If(..) | Stmt::Loop(..) => {
                self.stmt(stmt)?
            }
        }
        Ok(())
    }

    /// The variable's type, and its number if it is the function's own.
    fn scalar(&mut self, name: Name) -> Verdict<(Type, Option<usize>)> {
        match self.scopes.variable(name)? {
            Resolved { storage: Storage::Scalar(ty), own } => Ok((ty, own)),
            Resolved { storage: Storage::Array { .. }, .. } => {
                Err(invalid!("`{name}` is an array, so it is used only as `(address {name})`"))
            }
        }
    }

    /// A call or a closure of an escaping function reads every variable that the function keeps.
    pub fn refer_to(&mut self, function: Name) -> Verdict<Signature> {
        let signature = self.scopes.callee(function)?;
        for own in self.scopes.supply(function)? {
            self.paths.access(own, false, self.loc);
        }
        Ok(signature)
    }

    pub fn read(&mut self, name: Name) -> Verdict<Type> {
        let (ty, own) = self.scalar(name)?;
        if let Some(variable) = own {
            self.paths.access(variable, false, self.loc);
        }
        Ok(ty)
    }
}
