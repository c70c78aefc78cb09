//! What a name at the top of a download says of whose it is.

use serde::Serialize;

#[derive(Clone, Default, Serialize)]
pub struct Student {
    pub name: Option<String>,
    /// As the platform's gradebook has it.
    pub id: Option<String>,
    pub email: Option<String>,
}

pub struct Claim {
    /// The same for all that one student or group handed in, and for nothing else.
    pub key: String,
    /// For people. It has the key in it, if that is not a name itself.
    pub name: String,
    pub students: Vec<Student>,
    /// Only Canvas tells.
    pub is_late: Option<bool>,
    /// The student's own name for the file. It is empty for a folder that the platform made.
    pub file: String,
}

impl Claim {
    pub fn new(key: &str, students: Vec<Student>, file: &str) -> Claim {
        Claim { key: key.into(), name: key.into(), students, is_late: None, file: file.into() }
    }
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
