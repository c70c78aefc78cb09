//! Heap closures: how one is made, called and unpacked.
//!
//! A closure is a row of words: the address of some code, and then the variables that the function
//! keeps. Its caller knows nothing of those, and just passes the closure itself as a first argument.

use dana_ir::core::*;
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, Loc, Name, Routine};

use super::layout::Layout;
use crate::lower::fresh::Fresh;

const WORD: i64 = 8;

pub struct Heap<'a> {
    layouts: &'a IndexMap<Name, Layout>,
    /// What a function calls its own closure.
    parameter: Name,
    pub fresh: Fresh,
}

impl<'a> Heap<'a> {
    pub fn new(layouts: &'a IndexMap<Name, Layout>, mut fresh: Fresh) -> Self {
        Heap { layouts, parameter: fresh.plain("closure"), fresh }
    }

    pub fn closure(&mut self, function: Name, kept: Vec<Expr<Flat>>, loc: Loc) -> Expr<Flat> {
        let name = self.fresh.name("new");
        let size = Expr::Int(WORD * (1 + kept.len() as i64));
        let value = Expr::library(Routine::Allocate, vec![size], loc);
        let store = |ty, address, value| Stmt::Store { ty, address, value, loc };
        let mut statements = vec![
            Stmt::Var { name, ty: Type::ADDRESS, value, loc },
            store(Type::ADDRESS, Expr::Var(name), Expr::Code(self.entry_of(function))),
        ];
        let fields = self.fields(function, name).zip(kept);
        statements
            .extend(fields.map(|((variable, address), value)| store(variable.ty, address, value)));
        Expr::after(statements, Expr::Var(name))
    }

    /// If the call is to a closure, makes that its first argument too. The closure is now needed twice, so
    /// this gives a statement that puts it in a variable.
    pub fn pass_closure(&mut self, call: &mut Call<Boxed>) -> Option<Stmt<Boxed>> {
        let Callee::Closure(_, closure) = &mut call.callee else { return None };
        let name = self.fresh.name("callee");
        call.arguments.insert(0, Expr::Var(name));
        let value = std::mem::replace(closure, Expr::Var(name));
        Some(Stmt::Var { name, ty: Type::ADDRESS, value, loc: call.loc })
    }

    /// Lets a function, whose first parameters are the variables that it keeps, be called through its closure.
    /// If it is called by name as well it stays as it is, and a second function unpacks the closure for it.
    pub fn with_entry(&self, mut function: Function<Flat>) -> Vec<Function<Flat>> {
        let Function { name, loc, .. } = function;
        if !function.escape.get().is_some_and(|escape| escape.cause == Cause::Closure) {
            return vec![function];
        }
        let mut functions = Vec::new();
        if self.layouts[&name].is_called {
            let (parameters, result) = (function.parameters.clone(), function.result);
            let arguments = parameters.iter().map(|parameter| Expr::Var(parameter.name)).collect();
            let call =
                Expr::Call(Box::new(Call { callee: Callee::Function(name), arguments, loc }));
            let body = Block { statements: vec![Stmt::Return { value: Some(call), loc }] };
            functions.push(function);
            function = Function::new(self.entry_of(name), parameters, result, body, loc);
        }
        let closure = Parameter { name: self.parameter, ty: Type::ADDRESS };
        function.parameters.splice(..self.layouts[&name].keeps.len(), [closure]);
        let unpack = |(Parameter { name, ty }, address)| Stmt::Var {
            name,
            ty,
            value: Expr::load(ty, address),
            loc,
        };
        function.body.statements.splice(..0, self.fields(name, self.parameter).map(unpack));
        functions.push(function);
        functions
    }

    /// The function whose address is in a closure of this one.
    fn entry_of(&self, function: Name) -> Name {
        let mut entry = function;
        if self.layouts[&function].is_called {
            entry = Name::new("closure").within(function);
            while self.layouts.contains_key(&entry) {
                entry = entry.numbered(entry.number() + 1);
            }
        }
        entry
    }

    /// Each variable that the function keeps, and its address in the closure.
    fn fields(
        &self,
        function: Name,
        closure: Name,
    ) -> impl Iterator<Item = (Parameter, Expr<Flat>)> {
        let addresses = (1..).map(move |index| Expr::Var(closure).offset(WORD * index));
        self.layouts[&function].keeps.iter().copied().zip(addresses)
    }
}
