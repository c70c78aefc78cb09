//! A test for each rule of Dana that course-notes/reference/languages/dana.md states.

use dana_driver::ir::Options;
use dana_driver::{Compiler, Input};

use crate::support::{Sandbox, behaviour};

/// `body` is what follows `def main`.
fn program(body: &str) -> String {
    format!("def main\n{body}\n")
}

#[track_caller]
fn reads(body: &str, input: &str, expected: &str) {
    let ran = behaviour("t.dana", &program(body), input);
    assert_eq!((String::from_utf8_lossy(&ran.output).as_ref(), ran.status), (expected, Ok(0)));
}

#[track_caller]
fn prints(body: &str, expected: &str) {
    reads(body, "", expected);
}

#[track_caller]
fn int(expression: &str, expected: i32) {
    prints(&format!(" writeInteger: {expression}"), &expected.to_string());
}

#[track_caller]
fn byte(expression: &str, expected: u8) {
    prints(&format!(" writeByte: {expression}"), &expected.to_string());
}

#[track_caller]
fn fails(body: &str, input: &str, expected: &str) {
    let ran = behaviour("t.dana", &program(body), input);
    let errors = String::from_utf8_lossy(&ran.errors);
    assert!(ran.status == Ok(1) && errors.starts_with(expected), "{:?}: {errors}", ran.status);
}

#[track_caller]
fn rejected_with(options: Options, source: &str, code: &str) {
    let compiler = Compiler::with_options(&Input::from_text("t.dana", source), options).unwrap();
    let error = compiler.snapshot_after("desugar").map(drop).unwrap_err().to_string();
    assert!(error.starts_with(&format!("error[{code}]")), "{error}");
}

#[track_caller]
fn rejected(body: &str, code: &str) {
    rejected_with(Options::default(), &program(body), code);
}

#[test]
fn int_is_32_bits_and_wraps() {
    int("2147483647 + 1", i32::MIN);
    int("65536 * 65536 + 00200", 200);
    int("-7 / 2 * 10 + -7 % 2", -31);
    int("7 / -2 * 10 + 7 % -2", -29);
    int("(-2147483647 - 1) / -1", i32::MIN);
    reads(
        " var m d is int\n m := -2147483647 - 1\n d := readInteger()\n writeInteger: m / d\n writeInteger: m % d",
        "-1",
        "-21474836480",
    );
    rejected(" writeInteger: 2147483648", "E0106");
}

#[test]
fn byte_is_unsigned_and_wraps() {
    byte(r"'\xff' + '\x02'", 1);
    byte(r"'\x00' - '\x01'", 255);
    byte(r"'\x10' * '\x11'", 16);
    byte(r"'\xfe' / '\x02' + '\xff' % '\x10'", 142);
    byte("shrink(-1) - shrink(257)", 254);
    int(r"extend('\xff')", 255);
    prints(r" if '\x80' > '\x7f': writeChar: 'y'", "y");
    rejected(" writeByte: -'a'", "E0402");
    rejected(" writeInteger: 1 + 'a'", "E0402");
}

#[test]
fn byte_operators_are_logical_and_evaluate_both_sides() {
    byte(r"'\x02' & '\x01'", 1);
    byte(r"'\x02' | '\x04'", 1);
    byte(r"!'\x07' + !false + !false", 2);
    prints(
        " def f is byte\n  writeChar: 'f'\n  return: true\n writeByte: false & f()\n writeByte: true | f()",
        "f0f1",
    );
}

#[test]
fn operators_bind_as_the_table_says() {
    int("1 + 2 * 3 - 8 / 4 / 2 - 1", 5);
    int("- 2 * - 3 + + 1", 7);
    byte("true | true & false", 1);
    prints(" if not 1 = 2 and 1 = 2 or 2 = 2: writeChar: 'y'", "y");
    prints(" if not (1 = 1 or 1 = 2): skip\n else: writeChar: 'n'", "n");
    rejected(" if 1 < 2 < 3: skip", "E0210");
}

