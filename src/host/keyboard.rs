//! Where the console's keys come from: the user's terminal, or a pipe.

use super::signals;
use super::terminal::{Keystroke, RawTerminal};
use anyhow::{Result, anyhow};
use std::io::Read;
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
const FIRST_OF_A_PAIR: Range<u16> = 0xD800..0xDC00;
/// Of the debugger's commands.
const LONGEST_LINE: usize = 1 << 16;

pub enum Keyboard {
    Terminal(RawTerminal),
    Pipe(Pipe),
    /// There will be no more keys.
    Closed,
}

impl Keyboard {
    /// What has been typed, waiting up to `patience` for it.
    pub fn read(&mut self, patience: Duration) -> Vec<Keystroke> {
        match self {
            Self::Terminal(terminal) => {
                let mut patience = patience;
                let mut next = || terminal.read(std::mem::take(&mut patience));
                let mut strokes = Vec::new();
                while let Some(stroke) = next() {
                    strokes.push(stroke);
                    // What follows is not meant for the guest.
                    if matches!(stroke, Keystroke::Break | Keystroke::Leave) {
                        break;
                    }
                }
                strokes
            }
            Self::Pipe(pipe) => match pipe.chunks.recv_timeout(patience) {
                Ok(chunk) => pipe.text.keys(&chunk).into_iter().map(Keystroke::Character).collect(),
                Err(RecvTimeoutError::Timeout) => Vec::new(),
                Err(RecvTimeoutError::Disconnected) => {
                    *self = Self::Closed;
                    Vec::new()
                }
            },
            Self::Closed => {
                std::thread::sleep(patience);
                Vec::new()
            }
        }
    }

    /// Whether this is a pipe whose text has stopped in the middle of a line.
    pub fn is_mid_line(&self) -> bool {
        let Self::Pipe(pipe) = self else { return false };
        pipe.text.previous.is_some_and(|byte| !byte.is_ascii_control())
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal(_))
    }

    pub fn is_closed(&self) -> bool {
        matches!(self, Self::Closed)
    }
}

/// Standard input, read by a thread of its own so that the machine runs while it is silent.
pub struct Pipe {
    chunks: Receiver<Vec<u8>>,
    text: TypedText,
}

impl Pipe {
    pub fn open() -> Self {
        // Bounded, so that an endless pipe is read no faster than the guest takes it.
        let (sender, chunks) = mpsc::sync_channel(1);
        std::thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            loop {
                match std::io::stdin().read(&mut buffer) {
                    Ok(length @ 1..) if sender.send(buffer[..length].to_vec()).is_ok() => {}
                    Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                    _ => return,
                }
            }
        });
        Self { chunks, text: TypedText::default() }
    }

    /// One whose writer has written these bytes and gone.
    pub fn holding(bytes: &[u8]) -> Self {
        let (sender, chunks) = mpsc::channel();
        let _ = sender.send(bytes.to_vec());
        Self { chunks, text: TypedText::default() }
    }

    /// Its first megabyte. A pipe that starts with silence is taken to be empty.
    pub fn into_bytes(self) -> Vec<u8> {
        let Ok(first) = self.chunks.recv_timeout(Duration::from_millis(500)) else {
            return Vec::new();
        };
        first.into_iter().chain(self.chunks.into_iter().flatten()).take(1 << 20).collect()
    }

    /// Its lines as they come, until it ends or there is a signal.
    pub fn into_lines(self) -> impl Iterator<Item = Result<String>> {
        let Self { chunks, mut text } = self;
        let next_chunk = move || loop {
            match chunks.recv_timeout(Duration::from_millis(100)) {
                Err(RecvTimeoutError::Timeout) if signals::received().is_none() => {}
                chunk => return chunk.ok(),
            }
        };
        let mut keys = std::iter::from_fn(next_chunk).flat_map(move |it| text.keys(&it)).peekable();
        std::iter::from_fn(move || {
            keys.peek()?;
            let line: Vec<u8> =
                keys.by_ref().take_while(|&key| key != b'\r').take(LONGEST_LINE + 1).collect();
            Some(match line.len() > LONGEST_LINE {
                true => Err(anyhow!("the line is longer than {LONGEST_LINE} bytes")),
                false => Ok(String::from_utf8_lossy(&line).into()),
            })
        })
    }
}

/// Turns a text into the keys that would type it: any line end is one RETURN.
#[derive(Default)]
struct TypedText {
    previous: Option<u8>,
    /// PowerShell writes this.
    utf_16: Option<Utf16>,
}

impl TypedText {
    fn keys(&mut self, mut chunk: &[u8]) -> Vec<u8> {
        if self.previous.is_none() && self.utf_16.is_none() {
            (self.utf_16, chunk) = match chunk {
                [0xFF, 0xFE, rest @ ..] => (Some(Utf16::new(u16::from_le_bytes)), rest),
                [0xFE, 0xFF, rest @ ..] => (Some(Utf16::new(u16::from_be_bytes)), rest),
                _ => (None, chunk.strip_prefix(BYTE_ORDER_MARK).unwrap_or(chunk)),
            };
        }
        let bytes = match &mut self.utf_16 {
            Some(utf_16) => utf_16.decode(chunk).into_bytes(),
            None => chunk.to_vec(),
        };
        let key = |byte| match (self.previous.replace(byte), byte) {
            (Some(b'\r'), b'\n') => None,
            (_, b'\n') => Some(b'\r'),
            _ => Some(byte),
        };
        bytes.into_iter().filter_map(key).collect()
    }
}

struct Utf16 {
    unit_of: fn([u8; 2]) -> u16,
    /// The start of a character whose rest has not come yet.
    pending: Vec<u8>,
}

impl Utf16 {
    fn new(unit_of: fn([u8; 2]) -> u16) -> Self {
        Self { unit_of, pending: Vec::new() }
    }

    fn decode(&mut self, chunk: &[u8]) -> String {
        self.pending.extend(chunk);
        let mut units: Vec<u16> =
            self.pending.as_chunks().0.iter().copied().map(self.unit_of).collect();
        units.pop_if(|unit| FIRST_OF_A_PAIR.contains(unit));
        self.pending.drain(..2 * units.len());
        String::from_utf16_lossy(&units)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_a_text_gives_the_same_keys() {
        let texts: [&[u8]; 6] = [
            b"a\n\nb\n",
            b"a\r\n\r\nb\r\n",
            b"a\r\rb\r",
            b"\xEF\xBB\xBFa\n\nb\n",
            b"\xFF\xFEa\0\r\0\n\0\n\0b\0\n\0",
            b"\xFE\xFF\0a\0\n\0\n\0b\0\n",
        ];
        for text in texts {
            for split in 3..text.len() {
                let mut typed = TypedText::default();
                let keys = [typed.keys(&text[..split]), typed.keys(&text[split..])].concat();
                assert_eq!(keys, b"a\r\rb\r", "{text:?} at {split}");
            }
        }
    }

    #[test]
    fn utf_16_gives_the_keys_of_utf_8_wherever_it_is_cut() {
        let text = "\u{feff}caf\u{e9} \u{1F600}.";
        let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for split in 2..wide.len() {
            let mut typed = TypedText::default();
            let keys = [typed.keys(&wide[..split]), typed.keys(&wide[split..])].concat();
            assert_eq!(keys, "caf\u{e9} \u{1F600}.".as_bytes(), "{split}");
        }
    }
}
