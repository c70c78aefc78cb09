//! Writes a syntax tree as Dana source, in either block form, with no more parentheses than it
//! needs.

use dana_ir::dana::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockForm {
    Indented,
    BeginEnd,
}

pub fn print(program: &Program<Parsed>, form: BlockForm) -> String {
    let mut printer = Printer { text: String::new(), depth: 0, form };
    printer.unit(&program.main);
    printer.text
}

struct Printer {
    text: String,
    depth: usize,
    form: BlockForm,
}

impl Printer {
    fn line(&mut self, line: &str) {
        self.text.extend(std::iter::repeat_n("    ", self.depth).chain([line, "\n"]));
    }

    fn unit(&mut self, unit: &Unit<Parsed>) {
        self.line(&format!("def {}", header(&unit.header)));
        self.depth += 1;
        for group in unit
            .locals
            .chunk_by(|a, b| matches!((a, b), (Local::Var(a), Local::Var(b)) if a.ty == b.ty))
        {
            let names = group.iter().filter_map(|local| match local {
                Local::Var(variable) => Some(variable.name.stem()),
                _ => None,
            });
            match &group[0] {
                Local::Var(first) => self.line(&format!(
                    "var {} is {}",
                    names.collect::<Vec<_>>().join(" "),
                    first.ty
                )),
                Local::Def(inner) => self.unit(inner),
                Local::Decl(_, declared) => self.line(&format!("decl {}", header(declared))),
            }
        }
        self.depth -= 1;
        self.block(&unit.body);
    }

    fn block(&mut self, block: &Block<Parsed>) {
        let has_brackets = self.form == BlockForm::BeginEnd;
        if has_brackets {
            self.line("begin");
        }
        self.depth += 1;
        if block.statements.is_empty() {
            self.line("skip");
        }
        for stmt in &block.statements {
            self.statement(&stmt.kind);
        }
        self.depth -= 1;
        if has_brackets {
            self.line("end");
        }
    }

    /// A block after a colon, on the same line if it is one simple statement.
    fn clause(&mut self, heading: &str, block: &Block<Parsed>) {
        match &block.statements[..] {
            [only]
                if self.form == BlockForm::Indented
                    && let Some(line) = simple(&only.kind) =>
            {
                self.line(&format!("{heading}: {line}"))
            }
            _ => {
                self.line(&format!("{heading}:"));
                self.block(block);
            }
        }
    }

    fn statement(&mut self, kind: &StmtKind<Parsed>) {
        match kind {
            StmtKind::If { arms, otherwise } => {
                for (index, arm) in arms.iter().enumerate() {
                    self.clause(
                        &format!(
                            "{} {}",
                            if index == 0 { "if" } else { "elif" },
                            expr(&arm.condition, 0)
                        ),
                        &arm.body,
                    );
                }
                if let Some(block) = otherwise {
                    self.clause("else", block);
                }
            }
            StmtKind::Loop { label, body } => {
                self.clause(&label.map_or("loop".into(), |name| format!("loop {name}")), body)
            }
            other => self.line(&simple(other).unwrap_or_default()),
        }
    }
}

fn header(header: &Header) -> String {
    let parameter = |parameter: &Parameter| {
        format!(
            "{} as {}{}",
            parameter.name,
            if parameter.is_ref { "ref " } else { "" },
            parameter.ty
        )
    };
    let result = header.result.map_or(String::new(), |base| format!(" is {base}"));
    with_colon(format!("{}{result}", header.name), header.parameters.iter().map(parameter))
}

/// A statement that has no block.
fn simple(kind: &StmtKind<Parsed>) -> Option<String> {
    Some(match kind {
        StmtKind::Skip => "skip".into(),
        StmtKind::Exit => "exit".into(),
        StmtKind::Assign { target, value } => format!("{} := {}", expr(target, 0), expr(value, 0)),
        StmtKind::Return(value) => format!("return: {}", expr(value, 0)),
        StmtKind::Call(call) => with_colon(
            call.callee.to_string(),
            call.arguments.iter().map(|argument| expr(argument, 0)),
        ),
        StmtKind::Break(label) => with_colon("break".into(), label.iter().map(ToString::to_string)),
        StmtKind::Continue(label) => {
            with_colon("continue".into(), label.iter().map(ToString::to_string))
        }
        StmtKind::If { .. } | StmtKind::Loop { .. } => return None,
    })
}

fn with_colon(head: String, items: impl Iterator<Item = String>) -> String {
    let items: Vec<_> = items.collect();
    if items.is_empty() { head } else { format!("{head}: {}", items.join(", ")) }
}

/// The expression, in parentheses if it binds less tightly than its place needs.
fn expr(node: &Expr<Parsed>, needed: u8) -> String {
    let (text, level) = match &node.kind {
        ExprKind::Int(value) => return value.to_string(),
        ExprKind::Byte(value) => return format!("'{}'", escape(*value)),
        ExprKind::String(bytes) => {
            return format!("\"{}\"", bytes.0.iter().copied().map(escape).collect::<String>());
        }
        ExprKind::Var(name) => return name.to_string(),
        ExprKind::Index { array, index } => {
            return format!("{}[{}]", expr(array, 0), expr(index, 0));
        }
        ExprKind::ValueOf(place) => return format!("({})", expr(place, 0)),
        ExprKind::Call(call) => {
            return format!(
                "{}({})",
                call.callee,
                call.arguments
                    .iter()
                    .map(|argument| expr(argument, 0))
                    .collect::<Vec<_>>()
                    .join(", ")
            );
        }
        ExprKind::Unary { op, operand } => {
            let (sign, level) = match op {
                UnaryOp::Not => ("not ", 3),
                UnaryOp::Plus => ("+", 7),
                UnaryOp::Minus => ("-", 7),
                UnaryOp::Bang => ("!", 7),
            };
            (format!("{sign}{}", expr(operand, level)), level)
        }
        ExprKind::Binary { op, left, right } => {
            let (level, left_needs) = match op {
                BinaryOp::Or => (1, 1),
                BinaryOp::And => (2, 2),
                BinaryOp::Add | BinaryOp::Sub | BinaryOp::Either => (5, 5),
                BinaryOp::Mul | BinaryOp::Div | BinaryOp::Rem | BinaryOp::Both => (6, 6),
                _ => (4, 5),
            };
            (format!("{} {op} {}", expr(left, left_needs), expr(right, level + 1)), level)
        }
    };
    if level < needed { format!("({text})") } else { text }
}

fn escape(byte: u8) -> String {
    byte.escape_ascii().to_string()
}

#[cfg(test)]
mod tests {
    use dana_ir::Source;
    use dana_ir::diagnostic::Report;
    use dana_ir::syntax::to_text_with;
    use dana_passes::dana::{layout, lex, parse};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::engine::fuzz::dana::generate;

    fn tree(source: String) -> Program<Parsed> {
        let report = &mut Report::default();
        let tree = parse(layout(lex(Source(source), report), report), report);
        assert!(!report.has_errors(), "{report:?}");
        tree
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 64,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Default::default()
        })]

        #[test]
        fn either_block_form_parses_to_the_same_tree(seed: u64) {
            let original = tree(generate::program(&mut fastrand::Rng::with_seed(seed), true));
            let without_lines = |tree: &Program<Parsed>| to_text_with(tree, &Default::default());
            for form in [BlockForm::Indented, BlockForm::BeginEnd] {
                let reread = tree(print(&original, form));
                prop_assert_eq!(without_lines(&reread), without_lines(&original));
            }
        }
    }
}
