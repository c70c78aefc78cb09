//! tests/optimisers has a small snapshot for each pass that `-O` adds, and what the pass makes of it is
//! kept. The other tests here are of what `-O` must not change.

use std::fmt::Write;
use std::fs;

use crate::support::{Sandbox, behaviour, in_repository};

#[test]
fn each_optimiser_does_its_one_thing_and_no_harm() {
    let sandbox = Sandbox::new();
    let names = |arguments| {
        let listing = sandbox.driver(arguments).success();
        Vec::from_iter(listing.lines().filter_map(|line| line.split(' ').next()).map(String::from))
    };
    let (plain, all) = (names(&["passes"]), names(&["passes", "-O"]));
    for pass in all
        .iter()
        .filter(|&it| !plain.contains(it) && !it.ends_with(|last: char| last.is_ascii_digit()))
    {
        let before =
            fs::read_to_string(in_repository(&format!("driver/tests/optimisers/{pass}.ir")))
                .expect(pass);
        let after = sandbox
            .write("before.ir", &before)
            .driver(&["apply", "-O", pass, "before.ir"])
            .success();
        let previous = &all[all.iter().position(|it| it == pass).unwrap() - 1];
        sandbox
            .write("before.ir", format!("# dana-ir after={previous} optimise\n{before}"))
            .write("after.ir", &after);
        let run =
            |file, pass| sandbox.driver_with_input(&["run", file, "--after", pass], "7").success();
        assert_eq!(run("before.ir", previous), run("after.ir", pass), "{pass}");
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("optimiser-{pass}"), after.split_once('\n').unwrap().1);
        });
    }
}

#[test]
fn the_list_of_passes_chooses_and_orders_the_optimisers() {
    let listing =
        Sandbox::new().driver(&["passes", "--passes", "inline,simplify,inline"]).success();
    let names = listing.lines().filter_map(|line| line.split(' ').next());
    let chosen: Vec<_> =
        names.skip_while(|&it| it != "ssa").take_while(|&it| it != "select").collect();
    assert_eq!(chosen, ["ssa", "inline", "simplify", "inline-2", "leave-ssa"]);
    Sandbox::new().driver(&["passes", "--passes", "inlin"]).fails(2, "did you mean `inline`?");
}

#[test]
fn division_by_a_constant_agrees_with_the_instruction() {
    let divisors = [2, 3, 5, 7, 10, 64, 641, 1_000_000_007, 1 << 30, i32::MAX, -2, -7];
    let mut source =
        String::from("def main\n  def try: x as int\n    var size is int\n    size := x\n");
    source += "    if size < 0: size := 0\n";
    for divisor in divisors {
        for value in
            [format!("x / ({divisor})"), format!("x % ({divisor})"), format!("size / ({divisor})")]
        {
            writeln!(source, "    writeInteger: {value}\n    writeChar: ' '").unwrap();
        }
    }
    source += "  loop: try: readInteger()\n";
    let dividends = [
        0,
        1,
        -1,
        6,
        7,
        -7,
        -64,
        640,
        1_000_000_006,
        i32::MAX - 1,
        i32::MAX,
        i32::MIN + 1,
        i32::MIN,
    ];
    let results = dividends
        .iter()
        .flat_map(|&x| divisors.iter().flat_map(move |d| [x / d, x % d, x.max(0) / d]));
    let input: String = dividends.iter().map(|x| format!("{x}\n")).collect();
    let ran =
        Sandbox::new().write("p.dana", source).driver_with_input(&["run", "-O", "p.dana"], &input);
    assert_eq!(ran.stdout, results.map(|it| format!("{it} ")).collect::<String>());
}

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
#[test]
fn a_tail_call_without_end_still_exhausts_the_stack() {
    let source = "def main\n  def sum is int: n as int\n    return: n + sum(n + 1)\n  writeInteger: sum(1)\n";
    Sandbox::new()
        .write("p.dana", source)
        .driver(&["run", "-O", "p.dana"])
        .fails(1, "p.dana: stack exhausted");
}

#[test]
fn an_invariant_check_fails_in_its_turn() {
    let source = "\
def main
  var a is int[4]
  var i k is int
  k := readInteger()
  loop:
    if i = 3: break
    writeInteger: a[i + k]
    a[i] := a[k - 1]
    i := i + 1
";
    for (input, output, line) in [("0", "0", 8), ("5", "", 7), ("2", "00", 7)] {
        let ran = behaviour("p.dana", source, input);
        assert_eq!(ran.output, output.as_bytes());
        assert!(ran.errors.starts_with(format!("p.dana:{line}:").as_bytes()), "{input}");
    }
}

#[test]
fn an_array_is_zeros_on_every_call_however_it_was_written() {
    let source = "\
def main
  def use: low high as int
    var up down is int[1000]
    var i j is int
    writeInteger: up[low] + up[high] + up[high + 1] + down[low] + down[high]
    i := low
    j := high
    loop:
      if i > high: break
      up[i + 1] := 1
      down[j] := 1
      i := i + 1
      j := j - 1
  var round is int
  loop:
    if round = 4: break
    use: readInteger(), readInteger()
    round := round + 1
";
    assert_eq!(behaviour("p.dana", source, "990 998 990 998 0 5 3 5").output, b"0000");
}

#[test]
fn a_loop_with_two_ways_in_is_compiled_as_it_is() {
    let snapshot = "\
# dana-ir after=cfg
entry main

function main() {
start:
  %n: i64 = 0
  %side: i8 = call library:read_byte()
  branch i8 %side == 0 then left else right
left:
  %n: i64 = %n + 1
  jump right
right:
  %n: i64 = %n + 10
  branch i64 %n < 30 then left else done
done:
  call library:write_int(%n)
  return
}
";
    let sandbox = Sandbox::new();
    for (input, output) in [("", "33"), ("x", "32")] {
        assert_eq!(
            sandbox
                .write("p.ir", snapshot)
                .driver_with_input(&["run", "-O", "p.ir"], input)
                .success(),
            output
        );
    }
}

#[test]
fn numbering_reuses_recent_values_however_long_the_function_is() {
    let mut code = String::from(
        "entry main\nfunction main() {\nstart:\n  %n: i32 = call library:read_int(0, 99)\n",
    );
    for it in 0..5000 {
        let earlier = it.max(500) - 500;
        writeln!(code, "  %new{it}: i32 = %n + {it}\n  %again{it}: i32 = %n + {earlier}").unwrap();
    }
    let sandbox = Sandbox::new();
    let after = sandbox.write("long.ir", code + "  return\n}").driver(&[
        "apply",
        "-O",
        "numbering",
        "long.ir",
    ]);
    let after = after.success();
    assert_eq!((after.matches("%new").count(), after.matches("%again").count()), (5000, 0));
}
