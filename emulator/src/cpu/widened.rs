//! How a general register is kept.

use std::sync::atomic::{AtomicU32, Ordering};

use crate::format::Saved;

/// A word that is always stored and loaded as 32 bits. The host passes such a value from a store to the next load at
/// once, where 16 bits take it eight cycles. No other thread sees it: it is atomic only so that the compiler does not
/// narrow the load.
#[derive(Debug, Default)]
pub struct Widened(AtomicU32);

impl Widened {
    #[inline(always)]
    pub fn get(&self) -> u16 {
        self.0.load(Ordering::Relaxed) as u16
    }
}

impl From<u16> for Widened {
    #[inline(always)]
    fn from(word: u16) -> Self {
        Self(AtomicU32::new(word.into()))
    }
}

impl Clone for Widened {
    fn clone(&self) -> Self {
        self.get().into()
    }
}

impl PartialEq for Widened {
    fn eq(&self, other: &Self) -> bool {
        self.get() == other.get()
    }
}

impl Eq for Widened {}

impl Saved for Widened {
    type Format = u16;

    fn save(&self) -> u16 {
        self.get()
    }

    fn restore(word: u16) -> Self {
        word.into()
    }
}
