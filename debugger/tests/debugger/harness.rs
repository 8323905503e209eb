//! Debuggers for small programs, and commands as functions.

use proptest::test_runner::{Config as Cases, RngAlgorithm, TestRng, TestRunner};
use solo45_compiler::{Language, Options, Program};
use solo45_debugger::{Action, Debugger};
use solo45_emulator::{Config, LoaderTape, Machine, Pack, Stop, Time};
use solo45_source::Source;

const SMALL_KWORDS: u16 = 12;

fn machine(memory_kwords: u16) -> Machine {
    let mut config = Config::default();
    config.memory_kwords = memory_kwords;
    config.console_baud = 9600;
    Machine::new(config).unwrap()
}

pub fn assembled(text: &str) -> Debugger {
    let assembly = solo45_assembler::assemble(&[Source::new("p.mac", text)]).unwrap();
    let tape = LoaderTape::from_bytes(&assembly.absolute_loader_tape()).unwrap();
    let mut machine = machine(SMALL_KWORDS);
    machine.load(&tape).unwrap();
    machine.start(tape.start.unwrap());
    let mut debugger = Debugger::new(machine);
    debugger.use_symbols(&assembly);
    debugger
}

/// For a program in Concurrent Pascal.
pub fn compiled(text: &str) -> Debugger {
    let program = compile(Source::new("p.cpas", text), Language::Concurrent);
    let pack = solo45_disk_images::Pack::with_system(&program.code).unwrap();
    booted(machine(SMALL_KWORDS), &pack.as_bytes()[..200 * 512], program)
}

pub fn superpascal(text: &str) -> Debugger {
    let program = compile(Source::new("p.sp", text), Language::Super);
    let pages = solo45_superpascal::CodeFile::new(&program.code).unwrap().boot_pages();
    booted(machine(124), &pages, program)
}

fn compile(source: Source, language: Language) -> Program {
    let compilation = solo45_compiler::compile(source, &Options::new(language));
    compilation.program.clone().unwrap_or_else(|| panic!("{}", compilation.messages()))
}

fn booted(mut machine: Machine, pack: &[u8], program: Program) -> Debugger {
    machine.attach_pack(0, Pack::from_bytes(pack).unwrap(), false).unwrap();
    machine.boot_disk(0).unwrap();
    let mut debugger = Debugger::new(machine);
    debugger.programs_mut().add_main(program);
    debugger
}

/// Does commands that are separated by semicolons, and gives what the last one said, or its mistake.
/// A run ends after a second at the latest.
pub fn ask(debugger: &mut Debugger, commands: &str) -> String {
    ask_within(debugger, commands, Time::from_secs(1))
}

pub fn ask_within(debugger: &mut Debugger, commands: &str, longest_run: Time) -> String {
    let mut said = String::new();
    for command in commands.split(';') {
        let reply = match debugger.execute(command) {
            Ok(reply) => reply,
            Err(mistake) => return format!("mistake: {mistake}"),
        };
        said = reply.text;
        if reply.action == Action::Run {
            let deadline = debugger.machine().now() + longest_run;
            while debugger.machine().now() < deadline
                && !matches!(debugger.run_until(deadline), Stop::Observer | Stop::Halt(_))
            {
            }
            said += &debugger.report();
        }
    }
    said.trim_end().into()
}

/// Each row is commands, and a text that the last one's answer must hold.
#[track_caller]
pub fn dialogue(debugger: &mut Debugger, rows: &[(&str, &str)]) {
    for (commands, expected) in rows {
        let said = ask(debugger, commands);
        assert!(said.contains(expected), "`{commands}` said\n{said}\nand not\n{expected}");
    }
}

/// `PROPTEST_CASES` asks for a longer search.
pub fn seeded(cases: u32) -> TestRunner {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    let cases = Cases { cases, failure_persistence: None, ..Cases::default() };
    TestRunner::new_with_rng(cases, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

/// Two processes: one copies keys to disk pages, and one counts in a monitor.
pub const BUSY_SYSTEM: &str = "
type device = (terminal, disk); operation = (input, output);
  param = record o: operation; status, arg: integer end;
  tally = monitor var n: integer; x: real;
    procedure entry add; begin n := (n + 1) mod 1000; x := x + 0.5 end;
  begin n := 0; x := 0.0 end;
  counter = process(t: tally); begin cycle t.add end end;
  scribe = process(t: tally); var page: array [1..256] of char; whole: array [1..256] of integer; c: char; p: param;
  begin cycle
    p.o := input; io(c, p, terminal); t.add;
    whole[1] := ord(c); p.o := output; p.arg := 1000 + ord(c); io(whole, p, disk)
  end end;
var t: tally; s: scribe; c: counter;
begin init t, s(t), c(t) end.";

/// Three processes that send for ever, and one that receives in a recursive procedure.
pub const BUSY_CHANNELS: &str = "
program p;
type link = *(integer); row = array [1..3] of link; pair = record n: integer; x: real end;
var c: row; t: pair;
procedure add(c: row; n: integer; var t: pair);
begin
  receive(c[n], t.n); t.x := t.x + 0.5;
  if n > 1 then add(c, n - 1, t)
end;
begin
  open(c[1], c[2], c[3]);
  parallel
    forall s := 1 to 3 do while true do send(c[s], s)
  | while true do add(c, 3, t)
  end
end.";
