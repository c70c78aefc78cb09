//! Donsus: integers of every width, with and without a sign, both widths of float, and arrays that
//! are values.
//!
//! A literal takes its type from what is around it, and there are no casts. So where nothing else
//! would say which type is meant, a value goes through a helper such as `to_int8`.

use crate::engine::fuzz::forms::{Grammar, Helper, Part, Type, forms};

struct Integer {
    name: &'static str,
    least: i128,
    greatest: i128,
    /// The types that widen to this one.
    narrower: &'static [&'static str],
}

const INTEGERS: [Integer; 6] = [
    Integer {
        name: "int",
        least: i32::MIN as i128,
        greatest: i32::MAX as i128,
        narrower: &["int8", "int16"],
    },
    Integer { name: "int8", least: i8::MIN as i128, greatest: i8::MAX as i128, narrower: &[] },
    Integer {
        name: "int16",
        least: i16::MIN as i128,
        greatest: i16::MAX as i128,
        narrower: &["int8"],
    },
    Integer {
        name: "int64",
        least: i64::MIN as i128,
        greatest: i64::MAX as i128,
        narrower: &["int8", "int16", "int", "u32"],
    },
    Integer { name: "u32", least: 0, greatest: u32::MAX as i128, narrower: &[] },
    Integer { name: "u64", least: 0, greatest: u64::MAX as i128, narrower: &["u32"] },
];

pub fn grammar() -> Grammar {
    let mut types: Vec<_> = INTEGERS.iter().map(integer).collect();
    types[0].operations.extend(forms(&["`index`", "litter(`int`)"]));
    types.extend([float("f32", &[]), float("f64", &["f32"])]);
    let helpers = helpers(&types);
    types.extend([boolean(&types), string()]);
    let arrays: Vec<_> = types.iter().map(array).collect();
    types.extend(arrays);
    types.push(index());
    Grammar {
        comment: "#",
        helpers,
        types,
        statements: statements(),
        declaration: |name, ty| format!("{name}: {ty} = `{ty}`;"),
        assignment: |ty| format!("`target {ty}` = `{ty}`;"),
        parameter: |name, ty| format!("{name}: {ty}"),
        function: |name, parameters, result| {
            format!("def {name}({parameters}) -> {result} {{`body`}}")
        },
        if_positive: |variable| format!("if ({variable} > 0) {{`block`}}"),
        print: "printf(`value`, \"\\n\");",
        give_back: "return `value`;",
        collect: "`name`: string[] = `string[]`;\ncollect();\nprintf(`it`, \"\\n\");",
    }
}

