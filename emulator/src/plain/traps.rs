//! Traps and interrupts: which is served first, and the sequence that takes one.

use super::{Abort, Plain};
use crate::cpu::path::Path;
use crate::cpu::system::{go_through_vector, microcycles_before_vector};
use crate::cpu::{Activity, Deferred, PC};
use crate::{HaltCause, Trap, TrapCause, VirtualAddress, timing};

/// A vector whose status word sets T traps for ever, so a step ends after this many requests.
const MOST_REQUESTS_IN_A_STEP: usize = 8;
/// The hardware would go on trying; after this many failures in a row no attempt can succeed.
const MOST_ATTEMPTS: usize = 4;

impl Plain<'_> {
    /// The request to be served before the next instruction.
    #[inline]
    pub fn request(&self) -> Option<TrapCause> {
        let machine = &*self.machine;
        let cpu = &machine.cpu;
        if cpu.deferred == Deferred::Everything || matches!(cpu.activity, Activity::Halted(_)) {
            None
        } else if machine.mmu.trap_requested {
            Some(TrapCause::PageTrap)
        } else if cpu.stack_warning {
            Some(TrapCause::YellowStack)
        } else if machine.fpu.trap_due() <= machine.now {
            Some(TrapCause::FloatingPoint)
        } else {
            let traced = cpu.is_tracing()
                && cpu.deferred == Deferred::Nothing
                && cpu.activity == Activity::Running;
            self.interrupt_request().or(traced.then_some(TrapCause::Trace))
        }
    }

    /// The highest request above the processor's priority. PIRQ comes before a device on the same level.
    #[inline]
    pub(super) fn interrupt_request(&self) -> Option<TrapCause> {
        let (cpu, device) = (&self.machine.cpu, self.machine.unibus.request());
        if !cpu.is_interrupted(device.level) {
            None
        } else if cpu.program_request_level() >= device.level {
            Some(TrapCause::ProgramInterrupt)
        } else {
            Some(TrapCause::Interrupt(device.vector))
        }
    }

    #[inline]
    pub(super) fn serve_requests(&mut self) {
        if !self.machine.has_requests() {
            return;
        }
        for _ in 0..MOST_REQUESTS_IN_A_STEP {
            let Some(cause) = self.request() else { break };
            self.serve(cause);
        }
    }

    fn serve(&mut self, cause: TrapCause) {
        let machine = &mut *self.machine;
        machine.cpu.activity = Activity::Running;
        machine.cpu.deferred = Deferred::Nothing;
        match cause {
            TrapCause::PageTrap => machine.mmu.trap_requested = false,
            TrapCause::FloatingPoint => machine.fpu.trap_requested = false,
            TrapCause::Interrupt(_) => {
                machine.unibus.grant(machine.now);
                machine.now += timing::DEVICE_PAUSE;
                if machine.mmu.is_on() {
                    machine.now += timing::RELOCATION;
                }
            }
            _ => {}
        }
        self.take_fault(cause);
        self.await_memory();
        self.run_devices();
    }

    /// Takes a trap that no instruction asked for.
    pub(super) fn take_fault(&mut self, cause: TrapCause) {
        self.think(5);
        self.machine.mmu.begin_trap(cause.vector());
        self.take(cause);
    }

    /// Takes the trap that an instruction asks for. To memory management it is part of that instruction.
    pub(super) fn take_instruction_trap(&mut self, cause: TrapCause) {
        self.think(microcycles_before_vector(cause));
        self.take(cause);
    }

    /// Goes through a vector. If that fails, the failure is trapped instead.
    fn take(&mut self, mut cause: TrapCause) {
        let (mut old_psw, mut old_pc) = (self.machine.cpu.psw(), self.machine.cpu.register(PC));
        for _ in 0..MOST_ATTEMPTS {
            if let Some(record) = &mut self.record {
                record.traps.push(Trap {
                    cause,
                    vector: VirtualAddress(cause.vector()),
                    from: VirtualAddress(old_pc),
                });
            }
            let failure = match go_through_vector(self, cause, (old_psw, old_pc)) {
                Ok(()) => return,
                Err(Abort::Fault(cause) | Abort::Trap(cause)) => cause,
                Err(Abort::Interrupted) => unreachable!("a bus cycle is never interrupted"),
            };
            // Only an abort by memory management can be restarted. Any other failure saves the vector's words, which
            // are already in place.
            if failure == TrapCause::PageAbort {
                self.machine.cpu.set_psw(old_psw);
                self.machine.cpu.set_register(PC, old_pc);
            } else {
                (old_psw, old_pc) = (self.machine.cpu.psw(), self.machine.cpu.register(PC));
            }
            cause = failure;
            self.think(5);
            self.machine.mmu.begin_trap(cause.vector());
        }
        self.machine.cpu.halt(HaltCause::DoubleFault);
    }
}
