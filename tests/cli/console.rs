//! The console on a terminal and on a pipe.

use crate::support::{Folder, Terminal, seeded};

const LEAVE: &str = "\x1d";

/// Four kilobytes with every printable character, in lines that Solo can take.
fn long_text() -> String {
    let line = |number: usize| {
        (0..63).map(move |column| char::from(b'$' + ((7 * number + column) % 91) as u8))
    };
    (0..64).flat_map(|number| line(number).chain(['\n'])).collect()
}

fn paste_into_a_file(options: &[&str]) {
    let folder = Folder::new();
    folder.run(&["disk", "new", "p.dsk"]).succeeds();
    let mut terminal = Terminal::start(&folder, &[&["boot", "p.dsk"], options].concat());
    terminal.expect("> ");
    terminal.send(&format!("copy(console, pasted)\n{}#\nhelp\n", long_text()).replace('\n', "\r"));
    long_text().lines().for_each(|line| _ = terminal.expect(line));
    terminal.expect("HELP:");
    assert_eq!(terminal.send(LEAVE).finish(), 0);
    folder.run(&["disk", "get", "p.dsk", "PASTED", "-o", "pasted"]).succeeds();
    assert_eq!((folder.text("pasted"), long_text().len()), (long_text(), 4096));
}

#[test]
fn a_paste_arrives_whole() {
    paste_into_a_file(&[]);
}

#[test]
fn a_paste_arrives_whole_when_the_run_is_paced() {
    paste_into_a_file(&["--speed", "100"]);
}

#[test]
#[ignore = "takes the eight minutes that a Teletype would"]
fn slow_a_paste_arrives_whole_at_the_real_speed() {
    paste_into_a_file(&["--speed", "real"]);
}

#[test]
fn solo_gets_a_prompt_capitals_and_erasing_unless_the_keys_are_raw() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, &[]);
    terminal.expect("Ctrl-] leaves");
    terminal.expect("temporary");
    terminal.send("oops\x15helx\x7fp\r");
    assert!(!terminal.expect("HELP:").contains('\x07'));
    terminal.expect_on_screen("> HELP\nHELP:");
    assert_eq!(terminal.send(LEAVE).finish(), 0);

    let mut terminal = Terminal::start(&folder, &["--raw-keys"]);
    terminal.expect("DO:\r\n\x07");
    terminal.send("q").expect("q");
}

#[test]
fn the_bell_key_restarts_solo_even_while_it_is_busy() {
    let mut terminal = Terminal::start(&Folder::new(), &["--speed", "20"]);
    terminal.send("list\r").expect("CATALOG");
    assert!(!terminal.send("\x07").expect("SYSTEM READY").contains("ENTRIES"));
}

#[test]
fn keys_are_heard_while_the_guest_computes() {
    let folder = Folder::new();
    folder.write("p.mac", "GO: MOV #101,@#177566\n1$: INC R0\nBR 1$\n.END GO\n");
    let mut terminal = Terminal::start(&folder, &["run", "p.mac"]);
    terminal.expect("debugs.\r\nA");
    terminal.send("\x05").expect("(solo45) ");
    terminal.send("continue\r").expect_on_screen("(solo45) continue\n");
    terminal.send("\x05").expect("<GO+");
}

#[test]
fn other_systems_get_their_keys_untouched() {
    let folder = Folder::new();
    // Types each key with a control character made a letter.
    folder.write("p.mac", "GO: MOV #76,R0\n1$: BIS #100,R0\nMOV R0,@#177566\n2$: TSTB @#177560\nBPL 2$\nMOV @#177562,R0\nBR 1$\n.END GO\n");
    let mut terminal = Terminal::start(&folder, &["run", "p.mac"]);
    terminal.expect("~");
    terminal.send("az\x03\x04\x08\n\r\x15\x1a\x1c").expect("azCDHJMUZ\\");
}

#[test]
fn a_pipe_may_hold_any_text() {
    let folder = Folder::new();
    folder.run(&["disk", "new", "p.dsk"]).succeeds();
    // Without its top bit, a byte of the cross would be BEL and restart Solo.
    let outcome = folder
        .pipe("\u{feff}copy(console,t)\r\nCaf\u{e9} \u{2020}\u{2607}\r\n#", &["boot", "p.dsk"])
        .succeeds();
    assert!(!outcome.stdout.contains(['\r', '\0']) && outcome.stdout.contains('\x07'));
    folder.run(&["disk", "get", "p.dsk", "T", "-o", "t"]).succeeds();
    assert_eq!(folder.text("t"), "Caf? ??\n");
}

