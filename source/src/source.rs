//! A named text, and positions in it.

use crate::decode::{self, DecodeError, Encoding};

/// A named text whose lines end with LF.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    encoding: Encoding,
    first_carriage_return: Option<usize>,
}

/// A place in a source as an editor shows it. Both numbers start at 1; a column is a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The character within the line.
    pub column: usize,
}

impl Source {
    /// A source from text that is already decoded. CR LF and lone CR become LF.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        let first_carriage_return = text.find('\r');
        if first_carriage_return.is_some() {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        let line_ends = text.match_indices('\n').map(|(offset, _)| offset + 1);
        Self {
            name: name.into(),
            line_starts: std::iter::once(0).chain(line_ends).collect(),
            text,
            encoding: Encoding::Utf8,
            first_carriage_return,
        }
    }

    /// A source from the bytes of a file, in any [`Encoding`].
    ///
    /// The text stops at EM, as on a Solo pack, or at the control-Z or NUL padding with which
    /// other old systems end a file.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, DecodeError> {
        let (text, encoding) = decode::decode(bytes)?;
        Ok(Self { encoding, ..Self::new(name, text) })
    }

    /// The name under which diagnostics show the source.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text. Spans are byte offsets into it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// How the file was encoded.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// The offset of the first line end that was written with a CR.
    pub fn first_carriage_return(&self) -> Option<usize> {
        self.first_carriage_return
    }

    /// The number of lines. A final LF does not start another.
    pub fn line_count(&self) -> usize {
        self.line_starts.partition_point(|&start| start < self.text.len())
    }

    /// The text of a line, counted from 1, without its LF.
    pub fn line(&self, number: usize) -> Option<&str> {
        let start = self.line_start(number).filter(|&start| start < self.text.len())?;
        self.text[start..].split('\n').next()
    }

    /// The offset at which a line, counted from 1, starts.
    pub(crate) fn line_start(&self, number: usize) -> Option<usize> {
        self.line_starts.get(number.checked_sub(1)?).copied()
    }

    /// The line, counted from 1, that holds a byte offset.
    pub fn line_number(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The line and column of a byte offset.
    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_number(offset);
        let column = self.text[self.line_starts[line - 1]..offset].chars().count() + 1;
        Position { line, column }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_end_counts_once() {
        let source = Source::new("t", "a\r\nb\rc\n\nd");
        assert_eq!(source.text(), "a\nb\nc\n\nd");
        assert_eq!(source.line_count(), 5);
        assert_eq!(source.first_carriage_return(), Some(1));
        assert_eq!([0, 4, 5, 6].map(|n| source.line(n)), [None, Some(""), Some("d"), None]);
    }

    #[test]
    fn columns_count_characters() {
        let source = Source::new("t", "x\n\u{e9}y\n");
        assert_eq!(source.position(4), Position { line: 2, column: 2 });
        assert_eq!(source.position(999), Position { line: 3, column: 1 });
        assert_eq!(source.line_count(), 2);
    }
}
