//! D: values with tags, closures that outlive their makers, sparse arrays, and tuples.
//!
//! D has no types to declare, but most mixtures are run-time errors, so the writer keeps to some
//! all the same. A `number` or an `any` changes its tag as the program runs.

use crate::engine::fuzz::forms::{Grammar, Helper, Part, Type, forms};

pub fn grammar() -> Grammar {
    let mut types = vec![int(), index(), wide(), real(), number(), boolean(), string(), any()];
    types.extend([closure(), maker(), record(), object()]);
    for element in ["int", "number", "string", "any", "closure", "record"] {
        let element = types
            .iter()
            .find(|ty| ty.name == element)
            .expect("an element is listed before its array");
        types.push(array(element));
    }
    for ty in types.iter_mut().filter(|ty| !ty.is_auxiliary) {
        ty.statements.push(format!("print `{}`, \"\\n\"", ty.name));
    }
    Grammar {
        comment: "//",
        helpers: helpers(),
        types,
        statements: statements(),
        declaration: |name, ty| format!("var {name} := `{ty}`"),
        assignment: |ty| format!("`target {ty}` := `{ty}`"),
        parameter: |name, _| name.into(),
        function: |name, parameters, _| format!("var {name} := func({parameters}) is`body`end"),
        if_positive: |variable| format!("if {variable} > 0 then`block`end"),
        print: "print `value`, \"\\n\"",
        give_back: "return `value`",
        collect: "var `name` := {`closure`, `record`}\ncollect()\nprint `it`.1(1), `it`, \"\\n\"",
    }
}

fn helpers() -> Vec<Helper> {
    vec![
        Helper::new("modulo", "var modulo := func(n, m) => n - n / m * m"),
        Helper::new(
            "weigh",
            "var weigh := func(x) is
    if x is int => return x / 1000000000000000
    if x is bool => if x => return 2
    if x is real or x is string or x is none => return 3
    return 4
end",
        ),
        Helper::new(
            "collect",
            "var collect := func is
    var large := 'ten bytes.', copy
    for i in 1..25 loop if i <= 13 then large := large + large else copy := large + '.' end end
    for 1..8 loop var small := ''; for 1..12 loop small := small + '....' end end
end",
        ),
        Helper::new(
            "litter",
            "var calls := 0
var litter := func(n) is calls := calls + 1; if calls = 2 or calls = 7 => collect(); return n end",
        ),
    ]
}

fn statements() -> Vec<String> {
    forms(&[
        "if `bool` then`block`end",
        "if `bool` then`block`else`block`end",
        "if `bool` then`block`else`block`end",
        "for `new index` in `index`..`index` loop`loop`end",
        "for `new int` in `one of 0 1 -2`..`one of 0 2 5 9` loop`loop`end",
        "var `new int` := `one of 1 2 5`\nwhile `it` > 0 loop `it` := `it` - 1`loop`end",
        "var `new int` := 0\nloop `it` := `it` + 1; if `it` > 3 => exit`loop`end",
        "`in loop`if `bool` => exit",
        "if `bool` => return `result`",
        "print litter(`int`), \"\\n\"",
        // Each round's closure has variables of its own, and is called when the loop is over.
        "var `name` := []
for round in 1..3 loop `it`[round] := `closure` end
for each in `it` loop print each(`int`), \" \", each(litter(1)), \"\\n\" end",
    ])
}

/// Small enough that sums and products seldom overflow.
fn int() -> Type {
    Type {
        literals: forms(&[
            "1",
            "`one of 0 1 2 3 4 5 7 8 10 16 100`",
            "`one of 0 2 255 65536 (-1) (-2) (-7) (-128)`",
        ]),
        operations: forms(&[
            "(`int` `one of + -` `int`)",
            "(`int` `one of + -` `int`)",
            "(`int` * `one of 2 3 (-1) (-5)`)",
            "modulo(`int` * `int`, 10007)",
            "(`int` / (`int` * 2 + 1))",
            "(`int` / `one of 1 2 3 7 8 10 (-1) (-4) (-5)`)",
            "(`one of - - +``int`)",
            "`index`",
            "(`wide` / 1125899906842624)",
            "`place closure`(`int`)",
            "`place closure`(`int`)",
            "`place maker`(`int`)(`int`)",
            "weigh(`any`)",
            "litter(`int`)",
        ]),
        risks: forms(&[
            "(`int` / `int`)",
            "(`any` + `int`)",
            "`place any`(`int`)",
            "`place closure`()",
        ]),
        statements: forms(&[
            "for `new int` in 1..`one of 3 9 30` loop `target int` := `inner int` + `it` end",
        ]),
        ..Type::default()
    }
    .named("int")
}

