//! Decides what each closure holds: which code, and which variables where.
//!
//! The code is the function's *entry*, which takes the closure and unpacks it. Usually that is the
//! function itself. But if `f` is called by name as well, those calls should allocate nothing, so
//! `f` goes on taking what it keeps as arguments, and its entry is a second function, `f.closure`.

use dana_ir::Name;
use dana_ir::core::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lower::fresh::Fresh;

const WORD: i64 = 8;

pub struct Plan {
    /// Whether the program makes or calls any closure.
    pub has_closures: bool,
    /// What an entry calls its own closure.
    pub parameter: Name,
    survey: Survey,
}

impl Plan {
    pub fn of(program: &Program<Boxed>, fresh: &mut Fresh) -> Plan {
        let mut survey = Survey::default();
        program.visit_children(&mut survey);
        Plan { has_closures: survey.has_closures, parameter: fresh.plain("closure"), survey }
    }

    /// The variables that the function keeps: none, unless it escapes.
    pub fn keeps(&self, function: Name) -> &[Parameter] {
        &self.survey.keeps[&function]
    }

    pub fn entry(&self, function: Name) -> Name {
        if !self.survey.called_by_name.contains(&function) {
            return function;
        }
        let mut entry = Name::new("closure").within(function);
        while self.survey.keeps.contains_key(&entry) {
            entry = entry.numbered(entry.number() + 1);
        }
        entry
    }
}

/// Where a closure holds its kept variable of that index.
pub fn offset_of_kept(index: usize) -> i64 {
    WORD * (1 + index as i64)
}

#[derive(Default)]
struct Survey {
    /// Has an entry for every function.
    keeps: FxHashMap<Name, Vec<Parameter>>,
    /// To take a function's `code` counts too.
    called_by_name: FxHashSet<Name>,
    has_closures: bool,
}

impl<'a> Visit<'a, Boxed> for Survey {
    fn function(&mut self, function: &'a Function<Boxed>) {
        let keeps = function.escape.get().map_or(Vec::new(), |escape| escape.keeps.clone());
        self.keeps.insert(function.name, keeps);
        function.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<Boxed>) {
        match *expr {
            Expr::Code(function) => {
                self.called_by_name.insert(function);
            }
            Expr::Closure(..) => self.has_closures = true,
            _ => expr.visit_children(self),
        }
    }

    fn call(&mut self, call: &'a Call<Boxed>) {
        match call.callee {
            Callee::Function(function) => {
                self.called_by_name.insert(function);
            }
            Callee::Closure(..) => self.has_closures = true,
            Callee::Library(_) | Callee::Indirect(_) => {}
        }
        call.visit_children(self);
    }
}
