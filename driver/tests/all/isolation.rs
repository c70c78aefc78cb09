//! A mark depends on the submission alone: not on the others, the machine, or the case before.
#![cfg(target_os = "linux")]

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use serde_json::Value;

use crate::support::{DRIVER, Ran, Sandbox};

const RIGHT: &str = "dana-driver apply loops";

fn course() -> Sandbox {
    let sandbox = Sandbox::with_assignment("loops --cases 2");
    sandbox.shell("mkdir scratch").success();
    sandbox
}

fn scores(report: &Value) -> Vec<f64> {
    report["submissions"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row["score"].as_f64().unwrap())
        .collect()
}

fn is_running(sandbox: &Sandbox, pid_file: &str) -> bool {
    sandbox.read(pid_file).lines().any(|pid| Path::new("/proc").join(pid).exists())
}

/// Waits for a submission to make the file, in a script.
const UNTIL: &str =
    "until_there() { for i in $(seq 3000); do [ -e $1 ] && break; sleep 0.02; done; }";

#[test]
fn each_case_starts_from_the_folder_as_it_was_built() {
    let sandbox = course();
    let checks =
        r#"[ "$(cat built data; ls . "$TMPDIR" | wc -l)" = "$(printf 'x\ny\n7')" ] || exit 3"#;
    let mess = "echo z > built; rm data; mkdir -p new/locked $TMPDIR/a; chmod 0 new/locked new";
    sandbox.submit("messy", &format!("{checks}\n{mess}\n{RIGHT}")).write("messy/data", "y\n");
    sandbox.write(
        "messy/submission.toml",
        "build = ['sh', '-c', 'echo x > built']\nrun = ['sh', 'pass.sh']",
    );
    for command in ["grade", "assignment test"] {
        let said = sandbox
            .shell(&format!("TMPDIR=$PWD/scratch dana-driver {command} course messy"))
            .success();
        assert!(said.contains("2 of 2 cases"), "{command}: {said}");
        assert_eq!(sandbox.shell("ls scratch; cat messy/data").success(), "y\n");
    }
}

#[test]
fn no_process_outlives_its_case() {
    let sandbox = course();
    let note = format!("echo $$ >> {}; exec sleep 600", sandbox.path("pids").display());
    let escapes = format!("timeout 600 sh -c '{note}' & (setsid env -i /bin/sh -c '{note}' &)\n");
    let wait = format!(
        "until [ $(cat {} | wc -l) -ge $N ]; do sleep 0.02; done\n",
        sandbox.path("pids").display()
    );
    sandbox
        .submit("ends", &format!("N=2\n{escapes}{wait}{RIGHT}"))
        .submit("hangs", &format!("{escapes}wait"));
    assert_eq!(scores(&sandbox.grade(&["ends", "--case", "01-*"])), [100.0]);
    assert!(!is_running(&sandbox, "pids"));
    assert_eq!(scores(&sandbox.grade(&["hangs", "--case", "01-*", "--time-limit", "1"])), [0.0]);
    assert!(!is_running(&sandbox, "pids"));
}

#[test]
fn memory_and_files_are_counted_wherever_they_are_made() {
    let sandbox = course();
    sandbox.write(
        "course/assignment.toml",
        "pass = 'loops'\n[limits]\ndisk-mib = 1\nmemory-mib = 30\nseconds = 60",
    );
    sandbox.submit(
        "hog",
        "(setsid sh -c 'head -c 900000000 /dev/zero | tail -c 900000000 | sleep 600' &); sleep 600",
    );
    sandbox.submit("one", "cat /dev/zero > big");
    sandbox.submit(
        "many",
        "for i in $(seq 9); do head -c 300000 /dev/zero > $TMPDIR/$i; done; sleep 600",
    );
    let report = sandbox.grade(&["hog", "one", "many", "--case", "01-*"]);
    for (index, limit) in
        ["30 MiB of memory", "1 MiB of files", "1 MiB of files"].into_iter().enumerate()
    {
        let failure = &report["submissions"][index]["cases"][0]["failure"];
        assert!(
            failure["kind"] == "limit" && failure["message"].as_str().unwrap().contains(limit),
            "{failure}"
        );
    }
}

/// Runs the script with a disk of 24 MiB as TMPDIR, if this user may mount one.
fn on_a_small_disk(sandbox: &Sandbox, script: &str) -> Option<Ran> {
    let run = |script: &str| {
        let script = format!(
            "mount -t tmpfs -o size=24m small scratch && export TMPDIR=$PWD/scratch && {script}"
        );
        sandbox.command("unshare").args(["-rm", "sh", "-c", &script]).output().ok()?.status.code()
    };
    if run("true") != Some(0) {
        eprintln!("note: no disk can be mounted, so this test is passed over");
        return None;
    }
    let status = run(&format!("{{ {script}; }} > out 2> errors"))?;
    Some(Ran { status, stdout: sandbox.read("out"), stderr: sandbox.read("errors") })
}

