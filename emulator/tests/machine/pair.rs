//! Running a machine on both paths at once. An observed run uses only the plain one.

use std::ops::ControlFlow;

use solo45_emulator::{Config, Event, Machine, Pack, Stop, Time, Watches};

use crate::guest::Guest;

/// One machine on each path.
pub struct Pair {
    pub fast: Machine,
    pub plain: Machine,
    pub printed: String,
}

impl Pair {
    pub fn new(machine: Machine) -> Self {
        Self { fast: machine.clone(), plain: machine, printed: String::new() }
    }

    pub fn both(&mut self, change: impl Fn(&mut Machine)) {
        change(&mut self.fast);
        change(&mut self.plain);
    }

    /// Runs for a while or to a halt, and compares all but memory and the media at each stop.
    #[track_caller]
    pub fn run_for(&mut self, time: Time) {
        let deadline = self.fast.now() + time;
        loop {
            let stop = self.fast.run_until(deadline);
            let expected = self.plain.run_observed(deadline, &mut |_, _| ControlFlow::Continue(()));
            let state = |machine: &Machine| {
                (
                    machine.now(),
                    machine.instructions(),
                    machine.registers(),
                    machine.float_registers(),
                    machine.map_registers(),
                )
            };
            assert_eq!((stop, state(&self.fast)), (expected, state(&self.plain)));
            match stop {
                Stop::Event(Event::Console { byte, .. }) => {
                    self.printed.push(char::from(byte & 0o177))
                }
                Stop::Event(_) => {}
                _ => return,
            }
        }
    }

    /// Runs to the first hit, event or halt, but no longer than `time`, and compares the hits.
    #[track_caller]
    pub fn run_watched(&mut self, time: Time, watches: &Watches) -> Stop {
        let deadline = self.fast.now() + time;
        let (stop, hits) = self.fast.run_watched(deadline, watches);
        let mut expected = Vec::new();
        self.plain.run_observed(deadline, &mut |machine, step| {
            expected = watches.hits(machine, step);
            if expected.is_empty() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        assert_eq!((hits, self.fast.now()), (expected, self.plain.now()));
        stop
    }

    #[track_caller]
    pub fn compare(&self) {
        assert!(self.fast == self.plain, "the memories or the devices differ");
    }

    /// Runs a program that checks itself to its end, comparing everything after each slice of time.
    #[track_caller]
    pub fn finish_in_slices(guest: Guest, slice: Time) {
        let mut pair = Self::new(guest.machine.clone());
        let finished = guest.passes().machine;
        while pair.plain.halted().is_none() {
            pair.run_for(slice);
            pair.compare();
        }
        assert_eq!(finished, pair.plain);
    }

    /// Types a line and runs until an answer has been printed.
    pub fn converse(&mut self, line: &str, answer: &str) {
        self.printed.clear();
        for key in line.bytes() {
            self.both(|machine| machine.type_key(key));
            self.run_for(Time::from_millis(400));
        }
        while !self.printed.contains(answer) {
            self.run_for(Time::from_secs(1));
            self.compare();
            assert!(
                self.fast.now() < Time::from_secs(1000) && self.fast.halted().is_none(),
                "{}",
                self.printed
            );
        }
        self.run_for(Time::from_secs(3));
    }
}

/// A small machine with a blank pack, whose clock ticks as often as it can.
pub fn hurried(program: &str) -> Guest {
    let mut config = Config::default();
    (config.memory_kwords, config.clock_period) = (8, Time::from_micros(100));
    Guest::with_config(config, program)
        .with(|machine| machine.attach_pack(0, Pack::default(), false))
}
