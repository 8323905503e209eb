//! Deciding that a guest has nothing more to do.

use super::foresight::{self, Idling, Outlook};
use solo45_emulator::{Machine, PhysicalAddress, Time};
use solo45_kernel::{Kernel, ProcessState};

const SECOND: Time = Time::from_secs(1);

/// How long a guest may be still and yet be waited for.
#[derive(Clone, Copy)]
pub struct Patience {
    /// With its processor in WAIT.
    pub waiting: Option<Time>,
    /// With its processor in a loop, which costs the host as much as work; and what kind of loop.
    pub looping: Option<(Idling, Time)>,
}

/// Follows the guest's input and output, and looks ahead when they pause.
pub struct Lull {
    last_activity: Time,
    mark: Mark,
    acts_by: Time,
    /// The machine at the horizon, once it is known to do nothing until then.
    horizon: Option<Box<Machine>>,
}

/// The guest as it was when last judged.
#[derive(Clone, Copy)]
struct Mark {
    time: Time,
    waited: Time,
    registers: [u16; 7],
}

impl Lull {
    pub fn new(machine: &Machine) -> Self {
        Self {
            last_activity: machine.now(),
            mark: mark(machine),
            acts_by: Time::ZERO,
            horizon: None,
        }
    }

    pub fn note_activity(&mut self, now: Time) {
        self.last_activity = now;
        self.acts_by = Time::ZERO;
        self.horizon = None;
    }

    /// How long there has been no input or output.
    pub fn rest(&self, machine: &Machine) -> Time {
        machine.now() - self.last_activity
    }

    /// If the guest will do nothing for as long as we would wait: the machine after that time.
    pub fn quiet(&mut self, machine: &Machine, patience: Patience) -> Option<&Machine> {
        let Mark { time: then, waited, registers } = self.mark;
        let due =
            machine.now().as_nanos() / SECOND.as_nanos() > then.as_nanos() / SECOND.as_nanos();
        if due && self.horizon.is_none() {
            self.mark = mark(machine);
            let watch = if foresight::mostly_idle(self.mark.waited - waited, machine.now() - then) {
                patience.waiting.map(|horizon| (Idling::Waits, horizon))
            } else {
                let spinning = registers == self.mark.registers;
                patience.looping.filter(|&(idling, _)| idling == Idling::Polls || spinning)
            };
            if let Some((idling, horizon)) = watch
                && self.rest(machine) >= SECOND
                && machine.now() >= self.acts_by
            {
                match foresight::outlook(machine, idling, horizon) {
                    Outlook::ActsBy(time) => self.acts_by = time,
                    Outlook::Nothing(later) => self.horizon = Some(later),
                }
            }
        }
        self.horizon.as_deref()
    }
}

fn mark(machine: &Machine) -> Mark {
    let registers = foresight::data_registers(machine);
    Mark { time: machine.now(), waited: machine.time_waited(), registers }
}

/// Whether it is certain that no process will ever run again. Only our own kernel can tell.
pub fn nothing_can_run(machine: &Machine, keys_may_come: bool) -> bool {
    if !machine.is_waiting() || machine.devices_busy() || machine.key_waiting() {
        return false;
    }
    let Some(kernel) =
        Kernel::find(|address| machine.peek(PhysicalAddress::new(address)).unwrap_or(0))
    else {
        return false;
    };
    kernel.processes().iter().all(|process| match process.state {
        ProcessState::Ended | ProcessState::Displaced => true,
        ProcessState::Delayed(_) | ProcessState::AtGate(_) => true,
        ProcessState::AwaitingKey | ProcessState::AwaitingBell => !keys_may_come,
        _ => false,
    })
}