#[test]
fn conditions_short_circuit() {
    let f = " def f is int: n as int\n  writeInteger: n\n  return: n\n";
    prints(&format!("{f} if f(1) = 0 and f(2) = 0 or f(3) = 3 or f(4) = 0: writeChar: '!'"), "13!");
}

#[test]
fn variables_start_at_zero_on_every_call() {
    prints(
        " def f\n  var n is int\n  var a is int [3]\n  writeInteger: n + a[2]\n  n := 5\n  a[2] := 7\n f\n f",
        "00",
    );
}

#[test]
fn each_string_literal_is_one_writable_array() {
    let bump = " def bump: s as byte []\n  s[0] := s[0] + '\\x01'\n  writeString: s\n";
    prints(&format!("{bump} def f\n  bump: \"a\"\n f\n f\n bump: \"a\""), "bcb");
    prints(" \"abc\"[0] := 'x'\n writeChar: \"abc\"[0]", "a");
}

#[test]
fn evaluation_goes_from_left_to_right() {
    let next = " var n is int\n var a is int [3]\n def next is int\n  n := n + 1\n  return: n\n";
    prints(&format!("{next} writeInteger: n * 100 + next() * 10 + n"), "11");
    prints(
        &format!("{next} a[n] := next()\n a[next()] := n\n writeInteger: a[0] * 10 + a[2]"),
        "12",
    );
    prints(
        &format!(
            "{next} def f: x y z as int\n  writeInteger: x * 100 + y * 10 + z\n f: n, next(), n"
        ),
        "11",
    );
    prints(
        " var n is int\n def set is int: r as ref int\n  r := 5\n  return: 1\n n := 20\n writeInteger: n / set(n) + n",
        "25",
    );
}

#[test]
fn a_byte_is_a_condition_unless_strict() {
    prints(" if '\\x02': writeChar: 'a'\n if not false and true: writeChar: 'b'", "ab");
    rejected(" if 1: skip", "E0403");
    rejected(" if \"s\": skip", "E0403");
    let mut strict = Options::default();
    strict.strict_conditions = true;
    rejected_with(strict.clone(), &program(" if true: skip"), "E0403");
    rejected_with(strict, &program(" if 1 = 1 and not true: skip"), "E0403");
}

#[test]
fn a_tab_goes_to_the_next_multiple_of_eight() {
    prints("       if 1 = 2:\n         skip\n\twriteChar: 'a'\n writeChar: 'b'", "b");
    prints("        if 1 = 2:\n         skip\n  \twriteChar: 'a'", "a");
}

#[test]
fn columns_count_characters() {
    prints("         if 1 = 2: skip\n(* αβγ *)writeChar: 'a'", "a");
}

#[test]
fn a_block_is_measured_against_its_own_leader() {
    prints(
        " if 1 = 1:\n       writeChar: 'a'\n   writeChar: 'b'  writeChar: 'c'\n writeChar: 'd'",
        "abcd",
    );
    prints("   def f\n     if 1 = 2:\n       skip\n    writeChar: 'f'\n  f", "f");
    prints(" loop: if 1 = 2: skip\n   break\n writeChar: 'a'", "a");
}

#[test]
fn definitions_and_begin_may_stand_left_of_their_leader() {
    prints(
        "var n is int\ndef f\nvar m is int\nbegin\nn := m + 2\nend\nbegin\nf\nwriteInteger: n\nend",
        "2",
    );
    prints("  if 1 = 1:\nbegin\nloop:\n  writeChar: 'a'\n  break end\n  writeChar: 'b'", "ab");
    rejected("writeChar: 'a'", "E0203");
}

