//! A unit becomes a function, whose first statements are its local definitions.

use dana_ir::core::{self, Desugared, Parameter};
use dana_ir::dana::{self, Local, Typed};
use dana_ir::scalar::Type;
use dana_ir::stage::Has;
use dana_ir::{Fault, Name};

use super::context::{Desugar, Expr, Passing, Stmt, scalar};

impl Desugar {
    pub fn unit(
        &mut self,
        dana::Unit { header, locals, body }: dana::Unit<Typed>,
    ) -> core::Function<Desugared> {
        let parameters = self.parameters(&header.parameters);
        // A call may come before its unit's definition, so all headers are read before any body.
        for local in &locals {
            if let Local::Def(inner) = local {
                self.announce(&inner.header);
            }
        }
        let mut statements: Vec<Stmt> = locals.into_iter().map(|local| self.local(local)).collect();
        self.start_body(header.name);
        statements.extend(self.block(body).statements);
        if header.result.is_some() && !statements.last().is_some_and(Stmt::leaves) {
            statements.push(Stmt::Fail { fault: Fault::MissingReturn, loc: header.loc });
        }
        let result = header.result.map(scalar);
        core::Function::new(header.name, parameters, result, core::Block { statements }, header.loc)
    }

    fn parameters(&mut self, declared: &[dana::Parameter]) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        for parameter in declared {
            let name = parameter.name;
            let passing = Passing::of(parameter);
            if passing == Passing::Value {
                parameters.push(Parameter { name, ty: scalar(parameter.ty.base) });
                continue;
            }
            self.references.insert(name);
            parameters.push(Parameter { name, ty: Type::ADDRESS });
            if passing == Passing::AddressAndLength {
                let length = Name::new("length").within(name);
                self.lengths.insert(name, length);
                parameters.push(Parameter { name: length, ty: Type::I32 });
            }
        }
        parameters
    }

    fn local(&mut self, local: Local<Typed>) -> Stmt {
        match local {
            Local::Def(inner) => Stmt::Function(Has, Box::new(self.unit(inner))),
            Local::Var(dana::Variable { name, ty, loc }) if ty.is_array() => {
                Stmt::Array(Has, core::Array { name, size: ty.size() as u32, loc })
            }
            Local::Var(dana::Variable { name, ty, loc }) => {
                Stmt::Var { name, ty: scalar(ty.base), value: Expr::Int(0), loc }
            }
        }
    }
}
