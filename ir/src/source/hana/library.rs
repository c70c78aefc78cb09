//! The functions that every Hana program can call.

use super::tree::{Field, Header};
use super::types::Type;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::syntax::{Syntax, Word};

/// The name that `scope` keeps for the program itself, as if it were the function around all the
/// others.
pub const PROGRAM: &str = "program";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum Builtin {
    Print,
    #[syntax("getString")]
    GetString,
    Substring,
    Sqrt,
    Sin,
    Cos,
    Ln,
    Pi,
    Atan,
    Codepoint,
    Character,
    Truncate,
    Format,
    Varargs,
    Stdin,
    Stdout,
    Stderr,
    Open,
    #[syntax("readLine")]
    ReadLine,
    Write,
    Close,
    Join,
    Sleep,
    #[syntax("currentThread")]
    CurrentThread,
}

impl Builtin {
    /// What `scope` calls it: `library.print`. Nothing that the program declares has a name of that
    /// shape.
    pub fn name(self) -> Name {
        Name::new(self.word()).within(Name::new("library"))
    }

    pub fn named(name: Name) -> Option<Builtin> {
        if name.number() != 0 {
            return None;
        }
        Builtin::from_word(name.stem().strip_prefix("library.")?)
    }

    pub fn header(self) -> Header {
        use Builtin::*;
        let (parameters, result): (&[(Type, &str)], _) = match self {
            Print => (&[], None),
            GetString => (&[], Some(Type::STRING)),
            Substring => {
                (&[(Type::STRING, "s"), (Type::INT, "i"), (Type::INT, "j")], Some(Type::STRING))
            }
            Sqrt | Sin | Cos | Ln => (&[(Type::REAL, "x")], Some(Type::REAL)),
            Pi => (&[], Some(Type::REAL)),
            Atan => (&[(Type::REAL, "y"), (Type::REAL, "x")], Some(Type::REAL)),
            Codepoint => (&[(Type::CHAR, "c")], Some(Type::INT)),
            Character => (&[(Type::INT, "code")], Some(Type::CHAR)),
            Truncate => (&[(Type::REAL, "x")], Some(Type::INT)),
            Format => (&[(Type::STRING, "f")], Some(Type::STRING)),
            Varargs => (&[], Some(Type::STRING.array())),
            Stdin | Stdout | Stderr => (&[], Some(Type::STREAM)),
            Open => (&[(Type::STRING, "path"), (Type::STRING, "mode")], Some(Type::STREAM)),
            ReadLine => (&[(Type::STREAM, "s")], Some(Type::STRING)),
            Write | Close => (&[(Type::STREAM, "s")], None),
            Join => (&[(Type::THREAD, "t")], None),
            Sleep => (&[(Type::INT, "ms")], None),
            CurrentThread => (&[], Some(Type::THREAD)),
        };
        let loc = Loc::default();
        let parameters =
            parameters.iter().map(|&(ty, name)| Field { ty, name: Name::new(name), loc }).collect();
        Header {
            name: self.name(),
            parameters,
            is_variadic: matches!(self, Print | Format | Write),
            result,
            loc,
        }
    }
}
