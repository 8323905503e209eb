//! The blocks of the previous mode's space that MFPI and its kin used last.
//!
//! A kernel that copies a program moves its window every few words, so a whole table would not pay.

use super::dma::Buffer;
use super::map::MAP_BLOCK_BYTES;
use crate::memory::ADDRESSABLE_WORDS;
use crate::{Machine, Space, VirtualAddress};

/// A kind of reference to the previous mode's space. One byte, so that an [`Exit`](super::Exit) stays small.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Crossing {
    ReadInstruction,
    ReadData,
    WriteInstruction,
    WriteData,
}

impl Crossing {
    #[inline(always)]
    pub fn new(space: Space, writing: bool) -> Self {
        match (space, writing) {
            (Space::Instruction, false) => Self::ReadInstruction,
            (Space::Data, false) => Self::ReadData,
            (Space::Instruction, true) => Self::WriteInstruction,
            (Space::Data, true) => Self::WriteData,
        }
    }

    fn space(self) -> Space {
        if matches!(self, Self::ReadData | Self::WriteData) {
            Space::Data
        } else {
            Space::Instruction
        }
    }

    fn is_write(self) -> bool {
        matches!(self, Self::WriteInstruction | Self::WriteData)
    }
}

#[derive(Clone, Copy)]
struct Block {
    start: u16,
    first_word: u32,
}

/// A block for each kind of reference.
pub struct PreviousBlocks([Block; 4]);

impl PreviousBlocks {
    /// No block starts in the middle of one.
    pub const NONE: Self = Self([Block { start: MAP_BLOCK_BYTES / 2, first_word: 0 }; 4]);

    /// The index in memory of the word at an address. An odd address has none.
    #[inline(always)]
    pub fn word_index(&self, crossing: Crossing, address: u16) -> Option<usize> {
        let block = self.0[crossing as usize];
        let index = block.first_word as usize + usize::from(address % MAP_BLOCK_BYTES / 2);
        (address & !(MAP_BLOCK_BYTES - 2) == block.start).then_some(index % ADDRESSABLE_WORDS)
    }

    /// Enters the block of an address that was missed, if the plain path would do nothing there but move the data.
    pub fn fill(
        &mut self,
        crossing: Crossing,
        address: u16,
        buffer: Option<Buffer>,
        machine: &mut Machine,
    ) -> bool {
        let start = address & !(MAP_BLOCK_BYTES - 1);
        let physical = machine.mmu.relocate_silently(
            machine.cpu.previous_mode(),
            crossing.space(),
            VirtualAddress(start),
            crossing.is_write(),
        );
        match physical {
            Some(physical)
                if address.is_multiple_of(2)
                    && machine.memory.read(physical).is_some()
                    && !buffer.is_some_and(|it| it.overlaps(physical, MAP_BLOCK_BYTES.into())) =>
            {
                if crossing.is_write() {
                    let mode = machine.cpu.previous_mode();
                    machine.mmu.note_write(mode, crossing.space(), VirtualAddress(start));
                }
                self.0[crossing as usize] = Block { start, first_word: physical.get() / 2 };
                true
            }
            _ => false,
        }
    }
}
