//! The types, the operators, and how values print.

use super::check::{means, prints, stops};

/// A value of each type: its spelling, its type's indicator, and what an error calls it.
const SAMPLES: [(&str, &str, &str); 8] = [
    ("6", "int", "an integer"),
    ("1.5", "real", "a real"),
    ("true", "bool", "a boolean"),
    ("'s'", "string", "a string"),
    ("none", "none", "none"),
    ("[1]", "[]", "an array"),
    ("{1}", "{}", "a tuple"),
    ("func => 1", "func", "a function"),
];

#[test]
fn each_value_has_just_one_type() {
    let values = SAMPLES.map(|(value, ..)| value).join(", ");
    let tests = SAMPLES
        .iter()
        .map(|(_, ty, _)| format!("if x is {ty} => print '{ty} '\n"))
        .collect::<String>();
    prints(
        &format!("for x in [{values}, 0, -1, 9223372036854775807, false, 2.0] loop {tests} end"),
        "int real bool string none [] {} func int int int bool real ",
    );
}

#[test]
fn operators_refuse_all_other_types() {
    let is_number = |ty| matches!(ty, "int" | "real");
    for (left, left_type, left_name) in SAMPLES {
        for (right, right_type, right_name) in SAMPLES {
            if is_number(left_type) && is_number(right_type) {
                continue;
            }
            let joins = left_type == right_type && matches!(left_type, "string" | "[]" | "{}");
            let operators = if left_type == right_type { "+ - * / < <= > >= = /=" } else { "+ =" };
            for operator in operators.split(' ').filter(|&operator| !(joins && operator == "+")) {
                let why =
                    if "+-*/".contains(operator) { "" } else { ": only numbers can be compared" };
                let message = format!("`{operator}` cannot take {left_name} and {right_name}{why}");
                stops(&format!("print ({left}) {operator} ({right})"), &message);
            }
        }
        for sign in ["+", "-"].into_iter().filter(|_| !is_number(left_type)) {
            stops(
                &format!("print {sign}({left})"),
                &format!("the sign `{sign}` takes a number, but found {left_name}"),
            );
        }
        if left_type != "bool" {
            stops(
                &format!("print not ({left})"),
                &format!("`not` takes a boolean, but found {left_name}"),
            );
        }
    }
}

#[test]
fn a_real_operand_makes_a_real_result() {
    prints(
        "for a in [7, 7.0] loop for b in [2, 2.0] loop
             var q := a / b
             print a + b, ' ', a - b, ' ', a * b, ' ', q, ' ', -a, ' ', +b, ' ', q is int, '\\n'
         end end",
        &format!("9 5 14 3 -7 2 true\n{}", "9 5 14 3.5 -7 2 false\n".repeat(3)),
    );
    means(
        "var x := 1 + 1.0, y := -x, z := 2 * 0.5; print x is real, y is real, z is real",
        "truetruetrue",
    );
}

/// Every pair from around zero, the edge of the small integers and the edge of all, against wider arithmetic.
#[test]
fn integers_have_64_bits_on_either_side_of_the_fast_path() {
    let edges =
        [0, 1, 2, 3, 5, 1 << 31, (1 << 62) - 1, 1 << 62, (1 << 62) + 1, i128::from(i64::MAX)];
    let numbers: Vec<i128> =
        edges.into_iter().flat_map(|edge| [edge, -edge]).chain([i64::MIN.into()]).collect();
    let spell = |n: i128| if n < 0 { format!("{} - 1", n + 1) } else { n.to_string() };
    let floor = |a: i128, b: i128| (b != 0).then(|| (a * b.signum()).div_euclid(b.abs()));
    let (mut source, mut expected) = (String::new(), String::new());
    for (index, operator) in
        ["+", "-", "*", "/", "<", "<=", ">", ">=", "=", "/="].into_iter().enumerate()
    {
        source += "for a in all loop for b in all loop n := n + 1\n";
        source += &format!("if n > 1764 or fits[n] => print a {operator} b, ' ' end end\n");
        for (a, b) in numbers.iter().flat_map(|&a| numbers.iter().map(move |&b| (a, b))) {
            let result = match [Some(a + b), Some(a - b), Some(a * b), floor(a, b)].get(index) {
                Some(result) => {
                    result.and_then(|it| i64::try_from(it).ok()).map(|it| it.to_string())
                }
                None => Some([a < b, a <= b, a > b, a >= b, a == b, a != b][index - 4].to_string()),
            };
            expected += &result.map_or("! ".into(), |it| it + " ");
        }
    }
    let fits: Vec<_> = expected.split(' ').take(1764).map(|it| (it != "!").to_string()).collect();
    let all: Vec<_> = numbers.iter().map(|&n| spell(n)).collect();
    let source =
        format!("var n := 0, all := [{}], fits := [{}]\n{source}", all.join(","), fits.join(","));
    let sandbox = crate::support::Sandbox::new();
    for flags in [&["run", "t.d"][..], &["run", "-O", "t.d"]] {
        assert_eq!(
            sandbox.write("t.d", &source).driver(flags).success(),
            expected.replace("! ", "")
        );
    }
}

