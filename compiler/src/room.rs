//! The message for a program that needs more room than there is.

use solo45_source::{Diagnostic, Span};

/// A limit on the sum of some parts.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    pub bytes: i64,
    /// How a message leads up to that number.
    pub wording: &'static str,
}

/// Something that takes room.
#[derive(Clone)]
pub(crate) struct Part {
    name: String,
    bytes: i64,
}

impl Part {
    pub fn new(name: impl Into<String>, bytes: impl Into<i64>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }
}

pub(crate) fn total(parts: &[Part]) -> i64 {
    parts.iter().map(|part| part.bytes).sum()
}

impl Room {
    /// An error with a table of the parts, unless they fit.
    pub fn fit(self, at: Span, what: &str, parts: &[Part]) -> Result<(), Box<Diagnostic>> {
        let needed = total(parts);
        if needed <= self.bytes {
            return Ok(());
        }
        let message = format!("{what} needs {needed} bytes, but {} {}", self.wording, self.bytes);
        let row = |Part { name, bytes }: &Part| format!("\n{bytes:>6} {name}");
        let table: String = parts.iter().map(row).collect();
        Err(Diagnostic::error(at, message).with_note(format!("the bytes are:{table}")).into())
    }
}