#[test]
fn else_goes_to_the_innermost_if_that_can_take_it() {
    prints(" if 1 = 1:\n     if 1 = 2: skip\n   else: writeChar: 'a'", "a");
    prints(" if 1 = 2:\n     if 1 = 2: skip\n else: writeChar: 'b'", "b");
    prints(" if 1 = 2: skip elif 1 = 1: writeChar: 'c' else: skip", "c");
    prints(" if 1 = 2: if 1 = 1: skip else: skip else: writeChar: 'd'", "d");
    prints(" if 1 = 2: begin skip end else: writeChar: 'e'", "e");
}

#[test]
fn constructs_may_span_lines() {
    prints(
        " var a\n   b is\n int\n (* first *) a := 1 +\n  2\n if a = 3\n and b = 0:\n  writeInteger: a",
        "3",
    );
    prints(" def f: a as int,\n b as int\n  writeInteger: a - b\n f: 3,\n  1", "2");
    prints(" loop\n name:\n  break: name\n writeChar: 'a'", "a");
}

#[test]
fn a_loop_name_on_the_next_line_may_come_before_any_statement() {
    let start = " var a is int[2][2]\n def f\n  a[1][0] := 7\n loop\n  l:";
    let end = "\n  break: l\n writeInteger: a[1][0]";
    prints(&format!("{start} a[1][0] := 1{end}"), "1");
    prints(&format!("{start} a[a[0][0] + 1][0] := 2{end}"), "2");
    prints(&format!("{start} \"ab\"[0] := 'c'{end}"), "0");
    prints(&format!("{start} f{end}"), "7");
    prints(&format!("{start}\n  f f{end}"), "7");
}

#[test]
fn a_call_on_the_line_after_loop_is_not_its_name() {
    let start = " var n is int\n var a is int[2]\n def f is int\n  return: 1\n loop\n";
    for argument in ["1", "n", "a[0]", "a[0] + 1", "f()"] {
        rejected(&format!("{start}  writeInteger: {argument}\n  n := 1"), "E0207");
    }
}

#[test]
fn a_block_needs_a_statement() {
    rejected("begin end", "E0203");
    rejected(" if 1 = 1:\n skip", "E0203");
    rejected(" var n is int", "E0203");
}

#[test]
fn comments_nest() {
    prints(" (* a (* b *) # c *) writeChar: 'x' # (* d\n writeString: \"(* # *)\"", "x(* # *)");
}

#[test]
fn a_name_hides_others_from_its_definition_on() {
    prints(
        " var n is int\n def f\n  def g\n   n := 1\n  var n is int\n  n := 2\n  g\n f\n writeInteger: n",
        "1",
    );
    prints(
        " def f\n  writeChar: 'a'\n def writeChar: c as byte\n  writeByte: c\n f\n writeChar: 'a'",
        "a97",
    );
    prints(" var strlen N n is int\n strlen := 3\n N := 1\n writeInteger: strlen + n", "3");
    prints(
        " def library\n  var strlen is int\n  writeInteger: strlen\n def rax\n  library\n rax",
        "0",
    );
    rejected(" var f is int\n def f\n  skip\n skip", "E0303");
    rejected(" def f: n as int\n  var n is int\n  skip\n skip", "E0303");
    rejected(" def f\n  n := 1\n var n is int\n skip", "E0302");
}

#[test]
fn a_decl_needs_its_def() {
    prints(" decl g: x as int\n def f\n  g: 1\n def g: y as int\n  writeInteger: y\n f", "1");
    rejected(" decl g\n def f\n  def g\n   skip\n  g\n f", "E0305");
    rejected(" decl g is int\n def g is byte\n  return: true\n skip", "E0305");
    rejected(" decl g: a as int []\n def g: a as int [3]\n  skip\n skip", "E0305");
    rejected(" def g\n  skip\n decl g\n skip", "E0303");
}

#[test]
fn the_main_unit_has_any_name_and_may_be_called() {
    let ran = behaviour(
        "t.dana",
        "def start\n var c is byte\n c := readChar()\n if c: start\n writeByte: c\n",
        "ab",
    );
    assert_eq!(ran.output, b"09897");
    rejected_with(Options::default(), "def main: n as int\n skip\n", "E0407");
}

