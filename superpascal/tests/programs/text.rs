//! `read` and `write`.

use crate::harness::{config, output_of, run_on, seeded};
use proptest::prelude::RngExt;

#[track_caller]
fn written(arguments: &str) -> String {
    output_of(&format!(
        "var s: string; n: integer; begin s := 'abc'; n := 3; write({arguments}) end."
    ))
}

/// What a program prints after the echo of its input, which it must end with `|`.
#[track_caller]
fn after_reading(keys: &str, block: &str) -> String {
    run_on(config(), block, keys).printed.rsplit_once('|').expect("a mark").1.to_owned()
}

#[test]
fn fields_have_the_widths_of_standard_pascal() {
    assert_eq!(
        written("0, -2147483648, 12:1, -12:5, 7:0, n:n"),
        "          0-214748364812  -127  3"
    );
    assert_eq!(written("true, false, true:7, true:2"), " truefalse   truetr");
    assert_eq!(
        written("'x', 'y':3, s, s:5, s:2, 'it''s', s[2], '(:10:)'"),
        "x  yabc  abcabit'sb(:10:)"
    );
    assert_eq!(written(&format!("'{}'", "x".repeat(80))), "x".repeat(80));
}

#[test]
fn reals_have_an_exponent_or_a_number_of_decimals() {
    assert_eq!(written("1.5, 0.0"), " 1.5000000000000000e+000 0.0000000000000000e+000");
    assert_eq!(
        written("-123456.789:11, 1.5:1, 9.99:9, 3e-39:9, 1.7e38:10"),
        "-1.235e+005 1.5e+000 1.0e+001 3.0e-039 1.70e+038"
    );
    assert_eq!(written("1.5:26"), "   1.5000000000000000e+000");
    assert_eq!(
        written("2.5:3:0, 0.125:5:2, -0.001:5:1, 99.996:n + 4:n - 1, 1e20:23:0"),
        "  3 0.13 -0.0 100.00  100000000000000000000"
    );
    assert_eq!(written("0.5:1:70"), format!("0.5{}", "0".repeat(69)));
}

#[test]
fn every_digit_of_a_real_is_exact() {
    let mut random = seeded(2);
    let (mut statements, mut expected) = (String::new(), String::new());
    for _ in 0..60 {
        let (whole, power) = (random.random::<i32>() | 1, random.random_range(-30..90));
        statements += &format!(
            "x := {whole}; for i := 1 to {power} do x := x * 2; for i := {power} to -1 do x := x / 2; writeln(x:1:30);\n"
        );
        expected += &format!("{:.30}\n", f64::from(whole) * 2f64.powi(power));
    }
    assert_eq!(output_of(&format!("var x: real; i: integer; begin {statements} end.")), expected);
}

#[test]
fn numbers_are_read_across_spaces_and_lines() {
    let program = "var a, b: integer; x, y, z: real; c: char;
        begin read(a, b, c); readln(x, y); read(z); write('|', a:1, ' ', b:1, c, x:9, y:9, z:9) end.";
    let keys = "\r  +12\r\t-2147483648,-1.5E2 7 rest\r25e-31\r";
    assert_eq!(after_reading(keys, program), "12 -2147483648,-1.5e+002 7.0e+000 2.5e-030");
}

#[test]
fn a_real_may_have_more_digits_than_count() {
    let program = "var x, y, z: real; begin read(x, y, z); write('|', x:20, y:12, z:12) end.";
    let pi = "3.14159265358979323846264338327950288419716939937510";
    let keys = format!("{pi} 25{zeros}e-60 -0.{zeros}75e60\r", zeros = "0".repeat(60));
    assert_eq!(after_reading(&keys, program), " 3.141592653590e+000 2.5000e+001-7.5000e-001");
}

#[test]
fn the_input_has_lines_and_an_end() {
    let program = "var c: char; lines, count: integer;
        begin lines := 0; count := 0;
          while not eof do
            begin if eoln then lines := lines + 1; read(c); if c <> ' ' then count := count + 1 end;
          write('|', lines:1, ' ', count:1, ' ', eoln) end.";
    assert_eq!(after_reading("ab\r\rc d\r\x04", program), "3 4  true");
    assert_eq!(after_reading("ab\x04", program), "1 2  true");
    assert_eq!(after_reading("\x04", program), "0 0  true");
    assert_eq!(after_reading(&format!("{}\r\x04", "x".repeat(700)), program), "1 700  true");
}

#[test]
fn a_long_line_of_numbers_is_not_cut_within_one() {
    let program = "var n, sum: integer; begin sum := 0; repeat read(n); sum := sum + n until n = 0; write('|', sum:1) end.";
    assert_eq!(after_reading(&format!("{}0\r", "1234567 ".repeat(100)), program), "123456700");
}

#[test]
fn a_line_can_be_corrected_while_it_is_typed() {
    let run = run_on(
        config(),
        "var n: integer; begin read(n); write(n:1) end.",
        "\x7f9\x15123\x7f\x084\r",
    );
    assert_eq!(run.printed.replace("\x08 \x08", "<"), "9<123<<4\n14");
}

#[test]
fn other_processes_go_on_while_one_waits_for_input() {
    let program = "type channel = *(integer); var c: channel; n, m: integer;
        begin open(c);
          parallel repeat readln(n); send(c, n) until n = 0
          | repeat receive(c, m); writeln('got ', m:1) until m = 0 end end.";

    assert_eq!(run_on(config(), program, "1\r0\r").printed, "1\ngot 1\n0\ngot 0\n");
}