#[test]
fn a_script_waits_for_each_text() {
    let folder = Folder::new();
    folder
        .write("s", "expect DO:\nsend help\nexpect SOURCES\nquit\n")
        .write("never", "send help\nexpect NEVER\n");
    assert!(folder.run(&["--script", "s"]).succeeds().stdout.ends_with("SOURCES"));
    folder.run(&["--script", "never"]).exits(1).says("without printing `NEVER` (never:2)");
    folder.write("p.cpas", "begin end.").write("unread", "send a\nsend b\nexpect NEVER\n");
    folder.run(&["run", "p.cpas", "--script", "unread"]).exits(1).says("`NEVER` (unread:3)");
}

#[test]
fn any_script_comes_to_an_end_with_a_fitting_status() {
    use proptest::prelude::*;
    let lines = r"send help|send primes(9)|send copy(console,t)|send #|send|send a\c|send \a|expect DO:|expect \a|expect \n";
    let line = prop_oneof![
        3 => proptest::sample::select(lines.split('|').collect::<Vec<_>>()).prop_map(String::from),
        1 => any::<[u8; 2]>().prop_map(|[a, b]| format!(r"send \x{a:02x}\x{b:02x}")),
    ];
    let folder = Folder::new();
    let check = |lines: Vec<String>| {
        folder.write("s", lines.join("\n"));
        let outcome = folder.run(&["--script", "s", "--baud", "9600"]);
        let is_unanswered = outcome.stderr.contains("has gone quiet without printing");
        prop_assert_eq!(outcome.status, Some(is_unanswered.into()), "{}", outcome.stderr);
        Ok(())
    };
    seeded(8).run(&prop::collection::vec(line, 1..12), check).unwrap();
}

#[test]
fn a_character_outside_ascii_is_a_question_mark_however_it_comes() {
    let folder = Folder::new();
    Terminal::start(&folder, &[]).send("a\u{e9}b").expect("A?B");
    // Without its top bit, the second byte of this letter would end the input.
    folder.write(
        "p.sp",
        "program p; var c: char; begin while not eof do begin read(c); write(ord(c):4) end end.",
    );
    folder.run(&["disk", "new", "p.dsk", "--system", "p.sp"]).succeeds();
    for arguments in [["run", "p.sp"], ["boot", "p.dsk"]] {
        folder.pipe("a\u{c4}b\n", &arguments).succeeds().prints("  97  63  98");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    use std::process::Stdio;
    let folder = Folder::new();
    folder.write("p.mac", "GO: MOV #101,@#177566\nBR GO\n.END GO\n");
    for arguments in [
        &["run", "p.mac"][..],
        &["timing", "--help"],
        &["examples"],
        &["manual"],
        &["completions", "bash"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output =
            folder.command(arguments).stdin(Stdio::null()).stdout(writer).output().unwrap();
        assert_eq!(
            (output.status.code(), output.stderr.as_slice()),
            (Some(0), &b""[..]),
            "{arguments:?}"
        );
    }
}

#[test]
fn a_changed_built_in_pack_is_offered_for_saving() {
    let folder = Folder::new();
    folder.write("taken", "mine");
    let mut terminal = Terminal::start(&folder, &[]);
    terminal.send("copy(console,note)\rhello\r#\rhelp\r").expect("HELP:");
    terminal.send(LEAVE).expect("Save the pack as");
    terminal.send("taken\r").expect("taken exists");
    assert_eq!(terminal.send("mine.dsk\r").finish(), 0);
    folder.run(&["disk", "get", "mine.dsk", "NOTE", "-o", "note"]).succeeds();
    assert_eq!([folder.text("note"), folder.text("taken")], ["hello\n", "mine"]);

    folder.pipe("copy(console,note)\n#\n", &[]).succeeds().says("temporary");
    assert_eq!(folder.pipe("list\n", &[]).succeeds().stderr, "");
}

#[cfg(unix)]
#[test]
fn the_terminal_is_restored_however_the_program_ends() {
    let starts: [(&[&str], &str); 3] =
        [(&[], "> "), (&["debug"], "(solo45) "), (&["debug", "--screen"], "registers")];
    for (arguments, prompt) in starts {
        for (signal, status) in [("", 0), ("-TERM", 143), ("-HUP", 129)] {
            let folder = Folder::new();
            let usual = Terminal::start_program("sleep", &folder, &["60"]).master.get_termios();
            let mut terminal = Terminal::start(&folder, arguments);
            terminal.expect(prompt);
            assert_ne!(terminal.master.get_termios(), usual);
            match signal {
                "" => _ = terminal.send(LEAVE),
                _ => terminal.signal(signal),
            }
            assert_eq!(terminal.finish(), status, "{arguments:?} {signal}");
            assert_eq!(terminal.master.get_termios(), usual, "{arguments:?} {signal}");
            assert!(
                !terminal.emulator.screen().alternate_screen()
                    && !terminal.emulator.screen().hide_cursor()
            );
        }
    }
}
