//! Units and the variables that they define.

use std::rc::Rc;

use dana_ir::dana::{Header, Labelled, Local, Type, Typed, Unit, Variable};
use dana_ir::limits::{ARRAY_SIZE, FRAME_SIZE};
use dana_ir::{Loc, Name};

use super::context::Checker;
use super::flow;
use crate::front::shared::codes;

const MIB: u64 = 1 << 20;

impl Checker<'_> {
    pub fn announce_main(&mut self, header: &Header) {
        if header.result.is_some() || !header.parameters.is_empty() {
            let message = "the main unit has no parameters and no result";
            self.report.add(&codes::BAD_MAIN, header.loc, message);
        }
        self.announce(header);
    }

    pub fn unit(&mut self, Unit { header, locals, body }: Unit<Labelled>) -> Unit<Typed> {
        // A call may come before its unit's definition, so all headers are read before any body.
        self.announce_definitions(&header, &locals);
        let locals = locals.into_iter().map(|local| self.local(local)).collect();
        self.current = self.units.get(&header.name).cloned();
        let body = self.block(body);
        flow::warn(&header, &body, self.report);
        Unit { header, locals, body }
    }

    fn announce_definitions(&mut self, header: &Header, locals: &[Local<Labelled>]) {
        for parameter in &header.parameters {
            self.variable(parameter.name, &parameter.ty, parameter.loc);
        }
        let mut frame_size = 0;
        for local in locals {
            match local {
                Local::Var(Variable { name, ty, loc }) => {
                    frame_size += self.variable(*name, ty, *loc);
                }
                Local::Def(inner) => self.announce(&inner.header),
                Local::Decl(gone, _) => match *gone {},
            }
        }
        if frame_size > FRAME_SIZE {
            let name = header.name.short();
            let most = FRAME_SIZE / MIB;
            let message = format!("the variables of `{name}` take more than {most} MiB");
            self.report.add(&codes::TOO_LARGE, header.loc, message);
        }
    }

    fn announce(&mut self, header: &Header) {
        self.units.insert(header.name, Rc::new(header.clone()));
    }

    /// Records a variable's type, and tells its size. One with an error has neither.
    fn variable(&mut self, name: Name, ty: &Type, loc: Loc) -> u64 {
        let size = ty.size();
        if size == 0 {
            self.report.add(&codes::EMPTY_ARRAY, loc, format!("`{ty}` has no elements"));
            return 0;
        }
        if size > ARRAY_SIZE {
            let message = format!("`{ty}` takes more than {} MiB", ARRAY_SIZE / MIB);
            self.report.add(&codes::TOO_LARGE, loc, message);
            return 0;
        }
        self.variables.insert(name, ty.clone());
        size
    }

    fn local(&mut self, local: Local<Labelled>) -> Local<Typed> {
        match local {
            Local::Var(variable) => Local::Var(variable),
            Local::Def(inner) => Local::Def(self.unit(inner)),
        }
    }
}
