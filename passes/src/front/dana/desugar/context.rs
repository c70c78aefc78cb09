//! How each Dana name is represented in Core.

use std::rc::Rc;

use dana_ir::scalar::{Global, Type};
use dana_ir::syntax::Bytes;
use dana_ir::{Name, core, dana};
use rustc_hash::{FxHashMap, FxHashSet};

pub type Expr = core::Expr<core::Desugared>;
pub type Stmt = core::Stmt<core::Desugared>;

pub struct Desugar {
    /// The parameters that hold the address of their value: `ref`s and arrays.
    pub references: FxHashSet<Name>,
    /// For each parameter that is an open array, the one that comes with it.
    pub lengths: FxHashMap<Name, Name>,
    /// How each unit takes each of its arguments.
    pub units: FxHashMap<Name, Rc<[Passing]>>,
    pub strings: Vec<Global>,
    /// The unit whose body we are in.
    current: Name,
    /// How many strings that body has had so far.
    string_count: u32,
}

/// What a caller hands over for one parameter.
#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Value,
    Address,
    AddressAndLength,
}

impl Passing {
    pub fn of(parameter: &dana::Parameter) -> Passing {
        let is_open_array = parameter.ty.is_array() && parameter.ty.length().is_none();
        if is_open_array {
            Passing::AddressAndLength
        } else if parameter.is_ref || parameter.ty.is_array() {
            Passing::Address
        } else {
            Passing::Value
        }
    }
}

impl Desugar {
    pub fn new(main: &dana::Header) -> Self {
        let mut desugar = Desugar {
            references: FxHashSet::default(),
            lengths: FxHashMap::default(),
            units: FxHashMap::default(),
            strings: Vec::new(),
            current: main.name,
            string_count: 0,
        };
        desugar.announce(main);
        desugar
    }

    pub fn announce(&mut self, header: &dana::Header) {
        self.units.insert(header.name, header.parameters.iter().map(Passing::of).collect());
    }

    pub fn start_body(&mut self, unit: Name) {
        self.current = unit;
        self.string_count = 0;
    }

    /// The address of a new global. Literals can be written to, so even equal ones are not shared.
    pub fn string(&mut self, bytes: Bytes) -> Expr {
        self.string_count += 1;
        let name = Name::new("text").within(self.current).numbered(self.string_count);
        self.strings.push(Global { name, size: bytes.0.len() as u32 + 1, bytes });
        Expr::Global(name)
    }
}

pub fn scalar(base: dana::Base) -> Type {
    if base == dana::Base::Int { Type::I32 } else { Type::I8 }
}