#[test]
fn functions_and_procedures_are_called_in_their_own_ways() {
    rejected(" readInteger", "E0406");
    rejected(" writeInteger: writeChar('a')", "E0406");
    rejected(" return: 1", "E0406");
    rejected(" def f is int\n  exit\n skip", "E0406");
}

#[test]
fn array_arguments_match_but_for_an_open_dimension() {
    let m = " var m is int [2][3]\n def row: r as int []\n  r[2] := 4\n def all: a as int [][3]\n  row: a[1]\n";
    prints(&format!("{m} all: m\n writeInteger: m[1][2]"), "4");
    rejected(&format!("{m} row: m"), "E0401");
    rejected(" var a is int [4]\n def f: b as int [3]\n  skip\n f: a", "E0401");
    rejected(" var a is int [3][4]\n def f: b as int [][3]\n  skip\n f: a", "E0401");
    prints(" def f: s as byte [3]\n  writeString: (s)\n f: \"ab\"", "ab");
}

#[test]
fn ref_needs_a_place_and_aliases_it() {
    let f = " var n is int\n def f: a b as ref int\n  a := 1\n  b := b + a + n\n";
    prints(&format!("{f} f: n, n\n writeInteger: n"), "3");
    rejected(&format!("{f} f: (n), n"), "E0405");
    rejected(&format!("{f} f: 1, n"), "E0405");
}

#[test]
fn loop_names_are_their_own() {
    prints(
        " var a is int\n loop a:\n  loop a:\n   break: a\n  a := a + 1\n  if a < 3: continue: a\n  break\n writeInteger: a",
        "3",
    );
    prints(" loop out:\n  loop:\n   break: out\n  writeChar: 'x'\n writeChar: 'y'", "y");
    rejected(" loop a: break\n loop: break: a", "E0306");
}

#[test]
fn reaching_the_end_of_a_function_is_an_error() {
    fails(" def f is int\n  skip\n writeInteger: f()", "", "t.dana:2: function reached its end");
}

