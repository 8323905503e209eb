//! A machine with a past: checkpoints, and a log of all that entered from outside.
//!
//! The machine is deterministic, so any earlier state is a checkpoint run forward. Every step takes
//! time, so a state is named by its time alone.

use serde::{Deserialize, Serialize};
use solo45_emulator::{Event, Machine, PhysicalAddress, Stop, Time};
use std::collections::VecDeque;

/// Instructions between checkpoints, which bounds the work of a step back.
const CHECKPOINT_WORK: u64 = 3_000_000;
const MOST_CHECKPOINTS: usize = 64;
/// How far a long replay goes before it considers a checkpoint, or giving up.
const STRIDE: Time = Time::from_millis(200);
const MOST_PRINTED: usize = 1 << 16;

/// Something done to the machine from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Input {
    Key(u8),
    Deposit {
        address: PhysicalAddress,
        word: u16,
    },
    Register {
        number: u8,
        word: u16,
    },
    Status(u16),
    Switches(u16),
    /// The CONT switch.
    Resume,
}

impl Input {
    fn apply(self, machine: &mut Machine) {
        match self {
            Self::Key(key) => machine.type_key(key),
            // The address was checked when the user gave it.
            Self::Deposit { address, word } => _ = machine.deposit(address, word),
            Self::Register { number, word } => {
                let mut registers = machine.current_registers();
                registers[usize::from(number % 8)] = word;
                machine.set_current_registers(registers);
            }
            Self::Status(word) => {
                let mut registers = machine.registers();
                registers.psw = word;
                machine.set_registers(&registers);
            }
            Self::Switches(word) => machine.set_switches(word),
            Self::Resume => machine.resume(),
        }
    }
}

/// A state, and how much of the log is in it.
#[derive(Clone)]
struct Cursor {
    machine: Machine,
    applied: usize,
}

/// Some way of running a machine up to a deadline.
pub(crate) type Runner<'a> = &'a mut dyn FnMut(&mut Machine, Time) -> Stop;

/// Says whether to give up a search.
pub(crate) type Interruption<'a> = &'a mut dyn FnMut() -> bool;

pub(crate) struct Interrupted;

impl Cursor {
    /// Runs once, at most to the next input. A key enters as its moment is left and the user's
    /// changes as it is reached, with any key before them, so a state that the user has seen is
    /// found again exactly.
    fn run(&mut self, log: &[(Time, Input)], deadline: Time, runner: Runner) -> Stop {
        if self.machine.now() < deadline {
            self.apply(self.due(log));
        }
        let next = log.get(self.applied).map_or(Time::NEVER, |&(time, _)| time);
        let stop = runner(&mut self.machine, deadline.min(next));
        let mut changes = self.due(log);
        while let [earlier @ .., (_, Input::Key(_))] = changes {
            changes = earlier;
        }
        self.apply(changes);
        match stop {
            Stop::Halt(_) if self.machine.halted().is_none() => Stop::Deadline,
            _ => stop,
        }
    }

    /// The inputs whose time has come.
    fn due<'a>(&self, log: &'a [(Time, Input)]) -> &'a [(Time, Input)] {
        let rest = &log[self.applied..];
        &rest[..rest.partition_point(|&(time, _)| time <= self.machine.now())]
    }

    fn apply(&mut self, inputs: &[(Time, Input)]) {
        inputs.iter().for_each(|(_, input)| input.apply(&mut self.machine));
        self.applied += inputs.len();
    }

    /// Whether it is as near to a time as it can get.
    fn has_reached(&self, time: Time) -> bool {
        self.machine.now() >= time || self.machine.halted().is_some()
    }

    /// Runs to the first state at or after a time, dropping the events on the way.
    fn reach(&mut self, log: &[(Time, Input)], time: Time, runner: Runner) {
        while self.run(log, time, runner) != Stop::Deadline || self.machine.now() < time {
            if self.machine.halted().is_some() {
                break;
            }
        }
        while self.machine.take_event().is_some() {}
    }
}

