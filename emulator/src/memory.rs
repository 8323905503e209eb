//! Main memory.

use std::fmt;
use std::ops::Range;

use crate::address::{Size, Written};
use crate::stamp::Stamp;
use crate::{Mode, PhysicalAddress};

/// The words of the 18-bit address space.
pub const ADDRESSABLE_WORDS: usize = 1 << 17;
/// A write to code takes the marks from so many words, since a program that is loaded will overwrite them all.
const UNMARKED_TOGETHER: usize = 256;

/// Where the host keeps the low byte of a word.
const LOW_BYTE: usize = cfg!(target_endian = "big") as usize;
/// The whole address space is followed by a mark for each word of it, so that one pointer reaches both.
const MARKS: usize = ADDRESSABLE_WORDS;
/// With room for the words of one operand more, only the first word of an operand needs a check.
const CELLS: usize = MARKS + ADDRESSABLE_WORDS + 4;

/// The words that are installed, from address 0 up.
///
/// The fast path marks the words that it has decoded, and learns from [`code_stamp`](Self::code_stamp) when one has
/// changed. The marks are no part of a machine's state, and a clone starts without them.
pub struct Memory {
    /// A mark has a bit for each mode in which its word is code.
    words: Box<[u16; CELLS]>,
    installed: usize,
    code_stamps: [Stamp; 4],
    overwritten: Option<usize>,
}

impl Memory {
    pub fn new(kwords: u16) -> Self {
        let words = vec![0; CELLS].try_into().expect("the vector has the array's length");
        let installed = usize::from(kwords) * 1024;
        Self { words, installed, code_stamps: [Stamp::new(); 4], overwritten: None }
    }

    fn holding(words: &[u16]) -> Self {
        let mut memory = Self::new((words.len() / 1024) as u16);
        memory.words[..words.len()].copy_from_slice(words);
        memory
    }

    pub fn installed(&self) -> &[u16] {
        &self.words[..self.installed]
    }

    #[inline(always)]
    pub fn word(&self, index: usize) -> u16 {
        self.words[index]
    }

    /// Only for a word that is installed, and that is no code or stays as it is.
    #[inline(always)]
    pub fn set_word(&mut self, index: usize, value: u16) {
        self.words[index] = value;
    }

    #[inline(always)]
    pub fn byte(&self, index: usize) -> u8 {
        bytemuck::cast_slice(&self.words[..])[index ^ LOW_BYTE]
    }

    /// Only where [`set_word`](Self::set_word) could be used.
    #[inline(always)]
    pub fn set_byte(&mut self, index: usize, value: u8) {
        bytemuck::cast_slice_mut(&mut self.words[..])[index ^ LOW_BYTE] = value;
    }

    #[inline(always)]
    pub fn is_code(&self, index: usize) -> bool {
        self.words[MARKS + index] != 0
    }

    #[inline(always)]
    pub fn would_change_code(&self, index: usize, value: Written) -> bool {
        self.is_code(index) && value.over(self.word(index)) != self.word(index)
    }

    #[inline]
    pub fn mark_as_code(&mut self, index: usize, mode: Mode) {
        self.words[MARKS + index] |= 1 << mode as u16;
    }

    /// This stays the same for as long as every word that was marked for the mode does, and no other memory has it.
    #[inline]
    pub fn code_stamp(&self, mode: Mode) -> Stamp {
        self.code_stamps[mode as usize]
    }

    /// The index of the last word of code that was overwritten, if that is news.
    pub fn take_overwritten(&mut self) -> Option<usize> {
        self.overwritten.take()
    }

    #[cold]
    fn unmark_around(&mut self, index: usize) {
        let first = MARKS + index - index % UNMARKED_TOGETHER;
        let marks = &mut self.words[first..][..UNMARKED_TOGETHER];
        let modes = marks.iter_mut().fold(0, |modes, mark| modes | std::mem::take(mark));
        for (mode, stamp) in self.code_stamps.iter_mut().enumerate() {
            if modes >> mode & 1 != 0 {
                *stamp = Stamp::new();
            }
        }
        self.overwritten = Some(index);
    }

    /// The word that holds an address, if there is memory there.
    #[inline]
    pub fn read(&self, address: PhysicalAddress) -> Option<u16> {
        self.index(address).map(|index| self.words[index])
    }

    /// Changes the word that holds an address, if there is memory there.
    #[inline]
    pub fn write(&mut self, address: PhysicalAddress, value: Written) -> Option<()> {
        let index = self.index(address)?;
        if self.would_change_code(index, value) {
            self.unmark_around(index);
        }
        self.set_word(index, value.over(self.word(index)));
        Some(())
    }

    /// The indexes of so many words from an address on, if they are all installed.
    pub fn row(&self, address: PhysicalAddress, words: usize) -> Option<Range<usize>> {
        let first = self.index(address)?;
        (first + words <= self.installed).then_some(first..first + words)
    }

    pub fn has_code_in(&self, row: Range<usize>) -> bool {
        // Without an early exit, this is a few vector operations.
        self.words[MARKS..][row].iter().fold(0, |marks, mark| marks | mark) != 0
    }

    /// Changes the words of a [`row`](Self::row).
    pub fn write_row(&mut self, first: usize, words: &[u16]) {
        if self.has_code_in(first..first + words.len()) {
            for (index, &word) in (first..).zip(words) {
                if self.would_change_code(index, Written::word(word)) {
                    self.unmark_around(index);
                }
            }
        }
        self.words[first..][..words.len()].copy_from_slice(words);
    }

    pub fn write_byte(&mut self, address: PhysicalAddress, byte: u8) -> Option<()> {
        self.write(address, Written::new(u16::from(byte), Size::Byte, address.is_odd()))
    }

    #[inline]
    fn index(&self, address: PhysicalAddress) -> Option<usize> {
        let index = address.get() as usize / 2 % ADDRESSABLE_WORDS;
        (index < self.installed).then_some(index)
    }
}

impl Clone for Memory {
    fn clone(&self) -> Self {
        Self::holding(self.installed())
    }
}

impl PartialEq for Memory {
    fn eq(&self, other: &Self) -> bool {
        self.installed() == other.installed()
    }
}

impl Eq for Memory {}

impl fmt::Debug for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Memory({}K words)", self.installed / 1024)
    }
}

impl TryFrom<Vec<u16>> for Memory {
    type Error = String;

    fn try_from(words: Vec<u16>) -> Result<Self, String> {
        if !words.len().is_multiple_of(1024) || !(1..=124).contains(&(words.len() / 1024)) {
            return Err(format!("no PDP-11/45 has a memory of {} words", words.len()));
        }
        Ok(Self::holding(&words))
    }
}
