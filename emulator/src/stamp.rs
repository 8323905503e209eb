//! Names for states of affairs, so that what was learnt in one can be recognised as out of date.

use std::sync::atomic::{AtomicU64, Ordering};

/// A value that has never been made before, on any thread.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp(u64);

impl Stamp {
    /// Unlike any that is made.
    pub const NONE: Self = Self(0);

    pub fn new() -> Self {
        static MADE: AtomicU64 = AtomicU64::new(1);
        // An odd factor gives each count its own product, and scatters the bits that tables are indexed by.
        Self(MADE.fetch_add(1, Ordering::Relaxed).wrapping_mul(0x9E37_79B9) << 3)
    }

    /// A number whose three lowest bits are clear.
    #[inline(always)]
    pub fn get(self) -> u64 {
        self.0
    }
}
