//! Moves to the top of its block each variable that might be used before its declaration has run.
//!
//! A function can be called from anywhere in its block, and so before a variable that it uses has
//! been declared. An initialiser can even mention its own variable. Hana says that both then see
//! the default. In Core a variable does not exist until its declaration runs, so these are declared
//! first of all, and their initialisers stay behind as assignments.
//!
//! ```text
//! (call show)                           var int x
//! var int x = 5                         (call show)
//! var int y = 6                         set x = 5
//! function show() { (call print x) }    var int y = 6
//!                                       function show() { (call print x) }
//! ```

use dana_ir::Name;
use dana_ir::hana::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub fn hoist_variables(program: Program<Typed>) -> Program<Hoisted> {
    let mut survey = Survey::default();
    program.visit_children(&mut survey);
    program.walk(&mut Hoist { early: survey.early })
}

/// Finds the variables to move: those that another function uses, or their own initialiser.
#[derive(Default)]
struct Survey {
    /// The function that we are in.
    function: Option<Name>,
    /// The variable whose initialiser we are in.
    initialising: Option<Name>,
    /// The function that declares each variable, or `None` for the top level.
    owners: FxHashMap<Name, Option<Name>>,
    early: FxHashSet<Name>,
}

impl<'a> Visit<'a, Typed> for Survey {
    fn function(&mut self, function: &'a Function<Typed>) {
        let outer = self.function.replace(function.header.name);
        function.visit_children(self);
        self.function = outer;
    }

    fn variable(&mut self, variable: &'a Variable<Typed>) {
        self.owners.insert(variable.name, self.function);
        self.initialising = Some(variable.name);
        variable.visit_children(self);
        self.initialising = None;
    }

    fn expr(&mut self, expr: &'a Expr<Typed>) {
        let ExprKind::Var(name) = expr.kind else { return expr.visit_children(self) };
        let is_captured = self.owners.get(&name).is_some_and(|&owner| owner != self.function);
        if is_captured || self.initialising == Some(name) {
            self.early.insert(name);
        }
    }
}

struct Hoist {
    early: FxHashSet<Name>,
}

impl Rewrite<Typed, Hoisted> for Hoist {
    fn block(&mut self, block: Block<Typed>) -> Block<Hoisted> {
        let mut top = Vec::new();
        let mut rest = Vec::new();
        for stmt in block.statements {
            let mut stmt = self.stmt(stmt);
            let is_early = |variable: &Variable<_>| self.early.contains(&variable.name);
            match stmt.kind {
                StmtKind::Var(variable) if is_early(&variable) => {
                    split(*variable, &mut top, &mut rest);
                    continue;
                }
                StmtKind::Loop { ref mut header, .. } => {
                    if let LoopHeader::For { variable, .. } = &mut **header
                        && let Some(variable) = variable.take_if(|variable| is_early(variable))
                    {
                        split(variable, &mut top, &mut rest);
                    }
                }
                _ => {}
            }
            rest.push(stmt);
        }
        top.append(&mut rest);
        Block { statements: top }
    }

    fn callee(&mut self, callee: Name) -> Name {
        callee
    }

    fn label(&mut self, label: Name) -> Name {
        label
    }

    fn ty(&mut self, ty: Type) -> Type {
        ty
    }
}

/// Puts the declaration at the top, and its initialiser among the rest. A `const` has done its job
/// by now, and must let that be assigned.
fn split(variable: Variable<Hoisted>, top: &mut Vec<Stmt<Hoisted>>, rest: &mut Vec<Stmt<Hoisted>>) {
    let Variable { access, ty, name, value, loc } = variable;
    let access = if access == Access::Const { Access::Plain } else { access };
    let declaration = Variable { access, ty, name, value: None, loc };
    top.push(Stmt { kind: StmtKind::Var(Box::new(declaration)), loc });
    if let Some(value) = value {
        let target = Box::new(Expr { kind: ExprKind::Var(name), ty, loc });
        rest.push(Stmt { kind: StmtKind::Assign { target, value: Box::new(value) }, loc });
    }
}
