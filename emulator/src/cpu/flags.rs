//! The condition codes.

use crate::format::Saved;

use std::fmt;

/// N, Z, V and C. Most results are never tested, so N and Z are kept as the result they describe.
#[derive(Clone, Copy)]
pub struct Flags {
    /// The result in the low word, with [`Self::NEGATIVE`] above it.
    result: u32,
    overflow: bool,
    carry: bool,
}

impl Flags {
    /// Sets N whatever the result, since a program can set both N and Z.
    const NEGATIVE: u32 = 1 << 16;

    /// The codes of a word, or of a byte in the high half of `result`.
    #[inline(always)]
    pub fn of(result: u16, overflow: bool, carry: bool) -> Self {
        Self { result: result.into(), overflow, carry }
    }

    #[inline(always)]
    pub fn new(negative: bool, zero: bool, overflow: bool, carry: bool) -> Self {
        Self { result: u32::from(!zero) | (u32::from(negative) * Self::NEGATIVE), overflow, carry }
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
        self.overflow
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

impl PartialEq for Flags {
    fn eq(&self, other: &Self) -> bool {
        u16::from(*self) == u16::from(*other)
    }
}

impl Eq for Flags {}

impl fmt::Debug for Flags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "NZVC={:04b}", u16::from(*self))
    }
}

impl Saved for Flags {
    type Format = u16;

    fn save(&self) -> u16 {
        (*self).into()
    }

    fn restore(bits: u16) -> Self {
        bits.into()
    }
}
