//! The directives that store data, or reserve room for it.

use crate::cursor::{Cursor, Parsed, fault};
use crate::float::Decimal;
use crate::pass::Pass;
use crate::text::Text;
use solo45_source::Span;

const RADIX_50: &str = " ABCDEFGHIJKLMNOPQRSTUVWXYZ$.?0123456789";
const MAX_PACKED_DIGITS: usize = 31;

pub fn radix_50_code(character: char) -> Option<u16> {
    // Code 35 has no character.
    RADIX_50.find(character.to_ascii_uppercase()).filter(|_| character != '?').map(|it| it as u16)
}

/// Packs up to three codes, filling with spaces.
pub fn radix_50_word(codes: &[u16]) -> u16 {
    (0..3).fold(0, |word, index| word * 0o50 + codes.get(index).unwrap_or(&0))
}

impl Pass<'_> {
    /// `.WORD`
    pub fn words(&mut self, cursor: &mut Cursor) -> Parsed {
        self.list(cursor, |pass, item| {
            let word = item.map_or(Ok(0), |cursor| pass.number(cursor))?;
            pass.emit_word(word);
            Ok(())
        })
    }

    /// `.BYTE`
    pub fn bytes(&mut self, cursor: &mut Cursor) -> Parsed {
        self.list(cursor, |pass, item| {
            let byte = item.map_or(Ok(0), |cursor| pass.byte(cursor))?;
            pass.emit_byte(byte as u8);
            Ok(())
        })
    }

    /// `.BLKB [count]` and `.BLKW [count]`
    pub fn block(&mut self, cursor: &mut Cursor, bytes_each: usize) -> Parsed {
        if bytes_each == 2 {
            self.require_even_address();
        }
        let count = if cursor.at_end() { 1 } else { self.number(cursor)? };
        self.reserve(usize::from(count) * bytes_each);
        Ok(())
    }

    fn byte(&mut self, cursor: &mut Cursor) -> Parsed<u16> {
        self.number_within(cursor, -0o400, 0o377, "a byte")
    }

    /// `.FLT2` and `.FLT4`
    pub fn floats(&mut self, cursor: &mut Cursor, words: usize) -> Parsed {
        self.list(cursor, |pass, item| {
            let number = item.map_or(Ok(vec![0; words]), |cursor| pass.float(cursor, words))?;
            number.into_iter().for_each(|word| pass.emit_word(word));
            Ok(())
        })
    }

    pub fn float(&mut self, cursor: &mut Cursor, words: usize) -> Parsed<Vec<u16>> {
        let start = cursor.mark();
        let Some((number, length)) = Decimal::scan(cursor.rest()) else {
            return cursor.expected("a floating-point number");
        };
        cursor.advance(length);
        Ok(number.encode(words, self.options.truncate_floats).unwrap_or_else(|| {
            let message = "a floating-point number is 0, or from 2.94E-39 to 1.70E38 in size";
            self.error(cursor.span_from(start), message);
            vec![0; words]
        }))
    }

    /// Items separated by commas. One that is left out stands for zero.
    fn list(
        &mut self,
        cursor: &mut Cursor,
        store: impl Fn(&mut Self, Option<&mut Cursor>) -> Parsed,
    ) -> Parsed {
        loop {
            let is_given = !cursor.at_end() && cursor.peek() != Some(',');
            store(self, is_given.then_some(cursor))?;
            if !cursor.eat(',') {
                return Ok(());
            }
        }
    }

    /// `.ASCII`, and `.ASCIZ` with a terminator
    pub fn ascii(&mut self, cursor: &mut Cursor, terminator: Option<u8>) -> Parsed {
        let code = |character: char| character.is_ascii().then_some(character as u16);
        let codes = self.string(cursor, "ASCII", code, Self::byte)?;
        let bytes = codes.into_iter().map(|code| code as u8).chain(terminator);
        bytes.for_each(|byte| self.emit_byte(byte));
        Ok(())
    }

    /// `.RAD50`
    pub fn radix_50(&mut self, cursor: &mut Cursor) -> Parsed {
        let codes = self.string(cursor, "Radix-50", radix_50_code, |pass, cursor| {
            pass.number_within(cursor, 0, 0o47, "a Radix-50 character")
        })?;
        codes.chunks(3).for_each(|codes| self.emit_word(radix_50_word(codes)));
        Ok(())
    }

    /// `{/characters/ | <expression>}`, as the codes of a character set.
    fn string(
        &mut self,
        cursor: &mut Cursor,
        set: &str,
        code: fn(char) -> Option<u16>,
        expression: fn(&mut Self, &mut Cursor) -> Parsed<u16>,
    ) -> Parsed<Vec<u16>> {
        if cursor.peek().is_none() {
            return cursor.expected("a string between delimiters, such as /text/");
        }
        let mut codes = Vec::new();
        // Since there must be a string, a semicolon is a delimiter here and a comment later.
        let mut is_first = true;
        while std::mem::take(&mut is_first) || !cursor.at_end() {
            if cursor.eat('<') {
                codes.push(expression(self, cursor)?);
                cursor.expect('>')?;
                continue;
            }
            let text = cursor.delimited()?;
            for (offset, character) in text.as_str().char_indices() {
                codes.push(code(character).unwrap_or_else(|| {
                    let message = format!("`{character}` is not in the {set} character set");
                    self.error(character_span(&text, offset, character), message);
                    0
                }));
            }
        }
        Ok(codes)
    }

    /// `.PACKED [sign]digits[,symbol]`: two digits to a byte, the sign last.
    pub fn packed_decimal(&mut self, cursor: &mut Cursor) -> Parsed {
        const SIGNS: [(char, u8); 2] = [('+', 0o14), ('-', 0o15)];
        const UNSIGNED: u8 = 0o17;
        let written = SIGNS.into_iter().find(|&(sign, _)| cursor.eat(sign));
        let sign = written.map_or(UNSIGNED, |(_, nibble)| nibble);
        let Some(number) = cursor.word() else { return cursor.expected("decimal digits") };
        let digits = number.text.as_bytes();
        if digits.len() > MAX_PACKED_DIGITS || !digits.iter().all(u8::is_ascii_digit) {
            return fault(number.span, format!("expected up to {MAX_PACKED_DIGITS} digits"));
        }
        let padding = digits.len().is_multiple_of(2).then_some(0);
        let nibbles = padding.into_iter().chain(digits.iter().map(|digit| digit - b'0'));
        let nibbles: Vec<u8> = nibbles.chain([sign]).collect();
        nibbles.chunks(2).for_each(|pair| self.emit_byte(pair[0] << 4 | pair[1]));
        if cursor.eat(',') {
            let name = cursor.expect_symbol("a symbol for the number of digits")?;
            self.assign_count(name, digits.len())?;
        }
        Ok(())
    }
}

fn character_span(text: &Text, offset: usize, character: char) -> Span {
    text.span(offset..offset + character.len_utf8())
}
