//! The condition codes.

use crate::format::Saved;

use std::fmt;

/// N, Z, V and C. Most results are never tested, so N and Z are kept as the result they describe.
#[derive(Clone, Copy)]
pub struct Flags {
    /// The result in the low word, with [`Self::OVERFLOW`] and [`Self::NEGATIVE`] above it.
    result: u32,
    carry: bool,
}

impl Flags {
    const OVERFLOW: u32 = 1 << 16;
    /// Sets N whatever the result, since a program can set both N and Z.
    const NEGATIVE: u32 = 1 << 17;

    /// The codes of a word, or of a byte in the high half of `result`.
    #[inline(always)]
    pub fn of(result: u16, overflow: bool, carry: bool) -> Self {
        Self { result: u32::from(result) | (u32::from(overflow) * Self::OVERFLOW), carry }
    }

    #[inline(always)]
    pub fn new(negative: bool, zero: bool, overflow: bool, carry: bool) -> Self {
        let Self { result, carry } = Self::of(u16::from(!zero), overflow, carry);
        Self { result: result | (u32::from(negative) * Self::NEGATIVE), carry }
    }

    #[inline(always)]
    pub fn n(self) -> bool {
        self.result & (0x8000 | Self::NEGATIVE) != 0
    }

    #[inline(always)]
    pub fn z(self) -> bool {
        self.result as u16 == 0
    }

    #[inline(always)]
    pub fn v(self) -> bool {
        self.result & Self::OVERFLOW != 0
    }

    #[inline(always)]
    pub fn c(self) -> bool {
        self.carry
    }
}

/// From the low four bits of a status word.
impl From<u16> for Flags {
    #[inline(always)]
    fn from(bits: u16) -> Self {
        Self::new(bits & 8 != 0, bits & 4 != 0, bits & 2 != 0, bits & 1 != 0)
    }
}

impl From<Flags> for u16 {
    #[inline(always)]
    fn from(flags: Flags) -> Self {
        Self::from(flags.n()) << 3
            | Self::from(flags.z()) << 2
            | Self::from(flags.v()) << 1
            | Self::from(flags.c())
    }
}

/// The condition codes as the processor holds them. The host can store each field straight from its own codes, and
/// never loads more at once than it has just stored, which would stall it.
#[derive(Clone, Copy)]
pub struct HeldFlags {
    /// Without [`Flags::OVERFLOW`].
    result: u32,
    overflow: bool,
    carry: bool,
}

impl HeldFlags {
    pub const CLEAR: Self = Self { result: 1, overflow: false, carry: false };

    #[inline(always)]
    pub fn get(&self) -> Flags {
        let result = self.result & !Flags::OVERFLOW | (u32::from(self.overflow) * Flags::OVERFLOW);
        Flags { result, carry: self.carry }
    }

    #[inline(always)]
    pub fn set(&mut self, flags: Flags) {
        self.result = flags.result & !Flags::OVERFLOW;
        self.overflow = flags.v();
        self.carry = flags.carry;
    }
}

impl PartialEq for Flags {
    fn eq(&self, other: &Self) -> bool {
        u16::from(*self) == u16::from(*other)
    }
}

impl PartialEq for HeldFlags {
    fn eq(&self, other: &Self) -> bool {
        self.get() == other.get()
    }
}

impl Eq for HeldFlags {}

impl fmt::Debug for HeldFlags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "NZVC={:04b}", self.save())
    }
}

impl Saved for HeldFlags {
    type Format = u16;

    fn save(&self) -> u16 {
        self.get().into()
    }

    fn restore(bits: u16) -> Self {
        let mut held = Self::CLEAR;
        held.set(bits.into());
        held
    }
}
