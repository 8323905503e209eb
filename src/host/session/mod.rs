//! Runs a machine with its console and media connected to the host.
//!
//! The run is cut into slices at fixed emulated times, and keys enter only between slices. So a
//! run with a script or a full pipe is the same on any host and at any speed.

mod attending;
mod serving;

use super::foresight;
use super::keyboard::Keyboard;
use super::lull::Lull;
use super::media::Media;
use super::pacing::{Pacer, Speed};
use super::paper::Paper;
use super::script::{self, Script, Watch};
use super::solo::SoloConsole;
use super::superpascal;
use super::typist::Typist;
use crate::report::Reader;
use anyhow::Result;
use solo45_debugger::Debugger;
use solo45_emulator::{Event, Halt, Machine, Stop, Time};
use std::time::{Duration, Instant};

/// What every Concurrent Pascal kernel says when it has loaded a system.
pub const KERNEL_GREETING: &str = "SYSTEM READY";

const SLICE: Time = Time::from_millis(20);
/// How often a busy host looks at the keyboard and shows the output.
const ATTENTION: Duration = Duration::from_millis(10);
/// A resting guest runs this far ahead of the host's clock, so that we wake less often.
const SHORTEST_NAP: Duration = Duration::from_millis(100);

/// What is being run, which decides when it is over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Workload {
    /// An operating system, which is done when it has no input left and is quiet.
    System,
    /// A program, which is waited for as long as there is hope.
    Program,
}

/// Why a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The guest printed the text of `--until`, or the script said `quit`.
    AsAsked,
    /// The user left, or nobody reads the output any more.
    Left,
    /// The guest wrote the page that was waited for.
    PageWritten,
    /// It is certain that nothing will run again.
    Finished,
    /// The guest would do nothing for as long as we wait.
    Quiet,
    Limit,
    Halt(Halt),
    /// The break key was struck, or the debugger has reached a break or its goal.
    Break,
    Signal(u8),
}

pub struct Session {
    pub keyboard: Keyboard,
    pub paper: Paper,
    pub media: Media,
    pub script: Script,
    pub until: Option<Watch>,
    pub limit: Time,
    pub speed: Speed,
    pub raw_keys: bool,
    pub solo: Option<SoloConsole>,
    /// Whether the guest is known to run on a Concurrent Pascal kernel or SuperPascal's runtime.
    pub is_pascal: bool,
    /// Whether there is a debugger, which can type keys and to which Control-C leads back.
    pub is_debugging: bool,
    /// A page of drive 0 whose writing ends the run.
    pub last_page: Option<usize>,
    /// Whether a SuperPascal program is told when no more keys will come.
    pub ends_input: bool,
    workload: Workload,
    greeting: Watch,
    typist: Typist,
    lull: Lull,
    has_used_a_device: bool,
    has_written_a_pack: bool,
    /// The number of the last slice before which a key was offered.
    served_slice: u64,
}

impl Session {
    /// A session with no keyboard and no files, as fast as it can go.
    pub fn new(machine: &Machine, workload: Workload, paper: Paper) -> Self {
        Self {
            keyboard: Keyboard::Closed,
            paper,
            media: Media::default(),
            script: Script::default(),
            until: None,
            limit: Time::NEVER,
            speed: Speed::Max,
            raw_keys: false,
            solo: None,
            is_pascal: false,
            ends_input: true,
            is_debugging: false,
            last_page: None,
            workload,
            greeting: Watch::new(format!("\n{KERNEL_GREETING}\n").as_bytes())
                .expect("it is plain text"),
            typist: Typist::default(),
            lull: Lull::new(machine),
            has_used_a_device: machine.now() > Time::ZERO,
            has_written_a_pack: false,
            served_slice: slice_number(machine.now()),
        }
    }

    pub fn has_used_a_device(&self) -> bool {
        self.has_used_a_device
    }

    pub fn has_written_a_pack(&self) -> bool {
        self.has_written_a_pack
    }

    pub fn keys_held(&self) -> usize {
        self.typist.held()
    }

    /// Queues keys for the guest, as if they had been typed.
    pub fn hold_keys(&mut self, keys: impl IntoIterator<Item = u8>) {
        self.typist.hold(keys);
    }

    /// The output that `--until` or the script is still waiting for.
    pub fn awaited(&self) -> Option<String> {
        self.script.awaited().or_else(|| Some(format!("`{}`", self.until.as_ref()?.text())))
    }

    /// Forgets what was concluded about the guest, after it has been moved in time or changed.
    pub fn start_afresh(&mut self, machine: &Machine) {
        self.lull = Lull::new(machine);
        self.solo.iter_mut().for_each(SoloConsole::lose_track);
        self.typist.guest_printed();
        self.served_slice = slice_number(machine.now());
    }

    /// Runs to an end. `refresh` is called some hundred times a second, to show the machine.
    pub fn run(
        &mut self,
        debugger: &mut Debugger,
        refresh: &mut dyn FnMut(&Debugger),
    ) -> Result<Ending> {
        let ending = self.run_slices(debugger, refresh);
        let shown = self.show_output();
        ending.and_then(|ending| shown.map(|_| ending))
    }

