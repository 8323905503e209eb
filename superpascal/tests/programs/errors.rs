//! Every error at run time, with its line.

use crate::harness::{boot_from, boot_pages, config, finish, program_of, run, run_on};
use solo45_emulator::{Config, Pack};
use solo45_superpascal::runtime_sources;

const DECLARATIONS: &str = "type channel = *(integer, real); colour = (red, green); row = array [-2..2] of integer; \
    large = array [1..9000] of integer; \
    var c, d: channel; n, m, zero: integer; x: real; a: row; k: colour; letter: char; s: string;";

/// The statement is on line 3, between two that do no harm.
#[track_caller]
fn assert_fails(statement: &str, keys: &str, error: &str) {
    let block = format!(
        "{DECLARATIONS} begin open(c); x := 1e30;\nn := maxint;\n{statement};\nm := 1 end."
    );
    // The clock has a say in where a late trap of the floating-point processor lands.
    let mut usual_clock = config();
    usual_clock.clock_period = Config::default().clock_period;
    for config in [config(), usual_clock] {
        let run = run_on(config, &block, keys);
        assert_eq!(run.printed.lines().last(), Some(&*format!("LINE 3 {error}")), "{statement}");
        let fault = run.fault();
        assert_eq!((fault.text.as_str(), fault.line), (error, 3));
    }
}

#[test]
fn errors_of_communication() {
    for (statement, error) in [
        ("send(d, 1)", "UNDEFINED CHANNEL REFERENCE"),
        ("receive(d, n)", "UNDEFINED CHANNEL REFERENCE"),
        ("parallel send(c, 1) | send(c, 2) end", "CHANNEL CONTENTION"),
        ("parallel receive(c, n) | receive(c, m) end", "CHANNEL CONTENTION"),
        ("parallel send(c, 1) | receive(c, x) end", "MESSAGE TYPE ERROR"),
        ("parallel receive(c, n) | send(c, 1.0) end", "MESSAGE TYPE ERROR"),
        ("send(c, 1)", "DEADLOCK"),
        ("open(d); parallel send(c, 1); receive(d, n) | send(d, 1); receive(c, m) end", "DEADLOCK"),
    ] {
        assert_fails(statement, "", error);
    }
}

#[test]
fn range_errors() {
    for statement in [
        "a[3] := 1",
        "m := a[zero - 3]",
        "a[zero + 65536] := 1",
        "a[-n - 1] := 1",
        "letter := s[zero]",
        "letter := chr(128)",
        "letter := chr(-1)",
        "letter := chr(65536)",
        "letter := pred(null)",
        "k := succ(green)",
        "k := pred(red)",
        "m := succ(n)",
        "m := pred(-n - 1)",
        "m := n mod (-2)",
        "x := sqrt(-x)",
        "x := ln(zero)",
        "write(1:zero - 1)",
        "write(x:1:n)",
    ] {
        assert_fails(statement, "", "RANGE ERROR");
    }
}

#[test]
fn overflows() {
    for statement in [
        "m := n + 1",
        "m := n + n",
        "m := -2 - n",
        "m := -(-n - 1)",
        "m := abs(-n - 1)",
        "m := n * 2",
        "m := sqr(46341)",
        "m := (-n - 1) div (-1)",
        "m := trunc(x)",
        "m := round(n + 0.5)",
        "x := x * x",
        "x := 1.7e38 + 1.7e38",
        "if x / 1e-30 > 0 then",
        "x := exp(88.1)",
        "x := exp(88.5)",
        "x := exp(x)",
        "x := sin(x)",
    ] {
        assert_fails(statement, "", "OVERFLOW ERROR");
    }
}

#[test]
fn other_errors_of_a_statement() {
    for statement in ["m := n div zero", "m := n mod zero", "x := x / zero"] {
        assert_fails(statement, "", "DIVISION BY ZERO");
    }
    assert_fails("assume n < 0", "", "FALSE ASSUMPTION");
    assert_fails("case n of 1, 65535: end", "", "UNDEFINED CASE CONSTANT");
}

