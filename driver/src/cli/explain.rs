//! `dana-driver explain`

use clap::Args;
use dana_passes::CODES;

use super::console;
use crate::engine::error::Error;

#[derive(Args)]
pub struct Explain {
    /// A code from a message, such as E0301
    code: Option<String>,
}

impl Explain {
    pub fn execute(self) -> Result<u8, Error> {
        let text = match &self.code {
            None => CODES
                .iter()
                .map(|code| {
                    format!(
                        "{} {}\n",
                        code.name,
                        code.explanation.lines().next().unwrap_or_default()
                    )
                })
                .collect(),
            Some(name) => {
                let unknown = || {
                    Error::usage(format!(
                        "there is no code `{name}`; `dana-driver explain` lists them"
                    ))
                };
                let code = CODES
                    .iter()
                    .find(|code| code.name.eq_ignore_ascii_case(name))
                    .ok_or_else(unknown)?;
                format!("{}:{}", code.name, code.explanation.replace("\n ", "\n"))
            }
        };
        console::print(text).map(|()| 0)
    }
}
