//! The fourteen units that every Dana program can call.

use super::types::{Base, Type};
use crate::common::name::Name;
use crate::framework::syntax::{Syntax, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum Builtin {
    #[syntax("writeInteger")]
    WriteInteger,
    #[syntax("writeByte")]
    WriteByte,
    #[syntax("writeChar")]
    WriteChar,
    #[syntax("writeString")]
    WriteString,
    #[syntax("readInteger")]
    ReadInteger,
    #[syntax("readByte")]
    ReadByte,
    #[syntax("readChar")]
    ReadChar,
    #[syntax("readString")]
    ReadString,
    Extend,
    Shrink,
    Strlen,
    Strcmp,
    Strcpy,
    Strcat,
}

impl Builtin {
    /// What `scope` calls it: `library.strlen`. No unit of the program has a name of that shape.
    pub fn name(self) -> Name {
        Name::new(&format!("library.{self}"))
    }

    pub fn named(name: Name) -> Option<Builtin> {
        if name.number() != 0 {
            return None;
        }
        Builtin::from_word(name.stem().strip_prefix("library.")?)
    }

    /// Its parameters' names and types. None is a `ref`.
    pub fn parameters(self) -> Vec<(&'static str, Type)> {
        let string = || Type::bytes(None);
        match self {
            Builtin::ReadInteger | Builtin::ReadByte | Builtin::ReadChar => vec![],
            Builtin::WriteInteger | Builtin::Shrink => vec![("n", Type::INT)],
            Builtin::WriteByte | Builtin::WriteChar | Builtin::Extend => vec![("b", Type::BYTE)],
            Builtin::WriteString | Builtin::Strlen => vec![("s", string())],
            Builtin::ReadString => vec![("n", Type::INT), ("s", string())],
            Builtin::Strcmp => vec![("s1", string()), ("s2", string())],
            Builtin::Strcpy | Builtin::Strcat => vec![("trg", string()), ("src", string())],
        }
    }

    pub fn result(self) -> Option<Base> {
        use Builtin::*;
        match self {
            ReadInteger | Extend | Strlen | Strcmp => Some(Base::Int),
            ReadByte | ReadChar | Shrink => Some(Base::Byte),
            WriteInteger | WriteByte | WriteChar | WriteString | ReadString | Strcpy | Strcat => {
                None
            }
        }
    }
}
