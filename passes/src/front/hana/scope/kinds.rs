//! What a name can stand for, and what to say when one kind is used as another.

use dana_ir::Name;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Type,
    Function,
    Variable,
    /// A variable that is handed its value, and so may well go unused. The variable of a loop over
    /// an array counts as one.
    Parameter,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Kind::Type => "type",
            Kind::Function => "function",
            Kind::Variable | Kind::Parameter => "variable",
        }
    }

    pub fn can_stand_for(self, wanted: Kind) -> bool {
        self == wanted || (self == Kind::Parameter && wanted == Kind::Variable)
    }

    /// What may have been meant by a name of this kind, in a place that wants another.
    pub fn advice(self, name: Name, wanted: Kind) -> Option<String> {
        match (self, wanted) {
            (Kind::Function, _) => Some(format!("to call it, write `{name}(…)`")),
            (Kind::Type, Kind::Function) => {
                Some(format!("to make a struct, write `new {name}{{…}}`"))
            }
            (Kind::Type, _) => Some(format!("a literal of an enum is written `{name}::…`")),
            (Kind::Variable | Kind::Parameter, _) => None,
        }
    }
}