fn index() -> Type {
    Type {
        is_auxiliary: true,
        literals: forms(&["1", "`one of 2 3 4`", "`one of 2 3 4`"]),
        operations: forms(&["(modulo(`int`, 4) + 1)", "(5 - `index`)", "`index`"]),
        risks: forms(&["(`index` `one of + -` `index`)"]),
        ..Type::default()
    }
    .named("index")
}

/// Integers on both sides of 2^62, beyond which one has no room for its tag and lives on the heap.
fn wide() -> Type {
    Type {
        literals: forms(&[
            "4611686018427387904",
            "`one of 4611686018427387903 4611686018427387900 (-4611686018427387904) (-4611686018427387905)`",
            "`one of 2147483648 4294967296 9007199254740993 9000000000000000000 (-9000000000000000000)`",
        ]),
        operations: forms(&[
            "(`wide` `one of + -` `int`)",
            "(`wide` / 2 `one of + -` `wide` / 3)",
            "(`wide` / `one of 3 4 (-7)` * `one of 2 3 (-3)`)",
            "(`wide` / (`wide` / 4 * 2 + 1))",
            "(modulo(`int`, 4) * `one of 2305843009213693952 (-2305843009213693952) 3000000019`)",
            "(-`wide`)",
        ]),
        risks: forms(&["(`wide` `one of + - *` `wide`)"]),
        statements: forms(&["for `new wide` in 4611686018427387902..4611686018427387905 loop`loop`end"]),
        ..Type::default()
    }
    .named("wide")
}

fn real() -> Type {
    Type {
        literals: forms(&[
            "1.0",
            "`one of 0.0 0.5 2.0 0.1 3.25 (-1.5) 10.0 1234.5678`",
            "`one of (-0.0) 0.00001 9007199254740992.0 4611686018427387904.0`",
        ]),
        operations: forms(&[
            "(`real` `one of + - * /` `real`)",
            "(`real` `one of + - * /` `number`)",
            "(`number` `one of + - * /` `real`)",
            "(`wide` `one of + - * /` `real`)",
            "(-`real`)",
        ]),
        ..Type::default()
    }
    .named("real")
}

fn number() -> Type {
    Type {
        literals: forms(&["1", "`int`", "`real`"]),
        operations: forms(&[
            "`int`",
            "`real`",
            "(`number` `one of + - *` `number`)",
            "(`number` / 3)",
            "(-`number`)",
        ]),
        risks: forms(&["(`number` / `number`)", "(-`any`)"]),
        ..Type::default()
    }
    .named("number")
}

fn boolean() -> Type {
    Type {
        literals: forms(&["true", "false"]),
        operations: forms(&[
            "(`int` `one of < <= = /= >= >` `int`)",
            "(`int` `one of < <= = /= >= >` `int`)",
            "(`number` `one of < <= = /= >= >` `number`)",
            "(`wide` `one of < <= = /= >= >` `wide`)",
            "(`wide` `one of < <= = /= >= >` `real`)",
            "(`bool` `one of and or xor` `bool`)",
            "(`bool` `one of and or xor` `bool`)",
            "(not `bool`)",
            "(`place any` is `one of int real bool string none func [] {}`)",
            "(`place number` is `one of int real`)",
        ]),
        risks: forms(&["`any`", "(`any` < `int`)"]),
        ..Type::default()
    }
    .named("bool")
}

