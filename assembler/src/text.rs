//! Text that remembers where it was written, however macros cut and join it.

use crate::cursor::{Parsed, fault};
use solo45_source::{Source, Span};
use std::ops::Range;
use std::rc::Rc;

/// A line takes some 300 bytes however short it is, so the size of the sources is not limit enough.
const MAX_LINES: usize = 1_000_000;

/// A line, or a part of one.
#[derive(Clone, Debug, Default)]
pub struct Text {
    characters: String,
    pieces: Vec<Piece>,
}

/// The text from `start` to the next piece was copied from `origin`, or made up there.
#[derive(Clone, Copy, Debug)]
struct Piece {
    start: usize,
    origin: Span,
}

/// The lines of all the sources, in order.
pub fn lines(sources: &[Source]) -> Parsed<Vec<Rc<Text>>> {
    let mut lines = Vec::new();
    for (index, source) in sources.iter().enumerate() {
        let mut start = 0;
        for line in source.text().split_terminator('\n') {
            let span = Span::new(index, start..start + line.len());
            if lines.len() == MAX_LINES {
                return fault(span, format!("the text has more than {MAX_LINES} lines"));
            }
            lines.push(Rc::new(Text::new(line, span)));
            start += line.len() + 1;
        }
    }
    Ok(lines)
}

impl Text {
    pub fn new(characters: impl Into<String>, origin: Span) -> Self {
        Self { characters: characters.into(), pieces: vec![Piece { start: 0, origin }] }
    }

    pub fn as_str(&self) -> &str {
        &self.characters
    }

    pub fn len(&self) -> usize {
        self.characters.len()
    }

    pub fn is_blank(&self) -> bool {
        self.characters.trim().is_empty()
    }

    /// Where some bytes were written. If that was in several places, it is the first.
    pub fn span(&self, bytes: Range<usize>) -> Span {
        let Some(piece) = self.pieces.get(self.piece_at(bytes.start)) else {
            return Span::default();
        };
        let place = |offset: usize| {
            (piece.origin.start + (offset - piece.start) as u32).min(piece.origin.end)
        };
        Span { start: place(bytes.start), end: place(bytes.end), ..piece.origin }
    }

    pub fn slice(&self, bytes: Range<usize>) -> Self {
        let mut slice = Self::default();
        slice.append(self, bytes);
        slice
    }

    /// Adds some bytes of another text.
    pub fn append(&mut self, other: &Self, bytes: Range<usize>) {
        let later = other.pieces.iter().skip(other.piece_at(bytes.start) + 1);
        let ends = later.map(|piece| piece.start).take_while(|&start| start < bytes.end);
        let mut start = bytes.start;
        for end in ends.chain([bytes.end]) {
            if start < end || self.pieces.is_empty() {
                self.pieces.push(Piece { start: self.len(), origin: other.span(start..end) });
            }
            self.characters.push_str(&other.characters[start..end]);
            start = end;
        }
    }

    pub fn make_upper_case(&mut self) {
        self.characters.make_ascii_uppercase();
    }

    fn piece_at(&self, offset: usize) -> usize {
        self.pieces.partition_point(|piece| piece.start <= offset).saturating_sub(1)
    }
}
