//! Tokens, grammar and the ends of lines.

use super::check::{error_codes, means, refused};

#[test]
fn comments_run_to_the_end_of_the_line() {
    means("print 1 // print 2\nprint \"//\", 3 //", "1//3");
    refused("/* print 1\n*/ print 2", "E0170");
    refused("# it's a comment", "E0170");
}

#[test]
fn keywords_are_not_names() {
    let keywords = "var if then else end while for in loop exit return print func is and or xor not \
                    true false none int real bool string";
    for keyword in keywords.split(' ') {
        refused(&format!("var {keyword} := 1"), "E0201");
    }
    means("var array := 1, tuple := 2, If := 3, ended := 4; print array, tuple, If, ended", "1234");
}

#[test]
fn names_are_ascii_letters_digits_and_underscores() {
    means("var _ := 1, _a1 := 2, a_B := 3, a_b := 4; print _, _a1, a_B, a_b", "1234");
    refused("var 1a", "E0201");
    refused("var é", "E0101");
}

#[test]
fn strings_take_either_quote_and_keep_unknown_escapes() {
    means(r#"print "a'b", 'c"d', '', "é""#, "a'bc\"dé");
    means(r#"print "\n\t\r\\\"\'", '\'', "\q\0\é""#, "\n\t\r\\\"''\\q\\0\\é");
    refused("print \"a\nb", "E0103");
    refused("print 'a\"", "E0103");
}

#[test]
fn dots_make_reals_ranges_and_accesses() {
    means("for i in 1..3 loop print i end; print ' ', 1.5, ' ', 007, ' ', 00.50", "123 1.5 7 0.5");
    means(
        "var t := {{1, 2}, 3}; print t.1.2, t . 1.1, t. // then\n1.2; for i in t.1.1..t.2 loop print i end",
        "212123",
    );
    means("var x := // this ends in a dot.\n1.5\nprint x", "1.5");
    refused("print 1.", "E0270");
    refused("print .5", "E0201");
}

#[test]
fn a_literal_must_fit() {
    means("print 9223372036854775807", "9223372036854775807");
    refused("print 9223372036854775808", "E0106");
    refused("print -9223372036854775808", "E0106");
    refused(&format!("print 1{}.0", "0".repeat(400)), "E0106");
}

#[test]
fn only_a_reference_takes_is_or_an_access() {
    means("var a := [{f := func => [1]}]; print a[1].f()[1] is int, a[1].f is func", "truetrue");
    for source in ["1 is int", "(x) is int", "-x is int", "not x is int", "x is int is bool"] {
        refused(&format!("var x; print {source}"), "E0270");
    }
    for source in ["[1][1]", "{1}.1", "(x)(1)", "'a'[1]"] {
        refused(&format!("var x; print {source}"), "E0270");
    }
    refused("var x; print x is array", "E0201");
}

#[test]
fn an_operand_takes_one_prefix() {
    means(
        "var x := 2, t := {3}; print -x, +x, - t.1, -(-x), 1 - -x, 1 + +x, not (x is int)",
        "-22-3233false",
    );
    refused("print - -1", "E0201");
    refused("print not not true", "E0201");
    refused("print 1 2", "E0201");
}

#[test]
fn operators_have_four_levels() {
    means(
        "print 2 + 3 * 4, ' ', 20 - 5 - 3, ' ', 64 / 4 / 2, ' ', 7 / 2 * 2, ' ', -7 / 2",
        "14 12 8 6 -4",
    );
    means(
        "print true or true and false, true or true xor true, false and false or true",
        "falsefalsetrue",
    );
    means("print not false and false, 1 + 1 = 2 and 2 < 3", "falsetrue");
    refused("print 1 < 2 < 3", "E0210");
    refused("print 1 = 1 = true", "E0210");
}

#[test]
fn a_function_needs_no_parameters_and_no_parentheses() {
    means(
        "var f := func() => 1, g := func => 2, h := func is return 3 end; print f(), g(), h()",
        "123",
    );
    refused("var f := func(a,) => 1", "E0201");
}

#[test]
fn a_call_is_the_only_expression_that_is_a_statement() {
    means("var f := func is print 1; return {f} end; f(); f().1()", "111");
    for source in ["x", "x[1]", "x.a", "x + 1", "x() + 1", "1", "(x())", "x() is int", "func => 1"]
    {
        refused(&format!("var x\n{source}"), "E0201");
    }
    refused("var f; f() := 1", "E0405");
    means("var a := [1], f := func => a; f()[1] := 2; print a[1]", "2");
}

#[test]
fn a_line_ends_a_complete_statement() {
    for next_line in ["+ 2", "(2)", "[2]", ".a", "is int", ", y", "= 2", "and true"] {
        refused(&format!("var x\nprint x\n{next_line}"), "E0201");
    }
    refused("var x\n:= 1", "E0201");
}

#[test]
fn a_line_does_not_end_in_brackets_or_headers() {
    means(
        "var a := [\n1\n+ 2\n,\n4\n]\nprint (\na\n[\n1\n]\n* 2\n), {\nb\n:=\n5\n}",
        "6{\n    b := 5\n}",
    );
    means("var f := func(\na\n,\nb\n) => a + b\nprint f(\n1\n- 3\n,\n4\n)", "2");
    means("if\n1\n<\n2\nand true\nthen print 1 end\nif true\n=> print 2", "12");
    means(
        "var i := 0\nwhile\ni\n< 2\nloop i := i + 1 end\nfor\nj\nin\ni\n+ 1\n..\n4\nloop print j end",
        "34",
    );
}

#[test]
fn a_line_counts_again_in_a_function_in_brackets() {
    means(
        "var a := [func is\nvar x := 1\nreturn\nprint x\nend\n, 2\n+ 3]\nprint a[1](), a[2]",
        "<none>5",
    );
    refused("var a := [func is\nprint 1\n+ 2\nend]", "E0201");
    refused("if true then print 1\n+ 2 end", "E0201");
    refused("if true => print 1\n+ 2", "E0201");
}

#[test]
fn a_line_does_not_end_after_an_operator() {
    means(
        "var x :=\n1 +\n\n2,\nf := func =>\n4\nif x =\n3 and\ntrue =>\nprint x,\nf()\nx :=\n5\nprint x",
        "345",
    );
}

#[test]
fn separators_may_be_repeated_or_left_out() {
    means(";;print 1;;\n\n;print 2 print 3 if true then; print 4; else print 5 end;", "1234");
    means("var x := 1 var y := 2 x := y print x", "2");
    refused("for i in 1..2; loop print i end", "E0201");
}

#[test]
fn return_takes_a_value_only_from_its_own_line() {
    means("var g := func => 1, f := func is return\ng() end; print f()", "<none>");
    means(
        "var f := func(c) is if c then return else return -1 end end; print f(true), f(false)",
        "<none>-1",
    );
}

#[test]
fn a_short_if_governs_one_statement() {
    means("if false => print 1; print 2\nif false => print 3 print 4", "24");
    means("if false => print 1, 2\nif true => if true => for 1..2 loop print 3 end", "33");
    means("if false then if true => print 1 else print 2 end", "2");
    refused("if true => print 1 else print 2", "E0204");
    refused("if true => print 1 end", "E0204");
}

#[test]
fn a_short_function_takes_the_longest_expression() {
    means(
        "var f := func(x) => x + 1 < 3 or false, g := func(a) => func(b) => a - b; print f(1), g(5)(3)",
        "true2",
    );
}

#[test]
fn only_a_program_may_be_empty() {
    means("", "");
    means("// nothing\n;", "");
    for source in
        ["if true then end", "if true then print 1 else end", "loop ; end", "var f := func is end"]
    {
        refused(source, "E0203");
    }
    refused("print", "E0201");
    refused("var x\nprint\nx := 1", "E0201");
    refused("if true =>", "E0201");
}

#[test]
fn one_mistake_gives_one_error() {
    for source in [
        "var t := {\n  a := 1\n  b := 2,\n  c := 3\n}\nprint t",
        "var x := (1 + 2\nprint x",
        "var x := 1 + * 2 +\n  3\nprint x",
        "if 1 == 1 then\n  print 1\nelse\n  print 2\nend",
        "if true\n  print 1\nend",
        "if (true) {\n  print 1\n}\nprint 2",
        "if true then\n  print 1\nelif false then\n  print 2\nelse\n  print 3\nend",
        "if true then\n  print 1\nelse if false then\n  print 2\nend\nprint 3",
        "while true do\n  print 1\nend",
        "whlie true loop\n  print 1\nend",
        "for i in 1 to 3 loop\n  print i\nend",
        "for i := 1..3 loop\n  print i\nend",
        "func f(x) is\n  return x\nend",
        "function f(x)\n  return x\nend",
        "var f := func(x y) is\n  return x\nend\nprint f",
        "var f := func(x)\n  return x\nend",
        "var f = func(x) is\n  return x\nend",
        "loop\n  if true then\n    exit\nend\nloop\n  exit\nend",
    ] {
        assert_eq!(error_codes(source).len(), 1, "{source}");
    }
}

#[test]
fn independent_mistakes_are_reported_together() {
    let syntax = "var x = 1\nif x == 1 then\n  print (x\n  print x < 1 < 2\nend\nbreak";
    assert_eq!(error_codes(syntax), ["E0205", "E0205", "E0204", "E0210", "E0208"]);
    assert_eq!(
        error_codes("print a, a\nvar b, b\nexit\nreturn"),
        ["E0301", "E0303", "E0306", "E0370"]
    );
}