#[test]
fn overflow_is_an_error() {
    let limits = "var top := 9223372036854775807, bottom := -top - 1\n";
    for expression in
        ["top + 1", "bottom - 1", "top * 2", "4294967296 * 2147483648", "-bottom", "bottom / -1"]
    {
        stops(&format!("{limits}print {expression}"), "integer overflow");
    }
    prints(
        "var x := -4611686018427387903 - 1; print -x, ' ', -(-x) + 1",
        "4611686018427387904 -4611686018427387903",
    );
}

#[test]
fn integer_division_rounds_down_and_real_division_never_fails() {
    prints("print 5 / 3, ' ', -5 / 3, ' ', 5 / -3, ' ', -5 / -3, ' ', -6 / 3", "1 -2 -2 1 -2");
    stops("print 1 / 0", "division by zero");
    means("print 1 / 0.0, ' ', -1.0 / 0, ' ', 0.0 / 0.0", "inf -inf nan");
}

#[test]
fn integers_and_reals_compare_exactly() {
    means(
        "print 1 = 1.0, 1.5 > 1, 2 <= 1.5, 0.1 + 0.2 /= 0.3, 0.0 = -0.0",
        "truetruefalsetruetrue",
    );
    means(
        "print 9007199254740993 > 9007199254740992.0, 9223372036854775808.0 > 9223372036854775807",
        "truetrue",
    );
    means(
        "var n := 0.0 / 0.0; print n = n, n /= n, n < 1, n <= 1, 1 > n, 1 >= n",
        "falsetruefalsefalsefalsefalse",
    );
}

#[test]
fn and_and_or_stop_early_but_xor_does_not() {
    prints(
        "var say := func(x) is print '?'; return x end
         for a in [false, true] loop for b in [false, true] loop
             print a and say(b), ' ', a or say(b), ' ', a xor say(b), ' ', not a, '\\n'
         end end",
        "false ?false ?false true\nfalse ?true ?true true\n?false true ?true false\n?true true ?false false\n",
    );
    means("print false and 1, true or none", "falsetrue");
    stops("print true and 1", "`and` takes booleans, but found an integer");
    stops("print none or true", "`or` takes booleans, but found none");
    stops("print true xor 'a'", "`xor` takes booleans, but found a string");
}

#[test]
fn none_can_be_kept_and_passed() {
    means(
        "var f := func(x) => x, a := [f(none)], t := {x := none}; a[5] := t.x; print a",
        "[ [1] <none>, [5] <none> ]",
    );
}

#[test]
fn arrays_and_tuples_are_shared_and_plus_copies_one_level() {
    prints(
        "var a := [[1], 2], same := a, copy := a + [], t := {x := 1, y := a}, alias := t, other := {} + t
         var change := func(array, tuple) is array[2] := 3; array[1][1] := 4; tuple.x := 5 end
         change(a, t)
         print same[2], copy[2], copy[1][1], alias.x, other.x, other.y[2]",
        "324513",
    );
}

#[test]
fn an_array_maps_positive_integers() {
    prints(
        "var a := []; a[9223372036854775807] := 1; a[100] := 2; a[3] := 3; a[100] := 4
         print a, a[9223372036854775806 + 1]",
        "[ [3] 3, [100] 4, [9223372036854775807] 1 ]1",
    );
    for key in [2, 4, 5, 99] {
        stops(
            &format!("var a := [1]; a[3] := 3; a[100] := 1\nprint a[{key}]"),
            &format!("the array has no key {key}"),
        );
    }
    stops("var a := [1]\nprint a[0]", "an array's keys start at 1, but found 0");
    stops("var a := [1]\na[-1] := 1", "an array's keys start at 1, but found -1");
    stops("var a := [1, 2, 3, 4]\nprint a[1.0]", "an array's keys are integers, but found a real");
    stops("var a := [1, 2, 3, 4]\na[none] := 1", "an array's keys are integers, but found none");
    stops("var t := {1}\nt[1] := 2", "only an array can be indexed, but found a tuple");
}