#[test]
fn a_submission_that_fills_the_disk_costs_only_itself() {
    let sandbox = course();
    let full = sandbox.path("full").display().to_string();
    sandbox.submit("filler", &format!("cat /dev/zero > big; touch {full}; sleep 1; false"));
    sandbox.submit("right", &format!("{UNTIL}; until_there {full}; cat > in.ir && {RIGHT} in.ir"));
    let Some(ran) =
        on_a_small_disk(&sandbox, "dana-driver grade course filler right -j 2 --report json")
    else {
        return;
    };
    assert_eq!(scores(&serde_json::from_str(&ran.success()).unwrap()), [0.0, 100.0]);
}

#[test]
fn the_graders_own_trouble_is_an_error_and_no_mark() {
    let sandbox = course();
    sandbox.submit("right", RIGHT);
    sandbox.shell("TMPDIR=$PWD/absent dana-driver grade course right").fails(2, "absent");
    if let Some(ran) =
        on_a_small_disk(&sandbox, "cat /dev/zero > scratch/big; dana-driver grade course right")
    {
        ran.fails(2, "No space left");
        assert_eq!(ran.stdout, "");
    }
    // The superuser may read anything, unless it gives that up.
    let as_user =
        "$([ $(id -u) = 0 ] && echo setpriv --bounding-set=-dac_override,-dac_read_search)";
    sandbox
        .shell(&format!("chmod 0 right/pass.sh; {as_user} dana-driver grade course right"))
        .fails(2, "pass.sh");
}

#[test]
fn neither_a_hang_up_under_nohup_nor_a_suspension_costs_marks() {
    let sandbox = course();
    let [started, go] = ["started", "go"].map(|name| sandbox.path(name).display().to_string());
    sandbox.submit("right", &format!("{UNTIL}; touch {started}; until_there {go}; {RIGHT}"));
    let script = format!(
        "{UNTIL}; nohup dana-driver grade course right --time-limit 4 & until_there started
         kill -HUP $!; kill -STOP $!; sleep 5; kill -CONT $!; sleep 0.2; touch go; wait $!"
    );
    assert!(sandbox.shell(&script).success().contains("2 of 2 cases"));
}

#[test]
fn a_resumed_run_forgets_a_zero_that_the_machine_may_have_caused() {
    let sandbox = course();
    sandbox.submit("needy", "interpreter").submit("right", RIGHT);
    let grade = "PATH=$PWD/tools:$PATH dana-driver grade course needy right";
    sandbox.shell(&format!("{grade} > /dev/full")).fails(2, "No space left");
    sandbox.write("tools/interpreter", format!("#!/bin/sh\n{RIGHT}"));
    let ran = sandbox.shell(&format!("chmod +x tools/interpreter; {grade}"));
    assert!(
        ran.stdout.contains("2 of 2 submissions") && ran.stderr.contains("1 of the results"),
        "{ran:#?}"
    );
}

#[test]
fn a_submission_that_always_hangs_is_not_waited_for_each_time() {
    let sandbox = course();
    sandbox
        .write("course/assignment.toml", "pass = 'loops'\n[limits]\nseconds = 0.5\ntime-outs = 1");
    let report = sandbox.submit("hangs", "sleep 600").grade(&["hangs"]);
    let message =
        |case: usize| report["submissions"][0]["cases"][case]["failure"]["message"].to_string();
    assert!(
        message(0).contains("after 0.5 s") && message(1).contains("after 0.05 s"),
        "{report:#}"
    );
}

#[test]
fn links_are_followed_by_test_grade_and_export_alike() {
    let sandbox = course();
    sandbox.submit("course/starter", "sh file.sh").write("common/file.sh", "sh folder/inner.sh");
    sandbox.write("common/folder/inner.sh", "sh alias.sh").write("course/starter/real.sh", RIGHT);
    sandbox
        .shell("cd course/starter && ln -s ../../common/* . && ln -s real.sh alias.sh")
        .success();
    for command in
        ["assignment test course", "grade course course/starter", "assignment export course copy"]
    {
        let said = sandbox.shell(&format!("dana-driver {command}")).success();
        assert!(command.contains("export") || said.contains("2 of 2 cases"), "{command}: {said}");
    }
    sandbox.shell("mv common gone && dana-driver assignment test copy").success();
    sandbox
        .driver(&["assignment", "export", "course", "other"])
        .fails(2, "file.sh cannot be exported");
}

#[test]
fn odd_names_stay_distinct_and_work_in_printed_commands() {
    let sandbox = course();
    let names: [&[u8]; 6] = [b"a\nb", b"a\\nb", b"\xe1", b"\xe2", b"-x", b"it's\n"];
    let names = names.map(OsStr::from_bytes);
    for (number, name) in names.iter().enumerate() {
        sandbox.write(
            Path::new(name).join("submission.toml"),
            format!("run = ['sh', '-c', 'exit 1{number}']"),
        );
    }
    let mut command = sandbox.command(DRIVER);
    command.args(["grade", "course", "--report=json", "--"]).args(names);
    let report: Value = serde_json::from_str(&Ran::of(&mut command, "").success()).unwrap();
    let rows = report["submissions"].as_array().unwrap();
    for (number, row) in rows.iter().enumerate() {
        assert_eq!(
            rows.iter().filter(|other| other["name"] == row["name"]).count(),
            1,
            "{}",
            row["name"]
        );
        let again =
            sandbox.shell(row["cases"][0]["failure"]["reproduce"].as_str().unwrap()).success();
        assert!(again.contains(&format!("status 1{number}")), "{again}");
    }
}
