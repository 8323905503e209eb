//! The instructions that change the processor's mode, its priority or its state.

use super::decode::System;
use super::path::{Path, Register};
use super::plain::{Abort, Plain};
use super::{Activity, Deferred, psw};
use crate::{HaltCause, Mode, TrapCause, timing};

impl Plain<'_> {
    pub(super) fn system(&mut self, instruction: System, word: u16) -> Result<(), Abort> {
        let privileged = self.machine.cpu.mode() == Mode::Kernel;
        match instruction {
            System::Halt if privileged => {
                self.think(2);
                self.machine.cpu.halt(HaltCause::Instruction);
            }
            System::Halt => return Err(Abort::Trap(TrapCause::PrivilegedHalt)),
            System::Wait => {
                self.think(2);
                self.machine.cpu.activity = Activity::Waiting;
            }
            System::Reset => {
                self.think(4);
                if privileged {
                    self.run_devices();
                    self.machine.now += timing::RESET;
                    self.machine.reset_bus();
                }
            }
            System::Spl => set_priority(self, word),
            System::Rti => return_from_interrupt(self)?,
            System::Rtt => {
                return_from_interrupt(self)?;
                self.machine.cpu.deferred = Deferred::Trace;
            }
            System::Trap(cause) => return Err(Abort::Trap(cause)),
        }
        Ok(())
    }
}

/// SPL, which does nothing outside kernel mode.
#[inline(always)]
pub fn set_priority<P: Path>(path: &mut P, word: u16) {
    path.think(2);
    let cpu = path.cpu();
    if cpu.mode() == Mode::Kernel {
        cpu.set_priority(word & 7);
    }
    // Its microcode fetches the next instruction without looking for requests.
    cpu.deferred = Deferred::Everything;
}

/// RTI and RTT: `..R.R...`
#[inline(always)]
pub fn return_from_interrupt<P: Path>(path: &mut P) -> Result<(), P::Abort> {
    path.think(2);
    let pc = path.pop()?;
    path.set_register(Register::PC, pc);
    path.think(1);
    let mut status = path.pop()?;
    path.think(3);
    let cpu = path.cpu();
    if cpu.mode() != Mode::Kernel {
        // A program can give up privilege, but neither gain it nor change its priority.
        let kept = psw::CURRENT_MODE | psw::PREVIOUS_MODE | psw::REGISTER_SET | psw::PRIORITY;
        status = status & !psw::PRIORITY | cpu.psw() & kept;
    }
    cpu.set_psw(status);
    Ok(())
}
