//! Branches, jumps, subroutines and the condition-code operators.

use super::flags::Flags;
use super::operand::Operand;
use super::path::{Path, Reference, Register};
use crate::TrapCause;

/// The test of a branch: bit 15 of the instruction, then bits 10 to 8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition(pub u8);

impl Condition {
    pub const NEVER: Self = Self(0);
    pub const ALWAYS: Self = Self(1);

    #[inline(always)]
    pub fn holds(self, flags: Flags) -> bool {
        // Each odd code is the opposite of the even one before it.
        let odd_test = match self.0 >> 1 {
            0 => true,                                 // BR
            1 => flags.z(),                            // BNE, BEQ
            2 => flags.n() != flags.v(),               // BGE, BLT
            3 => flags.z() | (flags.n() != flags.v()), // BGT, BLE
            4 => flags.n(),                            // BPL, BMI
            5 => flags.c() | flags.z(),                // BHI, BLOS
            6 => flags.v(),                            // BVC, BVS
            _ => flags.c(),                            // BCC, BCS
        };
        odd_test == (self.0 & 1 != 0)
    }
}

#[inline(always)]
fn jump_by_words<P: Path>(path: &mut P, words: i16) {
    path.set_register(Register::PC, path.register(Register::PC).wrapping_add_signed(2 * words));
}

#[inline(always)]
pub fn branch<P: Path>(path: &mut P, condition: Condition, word: u16) {
    if condition.holds(path.flags()) {
        path.think(2);
        jump_by_words(path, i16::from(word as i8));
    }
}

#[inline(always)]
pub fn sob<P: Path>(path: &mut P, counter: Register, word: u16) {
    let count = path.register(counter).wrapping_sub(1);
    path.set_register(counter, count);
    if count == 0 {
        path.think(3);
    } else {
        // With a conditional move in place of the host's branch, the next fetch would wait for the counter.
        std::hint::black_box(());
        path.think(2);
        jump_by_words(path, -(word as i16 & 0o77));
    }
}

#[inline(always)]
fn target<P: Path>(path: &mut P, destination: Operand) -> Result<u16, P::Abort> {
    if destination.is_register() {
        return Err(path.trap(TrapCause::ReservedInstruction));
    }
    Ok(destination.locate_address(path, 2)?.address)
}

#[inline(always)]
pub fn jmp<P: Path>(path: &mut P, destination: Operand) -> Result<(), P::Abort> {
    let target = target(path, destination)?;
    path.think(2);
    path.set_register(Register::PC, target);
    Ok(())
}

#[inline(always)]
pub fn jsr<P: Path>(path: &mut P, link: Register, destination: Operand) -> Result<(), P::Abort> {
    let target = target(path, destination)?;
    path.think(4);
    path.push(path.register(link))?;
    path.think(1);
    path.set_register(link, path.register(Register::PC));
    path.set_register(Register::PC, target);
    Ok(())
}

#[inline(always)]
pub fn rts<P: Path>(path: &mut P, link: Register) -> Result<(), P::Abort> {
    path.think(2);
    path.set_register(Register::PC, path.register(link));
    let saved = path.pop()?;
    path.think(2);
    path.set_register(link, saved);
    Ok(())
}

#[inline(always)]
pub fn mark<P: Path>(path: &mut P, word: u16) -> Result<(), P::Abort> {
    const LINK: Register = Register::new(5);
    let top = path.register(Register::PC).wrapping_add(2 * (word & 0o77));
    path.think(2);
    path.set_register(Register::PC, path.register(LINK));
    let saved = path.read_word(Reference::data(top))?;
    path.think(1);
    path.set_register(Register::SP, top.wrapping_add(2));
    path.set_register(LINK, saved);
    Ok(())
}

/// CLC, SEC and the rest, with NOP.
#[inline(always)]
pub fn change_flags<P: Path>(path: &mut P, word: u16) {
    let old = u16::from(path.flags());
    path.set_flags(Flags::from(if word & 0o20 != 0 { old | word } else { old & !word }));
    path.think(2);
}
