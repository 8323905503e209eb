//! How the processor passes operands to and from the FP11, a word at a time.

use super::float::{Float, Precision};
use crate::address::Size;
use crate::cpu::operand::Operand;
use crate::cpu::path::{Intent, Path, Reference, Register};
use crate::timing::fp11::HANDSHAKE_MICROCYCLES;

/// Where an operand is. Its words are passed in the high end of 64 bits.
#[derive(Clone, Copy)]
pub enum Place {
    /// An accumulator or, for an integer, a general register.
    Register(Register),
    Memory {
        first: Reference,
        words: usize,
    },
}

impl Place {
    /// Finds an operand of so many words. An immediate operand has only the first.
    #[inline(always)]
    pub fn locate<P: Path>(path: &mut P, operand: Operand, words: usize) -> Result<Self, P::Abort> {
        if operand.is_register() {
            path.think(3);
            return Ok(Self::Register(operand.register));
        }
        let words = if operand.is_immediate() { 1 } else { words };
        operand.begin_late(path);
        let first = operand.locate_address(path, 2 * words as i16)?;
        path.think(2);
        Ok(Self::Memory { first, words })
    }

    #[inline(always)]
    pub fn read_integer<P: Path>(self, path: &mut P) -> Result<u64, P::Abort> {
        match self {
            Self::Register(register) => Ok(u64::from(path.register(register)) << 48),
            Self::Memory { first, words } => {
                path.prepare(first, words, Intent::Read)?;
                let mut bits = 0;
                for index in 0..words {
                    path.think(1);
                    bits |=
                        u64::from(path.read_word(first.plus_words(index))?) << (48 - 16 * index);
                    path.think(1 + HANDSHAKE_MICROCYCLES);
                }
                Ok(bits)
            }
        }
    }

    #[inline(always)]
    pub fn write_integer<P: Path>(self, path: &mut P, bits: u64) -> Result<(), P::Abort> {
        match self {
            Self::Register(register) => {
                path.think(3);
                path.set_register(register, (bits >> 48) as u16);
            }
            Self::Memory { first, words } => {
                path.prepare(first, words, Intent::Modify)?;
                for index in 0..words {
                    path.think(1 + HANDSHAKE_MICROCYCLES);
                    path.write(
                        first.plus_words(index),
                        Size::Word,
                        (bits >> (48 - 16 * index)) as u16,
                    )?;
                    path.think(1);
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn is_memory(self) -> bool {
        matches!(self, Self::Memory { .. })
    }

    #[inline(always)]
    pub fn read_float<P: Path>(
        self,
        path: &mut P,
        precision: Precision,
    ) -> Result<Float, P::Abort> {
        if let Self::Register(accumulator) = self {
            return Ok(path.fpu().accumulator(accumulator.number, precision));
        }
        self.read_integer(path).map(Float)
    }

    #[inline(always)]
    pub fn write_float<P: Path>(
        self,
        path: &mut P,
        precision: Precision,
        value: Float,
    ) -> Result<(), P::Abort> {
        if let Self::Register(accumulator) = self {
            path.fpu().set_accumulator(accumulator.number, precision, value);
            return Ok(());
        }
        self.write_integer(path, value.0)
    }
}
