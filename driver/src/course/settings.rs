//! assignment.toml.

use std::time::Duration;

use dana_ir::Options;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use super::toml_file::{VERSION, string};
use crate::outside::process::Limits;

pub const FILE: &str = "assignment.toml";

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    #[serde(default, rename = "version")]
    _version: u32,
    pub pass: String,
    pub language: Option<String>,
    /// Names of cases. One that ends in `*` stands for all that start alike.
    #[serde(default)]
    pub hidden: Vec<String>,
    /// Variables that submissions see, besides the usual ones.
    #[serde(default)]
    pub environment: Vec<String>,
    #[serde(default)]
    pub points: Points,
    #[serde(default)]
    pub limits: Budget,
    #[serde(default)]
    pub options: Switches,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Points {
    #[serde(deserialize_with = "amount")]
    pub correctness: f64,
    #[serde(deserialize_with = "amount")]
    pub quality: f64,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default, rename_all = "kebab-case")]
pub struct Budget {
    #[serde(deserialize_with = "limit")]
    pub seconds: f64,
    #[serde(deserialize_with = "limit")]
    pub build_seconds: f64,
    #[serde(deserialize_with = "limit")]
    pub memory_mib: f64,
    #[serde(deserialize_with = "limit")]
    pub output_mib: f64,
}

/// The compiler's options, by the names of their flags.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default, rename_all = "kebab-case")]
pub struct Switches {
    optimise: bool,
    unchecked: bool,
    strict_conditions: bool,
    #[serde(deserialize_with = "registers")]
    registers: Option<u8>,
}

impl Default for Points {
    fn default() -> Points {
        Points { correctness: 100.0, quality: 0.0 }
    }
}

impl Default for Budget {
    fn default() -> Budget {
        Budget { seconds: 10.0, build_seconds: 600.0, memory_mib: 2048.0, output_mib: 16.0 }
    }
}

impl Settings {
    pub fn new(pass: &str, language: &str, options: &Options) -> Settings {
        let &Options { optimise, unchecked, strict_conditions, registers, .. } = options;
        let options = Switches { optimise, unchecked, strict_conditions, registers };
        Settings { pass: pass.into(), language: Some(language.into()), options, ..Settings::default() }
    }

    /// The file, with a comment on each key.
    pub fn write(&self) -> String {
        let list = |items: &[String]| match items {
            [] => "[]".to_owned(),
            _ => format!(
                "[\n{}]",
                items.iter().map(|item| format!("    {},\n", string(item))).collect::<String>()
            ),
        };
        let Settings { points: Points { correctness, quality }, limits, options, .. } = self;
        let Budget { seconds, build_seconds, memory_mib, output_mib } = limits;
        let Switches { optimise, unchecked, strict_conditions, registers } = options;
        let language =
            self.language.as_ref().map_or(String::new(), |it| format!("language = {}\n", string(it)));
        let registers = registers.map_or(String::new(), |count| format!("registers = {count}\n"));
        format!(
            "version = {VERSION}\n\
             pass = {}\n\
             {language}\n\
             # The cases that are left out of the students' copy. A name may end in *.\n\
             hidden = {}\n\n\
             # Environment variables that submissions see, besides PATH, HOME and those of their tools.\n\
             environment = {}\n\n\
             [points]\n\
             # Shared evenly among the cases.\n\
             correctness = {correctness}\n\
             # For output that runs as cheaply as the reference's.\n\
             quality = {quality}\n\n\
             [limits]\n\
             # For each case, and for the build.\n\
             seconds = {seconds}\n\
             build-seconds = {build_seconds}\n\
             memory-mib = {memory_mib}\n\
             output-mib = {output_mib}\n\n\
             [options]\n\
             optimise = {optimise}\n\
             unchecked = {unchecked}\n\
             strict-conditions = {strict_conditions}\n\
             {registers}",
            string(&self.pass),
            list(&self.hidden),
            list(&self.environment),
        )
    }
}

impl Budget {
    pub fn for_case(&self) -> Limits {
        let bytes = |mib: f64| (mib * f64::from(1 << 20)) as u64;
        Limits {
            time: Duration::from_secs_f64(self.seconds),
            memory: bytes(self.memory_mib),
            output: bytes(self.output_mib) as usize,
        }
    }

    /// A compiler may well need more memory than the pass that it builds.
    pub fn for_build(&self) -> Limits {
        let memory = self.for_case().memory.max(4 << 30);
        Limits { time: Duration::from_secs_f64(self.build_seconds), memory, output: 16 << 20 }
    }
}

impl Switches {
    pub fn to_options(&self) -> Options {
        let mut options = Options::default();
        Switches {
            optimise: options.optimise,
            unchecked: options.unchecked,
            strict_conditions: options.strict_conditions,
            registers: options.registers,
        } = *self;
        options
    }

    /// The same on a command line, with a space after each.
    pub fn flags(&self) -> String {
        let flags = [
            ("-O ", self.optimise),
            ("--unchecked ", self.unchecked),
            ("--strict-conditions ", self.strict_conditions),
        ];
        let flags = flags.into_iter().filter(|&(_, is_on)| is_on).map(|(flag, _)| flag.to_owned());
        flags.chain(self.registers.map(|count| format!("--registers {count} "))).collect()
    }
}

pub const LARGEST: f64 = 1e6;

fn amount<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    let number = f64::deserialize(input).ok().filter(|number| (0.0..=LARGEST).contains(number));
    number.ok_or_else(|| D::Error::custom("expected a number from 0 to a million"))
}

fn limit<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    let number = amount(input).ok().filter(|&number| number > 0.0);
    number.ok_or_else(|| D::Error::custom("expected a number above 0, and at most a million"))
}

fn registers<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u8>, D::Error> {
    let count = u8::deserialize(input).ok().filter(|count| (3..=15).contains(count));
    count.map(Some).ok_or_else(|| D::Error::custom("expected a whole number from 3 to 15"))
}
