//! Scanning one line.

use crate::text::Text;
use solo45_source::{Diagnostic, Span};

/// A result whose error abandons the rest of the line.
pub type Parsed<T = ()> = Result<T, Box<Diagnostic>>;

pub fn fault<T>(span: Span, message: impl Into<String>) -> Parsed<T> {
    Err(Diagnostic::error(span, message).into())
}

/// A symbol or a number, as written.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Word<'_> {
    pub fn upper_case(self) -> String {
        self.text.to_ascii_uppercase()
    }
}

pub fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '.' | '$' | '_')
}

/// A position in a line. Copy it to look ahead. Methods skip spaces first unless they say not.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    line: &'a Text,
    offset: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(line: &'a Text) -> Self {
        Self { line, offset: 0 }
    }

    /// The offset of the next character that is not a space.
    pub fn mark(&mut self) -> usize {
        self.offset = self.line.len() - self.rest().trim_start().len();
        self.offset
    }

    /// The place of what was read since a mark.
    pub fn span_from(&self, mark: usize) -> Span {
        self.line.span(mark..mark + self.line.as_str()[mark..self.offset].trim_end().len())
    }

    /// The rest of the line, with any spaces.
    pub fn rest(&self) -> &'a str {
        &self.line.as_str()[self.offset..]
    }

    /// Reads a number of bytes, spaces included.
    pub fn take(&mut self, length: usize) -> Text {
        self.offset += length;
        self.line.slice(self.offset - length..self.offset)
    }

    /// Passes a number of bytes, spaces included.
    pub fn advance(&mut self, length: usize) {
        self.offset += length;
    }

    pub fn skip_rest(&mut self) {
        self.offset = self.line.len();
    }

    /// Reads the next character, even a space.
    pub fn next_character(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.offset += character.len_utf8())
    }

    pub fn peek(&mut self) -> Option<char> {
        self.mark();
        self.rest().chars().next()
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.next_character().is_some()
    }

    /// Whether only a comment is left.
    pub fn at_end(&mut self) -> bool {
        matches!(self.peek(), None | Some(';'))
    }

    /// Reads a symbol, a number or a local label.
    pub fn word(&mut self) -> Option<Word<'a>> {
        let start = self.mark();
        let rest = self.rest();
        let length = rest.find(|c| !is_word_character(c)).unwrap_or(rest.len());
        self.offset += length;
        (length > 0).then(|| Word { text: &rest[..length], span: self.span_from(start) })
    }

    pub fn symbol(&mut self) -> Option<Word<'a>> {
        if self.peek()?.is_ascii_digit() { None } else { self.word() }
    }

    /// Reads `name:` or `name::`.
    pub fn label(&mut self) -> Option<Word<'a>> {
        let mut ahead = *self;
        let label = ahead.word().filter(|_| ahead.eat(':'))?;
        ahead.eat(':');
        *self = ahead;
        Some(label)
    }

    /// Reads the text between two occurrences of the next character.
    pub fn delimited(&mut self) -> Parsed<Text> {
        let start = self.mark();
        let Some(delimiter) = self.next_character() else { return self.expected("a string") };
        let Some(length) = self.rest().find(delimiter) else {
            return fault(self.span_from(start), format!("no second `{delimiter}` ends this text"));
        };
        let text = self.take(length);
        self.next_character();
        Ok(text)
    }

    pub fn expect_symbol(&mut self, what: &str) -> Parsed<Word<'a>> {
        self.symbol().map_or_else(|| self.expected(what), Ok)
    }

    /// Reads the rest of a statement that is a list of names.
    pub fn each_symbol(&mut self, mut action: impl FnMut(Word) -> Parsed) -> Parsed {
        while !self.at_end() {
            action(self.expect_symbol("a name")?)?;
            self.eat(',');
        }
        Ok(())
    }

    pub fn expect(&mut self, wanted: char) -> Parsed {
        if self.eat(wanted) { Ok(()) } else { self.expected(&format!("`{wanted}`")) }
    }

    pub fn expect_end(&mut self) -> Parsed {
        if self.at_end() { Ok(()) } else { self.expected("the end of the statement") }
    }

    /// The error for finding something else than `what` here.
    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        let mut ahead = *self;
        let start = ahead.mark();
        let found = if ahead.at_end() {
            "the end of the statement".to_owned()
        } else if let Some(word) = ahead.word() {
            format!("`{}`", word.text)
        } else {
            format!("`{}`", ahead.next_character().unwrap_or_default())
        };
        fault(ahead.span_from(start), format!("expected {what}, found {found}"))
    }
}