#[test]
fn quotes_and_other_scripts() {
    prints(r#" writeChar: '"' writeString: "'λ\t\x41\\\"" writeChar: '\''"#, "\"'λ\tA\\\"'");
    int("strlen(\"λ\") + strlen(\"a\\0b\")", 3);
    rejected(" writeChar: 'λ'", "E0105");
}

#[test]
fn read_integer_takes_its_line_end_only_if_nothing_else_follows() {
    let body =
        " var s is byte [9]\n writeInteger: readInteger()\n readString: 9, s\n writeString: s";
    reads(body, " \n\t+12 \t\r\nnext\n", "12next");
    reads(body, "-2147483648 rest\n", "-2147483648 rest");
    reads(body, "1\n\nlater\n", "1");
    fails(body, "x", "t.dana:3: expected a number");
    fails(body, "", "t.dana:3: expected a number");
    fails(body, "2147483648", "t.dana:3: the number in the input is out of range");
    fails(body, "99999999999999999999999", "t.dana:3: the number in the input is out of range");
}

#[test]
fn read_byte_reads_a_number_and_read_char_a_byte() {
    reads(
        " writeByte: readByte()\n writeByte: readChar()\n writeByte: readChar()",
        "255\n\n",
        "255100",
    );
    fails(" writeByte: readByte()", "256", "t.dana:2: the number in the input is out of range");
    fails(" writeByte: readByte()", "-1", "t.dana:2: the number in the input is out of range");
}

#[test]
fn read_string_goes_on_where_it_stopped() {
    let body = " var s is byte [4]\n def line\n  readString: 4, s\n  writeString: s\n  writeChar: '|'\n line line line line";
    reads(body, "abcde\r\nxyz\n", "abc|de|xyz||");
    reads(body, "abc\r\n\nd", "abc||d||");
}

#[test]
fn the_string_library() {
    int(r#"strcmp("abd", "abaz")"#, 3);
    int(r#"strcmp("", "\xff")"#, -255);
    int(r#"strcmp("same", "same")"#, 0);
    prints(
        " var s is byte [7]\n strcpy: s, \"ab\"\n strcat: s, \"c\"\n strcat: s, s\n writeString: s",
        "abcabc",
    );
}

#[test]
fn run_time_errors_name_their_line() {
    fails(
        " var a is int [2]\n def f: b as int []\n  b[2] := 0\n f: a",
        "",
        "t.dana:4: array index out of bounds",
    );
    fails(
        " var a is int [2][2]\n var i is int\n a[0][i - 1] := 0",
        "",
        "t.dana:4: array index out of bounds",
    );
    fails(" var z is int\n writeInteger: 1 +\n  1 % z", "", "t.dana:4: division by zero");
    fails(" var z is byte\n writeByte: 'a' / z", "", "t.dana:3: division by zero");
    fails(" var s is byte [2]\n strcpy: s, \"ab\"", "", "t.dana:3: array index out of bounds");
    fails(
        " var s is byte [3]\n strcpy: s, \"ab\"\n strcat: s, \"c\"",
        "",
        "t.dana:4: array index out of bounds",
    );
    fails(
        " var s is byte [1]\n s[0] := 'a'\n writeString: s",
        "",
        "t.dana:4: array index out of bounds",
    );
    fails(" var s is byte [2]\n readString: 9, s", "abc", "t.dana:3: array index out of bounds");
    reads(" var s is byte [2]\n readString: 9, s\n writeString: s", "a\n", "a");
}

#[test]
fn unchecked_leaves_the_checks_out() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "t.dana",
        program(" var m is int [2][2]\n var i is int\n i := 2\n m[1][0] := 7\n writeInteger: m[0][i] / i"),
    );
    sandbox.driver(&["run", "t.dana"]).fails(1, "t.dana:6: array index out of bounds");
    assert_eq!(sandbox.driver(&["run", "t.dana", "--unchecked"]).success(), "3");
    assert!(!sandbox.driver(&["-i", "t.dana", "--unchecked"]).success().contains("check "));
}

#[test]
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
fn output_is_flushed_before_input_and_before_an_error() {
    use std::io::{Read, Write};
    use std::process::Stdio;

    let sandbox = Sandbox::new();
    sandbox.write(
        "t.dana",
        program(
            " writeString: \"n? \"\n writeString: \"\"\n writeInteger: readInteger()\n writeInteger: 1 / 0",
        ),
    );
    sandbox.driver(&["t.dana"]).success();
    let mut child = sandbox
        .command("sh")
        .args(["-c", "./a.out 2>&1"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut prompt = [0; 3];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    assert_eq!(&prompt, b"n? ");
    child.stdin.take().unwrap().write_all(b"5\n").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"5t.dana:5: division by zero\n");
}

#[test]
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
fn the_stack_is_large_whatever_the_shell_says_and_its_end_is_an_error() {
    let deep = " def down is int: n as int\n  if n = 0: return: 0\n  return: 1 + down(n - 1)\n";
    let large = " def large\n  var a is int [25000000]\n  a[24999999] := 7\n  writeInteger: a[24999999] + a[12]\n";
    let endless =
        " def f: n as int\n  var a is int [100000]\n  f: a[n % 9]\n writeChar: 'a'\n f: 0";
    let sandbox = Sandbox::new();
    sandbox.write("t.dana", program(&format!("{deep}{large} writeInteger: down(1000000)\n large")));
    sandbox.write("endless.dana", program(endless));
    for flags in ["", "-O"] {
        assert_eq!(
            sandbox
                .shell(&format!("dana-driver {flags} t.dana && ulimit -s 64 && ./a.out"))
                .success(),
            "10000007"
        );
        let ran = sandbox.shell(&format!("dana-driver run {flags} endless.dana"));
        ran.fails(1, "endless.dana: stack exhausted");
        assert_eq!(ran.stdout, "a");
    }
}