pub(crate) struct Timeline {
    present: Cursor,
    /// In order of time; the first is where history starts.
    checkpoints: Vec<Cursor>,
    log: Vec<(Time, Input)>,
    /// The latest time that has been reached.
    frontier: Time,
    /// Whether the machine came to its present state for the first time.
    is_fresh: bool,
    /// How far the log is complete, when it comes from a recording.
    recorded_until: Time,
    printed: VecDeque<(Time, u8)>,
    pub takes_checkpoints: bool,
}

impl Timeline {
    pub fn new(machine: Machine) -> Self {
        let present = Cursor { machine, applied: 0 };
        Self {
            frontier: present.machine.now(),
            checkpoints: vec![present.clone()],
            present,
            log: Vec::new(),
            is_fresh: true,
            recorded_until: Time::ZERO,
            printed: VecDeque::new(),
            takes_checkpoints: true,
        }
    }

    /// A timeline whose future is on record.
    pub fn recorded(machine: Machine, log: Vec<(Time, Input)>, until: Time) -> Self {
        Self { log, recorded_until: until, ..Self::new(machine) }
    }

    pub fn machine(&self) -> &Machine {
        &self.present.machine
    }

    pub fn now(&self) -> Time {
        self.machine().now()
    }

    pub fn origin(&self) -> &Machine {
        &self.checkpoints[0].machine
    }

    pub fn log(&self) -> &[(Time, Input)] {
        &self.log
    }

    pub fn frontier(&self) -> Time {
        self.frontier
    }

    pub fn knows_the_future(&self) -> bool {
        self.now() < self.frontier.max(self.recorded_until)
    }

    pub fn is_fresh(&self) -> bool {
        self.is_fresh
    }

    /// The end of what the console has printed up to now.
    pub fn printed(&self) -> impl DoubleEndedIterator<Item = u8> {
        let count = self.printed.partition_point(|&(time, _)| time <= self.now());
        self.printed.range(..count).map(|&(_, character)| character)
    }

    /// Runs forward once. It never goes from the known past into the new in one call.
    pub fn run(&mut self, deadline: Time, runner: Runner) -> Stop {
        let start = self.now();
        let deadline = if start < self.frontier { deadline.min(self.frontier) } else { deadline };
        let stop = match self.present.machine.take_event() {
            Some(event) => Stop::Event(event),
            None => self.present.run(&self.log, deadline, runner),
        };
        if self.now() > start {
            self.is_fresh = self.now() > self.frontier;
            self.frontier = self.frontier.max(self.now());
        }
        match stop {
            Stop::Event(Event::Console { byte, .. }) if self.is_fresh => {
                if self.printed.len() == MOST_PRINTED {
                    self.printed.pop_front();
                }
                self.printed.push_back((self.now(), byte & 0o177));
            }
            Stop::Deadline if self.takes_checkpoints => self.consider_checkpoint(),
            _ => {}
        }
        stop
    }

    /// Does something to the machine. Whatever future was known is forgotten.
    pub fn enter(&mut self, input: Input) {
        self.forget_the_future();
        input.apply(&mut self.present.machine);
        self.log.push((self.now(), input));
        self.present.applied += 1;
    }

    pub fn forget_the_future(&mut self) {
        let (now, applied) = (self.now(), self.present.applied);
        self.log.truncate(applied);
        self.checkpoints.retain(|it| it.machine.now() <= now && it.applied <= applied);
        self.printed.truncate(self.printed.partition_point(|&(time, _)| time <= now));
        (self.frontier, self.recorded_until) = (now, Time::ZERO);
    }

    /// Goes to the first state at or after a time that has been reached before.
    pub fn seek(&mut self, time: Time) {
        let time = time.min(self.frontier);
        let index = self.checkpoints.partition_point(|it| it.machine.now() <= time);
        let checkpoint = &self.checkpoints[index.saturating_sub(1)];
        if !(checkpoint.machine.now()..=time).contains(&self.now()) {
            self.present = checkpoint.clone();
        }
        loop {
            let next = time.min(self.now() + STRIDE);
            self.present.reach(&self.log, next, &mut Machine::run_until);
            if self.present.has_reached(time) {
                break;
            }
            self.consider_checkpoint();
        }
        self.is_fresh = false;
    }

