//! Between two slices: giving the guest a key, and judging whether it is done.

use super::{Ending, Session, Workload};
use crate::host::foresight::{self, Idling};
use crate::host::lull::{self, Patience};
use crate::host::superpascal;
use crate::host::typist::{BEL, Readiness};
use solo45_debugger::Debugger;
use solo45_emulator::{Machine, Time};

impl Session {
    pub(super) fn serve(&mut self, debugger: &mut Debugger) -> Option<Ending> {
        if self.typist.held() == 0 {
            self.typist.hold(self.script.take_keys().into_iter().flatten());
            if self.typist.held() == 0
                && self.script.says_quit()
                && !debugger.machine().key_waiting()
            {
                return Some(Ending::AsAsked);
            }
        }
        let machine = debugger.machine();
        let is_super = superpascal::is_loaded(machine);
        self.is_pascal |= is_super;
        let is_used_up =
            self.typist.held() == 0 && self.keyboard.is_closed() && self.script.is_finished();
        if is_super
            && self.ends_input
            && is_used_up
            && machine.keyboard_interrupt_enabled()
            && !machine.key_waiting()
        {
            self.typist.hold([superpascal::END_OF_INPUT]);
        }
        let readiness = if is_super { Readiness::Enabled } else { self.readiness() };
        if let Some(key) = self.typist.offer(machine, readiness, self.lull.rest(machine)) {
            self.lull.note_activity(machine.now());
            debugger.type_key(self.solo.as_mut().map_or(key, |solo| solo.key(key)));
            return None;
        }

        let keys_may_come =
            self.typist.held() > 0 || !self.keyboard.is_closed() || self.is_debugging;
        let worth_a_look =
            self.lull.rest(machine) < Time::from_secs(1) || self.served_slice.is_multiple_of(50);
        if worth_a_look && lull::nothing_can_run(machine, keys_may_come) {
            return Some(Ending::Finished);
        }
        let attended_system =
            self.keyboard.is_terminal() && (self.workload == Workload::System || self.is_pascal);
        if attended_system {
            return None;
        }
        // A key that will be typed whatever the guest does makes looking ahead a waste.
        if readiness == Readiness::Silence && self.typist.held() > 0 && !machine.key_waiting() {
            return None;
        }
        let patience = self.patience(machine);
        let later = self.lull.quiet(machine, patience)?;
        if self.workload == Workload::Program
            && later.is_waiting()
            && !later.keyboard_interrupt_enabled()
        {
            return Some(Ending::Finished);
        }
        let takes_more = self.typist.next().is_some_and(|key| match readiness {
            Readiness::Echo => key == BEL || foresight::would_take_key(later),
            _ => !later.key_waiting(),
        });
        (!takes_more).then_some(Ending::Quiet)
    }

    fn readiness(&self) -> Readiness {
        let by_hand = self.keyboard.is_terminal() && self.script.is_finished();
        match (self.is_pascal, by_hand) {
            (true, true) if self.raw_keys || self.typist.next() == Some(BEL) => {
                Readiness::BufferEmpty
            }
            (true, _) => Readiness::Echo,
            (false, true) => Readiness::BufferEmpty,
            (false, false) => Readiness::Silence,
        }
    }

    fn patience(&self, machine: &Machine) -> Patience {
        let minutes = |count: u64| Time::from_secs(60 * count);
        // A limit says how long a program may take, so no guess should cut it short.
        let left = (self.limit != Time::NEVER).then(|| self.limit - machine.now());
        let polls = !self.is_pascal && machine.time_waited() < Time::from_secs(1);
        match self.workload {
            Workload::Program if left.is_some() => {
                let is_dead = !self.is_pascal && !machine.keyboard_interrupt_enabled();
                Patience { waiting: is_dead.then_some(minutes(60)), looping: None }
            }
            Workload::Program => {
                Patience { waiting: Some(minutes(60)), looping: Some((Idling::Spins, minutes(1))) }
            }
            Workload::System if left.is_some() && !self.has_used_a_device => {
                Patience { waiting: None, looping: None }
            }
            Workload::System => {
                let horizon = minutes(if self.awaited().is_some() { 10 } else { 1 });
                Patience {
                    waiting: Some(minutes(5)),
                    looping: polls.then_some((Idling::Polls, horizon)),
                }
            }
        }
    }
}
