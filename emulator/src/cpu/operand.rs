//! The eight address modes.
//!
//! Comments give microcycles as the timing tables of `docs/machine.md` do: `.` is internal, `R` reads, `W` writes.

use super::path::{Intent, Path, Reference, Register};
use crate::Space;
use crate::address::Size;

/// The six bits of an instruction that name an operand.
#[derive(Clone, Copy)]
pub struct Operand {
    pub mode: u16,
    pub register: Register,
}

impl Operand {
    /// The operand named by the six lowest bits.
    #[inline(always)]
    pub const fn new(bits: u16) -> Self {
        Self { mode: bits >> 3 & 7, register: Register::new(bits) }
    }

    #[inline(always)]
    pub fn is_register(self) -> bool {
        self.mode == 0
    }

    #[inline(always)]
    pub fn is_immediate(self) -> bool {
        self.mode == 2 && self.register.is_pc
    }

    /// Finds an operand in memory, spending the microcycles that come before its own transfer.
    /// Modes 2 and 4 step their register by `length` bytes.
    #[inline(always)]
    pub fn locate<P: Path>(self, path: &mut P, length: i16) -> Result<Reference, P::Abort> {
        let register = self.register;
        let space = if register.is_pc { Space::Instruction } else { Space::Data };
        let through_sp = register.is_sp();
        let direct = match self.mode {
            // (R): `.`
            1 => {
                path.think(1);
                Reference::new(path.register(register), space)
            }
            // (R)+ and @(R)+: `.`
            2 | 3 => {
                path.think(1);
                let amount = if self.mode == 2 { length } else { 2 };
                let address = path.step_register(register, amount).wrapping_add_signed(-amount);
                Reference::new(address, space)
            }
            // -(R) and @-(R): `..`
            4 | 5 => {
                path.think(2);
                let amount = if self.mode == 4 { -length } else { -2 };
                Reference::new(path.step_register(register, amount), space)
            }
            // X(R) and @X(R): `R..`
            _ => {
                let index = path.index_word()?;
                path.think(2);
                Reference::data(index.wrapping_add(path.register(register)))
            }
        };
        if matches!(self.mode, 3 | 5 | 7) {
            // Deferred: `R..`
            let address = path.read_word(direct)?;
            path.think(2);
            Ok(Reference::data(address))
        } else {
            Ok(Reference { through_sp, ..direct })
        }
    }

    /// Finds a word or a byte. The stack pointer and the program counter stay even.
    #[inline(always)]
    pub fn locate_sized<P: Path>(self, path: &mut P, size: Size) -> Result<Reference, P::Abort> {
        let by_one = size == Size::Byte && !self.register.is_pc && !self.register.is_sp();
        self.locate(path, if by_one { 1 } else { 2 })
    }

    /// Finds a destination operand.
    #[inline(always)]
    pub fn locate_destination<P: Path>(
        self,
        path: &mut P,
        size: Size,
    ) -> Result<Reference, P::Abort> {
        Ok(Reference { destination: true, ..self.locate_sized(path, size)? })
    }

    /// Finds an address that the processor will not read itself: a jump's target or a floating-point operand.
    #[inline(always)]
    pub fn locate_address<P: Path>(self, path: &mut P, length: i16) -> Result<Reference, P::Abort> {
        if self.mode <= 2 {
            path.think(1);
        }
        self.locate(path, length)
    }

    /// Spends the microcycle that starts the read of an index word. It is not needed straight after decoding, which
    /// has begun that read in case it is wanted.
    #[inline(always)]
    pub fn begin_late<P: Path>(self, path: &mut P) {
        if self.mode >= 6 {
            path.think(1);
        }
    }

    /// Reads a word operand that is in the destination field.
    #[inline(always)]
    pub fn read_word<P: Path>(self, path: &mut P) -> Result<u16, P::Abort> {
        if self.is_register() {
            return Ok(path.register(self.register));
        }
        let reference = self.locate_destination(path, Size::Word)?;
        path.read(reference, Size::Word, Intent::Read)
    }
}
