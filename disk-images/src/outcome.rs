//! How a single job ended, as Solo writes it at the start of the job's card.

use crate::page::{Page, word};
use std::fmt;

const ENDED: usize = 0;
const RESULT: usize = 2;
const LINE: usize = 4;
const ANSWER: usize = 6;

/// How a [`SingleJob`](crate::SingleJob)'s program ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// Whether it came to its end, or what stopped it.
    pub result: ProgramResult,
    /// The line that it had reached, as its code numbers them.
    pub line: u16,
    /// Whether it set the first element of its argument list to true.
    pub answer: bool,
}

impl Outcome {
    /// Reads the job's outcome page. Gives `None` until the program has ended.
    pub fn from_page(page: &Page) -> Option<Self> {
        let result = *ProgramResult::ALL.get(usize::from(word(page, RESULT)))?;
        let outcome = Self { result, line: word(page, LINE), answer: word(page, ANSWER) != 0 };
        (word(page, ENDED) == 1).then_some(outcome)
    }
}

/// The results of the job interface's `run`. They are displayed as Solo does, as in `RANGEERROR`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProgramResult {
    /// It came to its end.
    Terminated,
    /// A number grew too large, or was divided by zero.
    Overflow,
    /// It followed `nil`.
    Pointer,
    /// An index, a case selector, a set member or an argument was out of range.
    Range,
    /// It used a field of a variant that the tag does not select.
    Variant,
    /// `new` found no room.
    HeapLimit,
    /// A call found no room.
    StackLimit,
    /// Its code is too long to load.
    CodeLimit,
    /// It was stopped for taking too long, which Solo itself never does.
    TimeLimit,
    /// It is not a sequential program, or programs are nested too deep.
    CallError,
}

impl ProgramResult {
    const ALL: [Self; 10] = [
        Self::Terminated,
        Self::Overflow,
        Self::Pointer,
        Self::Range,
        Self::Variant,
        Self::HeapLimit,
        Self::StackLimit,
        Self::CodeLimit,
        Self::TimeLimit,
        Self::CallError,
    ];
}

impl fmt::Display for ProgramResult {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Terminated => "TERMINATED",
            Self::Overflow => "OVERFLOW",
            Self::Pointer => "POINTERERROR",
            Self::Range => "RANGEERROR",
            Self::Variant => "VARIANTERROR",
            Self::HeapLimit => "HEAPLIMIT",
            Self::StackLimit => "STACKLIMIT",
            Self::CodeLimit => "CODELIMIT",
            Self::TimeLimit => "TIMELIMIT",
            Self::CallError => "CALLERROR",
        })
    }
}
