//! Where an argument of a macro, a repeat block or a conditional ends.

use crate::cursor::{Cursor, Parsed, fault};
use crate::expression::MAX_NESTING;
use crate::pass::Pass;
use crate::text::Text;

impl Pass<'_> {
    /// `<text>`, `^/text/`, `\expression`, or text up to a comma, a space or a comment.
    pub fn argument(&mut self, cursor: &mut Cursor) -> Parsed<Text> {
        let start = cursor.mark();
        let rest = cursor.rest();
        if cursor.eat('\\') {
            let word = self.number(cursor)?;
            let digits = match self.options.radix {
                2 => format!("{word:b}"),
                8 => format!("{word:o}"),
                10 => format!("{word}"),
                _ => format!("0{word:X}"),
            };
            Ok(Text::new(digits, cursor.span_from(start)))
        } else if cursor.eat('<') {
            let Ok(length) = bracketed_length(rest) else {
                return fault(cursor.span_from(start), "no `>` closes this argument");
            };
            let text = cursor.take(length - 2);
            cursor.advance(1);
            Ok(text)
        } else if rest.strip_prefix('^').is_some_and(|it| it.starts_with(is_argument_delimiter)) {
            cursor.advance(1);
            cursor.delimited()
        } else {
            let Some(length) = plain_length(rest) else {
                cursor.next_character();
                let message = format!("brackets are nested more than {MAX_NESTING} deep");
                return fault(cursor.span_from(start), message);
            };
            Ok(cursor.take(length))
        }
    }
}

/// After `^`, a letter that is an operator starts an expression instead.
fn is_argument_delimiter(character: char) -> bool {
    !character.is_whitespace() && !"BCDFORX".contains(character.to_ascii_uppercase())
}

/// The length of the `<...>` that a text starts with, inner pairs included, or else the number of
/// brackets that stay open.
fn bracketed_length(text: &str) -> Result<usize, usize> {
    let mut depth = 0;
    let last = text.bytes().position(|byte| {
        depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
        depth == 0
    });
    last.map(|offset| offset + 1).ok_or(depth)
}

/// The length of an argument without delimiters. Brackets within it may hold separators. One that
/// stays open costs a search of the whole line, so too many of those give `None`.
fn plain_length(text: &str) -> Option<usize> {
    let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | ';');
    let mut length = 0;
    while let Some(gap) = text[length..].find(|c| c == '<' || is_separator(c)) {
        length += gap;
        let rest = &text[length..];
        match rest.starts_with('<').then(|| bracketed_length(rest)) {
            Some(Ok(bracketed)) => length += bracketed,
            Some(Err(open)) if open > MAX_NESTING => return None,
            _ => return Some(length + rest.find(is_separator).unwrap_or(rest.len())),
        }
    }
    Some(text.len())
}