fn string() -> Type {
    Type {
        literals: forms(&[
            r#""a""#,
            r#"`one of "" "ab" 'abc' "\t" "more-than-sixteen-bytes"`"#,
            r#"("on the " + "heap")"#,
        ]),
        operations: forms(&["(`string` + `string`)", r#"(`string` + "+")"#]),
        risks: forms(&["(`string` + `any`)"]),
        ..Type::default()
    }
    .named("string")
}

fn any() -> Type {
    Type {
        literals: forms(&["none", "`int`", "`real`", "`bool`", "`string`", "`one of [] {}`"]),
        operations: forms(&[
            "`wide`",
            "`number`",
            "`bool`",
            "`string`",
            "`closure`",
            "`record`",
            "`[any]`",
            "{`any`, other := `any`}",
        ]),
        ..Type::default()
    }
    .named("any")
}

/// A function from an `int` to an `int`.
fn closure() -> Type {
    Type {
        literals: forms(&["(func(n) => n)", "(func(n) => n + `one of 1 2 7`)"]),
        operations: forms(&[
            "(func(`new int`) => `inner int`)",
            "func(`new int`) is`body int`end",
            "func(n) is `target int` := `int` + n; return `int` end",
            "`place maker`(`int`)",
        ]),
        statements: forms(&["`place closure`(`int`)"]),
        ..Type::default()
    }
    .named("closure")
}

/// A function from an `int` to a `closure`, which outlives the call that made it.
fn maker() -> Type {
    let counter = "(func(count) => func(n) is count := count + n; return count end)";
    let diary = "(func(m) is var all := [m]; return func(n) is all := all + [n]; print all; return n end end)";
    Type {
        literals: forms(&["(func(m) => func(n) => m)", counter, diary]),
        operations: forms(&[
            "func(`new int`) is`body closure`end",
            "(func(`new int`) => `inner closure`)",
            diary,
        ]),
        statements: forms(&[
            "var `name` := `place maker`(`int`)\nprint `it`(`int`), \" \", `it`(litter(1)), \"\\n\"",
        ]),
        ..Type::default()
    }
    .named("maker")
}

fn record() -> Type {
    let form = "{count := `int`, `real`, label := `string`, other := `any`}";
    Type {
        literals: forms(&["{count := 1, 1.0, label := \"a\", other := none}", form]),
        operations: forms(&[
            form,
            "(`record` + {count := `any`})",
            "({count := `int`, `real`} + `record`)",
        ]),
        parts: vec![
            Part::new(".count", "int"),
            Part::new(".2", "real"),
            Part::new(".label", "string"),
            Part::new(".other", "any"),
        ],
        risks: forms(&["{count := `int`}"]),
        statements: forms(&["for `new any` in `record` loop`loop`end"]),
        ..Type::default()
    }
    .named("record")
}

/// A tuple with a method.
fn object() -> Type {
    let form = "{act := `closure`, numbers := `[int]`, big := `wide`}";
    Type {
        literals: forms(&["{act := func(n) => n, numbers := [1, 1, 1, 1], big := 1}", form]),
        operations: forms(&[form]),
        parts: vec![
            Part::new(".act", "closure"),
            Part::new(".numbers", "[int]"),
            Part::new(".3", "wide"),
        ],
        ..Type::default()
    }
    .named("object")
}

fn array(element: &Type) -> Type {
    let name = &element.name;
    let listing = |item: &str| format!("[{}]", [item; 4].join(", "));
    let listed = listing(&format!("`{name}`"));
    Type {
        literals: vec![listing(&element.literals[0]), listed.clone(), listed.clone()],
        operations: vec![listed, format!("(`@` + [`{name}`])"), "(`@` + `@`)".into()],
        risks: vec![format!("[`{name}`]")],
        parts: vec![Part::new("[`index`]", name)],
        statements: vec![
            format!("for `new {name}` in `@` loop`loop`end"),
            format!("for `new index` in 1..4 loop `place @`[`it`] := `inner {name}` end"),
            format!("`place @`[`one of 5 5 6 9 100 5000000000`] := `{name}`"),
        ],
        ..Type::default()
    }
    .named(&format!("[{name}]"))
}
