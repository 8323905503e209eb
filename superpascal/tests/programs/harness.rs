//! Boots a program, types its input and collects its output.

use proptest::test_runner::{RngAlgorithm, TestRng};
use solo45_compiler::{Language, Options, Program, compile};
use solo45_emulator::{Config, Event, Machine, Pack, Stop, Time};
use solo45_source::Source;
use solo45_superpascal::{CodeFile, Ending, Fault, Runtime};

pub struct Run {
    pub machine: Machine,
    /// With LF line ends.
    pub printed: String,
}

pub fn seeded(seed: u64) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4))
}

/// A fast terminal, and a clock so fast that processes are preempted all over their code.
pub fn config() -> Config {
    let mut config = Config::default();
    config.console_baud = 1_000_000;
    config.clock_period = Time::from_nanos(777_000);
    config
}

/// The block starts on line 1, after the heading.
#[track_caller]
pub fn program_of(block: &str) -> Program {
    let source = Source::new("test.sp", format!("program test; {block}"));
    let compilation = compile(source, &Options::new(Language::Super));
    let messages = compilation.messages();
    compilation.program.unwrap_or_else(|| panic!("{messages}"))
}

pub fn boot_pages(code: &[u8]) -> Vec<u8> {
    CodeFile::new(code).unwrap().boot_pages()
}

pub fn boot(config: Config, program: &Program) -> Machine {
    boot_from(config, &boot_pages(&program.code))
}

pub fn boot_from(config: Config, pages: &[u8]) -> Machine {
    let mut machine = Machine::new(config).unwrap();
    machine.attach_pack(0, Pack::from_bytes(pages).unwrap(), false).unwrap();
    machine.boot_disk(0).unwrap();
    machine
}

#[track_caller]
pub fn run_on(config: Config, block: &str, keys: &str) -> Run {
    finish(boot(config, &program_of(block)), keys)
}

/// Runs a machine until it halts.
#[track_caller]
pub fn finish(mut machine: Machine, keys: &str) -> Run {
    let (mut keys, mut printed) = (keys.bytes(), String::new());
    loop {
        assert!(machine.now() < Time::from_secs(600), "still running after {printed:?}");
        match machine.run_until(machine.now() + Time::from_millis(2)) {
            Stop::Event(Event::Console { byte, .. }) => printed.push(byte.into()),
            Stop::Halt(_) => return Run { machine, printed: printed.replace("\r\n", "\n") },
            _ if machine.keyboard_interrupt_enabled()
                && machine.is_waiting()
                && machine.console_idle() =>
            {
                keys.next().into_iter().for_each(|key| machine.type_key(key));
            }
            _ => {}
        }
    }
}

#[track_caller]
pub fn run(block: &str) -> Run {
    run_on(config(), block, "")
}

/// What a program prints that must come to its end.
#[track_caller]
pub fn output_of(block: &str) -> String {
    let run = run(block);
    assert_eq!(run.runtime().ending(), Some(Ending::Completed), "{}", run.printed);
    run.printed
}

/// The same, with single spaces between the words.
#[track_caller]
pub fn words_of(block: &str) -> String {
    output_of(block).split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Run {
    pub fn runtime(&self) -> Runtime<'_> {
        Runtime::find(self.machine.memory()).unwrap()
    }

    #[track_caller]
    pub fn fault(&self) -> Fault {
        let Some(Ending::Failed(fault)) = self.runtime().ending() else { panic!("no fault") };
        fault
    }
}
