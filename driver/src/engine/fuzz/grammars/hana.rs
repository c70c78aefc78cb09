//! Hana: reals, strings, structs and arrays on the heap, and threads, whose functions are heap
//! closures.
//!
//! Threads take turns in the same order on every run, so they may share whatever they like. No
//! reference is `null` but a node's `next`.

use crate::engine::fuzz::forms::{Grammar, Helper, Part, Type, forms};

pub fn grammar() -> Grammar {
    let mut types =
        vec![int(), index(), real(), boolean(), character(), string(), colour(), node(), bag()];
    for element in ["int", "real", "boolean", "char", "string", "Node", "int[]"] {
        let element = types
            .iter()
            .find(|ty| ty.name == element)
            .expect("an element is listed before its array");
        types.push(array(element));
    }
    for ty in types.iter_mut().filter(|ty| !ty.is_auxiliary) {
        let name = &ty.name;
        ty.operations.push(format!("(`boolean` ? `{name}` : `{name}`)"));
        ty.statements.push(format!("print(`{name}`, \"\\n\");"));
        ty.statements.push(format!("`target {name}` = `{name}` `one of if unless` `boolean`;"));
    }
    Grammar {
        comment: "//",
        helpers: helpers(),
        types,
        statements: statements(),
        declaration: |name, ty| format!("{ty} {name} = `{ty}`;"),
        assignment: |ty| format!("`target {ty}` = `{ty}`;"),
        parameter: |name, ty| format!("{ty} {name}"),
        function: |name, parameters, result| format!("{result} {name}({parameters}) {{`body`}}"),
        if_positive: |variable| format!("if ({variable} > 0) {{`block`}}"),
        print: "print(`value`, \"\\n\");",
        give_back: "return `value`;",
        collect: "Bag `name` = `Bag`;\ncollect();\nprint(`it`, \"\\n\");",
    }
}

fn helpers() -> Vec<Helper> {
    vec![
        Helper::new("Colour", "enum Colour {RED, GREEN, BLUE}"),
        Helper::new(
            "Node",
            "struct Node {boolean flag; int count; char mark; real weight; string label; Node next;}",
        ),
        Helper::new("Bag", "struct Bag {Colour colour; int[] numbers; Node node; real[] reals;}"),
        Helper::new("shared", "volatile int shared;"),
        Helper::new("following", "Node following(Node n) { return n.next == null ? n : n.next; }"),
        Helper::new(
            "whole",
            "int whole(real r) { return r > -2.0e9 && r < 2.0e9 ? truncate(r) : 0; }",
        ),
        Helper::new(
            "letter",
            "char letter(string s, int i) { return i >= 0 && i < #s ? s[i] : '?'; }",
        ),
        Helper::new(
            "size(",
            "int size(string s) { return #s; }\nint size(int[] a) { return #a + a[0]; }",
        ),
        Helper::new("listed", "string listed(int n, ...) { return $n + $varargs(); }"),
        Helper::new(
            "collect",
            "void collect() {
    for (int i = 0; i < 16; i++) { int[] large = new int[17000]; }
    for (int i = 0; i < 120; i++) { int[] small = new int[i % 20]; }
}",
        ),
        Helper::new(
            "litter",
            "int calls;\nint litter(int n) { collect() if ++calls == 2 || calls == 7; return n; }",
        ),
    ]
}

fn statements() -> Vec<String> {
    forms(&[
        "if (`boolean`) {`block`}",
        "if (`boolean`) {`block`} else {`block`}",
        "if (`boolean`) {`block`} else if (`boolean`) {`block`} else {`block`}",
        "for (int `new index` = 0; `it` < 4; `it`++) {`loop`}",
        "for (int `new index` = `index`; `it` >= 0; `it`--) {`loop`}",
        "for (int `new int` = `one of 0 1 -2`; `it` < `int` % 14; `it` = `it` + `one of 1 1 2 3`) {`loop`}",
        "int `new int` = `one of 1 2 5 9`;\nwhile (`it`-- > 0) {`loop`}",
        "`in loop``one of break continue` `one of if unless` `boolean`;",
        "`in loop``one of break continue` `one of if unless` `boolean`;",
        "return `result` if `boolean`;",
        "print(litter(`int`), \"\\n\");",
        "thread `name` = start `call`;",
        "thread `name` = start `call`;\nif (`boolean`) {`block`}\njoin(`it`);",
        "for `name` (new thread[]{start `call`, start `call`}) { join(`it`); }",
        // An executable really waits.
        "sleep(`one of 0 0 0 1`);",
        "shared = `int`;",
    ])
}