fn helpers(numbers: &[Type]) -> Vec<Helper> {
    let conversion = |Type { name, .. }: &Type| {
        Helper::new(
            &format!("to_{name}("),
            &format!("def to_{name}(n: {name}) -> {name} {{ return n; }}"),
        )
    };
    let mut helpers: Vec<_> = numbers.iter().map(conversion).collect();
    helpers.push(Helper::new(
        "slot",
        "def slot(n: int) -> int { if (n < 0) { return n / 4 * 4 - n; } return n - n / 4 * 4; }",
    ));
    helpers.push(Helper::new(
        "collect",
        "def collect() -> void {
    for 1..16 { large: int64[8500]; large[it] = 1; }
    for 1..8 { small: string; for 1..12 { small += \"....\"; } }
}",
    ));
    helpers.push(Helper::new(
        "litter",
        "calls: int;
def litter(n: int) -> int { calls++; if ((calls - 2) * (calls - 7) == 0) { collect(); } return n; }",
    ));
    helpers
}

fn statements() -> Vec<String> {
    forms(&[
        "if (`bool`) {`block`}",
        "if (`bool`) {`block`} else {`block`}",
        "if (`bool`) {`block`} elif (`bool`) {`block`} else {`block`}",
        "for `new index`: `index`..3 {`loop`}",
        "for `new int`: `one of 0 1 -2`..`one of 0 2 5 12` {`loop`}",
        "`new int`: int = `one of 1 2 5 9`;\nwhile (`it` > 0) { `it`--; {`loop`} }",
        "if (`bool`) { return `result`; }",
        "printf(litter(`int`), \"\\n\");",
    ])
}

/// What integers and floats have in common.
fn number(narrower: &[&str]) -> Type {
    let mut operations = forms(&["(`@` `one of + - *` `@`)"; 5]);
    for other in narrower {
        operations.push(format!("to_@(`{other}`)"));
        operations.push(format!("(to_@(`@`) `one of + - *` `{other}`)"));
    }
    let statements = forms(&[
        "printf(to_@(`@`), \"\\n\");",
        "`target @` `one of += -= *=` `@`;",
        "for 1..`one of 3 9 30` { `target @` `one of += -= *=` `@`; }",
    ]);
    Type { operations, statements, ..Type::default() }
}

fn integer(&Integer { name, least, greatest, narrower }: &Integer) -> Type {
    let one_of = |values: &[i128]| {
        let fitting = values.iter().filter(|value| (least..=greatest).contains(value));
        let words =
            fitting.map(|&value| if value < 0 { format!("({value})") } else { value.to_string() });
        format!("`one of {}`", words.collect::<Vec<_>>().join(" "))
    };
    let half = greatest / 2 + 1;
    let divisor = one_of(&[
        1,
        2,
        3,
        7,
        8,
        10,
        100,
        641,
        1 << 16,
        1 << 32,
        10_000_000_019,
        half,
        greatest,
        -1,
        -4,
        -5,
        least,
    ]);

    let mut ty = number(narrower);
    ty.literals = vec![
        "1".into(),
        one_of(&[0, 1, 2, 3, 4, 5, 7, 8, 10, 16, 100, -1, -2, -7]),
        one_of(&[least, least + 1, half - 1, half, greatest / 3, greatest - 1, greatest]),
        one_of(&[
            127,
            128,
            255,
            256,
            32_768,
            65_535,
            (1 << 31) - 1,
            1 << 31,
            1 << 32,
            -129,
            -(1 << 31) - 1,
        ]),
    ];
    // An odd number is not zero, however it wraps.
    ty.operations.extend(forms(&["(`@` / (`@` * 2 + 1))"; 2]));
    ty.operations.extend(vec![format!("(`@` / {divisor})"); 2]);
    if least < 0 {
        ty.operations.push("(-to_@(`@`))".into());
    }
    ty.risks = forms(&["(`@` / `@`)"]);
    ty.statements.extend([
        "`target @``one of ++ --`;".into(),
        format!("`target @` /= {divisor};"),
        // The counter must not wrap at either end of its type.
        format!("for `new @`: to_@({})..{greatest} {{`loop`}}", greatest - 2),
        format!("for `new @`: to_@({least})..{} {{`loop`}}", least + 2),
        "for `new @`: to_@(0)..`one of 3 9 30` { `target @` += `it` * `inner @`; }".into(),
    ]);
    ty.named(name)
}

fn float(name: &str, narrower: &[&str]) -> Type {
    let mut ty = number(narrower);
    ty.literals = forms(&[
        "1.0",
        "`one of 0.0 0.5 2.0 0.1 3.25 (-1.5) 10.0 1234.5678`",
        "`one of 0.0 0.5 2.0 0.1 3.25 (-1.5) 10.0 1234.5678`",
        "`one of (-0.0) 0.000001 16777217.0 9007199254740993.0 300000000000000000000000000000000000000.0`",
    ]);
    ty.operations.extend(forms(&["(`@` / `@`)", "(`@` / `@`)", "(-to_@(`@`))"]));
    // Six decimals would hide a mistake in the last bits.
    ty.statements.push("printf(to_@(`@`) * 1099511627776.0, \"\\n\");".into());
    ty.named(name)
}

fn boolean(numbers: &[Type]) -> Type {
    let mut operations =
        forms(&["(`bool` `one of == !=` `bool`)", "(`string` `one of == !=` `string`)"]);
    for Type { name, .. } in numbers {
        operations.push(format!("(to_{name}(`{name}`) `one of < <= == != >= >` `{name}`)"));
        // This one suits only the types that the program has variables of, and those should be
        // likeliest.
        operations.extend(vec![format!("(`place {name}` `one of < <= == != >= >` `{name}`)"); 4]);
    }
    Type { literals: forms(&["true", "false"]), operations, ..Type::default() }.named("bool")
}

fn string() -> Type {
    Type {
        literals: forms(&[
            r#""a""#,
            r#"`one of "" "ab" "abc" "\t" "more-than-sixteen-bytes"`"#,
            r#"("on the " + "heap")"#,
        ]),
        operations: forms(&["(`string` + `string`)", r#"(`string` + "+")"#]),
        statements: forms(&[
            r#"`target string` += `one of "x" "yz"`;"#,
            r#"printf(`string`, litter(`int`), `string`, "\n");"#,
        ]),
        ..Type::default()
    }
    .named("string")
}

fn array(element: &Type) -> Type {
    let name = &element.name;
    let listing = |item: &str, length| format!("[{}]", vec![item; length].join(", "));
    let hole = format!("`{name}`");
    Type {
        literals: vec![listing(&element.literals[0], 4), listing(&hole, 4), listing(&hole, 6)],
        operations: vec![listing(&hole, 4), "`place @`".into()],
        risks: vec![listing(&hole, 2)],
        parts: vec![Part::new("[`index`]", name)],
        statements: vec![
            format!("for `new {name}`: `place @` {{`loop`}}"),
            format!("for `new index`: 0..3 {{ `place @`[`it`] = `inner {name}`; }}"),
            format!(
                "`name`: {name}[`one of 4 5 40`];\n`it`[`index`] = {hole};\n`target @` = `it`;"
            ),
            "printf(`place @`[to_`one of int8 int16 int64 u32 u64`(`one of 0 1 2 3`)], \"\\n\");"
                .into(),
        ],
        ..Type::default()
    }
    .named(&format!("{name}[]"))
}

fn index() -> Type {
    Type {
        is_auxiliary: true,
        literals: forms(&["0", "`one of 1 2 3`", "`one of 1 2 3`"]),
        operations: forms(&["slot(`int`)", "(3 - `index`)", "`index`"]),
        risks: forms(&["(`index` `one of + -` `index`)"]),
        ..Type::default()
    }
    .named("index")
}