#[test]
fn joining_arrays_shifts_the_right_keys_and_keeps_gaps() {
    let arrays = "var a := [], b := [], far := []; a[2] := 1; a[4] := 2; b[3] := 3; b[50] := 4; far[90] := 5\n";
    for (sum, result) in [
        ("[1, 2] + [3]", "[ [1] 1, [2] 2, [3] 3 ]"),
        ("a + b", "[ [2] 1, [4] 2, [5] 3, [52] 4 ]"),
        ("b + a", "[ [3] 3, [50] 4, [51] 1, [53] 2 ]"),
        ("a + far + a", "[ [2] 1, [4] 2, [5] 5, [6] 1, [8] 2 ]"),
        ("[] + b, b + []", "[ [3] 3, [50] 4 ][ [3] 3, [50] 4 ]"),
        ("[] + far, [] + []", "[ [90] 5 ][  ]"),
    ] {
        means(&format!("{arrays}print {sum}"), result);
    }
    stops("var a := []; a[9223372036854775807] := 1\nprint a + [2]", "integer overflow");
}

#[test]
fn a_tuple_has_names_and_positions() {
    prints(
        "var t := {a := 1, 2, b := 3}; t.a := 4; t.2 := 5; t.3 := t.b * 2; print t.1, t.2, t.b",
        "456",
    );
    means(
        "print {a := 1, 2} + {a := 3, b := 4}",
        "{\n    a := 1\n    2 := 2\n    3 := 3\n    b := 4\n}",
    );
    stops("var t := {a := 1}\nprint t.b", "the tuple has no element named `b`");
    stops("var t := {a := 1}\nt.b := 2", "the tuple has no element named `b`");
    stops("var t := {1, 2}\nprint t.0", "the tuple has no element 0: it has 2, counted from 1");
    stops("var t := {1, 2}\nt.3 := 1", "the tuple has no element 3: it has 2, counted from 1");
}

#[test]
fn strings_can_only_be_joined() {
    prints("var s := 'a' + \"b\"; print s + '' + s, '' + ''", "abab");
    stops("var s := 'abc'\nprint s[1]", "only an array can be indexed, but found a string");
    stops("var s := 'abc'\nprint s.length", "`.` takes a tuple, but found a string");
    stops("var a := [1]\nprint a.1", "`.` takes a tuple, but found an array");
}

#[test]
fn print_adds_nothing_between_values() {
    means(
        "print 1, -2, true, 'a'; print none, func(x) => x, ['b', false], [], {}",
        "1-2truea<none><func>[ [1] b, [2] false ][  ]{\n}",
    );
}

#[test]
fn reals_print_with_six_significant_digits() {
    let cases = "2.0=2 1/3.0=0.333333 100000.0=100000 999999.4=999999 999999.5=1e+06 1234567.0=1.23457e+06 \
                 0.0001=0.0001 0.00009999999=0.0001 0.00001234=1.234e-05 -0.0=-0 0.0=0 100.5=100.5 \
                 99999.96=100000 -12.3456789=-12.3457 100000.5=100000 1000.0=1000";
    for (real, printed) in cases.split(' ').filter_map(|case| case.split_once('=')) {
        means(&format!("print {real}"), printed);
    }
    means(&format!("print 15{}.0", "0".repeat(99)), "1.5e+100");
}

#[test]
fn each_tuple_indents_every_line_inside_it() {
    means(
        "print [{a := [{'x\\ny'}, 1], b := {}}], 'p\\nq'",
        "[ [1] {\n    a := [ [1] {\n        1 := x\n        y\n    }, [2] 1 ]\n    b := {\n    }\n} ]p\nq",
    );
}

#[test]
fn a_cycle_is_cut_but_sharing_is_not() {
    prints(
        "var a := [], t := {a := a, me := 0}, shared := [1]
         a[1] := a; a[2] := t; t.me := t
         print a, [shared, shared], t.a[1][1][2].me.a[2] is {}",
        "[ [1] [...], [2] {\n    a := [...]\n    me := {...}\n} ][ [1] [ [1] 1 ], [2] [ [1] 1 ] ]true",
    );
}
