//! The instructions that change the status word, and the trap sequence. Both paths run them.

use super::path::{Path, Reference, Register};
use super::{Deferred, psw};
use crate::address::Size;
use crate::{Mode, TrapCause};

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

/// From the decoding of an instruction that traps to the reading of its vector.
#[inline(always)]
pub fn microcycles_before_vector(cause: TrapCause) -> u32 {
    // IOT and BPT go from TRP.01 or TRP.02 straight to TRP.10. The others first double their vector's address in
    // RSD.10. The 11/70's handbook has one figure for all, which is that of the longer way.
    if matches!(cause, TrapCause::Bpt | TrapCause::Iot) { 2 } else { 3 }
}

/// Enters a handler, and saves the old status word and program counter: `R.R....W.W.`
///
/// Unlike an instruction, this cannot be taken back.
#[inline(always)]
pub fn go_through_vector<P: Path>(
    path: &mut P,
    cause: TrapCause,
    (old_psw, old_pc): (u16, u16),
) -> Result<(), P::Abort> {
    // Vectors are in the kernel's data space.
    path.cpu().set_psw(old_psw & !psw::CURRENT_MODE);
    if cause == TrapCause::RedStack {
        path.set_register(Register::SP, 4);
    }
    let vector = Reference::data(cause.vector());
    let new_pc = path.read_word(vector)?;
    path.think(1);
    let new_psw = path.read_word(vector.plus_words(1))?;
    path.think(4);
    path.cpu().set_psw(new_psw & !psw::PREVIOUS_MODE | (old_psw & psw::CURRENT_MODE) >> 2);
    path.set_register(Register::PC, new_pc);

    // The stack pointer goes down by both words before either is written.
    path.step_register(Register::SP, -2);
    path.step_register(Register::SP, -2);
    let top = Reference {
        through_sp: cause != TrapCause::RedStack,
        ..Reference::data(path.register(Register::SP))
    };
    for (place, word) in [(top.plus_words(1), old_psw), (top, old_pc)] {
        path.write(place, Size::Word, word)?;
        path.think(1);
    }

    let cpu = path.cpu();
    if matches!(cause, TrapCause::YellowStack | TrapCause::RedStack) {
        cpu.stack_warning = false;
    }
    if cause == TrapCause::RedStack {
        // The handler gets one instruction in which to find a new stack.
        cpu.deferred = Deferred::Everything;
    }
    Ok(())
}