#[test]
fn errors_of_input() {
    for (statement, keys, error) in [
        ("read(n)", "x\r", "NUMBER EXPECTED"),
        ("read(n)", "- 1\r", "NUMBER EXPECTED"),
        ("read(x)", "1.\r", "NUMBER EXPECTED"),
        ("read(x)", "1e\r", "NUMBER EXPECTED"),
        ("read(n)", "2147483648\r", "OVERFLOW ERROR"),
        ("read(x)", "1e39\r", "OVERFLOW ERROR"),
        ("read(x)", "9e38\r", "OVERFLOW ERROR"),
        ("read(n)", &format!("{}\r", "1".repeat(50)), "OVERFLOW ERROR"),
        ("read(x)", &format!("{}\r", "1".repeat(50)), "OVERFLOW ERROR"),
        ("read(n)", " \r\x04", "END OF INPUT"),
        ("read(letter)", "\x04", "END OF INPUT"),
        ("readln", "\x04", "END OF INPUT"),
    ] {
        assert_fails(statement, keys, error);
    }
}

#[test]
fn a_channel_variable_of_a_routine_starts_undefined() {
    let program = "type channel = *(integer); net = array [1..9] of channel;
        procedure use(is_opened: boolean); var c: net; n: integer;
        begin if is_opened then open(c[9]); parallel send(c[9], 1) | receive(c[9], n) end; write(n:1) end;
        begin use(true); use(false) end.";
    assert_eq!(run(program).printed, "1\nLINE 3 UNDEFINED CHANNEL REFERENCE\n");
}

#[test]
fn memory_can_run_out_for_a_call_or_a_process() {
    let endless = "procedure down;\nbegin\ndown end; begin down end.";
    assert_eq!(run(endless).printed, "LINE 2 MEMORY LIMIT\n");
    let crowd = "type channel = *(integer); row = array [1..80] of integer; net = array [1..900] of channel; var c: net; i: integer;
        procedure hold(c: channel); var a: row; begin send(c, 1) end;
        begin for i := 1 to 900 do open(c[i]);
          forall k := 1 to 900 do hold(c[k]) end.";
    assert_eq!(run(crowd).printed, "LINE 4 MEMORY LIMIT\n");
}

#[test]
fn the_machine_needs_84k_words() {
    for (kwords, printed) in [(32, "CORE LIMIT\n"), (83, "CORE LIMIT\n"), (84, "ok")] {
        let mut config = config();
        config.memory_kwords = kwords;
        assert_eq!(run_on(config, "begin write('ok') end.", "").printed, printed);
    }
}

#[test]
fn the_last_channel_works_and_the_next_is_refused() {
    let program = program_of(
        "type channel = *(integer); var c: channel; n: integer;
        begin open(c); parallel send(c, 7) | receive(c, n) end; write(n:1);
        open(c) end.",
    );
    // The runtime follows the boot block. It starts as if all channels but one had been opened.
    let runtime = solo45_assembler::assemble(&runtime_sources()).unwrap();
    let counter = Pack::BLOCK_BYTES + usize::from(runtime.symbol("LAST_CHANNEL").unwrap());
    let mut pages = boot_pages(&program.code);
    pages[counter..][..4].copy_from_slice(&[0xff, 0xff, 0xfe, 0xff]);

    let run = finish(boot_from(config(), &pages), "");
    assert_eq!(run.printed, "7\nLINE 3 CHANNEL LIMIT\n");
    assert_eq!(run.fault().limit().unwrap(), "at most 4294967295 channels can be opened");
}

#[test]
fn damaged_code_is_an_unexpected_trap() {
    let program = program_of("var n: integer; begin n := 1;\nn := 2;\nn := 3 end.");
    let statement = usize::from(program.debug.statements[1].offset);
    for damage in ["HALT", ".WORD 7", "BPT", "IOT", "EMT 0", "TST @#1", "JMP R0", "MTPI @#0"] {
        let words = solo45_assembler::assemble_text(damage).unwrap();
        let mut code = program.code.clone();
        code[statement..][..words.image().len()].copy_from_slice(words.image());
        let run = finish(boot_from(config(), &boot_pages(&code)), "");
        assert_eq!(run.printed, "LINE 2 UNEXPECTED TRAP\n", "{damage}");
        assert_eq!(run.fault().text, "UNEXPECTED TRAP");
    }
}
