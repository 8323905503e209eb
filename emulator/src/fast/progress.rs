//! How far a run has come, in time and in instructions.

use std::ops::{Add, Mul, Sub};

use crate::{Machine, Time};

/// Enough for the instructions of the longest run.
const COUNT_BITS: u32 = 13;

/// The time since a run's end, which is negative while it lasts, above the count of its instructions. One addition
/// advances both, and its sign says when to stop.
#[derive(Clone, Copy)]
pub struct Progress(i64);

/// What some instructions, or a part of one, add to the progress.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cost(u32);

impl Cost {
    pub const NOTHING: Self = Self(0);

    /// A time of less than half a millisecond.
    pub fn of(time: Time) -> Self {
        Self((time.as_nanos() << COUNT_BITS) as u32)
    }

    /// One instruction of this length.
    pub fn of_instruction(time: Time) -> Self {
        Self(Self::of(time).0 + 1)
    }
}

impl Mul<u32> for Cost {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: u32) -> Self {
        Self(self.0 * factor)
    }
}

impl Progress {
    pub fn new(length: Time) -> Self {
        Self(-((length.as_nanos() << COUNT_BITS) as i64))
    }

    #[inline(always)]
    pub fn plus_nanos(self, nanos: u64) -> Self {
        Self(self.0.wrapping_add((nanos << COUNT_BITS) as i64))
    }

    #[inline(always)]
    pub fn is_spent(self) -> bool {
        self.0 >= 0
    }

    #[inline(always)]
    pub fn now(self, end: Time) -> Time {
        Time::from_nanos(end.as_nanos().wrapping_add_signed(self.0 >> COUNT_BITS))
    }

    /// Moves a machine's clock and count on to here.
    #[inline]
    pub fn add_to(self, machine: &mut Machine, end: Time) {
        if self.instructions() > 0 {
            machine.now = self.now(end);
            machine.instructions = machine.instructions.wrapping_add(self.instructions());
        }
    }

    /// What has been added since, unless that is too much for a cost.
    pub fn since(self, earlier: Self) -> Option<Cost> {
        u32::try_from(self.0 - earlier.0).ok().map(Cost)
    }

    /// Goes on by as many more of the turns since `earlier` as end within the run.
    pub fn repeating_since(self, earlier: Self) -> Self {
        let turn = self.0 - earlier.0;
        Self(self.0 + (-1 - self.0).max(0) / turn * turn)
    }

    #[inline(always)]
    pub fn instructions(self) -> u64 {
        self.0 as u64 % (1 << COUNT_BITS)
    }
}

impl Add<Cost> for Progress {
    type Output = Self;

    #[inline(always)]
    fn add(self, cost: Cost) -> Self {
        Self(self.0.wrapping_add(cost.0.into()))
    }
}

impl Sub<Cost> for Progress {
    type Output = Self;

    #[inline(always)]
    fn sub(self, cost: Cost) -> Self {
        Self(self.0.wrapping_sub(cost.0.into()))
    }
}
