//! Where the console's characters go.

use crate::report::{self, Reader};
use std::io::IsTerminal;

/// Standard output, or a text that is kept.
pub struct Paper {
    pending: Vec<u8>,
    destination: Destination,
    mid_line: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Destination {
    /// Takes the guest's line ends as they are.
    Terminal,
    /// Standard output when it is a file or a pipe.
    Text,
    /// Kept for [`Paper::take`].
    Memory,
    /// The debugger's screen has a terminal of its own.
    Nowhere,
}

impl Destination {
    pub fn standard_output() -> Self {
        if std::io::stdout().is_terminal() { Self::Terminal } else { Self::Text }
    }
}

impl Paper {
    pub fn new(destination: Destination) -> Self {
        Self { pending: Vec::new(), destination, mid_line: false }
    }

    pub fn is_terminal(&self) -> bool {
        self.destination == Destination::Terminal
    }

    pub fn print(&mut self, characters: &[u8]) {
        for &character in characters {
            if !is_fill(character) && (character != b'\r' || self.is_terminal()) {
                self.pending.push(character);
            }
            if character == b'\n' || !character.is_ascii_control() {
                self.mid_line = character != b'\n';
            }
        }
    }

    /// Moves a terminal to a fresh line, before we say something there ourselves.
    pub fn finish_line(&mut self) {
        if self.mid_line && self.is_terminal() {
            self.print(b"\r\n");
        }
    }

    /// Starts a fresh line wherever the text goes, before the debugger writes there.
    pub fn yield_line(&mut self) {
        if self.mid_line {
            self.print(b"\r\n");
        }
    }

    /// Shows what has been printed.
    pub fn flush(&mut self) -> anyhow::Result<Reader> {
        match self.destination {
            Destination::Nowhere => self.pending.clear(),
            Destination::Terminal | Destination::Text if !self.pending.is_empty() => {
                return report::output_to_reader(&self.take());
            }
            _ => {}
        }
        Ok(Reader::Present)
    }

    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.pending)
    }
}

/// NUL and DEL only give a Teletype's carriage time to return.
pub fn is_fill(character: u8) -> bool {
    matches!(character, 0 | 0o177)
}