fn int() -> Type {
    Type {
        literals: forms(&[
            "1",
            "`one of 0 1 2 3 4 5 7 8 10 16 31 32 33 100`",
            "`one of 0 1 2 3 (-1) (-2) (-7) (-128)`",
            "`one of 255 256 65535 65536 1000000007 2147483647 (-2147483647) (~2147483647)`",
        ]),
        operations: forms(&[
            "(`int` `one of + - *` `int`)",
            "(`int` `one of + - *` `int`)",
            "(`int` `one of + - *` `int`)",
            "(`int` `one of & | ^` `int`)",
            "(`int` `one of << >>` `int`)",
            "(`int` `one of / %` (`int` | 1))",
            "(`int` `one of / %` `one of 1 2 3 7 8 10 641 65536 2147483647 (-1) (-4) (-5)`)",
            "(`one of - ~``int`)",
            "(`target int``one of ++ --`)",
            "(`one of ++ --``target int`)",
            "`index`",
            "(#`string`)",
            "size(`int[]`)",
            "codepoint(`char`)",
            "whole(`real`)",
            "litter(`int`)",
            "shared",
        ]),
        risks: forms(&["(`int` `one of / %` `int`)", "truncate(`real`)", "`place Node`.next.count"]),
        statements: forms(&[
            "`target int``one of ++ --`;",
            "for (int `name` = 0; `it` < `one of 3 9 30`; `it`++) { `target int` = `int` + `it` * `int`; }",
            // A chain of tests that is long enough to be made a search.
            "int `name` = `int` & 7;
if (`it` == 3) { print('c'); } else if (`it` == 0) { print('z'); } else if (`it` == 1) { print('a'); }
else if (`it` == 6) { print('f'); } else if (`it` == 2) { print('b'); } else if (`it` == 7) { print('g'); }
else if (`it` == 4) {`block`}",
        ]),
        ..Type::default()
    }
    .named("int")
}

fn index() -> Type {
    Type {
        is_auxiliary: true,
        literals: forms(&["0", "`one of 1 2 3`", "`one of 1 2 3`"]),
        operations: forms(&["(`int` & 3)", "(3 - `index`)", "`index`"]),
        risks: forms(&["(`int` % 6)"]),
        ..Type::default()
    }
    .named("index")
}

fn real() -> Type {
    Type {
        literals: forms(&[
            "1.0",
            "`one of 0.0 0.5 2.0 0.1 3.25 (-1.5) 10.0 1234.5678`",
            "`one of 0.0 0.5 2.0 0.1 3.25 (-1.5) 10.0 1234.5678`",
            "`one of (-0.0) 1.0e-7 4.9e-324 2147483648.0 9007199254740993.0 1.0e300`",
        ]),
        // An `int` is never alone, or a division of two would be an integer's, and could fail.
        operations: forms(&[
            "(`real` `one of + - * /` `real`)",
            "(`real` `one of + - * /` `real`)",
            "(`real` `one of + - * /` `int`)",
            "(`int` `one of + - * /` `real`)",
            "(-`real`)",
            "`one of sqrt sqrt sin cos ln`(`real`)",
            "atan(`real`, `int`)",
        ]),
        statements: forms(&["`target real` = `int`;"]),
        ..Type::default()
    }
    .named("real")
}

fn boolean() -> Type {
    Type {
        literals: forms(&["true", "false"]),
        operations: forms(&[
            "(`int` `one of < <= == != >= >` `int`)",
            "(`int` `one of < <= == != >= >` `int`)",
            "(`int` `one of < <= == != >= >` `int`)",
            "(`real` `one of < <= == != >= >` `real`)",
            "(`real` `one of < <= == != >= >` `int`)",
            "(`char` `one of < <= == != >= >` `char`)",
            "(`string` `one of < <= == != >= >` `string`)",
            "(`place Colour` `one of < == !=` `Colour`)",
            "(`place Node` `one of == !=` `Node`)",
            "(`place Node`.next `one of == !=` null)",
            "(`boolean` `one of && || && || == !=` `boolean`)",
            "(`boolean` `one of && ||` `boolean`)",
            "(!`boolean`)",
        ]),
        ..Type::default()
    }
    .named("boolean")
}