    /// Goes back to the `count`-th last moment that `scan` notes, and gives what it noted there;
    /// or, if there are not so many, to the start of history. If interrupted it goes nowhere.
    ///
    /// `scan` runs the machine over ever longer and earlier stretches of the past. It is told when
    /// a stretch starts, and adds to the list what happens in it.
    pub fn search_back<T>(
        &mut self,
        count: usize,
        interruption: Interruption,
        mut scan: impl FnMut(&mut Machine, Time, bool, &mut VecDeque<(Time, T)>) -> Stop,
    ) -> Result<Option<T>, Interrupted> {
        const LONGEST_STRETCH: Time = Time::from_secs(60);
        let (departure, origin) = (self.now(), self.origin().now());
        let as_found = (self.present.clone(), self.is_fresh);
        let (mut end, mut stretch, mut wanted) = (departure, Time::from_millis(20), count.max(1));
        while end > origin {
            self.seek((end - stretch).max(origin));
            let (mut cursor, mut notes, mut first) = (self.present.clone(), VecDeque::new(), true);
            loop {
                if interruption() {
                    (self.present, self.is_fresh) = as_found;
                    return Err(Interrupted);
                }
                let next = end.min(cursor.machine.now() + STRIDE);
                cursor.reach(&self.log, next, &mut |machine, deadline| {
                    let stop = scan(machine, deadline, std::mem::take(&mut first), &mut notes);
                    // One more than is wanted, as the last may be the state that we are leaving.
                    notes.drain(..notes.len().saturating_sub(wanted.saturating_add(1)));
                    stop
                });
                if cursor.has_reached(end) {
                    break;
                }
            }
            notes.pop_back_if(|(time, _)| *time >= departure);
            if let Some((time, note)) =
                notes.len().checked_sub(wanted).and_then(|at| notes.remove(at))
            {
                self.seek(time);
                return Ok(Some(note));
            }
            wanted -= notes.len();
            (end, stretch) = (self.now(), (stretch * 4).min(LONGEST_STRETCH));
        }
        self.seek(origin);
        Ok(None)
    }

    fn consider_checkpoint(&mut self) {
        let work = |cursor: &Cursor| cursor.machine.instructions();
        let place = self.checkpoints.partition_point(|it| it.machine.now() <= self.now());
        let here = work(&self.present);
        if here.saturating_sub(work(&self.checkpoints[place.saturating_sub(1)])) < CHECKPOINT_WORK {
            return;
        }
        self.checkpoints.insert(place, self.present.clone());
        if self.checkpoints.len() > MOST_CHECKPOINTS {
            // The gaps may grow in proportion to their distance from the present.
            let loss = |&index: &usize| {
                let [before, this, after] =
                    [index - 1, index, index + 1].map(|at| work(&self.checkpoints[at]));
                u128::from(after - before) * 1024 / u128::from(this.abs_diff(here) + 1)
            };
            let least_missed = (1..self.checkpoints.len() - 1).min_by_key(loss);
            self.checkpoints.remove(least_missed.unwrap_or(1));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use solo45_emulator::{Config, VirtualAddress};

    #[test]
    fn a_long_run_keeps_few_checkpoints_and_the_recent_ones_close_together() {
        let mut config = Config::default();
        config.memory_kwords = 1;
        let mut machine = Machine::new(config).unwrap();
        machine.deposit_words(PhysicalAddress::new(0), &[0o777]).unwrap();
        machine.start(VirtualAddress(0));
        let mut timeline = Timeline::new(machine);
        while timeline.machine().instructions() < 80 * CHECKPOINT_WORK {
            timeline.run(timeline.now() + Time::from_millis(20), &mut Machine::run_until);
        }
        assert_eq!(
            (timeline.checkpoints.len(), timeline.origin().now()),
            (MOST_CHECKPOINTS, Time::ZERO)
        );
        let tenth_last = &timeline.checkpoints[MOST_CHECKPOINTS - 10].machine;
        assert!(
            timeline.machine().instructions() - tenth_last.instructions() < 11 * CHECKPOINT_WORK
        );
    }
}
