//! Threads. A program's output here does not depend on how they are interleaved.

use super::check::{does, prints, stop};

#[test]
fn the_caller_evaluates_the_arguments_and_the_result_is_dropped() {
    let source =
        "real[] seen = new real[3]; real note(int i, real r, ...) { seen[i] = r + #varargs(); return r; }
        thread[] all = new thread[3]; for (int i = 0; i < 3; i++) { all[i] = start note(i, i * 2, 'x'); }
        for t (all) { join(t); join(t); } join(start print(seen)); join(start sqrt(2));";
    prints(source, "[1.0, 3.0, 5.0]");
}

#[test]
fn a_loop_that_waits_on_a_volatile_makes_progress() {
    let source = "volatile int turn; void play(int me) { for (int i = 0; i < 2; i++) { while (turn != me) {} print(me); turn = 1 - me; } }
        thread other = start play(1); play(0);";
    prints(source, "0101");
}

#[test]
fn variables_outlive_their_block_and_the_program_waits_for_every_thread() {
    let source = "thread spawn(int n, thread before) { string name = \"t\" + $n;
            void run() { sleep(1); join(before); print(name, n++); } return start run(); }
        thread last = currentThread(); for (int i = 0; i < 3; i++) { last = spawn(i, last); } print(\"main \");";
    prints(source, "main t00t11t22");
}

#[test]
fn die_ends_only_its_own_thread() {
    does("void f() { die \"f\"; } join(start f()); print(1);", "", ("1", "f\n", 0));
    does(
        "void f(thread first) { join(first); print(1); } thread t = start f(currentThread()); die \"main\";",
        "",
        ("1", "main\n", 1),
    );
}

#[test]
fn a_run_time_error_stops_every_thread() {
    stop(&["void f(int z) { z = 1 / z; } join(start f(0)); print(1);"], "division by zero");
    let deadlocks =
        ["join(currentThread());", "void f(thread t) { join(t); } join(start f(currentThread()));"];
    stop(&deadlocks, "deadlock: every thread is waiting for another");
}

#[test]
fn a_thread_knows_itself() {
    prints(
        "thread inner; void f() { sleep(-1); inner = currentThread(); } thread t = start f(); join(t); print(t == inner, t == currentThread());",
        "truefalse",
    );
}