fn character() -> Type {
    Type {
        literals: forms(&["'a'", r"`one of 'Z' '0' '\'' '\e9;' '\3bb;' '\1f600;'`"]),
        operations: forms(&["character(48 + (`int` & 63))", "letter(`string`, `int`)"]),
        risks: forms(&["character(`int`)", "`place string`[`index`]"]),
        ..Type::default()
    }
    .named("char")
}

fn string() -> Type {
    Type {
        literals: forms(&[
            r#""a""#,
            r#"`one of "" "ab" "abc" "\3bb;x" "twenty-three-code-points"`"#,
            r#"("on the " + "heap")"#,
        ]),
        operations: forms(&[
            "(`string` + `string`)",
            "substring(`string` + `string`, `index`, `one of 3 9 20`)",
            "`place string`[`int`...`int`]",
            "($`int`)",
            "($`real`)",
            "($`char`)",
            "($`place Node`.count + $`boolean`)",
            "format(\"%s%%%s\", `int`, `string`)",
            "listed(size(`string`), `real`, `Colour`)",
        ]),
        risks: forms(&["format(\"%s%s\", `int`)", "`place Node`.next.label"]),
        ..Type::default()
    }
    .named("string")
}

fn colour() -> Type {
    Type { literals: forms(&["Colour::RED", "Colour::GREEN", "Colour::BLUE"]), ..Type::default() }
        .named("Colour")
}

fn node() -> Type {
    Type {
        literals: forms(&[
            "new Node{true, 1, 'a', 1.0, \"a\", null}",
            "new Node{`boolean`, `int`, `char`, `real`, `string`, null}",
        ]),
        operations: forms(&[
            "new Node{`boolean`, `int`, `char`, `real`, `string`, `Node`}",
            "following(`Node`)",
        ]),
        parts: vec![
            Part::new(".flag", "boolean"),
            Part::new(".count", "int"),
            Part::new(".mark", "char"),
            Part::new(".weight", "real"),
            Part::new(".label", "string"),
        ],
        statements: forms(&[
            "`place Node`.next = `Node`;",
            "`place Node`.next = `Node`;",
            "`place Node`.next = null;",
        ]),
        ..Type::default()
    }
    .named("Node")
}

fn bag() -> Type {
    let form = "new Bag{`Colour`, `int[]`, `Node`, `real[]`}";
    Type {
        literals: forms(&[
            "new Bag{Colour::RED, new int[4], new Node{true, 1, 'a', 1.0, \"a\", null}, new real[4]}",
            form,
        ]),
        operations: forms(&[form]),
        parts: vec![
            Part::new(".colour", "Colour"),
            Part::new(".numbers", "int[]"),
            Part::new(".node", "Node"),
            Part::new(".reals", "real[]"),
        ],
        ..Type::default()
    }
    .named("Bag")
}

fn array(element: &Type) -> Type {
    let name = &element.name;
    let listing = |item: &str| format!("new @{{{}}}", [item; 4].join(", "));
    let listed = listing(&format!("`{name}`"));
    // The elements start as their defaults, which must not be `null`.
    let with_length = |length: &str| match name.as_str() {
        "Node" => listing(&element.literals[0]),
        "int[]" => format!("new int[{length}][4]"),
        _ => format!("new {name}[{length}]"),
    };
    Type {
        literals: vec![with_length("4"), listed.clone(), listed.clone()],
        operations: vec![listed, with_length("4 + (`int` & 7)"), "`place @`[0...`one of 3 4 99`]".into()],
        risks: vec![with_length("`int` % 9"), "`place @`[`int`...`int`]".into()],
        parts: vec![Part::new("[`index`]", name)],
        statements: vec![
            format!("for `new {name}` (`@`) {{`loop`}}"),
            format!("for (int `new index` = 0; `it` < 4; `it`++) {{ `place @`[`it`] = `inner {name}`; }}"),
        ],
        ..Type::default()
    }
    .named(&format!("{name}[]"))
}
