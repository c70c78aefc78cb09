//! A program in any intermediate language, for code that does not care which.

use std::any::{Any, TypeId, type_name};

use dana_ir::run::{Outcome, Run};
use dana_ir::snapshot::{Format, Header, read_program};
use dana_ir::syntax::{Field, Grammar};
use dana_ir::{Invalid, Ir};

pub type Program = Box<dyn AnyIr>;

/// [`Ir`], in a form that can stand behind a pointer.
pub trait AnyIr: Any + Field + Send + Sync {
    fn kind(&self) -> IrKind;
    fn duplicate(&self) -> Program;
    fn write(&self, header: &Header, format: Format) -> String;
    fn verify(&self) -> Result<(), Invalid>;
    fn run(&self, run: Run) -> Option<Outcome>;
    fn dot(&self) -> Option<String>;
    fn take_batches(&mut self) -> Vec<Program>;
    fn return_batches(&mut self, batches: Vec<Program>);
}

impl<T: Ir> AnyIr for T {
    fn kind(&self) -> IrKind {
        IrKind::of::<T>()
    }

    fn duplicate(&self) -> Program {
        Box::new(self.clone())
    }

    fn write(&self, header: &Header, format: Format) -> String {
        header.write(self, format)
    }

    fn verify(&self) -> Result<(), Invalid> {
        Ir::verify(self)
    }

    fn run(&self, run: Run) -> Option<Outcome> {
        Ir::run(self, run)
    }

    fn dot(&self) -> Option<String> {
        Ir::dot(self)
    }

    fn take_batches(&mut self) -> Vec<Program> {
        Ir::take_batches(self).into_iter().map(|batch| Box::new(batch) as Program).collect()
    }

    fn return_batches(&mut self, batches: Vec<Program>) {
        let own = |batch: Program| {
            *(batch as Box<dyn Any>).downcast().expect("a batch goes through the same passes")
        };
        Ir::return_batches(self, batches.into_iter().map(own).collect());
    }
}

impl dyn AnyIr {
    pub fn get<T: Ir>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}

/// An intermediate language, as a value.
#[derive(Clone, Copy)]
pub struct IrKind {
    id: TypeId,
    /// The path of its Rust type.
    pub rust_type: &'static str,
    pub runs: bool,
    pub read: fn(&str) -> Result<Program, Invalid>,
    pub grammar: fn() -> Grammar,
}

impl IrKind {
    pub fn of<T: Ir>() -> IrKind {
        IrKind {
            id: TypeId::of::<T>(),
            rust_type: type_name::<T>(),
            runs: T::RUNS,
            read: |text| Ok(Box::new(read_program::<T>(text)?)),
            grammar: Grammar::of::<T>,
        }
    }

    /// The type as a user of `dana_ir` writes it: `core::Program<core::Flat>`.
    pub fn name(&self) -> String {
        let public_path = |path: &str| match path.split("::").collect::<Vec<_>>()[..] {
            ["dana_ir", "source", "text", item] => item.to_owned(),
            ["dana_ir", "source", module, .., item] | ["dana_ir", module, .., item] => {
                format!("{module}::{item}")
            }
            _ => path.to_owned(),
        };
        self.rust_type.split_inclusive('<').map(public_path).collect()
    }
}

impl PartialEq for IrKind {
    fn eq(&self, other: &IrKind) -> bool {
        self.id == other.id
    }
}
