//! Running a machine: on the fast path as far as that goes, and then a step on the plain path.

use std::ops::ControlFlow;

use crate::fast::Shortcuts;
use crate::plain::Plain;
use crate::{Hit, Machine, Step, Stop, Time, Watches};

impl Machine {
    /// Runs until there is an event for the host, the processor halts, or the deadline comes.
    ///
    /// An instruction that starts before the deadline is finished, with the traps and interrupts that follow it.
    /// A waiting processor stops at the deadline exactly. Where the deadlines fall makes no difference to the run.
    pub fn run_until(&mut self, deadline: Time) -> Stop {
        Shortcuts::lend(self, &Watches::default(), |machine, shortcuts| {
            loop {
                if let Some(stop) = machine.stop(deadline) {
                    return stop;
                }
                let outcome = shortcuts.run(machine, deadline, u64::MAX);
                let mut plain = Plain::new(machine, None);
                if outcome.is_spent { plain.finish_step() } else { plain.step(deadline) }
            }
        })
    }

    /// Does what [`run_until`](Self::run_until) does, more slowly, and shows each step to an observer, which can stop
    /// the run. This is the way to traces and profiles.
    pub fn run_observed(
        &mut self,
        deadline: Time,
        observer: &mut dyn FnMut(&Self, &Step) -> ControlFlow<()>,
    ) -> Stop {
        let mut step = Step::default();
        loop {
            if let Some(stop) = self.stop(deadline) {
                return stop;
            }
            self.record_step(deadline, &mut step);
            if observer(self, &step).is_break() {
                return Stop::Observer;
            }
        }
    }

    /// Does what [`run_until`](Self::run_until) does, and also stops for what is watched, with [`Stop::Watch`] and
    /// the hits of the last step. Events of that step are kept for the next run. Watching does not change the run.
    pub fn run_watched(&mut self, deadline: Time, watches: &Watches) -> (Stop, Vec<Hit>) {
        if watches.instructions.is_some_and(|count| self.instructions >= count) {
            return (Stop::Watch, vec![Hit::Instructions]);
        }
        let mut step = Step::default();
        Shortcuts::lend(self, watches, |machine, shortcuts| {
            loop {
                if let Some(stop) = machine.stop(deadline) {
                    return (stop, Vec::new());
                }
                let most =
                    watches.instructions.map_or(u64::MAX, |count| count - machine.instructions);
                let ran = shortcuts.run(machine, deadline, most).instructions > 0;
                if ran {
                    step.restart(machine.now);
                    Plain::new(machine, Some(&mut step)).finish_step();
                } else {
                    machine.record_step(deadline, &mut step);
                }
                let hits = watches.hits_after(machine, &step, ran || step.instruction.is_some());
                if !hits.is_empty() {
                    return (Stop::Watch, hits);
                }
            }
        })
    }

    /// Runs one instruction, or waits for one device event, and takes the traps and interrupts that follow.
    ///
    /// A halted machine does nothing. Events are kept for [`take_event`](Self::take_event) or the next run.
    pub fn step(&mut self) -> Step {
        let mut step = Step::default();
        self.record_step(Time::NEVER, &mut step);
        step
    }

    fn record_step(&mut self, deadline: Time, step: &mut Step) {
        step.restart(self.now);
        Plain::new(self, Some(step)).step(deadline);
        step.duration = self.now - step.start;
    }

    #[inline]
    fn stop(&mut self, deadline: Time) -> Option<Stop> {
        if let Some(event) = self.take_event() {
            Some(Stop::Event(event))
        } else if let Some(halt) = self.halted() {
            Some(Stop::Halt(halt))
        } else {
            (self.now >= deadline).then_some(Stop::Deadline)
        }
    }
}
