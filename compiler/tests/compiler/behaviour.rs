//! What the report allows gets right code, also where that of 1975 is wrong or missing.

use crate::machine::{NOTE, run_concurrent, run_sequential};
use crate::support::{code_of, compile_text, errors_of};

#[track_caller]
fn notes(variables: &str, routines: &str, statements: &str) -> Vec<i32> {
    let run = run_concurrent(&format!("{variables} {NOTE} {routines} begin {statements} end."));
    assert_eq!(run.error, 0);
    run.noted
}

#[test]
fn a_loop_can_be_controlled_by_a_var_parameter() {
    let routine = "procedure count(var i: integer); begin for i := 3 downto 1 do note(n) end;";
    assert_eq!(notes("var n: integer;", routine, "count(n)"), [3, 2, 1]);
}

#[test]
fn a_loop_can_run_to_the_end_of_the_integers() {
    let loops = "for n := 32766 to 32767 do note(n); for n := -32767 downto -32768 do note(n)";
    assert_eq!(notes("var n: integer;", "", loops), [32766, 32767, -32767, -32768]);
}

#[test]
fn a_character_of_a_string_can_be_a_var_argument() {
    let variables = "var s: array [1..4] of char; i: integer; q: array [1..3] of integer;";
    let routine = "procedure swap(var a, b: char); var c: char; begin c := a; a := b; b := c end;";
    let statements = "s := '1234'; for i := 1 to 2 do swap(s[i], s[5 - i]);
        q[1] := 1; for i := 1 to 4 do io(s[i], q, 0)";
    assert_eq!(notes(variables, routine, statements), [1234]);
}

#[test]
fn constants_can_have_signs() {
    let definitions = "const low = -3; high = -low; half = -0.5; back = -half; zero = -0.0;
        var a: array [low..+high] of integer;";
    let statements =
        "a[low] := trunc(half * 8.0); a[high] := trunc(back * 8.0 + zero); note(a[-3]); note(a[3])";
    assert_eq!(notes(definitions, "", statements), [-4, 4]);
}

#[test]
fn a_string_can_be_a_universal_word() {
    assert_eq!(notes("", "", "note('(:1:)(:1:)')"), [257]);
}

#[test]
fn routines_can_be_mutually_recursive() {
    let text = "procedure note(n: integer); program p(var unused: integer);
        function odd(n: integer): boolean; forward;
        function even(n: integer): boolean; begin if n = 0 then even := true else even := odd(n - 1) end;
        function odd; begin if n = 0 then odd := false else odd := even(n - 1) end;
        begin note(ord(even(10))); note(ord(even(7))); note(ord(even(-1))) end.";
    const STACK_LIMIT: i32 = 6;
    let run = run_sequential(text);
    assert_eq!((run.noted, run.error), (vec![1, 0], STACK_LIMIT));
}

#[test]
fn a_pointer_may_come_before_a_type_that_the_job_interface_has_too() {
    let list = |name: &str| {
        let text = format!(
            "type link = ^{name}; {name} = record n: integer; next: link end;
            var p: link; begin new(p); p^.n := 1 end."
        );
        code_of("t.spas", &text)
    };
    // A type of the interface, a constant and a routine.
    for name in ["line", "maxarg", "task"] {
        assert_eq!(list(name), list("node"), "{name}");
    }
    code_of("t.spas", "var p: ^line; begin new(p); p^[132] := nl end.");
    let misused = compile_text("t.spas", "var p: ^task; begin end.");
    assert_eq!(errors_of(&misused), ["`task` is a routine, not a type"]);
}

#[test]
fn forward_does_not_let_routines_nest() {
    for routines in [
        "procedure a; procedure b; forward; begin b end; procedure b; begin end;",
        "procedure a; procedure b; forward; procedure b; begin end; begin end;",
        "procedure b; forward; procedure a; procedure b; begin end; begin end;",
    ] {
        let compilation = compile_text("t.spas", &format!("{routines} begin end."));
        assert_eq!(errors_of(&compilation), ["routines cannot be nested"], "{routines}");
    }
}
