//! Units and the variables that they define.

use std::rc::Rc;

use dana_ir::dana::{Header, Labelled, Local, Type, Typed, Unit};
use dana_ir::limits::{ARRAY_SIZE, FRAME_SIZE};
use dana_ir::{Loc, Name};

use super::context::Checker;
use super::flow;
use crate::front::shared::codes;

impl Checker<'_> {
    pub fn announce_main(&mut self, header: &Header) {
        if header.result.is_some() || !header.parameters.is_empty() {
            self.report.add(
                &codes::BAD_MAIN,
                header.loc,
                "the main unit has no parameters and no result",
            );
        }
        self.units.insert(header.name, Rc::new(header.clone()));
    }

    pub fn unit(&mut self, Unit { header, locals, body }: Unit<Labelled>) -> Unit<Typed> {
        for parameter in &header.parameters {
            self.variable(parameter.name, &parameter.ty, parameter.loc);
        }
        // A call may come before its unit's definition, so all headers are read before any body.
        let mut frame_size = 0;
        for local in &locals {
            match local {
                Local::Var(variable) => {
                    frame_size += self.variable(variable.name, &variable.ty, variable.loc)
                }
                Local::Def(inner) => {
                    drop(self.units.insert(inner.header.name, Rc::new(inner.header.clone())))
                }
                Local::Decl(gone, _) => match *gone {},
            }
        }
        if frame_size > FRAME_SIZE {
            let message = format!(
                "the variables of `{}` take more than {} MiB",
                header.name.short(),
                FRAME_SIZE >> 20
            );
            self.report.add(&codes::TOO_LARGE, header.loc, message);
        }

        let locals = locals.into_iter().map(|local| match local {
            Local::Var(variable) => Local::Var(variable),
            Local::Def(inner) => Local::Def(self.unit(inner)),
        });
        let locals = locals.collect();
        self.current = self.units.get(&header.name).cloned();
        let body = self.block(body);
        flow::warn(&header, &body, self.report);
        Unit { header, locals, body }
    }

    /// Records a variable's type, and tells its size if that is allowed.
    fn variable(&mut self, name: Name, ty: &Type, loc: Loc) -> u64 {
        match ty.size() {
            0 => drop(self.report.add(&codes::EMPTY_ARRAY, loc, format!("`{ty}` has no elements"))),
            size if size > ARRAY_SIZE => {
                self.report.add(
                    &codes::TOO_LARGE,
                    loc,
                    format!("`{ty}` takes more than {} MiB", ARRAY_SIZE >> 20),
                );
            }
            size => {
                self.variables.insert(name, ty.clone());
                return size;
            }
        }
        0
    }
}
