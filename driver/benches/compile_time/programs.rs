//! Writes one program twice, in Dana and in C, at any length.
//!
//! It is a series of *tasks* of about twenty lines: loops over an array, conditions, arithmetic and
//! calls, chosen at random. Each result feeds the next task and is printed in the end, so none of
//! it is dead code, and every value stays small, so both languages compute the same.

use std::fmt::Write;

#[derive(Clone, Copy)]
pub enum Shape {
    /// A function for each task. Some have a unit nested inside.
    ManyFunctions,
    /// All the tasks in `main`, each with variables of its own.
    OneFunction,
}

#[derive(Default)]
pub struct Twins {
    pub dana: String,
    pub c: String,
}

/// About that many lines of Dana.
pub fn generate(shape: Shape, lines: usize) -> Twins {
    let mut writer = Writer { seed: 1, depth: 1, ..Writer::default() };
    let mut definitions = Twins { dana: DANA_START.into(), c: C_START.into() };
    let mut body = Twins::default();
    let fixed_lines = DANA_START.lines().count() + 2;
    while fixed_lines + writer.lines < lines {
        writer.task += 1;
        let call = match shape {
            Shape::ManyFunctions => {
                writer.function();
                writer.move_to(&mut definitions);
                format!("task{}(total, table)", writer.task)
            }
            Shape::OneFunction => {
                writer.declare();
                writer.move_to(&mut definitions);
                writer.statements("total", "table");
                writer.variable(0)
            }
        };
        writer.assign("total", &format!("(total + {call}) % {MODULUS}"));
        writer.move_to(&mut body);
    }
    let (before_main, in_main) = match shape {
        Shape::ManyFunctions => (&definitions.c[..], ""),
        Shape::OneFunction => definitions.c.split_at(C_START.len()),
    };
    Twins {
        dana: format!(
            "{}  total := readInteger()\n{}  writeInteger: total\n",
            definitions.dana, body.dana
        ),
        c: format!("{before_main}{C_MAIN}{in_main}{}  printf(\"%d\", total);\n}}\n", body.c),
    }
}

const MODULUS: u32 = 10_007;

const DANA_START: &str = "\
def main
  var table is int [16]
  var total is int
  def mix is int: a b as int
    if a < b: return: b - a
    return: (a * 31 + b) % 10007
";

/// It includes no header, since reading one would be most of the work for a small program.
const C_START: &str = "\
int printf(const char *, ...);
int scanf(const char *, ...);
int mix(int a, int b) {
  if (a < b) return b - a;
  return (a * 31 + b) % 10007;
}
";

const C_MAIN: &str =
    "int main(void) {\n  int table[16] = {0}, total = 0;\n  scanf(\"%d\", &total);\n";

#[derive(Default)]
struct Writer {
    text: Twins,
    seed: u64,
    lines: usize,
    depth: usize,
    task: usize,
}

impl Writer {
    fn function(&mut self) {
        let task = self.task;
        let first = self.variable(0);
        let has_inner_unit = self.below(4) == 0;
        let update = |target: &str| format!("({target} * 7 + by) % {MODULUS}");
        // C has no nested functions, so there the outer variable is passed by its address.
        if has_inner_unit {
            _ = writeln!(
                self.text.c,
                "void bump{task}(int *outer, int by) {{\n  *outer = {};\n}}",
                update("*outer")
            );
        }
        self.open(
            &format!("def task{task} is int: start as int, items as int []"),
            &format!("int task{task}(int start, int items[])"),
        );
        self.declare();
        if has_inner_unit {
            self.line(&format!("def bump{task}: by as int"), "");
            self.line(&format!("  {first} := {}", update(&first)), "");
        }
        self.statements("start", "items");
        if has_inner_unit {
            self.line(&format!("bump{task}: start"), &format!("bump{task}(&{first}, start);"));
        }
        self.line(&format!("return: {first}"), &format!("return {first};"));
        self.close();
    }

    /// Three for values, and the last for counting.
    fn variable(&self, index: usize) -> String {
        format!("{}{}", ["sum", "low", "high", "i"][index], self.task)
    }

    fn declare(&mut self) {
        let names = [0, 1, 2, 3].map(|index| self.variable(index));
        self.line(
            &format!("var {} is int", names.join(" ")),
            &format!("int {};", names.join(", ")),
        );
    }

    fn statements(&mut self, start: &str, array: &str) {
        let [sum, low, high, counter] = [0, 1, 2, 3].map(|index| self.variable(index));
        let slot = self.below(16);
        let constant = self.below(100);
        self.assign(&sum, start);
        self.assign(&low, &format!("{array}[{slot}]"));
        self.assign(&high, &format!("{start} + {constant}"));
        for _ in 0..2 {
            self.assign(&counter, "0");
            self.open("loop:", "for (;;)");
            let end = 8 + self.below(9);
            self.line(
                &format!("if {counter} >= {end}: break"),
                &format!("if ({counter} >= {end}) break;"),
            );
            let element = format!("{array}[{counter}]");
            let is_branching = self.below(2) == 0;
            if is_branching {
                self.branch(&element)
            } else {
                self.compute(&sum, &element)
            }
            self.compute(&element, &sum);
            self.assign(&counter, &format!("{counter} + 1"));
            self.close();
        }
        self.compute(&sum, &low);
    }

    fn branch(&mut self, element: &str) {
        let [sum, low, high] = [0, 1, 2].map(|index| self.variable(index));
        let limit = self.below(MODULUS as usize);
        let first = format!("{element} < {low}");
        let second = format!("{high} > {limit}");
        match self.below(3) {
            0 => self
                .open(&format!("if {first} and {second}:"), &format!("if ({first} && {second})")),
            1 => {
                self.open(&format!("if {first} or {second}:"), &format!("if ({first} || {second})"))
            }
            _ => self.open(&format!("if {first}:"), &format!("if ({first})")),
        }
        self.compute(&low, element);
        self.close();
        self.open("else:", "else");
        self.compute(&high, &sum);
        self.close();
    }

    fn compute(&mut self, target: &str, operand: &str) {
        let choice = self.below(3);
        let constant = 2 + self.below(97);
        let other = self.variable(choice);
        let value = match self.below(5) {
            0 => format!("mix({operand}, {other})"),
            1 => format!("({operand} * {constant} + {other}) % {MODULUS}"),
            2 => format!("({operand} + {other}) / 2"),
            3 => format!("{constant} - {operand}"),
            _ => format!("{operand} + {constant}"),
        };
        self.assign(target, &value);
    }

    fn assign(&mut self, target: &str, value: &str) {
        self.line(&format!("{target} := {value}"), &format!("{target} = {value};"));
    }

    fn open(&mut self, dana: &str, c: &str) {
        self.line(dana, &format!("{c} {{"));
        self.depth += 1;
    }

    fn close(&mut self) {
        self.depth -= 1;
        self.line("", "}");
    }

    fn line(&mut self, dana: &str, c: &str) {
        self.lines += usize::from(!dana.is_empty());
        for (text, line) in [(&mut self.text.dana, dana), (&mut self.text.c, c)] {
            if !line.is_empty() {
                _ = writeln!(text, "{}{line}", "  ".repeat(self.depth));
            }
        }
    }

    fn move_to(&mut self, twins: &mut Twins) {
        let Twins { dana, c } = std::mem::take(&mut self.text);
        twins.dana += &dana;
        twins.c += &c;
    }

    /// The same numbers on every run.
    fn below(&mut self, end: usize) -> usize {
        self.seed = self
            .seed
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.seed >> 33) as usize % end
    }
}