    fn run_slices(
        &mut self,
        debugger: &mut Debugger,
        refresh: &mut dyn FnMut(&Debugger),
    ) -> Result<Ending> {
        let mut pacer = Pacer::default();
        let mut attended = Instant::now();
        if debugger.machine().now() == Time::ZERO {
            self.catch_up_with_a_pipe();
        }
        loop {
            let (start, waited) = (debugger.machine().now(), debugger.machine().time_waited());
            if start >= self.limit {
                return Ok(Ending::Limit);
            }
            let mut quiet = false;
            if self.served_slice != slice_number(start) && !debugger.knows_the_future() {
                self.served_slice = slice_number(start);
                match self.serve(debugger) {
                    Some(Ending::Quiet) if !self.keyboard.is_closed() && self.has_used_a_device => {
                        quiet = true
                    }
                    Some(Ending::Quiet | Ending::Finished) if self.has_time_left_for_a_text() => {}
                    Some(ending) => return Ok(ending),
                    None => {}
                }
            }
            let deadline = (SLICE * (slice_number(start) + 1)).min(self.limit);
            if let Some(ending) = self.run_slice(debugger, deadline)? {
                return Ok(ending);
            }

            // Only a person or a pipe can change an idle guest's life, so its time is theirs.
            let machine = debugger.machine();
            let is_idle = !machine.devices_busy()
                && foresight::mostly_idle(machine.time_waited() - waited, machine.now() - start);
            // A prompt should not wait while we look ahead.
            if is_idle && self.paper.flush()? == Reader::Gone {
                return Ok(Ending::Left);
            }
            let resting =
                self.speed == Speed::Max && (quiet || is_idle && self.awaits_a_person(machine));
            let due =
                pacer.due(if resting { Speed::REAL } else { self.speed }, start, machine.now());
            let nap = if resting { SHORTEST_NAP } else { Duration::ZERO };
            if due.is_some_and(|due| due >= Instant::now() + nap) || attended.elapsed() >= ATTENTION
            {
                refresh(debugger);
                if let Some(ending) = self.attend(due, resting)? {
                    return Ok(ending);
                }
                attended = Instant::now();
            }
        }
    }

    /// Whether there is one, and no keys are at hand that the guest still seems likely to take.
    fn awaits_a_person(&self, machine: &Machine) -> bool {
        let has_no_keys = self.typist.held() == 0 && self.script.is_finished();
        self.keyboard.is_terminal() && (has_no_keys || self.lull.rest(machine) > Time::from_secs(5))
    }

    /// With a limit, only the limit ends the wait for some output.
    fn has_time_left_for_a_text(&self) -> bool {
        self.limit != Time::NEVER && self.awaited().is_some()
    }

    fn run_slice(&mut self, debugger: &mut Debugger, deadline: Time) -> Result<Option<Ending>> {
        loop {
            let start = debugger.machine().now();
            let stop = debugger.run_until(deadline);
            let is_new = !debugger.repeated_itself();
            if is_new && debugger.machine().now() > start {
                self.media.branch(start);
            }
            let machine = debugger.machine();
            if matches!(stop, Stop::Event(_)) || machine.devices_busy() {
                self.has_used_a_device = true;
                self.lull.note_activity(machine.now());
            }
            self.has_written_a_pack |= matches!(stop, Stop::Event(Event::DiskWrite { .. }));
            match stop {
                Stop::Event(Event::Console { byte, .. }) => {
                    self.show(byte & 0o177);
                    if is_new && self.completes_the_run(byte & 0o177) {
                        return Ok(Some(Ending::AsAsked));
                    }
                }
                Stop::Event(Event::DiskWrite { drive: 0, block })
                    if Some(block) == self.last_page =>
                {
                    return Ok(Some(Ending::PageWritten));
                }
                Stop::Event(event) if is_new => self.media.record(machine, event)?,
                Stop::Event(_) => {}
                Stop::Halt(_) if superpascal::has_completed(machine) => {
                    return Ok(Some(Ending::Finished));
                }
                Stop::Halt(halt) => return Ok(Some(Ending::Halt(halt))),
                Stop::Deadline if machine.now() >= deadline => return Ok(None),
                Stop::Deadline => {}
                _ => return Ok(Some(Ending::Break)),
            }
        }
    }

    fn show(&mut self, character: u8) {
        let replacement = self.solo.as_mut().and_then(|solo| solo.see(character));
        match replacement.filter(|_| self.paper.is_terminal()) {
            Some(replacement) => self.paper.print(&replacement),
            None => self.paper.print(&[character]),
        }
    }

    /// Shows a character of the output to all who wait for some text.
    fn completes_the_run(&mut self, character: u8) -> bool {
        self.typist.guest_printed();
        self.is_pascal |= self.greeting.see(character);
        self.script.see(character);
        let said = self.until.as_mut().is_some_and(|until| until.see(character));
        if said {
            self.until = None;
        }
        said || self.script.says_quit() && self.typist.held() == 0 && script::counts(character)
    }
}

fn slice_number(time: Time) -> u64 {
    time.as_nanos() / SLICE.as_nanos()
}
