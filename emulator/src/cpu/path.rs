//! What an instruction needs of the machine around it.

use super::flags::Flags;
use super::{Cpu, PC, SP};
use crate::address::Size;
use crate::fpu::{Exception, Fpu};
use crate::{Space, Time, TimingModel, TrapCause};

/// A general register.
#[derive(Clone, Copy)]
pub struct Register {
    pub number: usize,
    /// Kept beside the number, so that it can be known at compile time when the number is not.
    pub is_pc: bool,
}

impl Register {
    pub const SP: Self = Self::new(SP as u16);
    pub const PC: Self = Self::new(PC as u16);

    /// The register named by the three lowest bits.
    #[inline(always)]
    pub const fn new(bits: u16) -> Self {
        Self { number: bits as usize & 7, is_pc: bits as usize & 7 == PC }
    }

    #[inline(always)]
    pub const fn is_sp(self) -> bool {
        !self.is_pc && self.number == SP
    }

    /// The odd register of a pair, which is the register itself if that is odd. The stack pointer's partner is not
    /// flagged as the program counter, so only a path that keeps that with the other registers can run such a pair.
    #[inline(always)]
    pub const fn odd(self) -> Self {
        Self { number: self.number | 1, ..self }
    }
}

/// A place in virtual memory, with what the hardware knows of why it is wanted.
#[derive(Clone, Copy)]
pub struct Reference {
    pub address: u16,
    pub space: Space,
    /// The address came straight from the stack pointer, so a write is held to the stack limit.
    pub through_sp: bool,
    /// It is a destination operand, which the KT11-C's maintenance mode relocates.
    pub destination: bool,
    /// It is in the previous mode's space.
    pub previous_mode: bool,
}

impl Reference {
    #[inline(always)]
    pub fn new(address: u16, space: Space) -> Self {
        Self { address, space, through_sp: false, destination: false, previous_mode: false }
    }

    #[inline(always)]
    pub fn data(address: u16) -> Self {
        Self::new(address, Space::Data)
    }

    #[inline(always)]
    pub fn stack(address: u16) -> Self {
        Self { through_sp: true, ..Self::data(address) }
    }

    /// The reference so many words further on.
    #[inline(always)]
    pub fn plus_words(self, words: usize) -> Self {
        Self { address: self.address.wrapping_add(2 * words as u16), ..self }
    }
}

/// Whether a read is the first half of a read-modify-write, which the hardware checks as it would a write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intent {
    Read,
    Modify,
}

/// A way to execute instructions. Every call that touches the bus is one microcycle and one bus cycle.
///
/// Until its last call that can fail, an instruction changes nothing but the registers that it steps, so that a path
/// can take it back.
pub trait Path {
    /// Why an instruction was left unfinished.
    type Abort;

    fn register(&self, register: Register) -> u16;
    fn set_register(&mut self, register: Register, value: u16);
    /// Autoincrements or autodecrements a register, and gives its new value.
    fn step_register(&mut self, register: Register, amount: i16) -> u16;
    fn flags(&self) -> Flags;
    fn set_flags(&mut self, flags: Flags);

    /// Spends microcycles that transfer nothing.
    fn think(&mut self, microcycles: u32);
    /// The same for microcycles whose number depends on the data, and not only on the instruction word and where it leads.
    #[inline(always)]
    fn think_by_data(&mut self, microcycles: u32) {
        self.think(microcycles);
    }
    fn read(
        &mut self,
        reference: Reference,
        size: Size,
        intent: Intent,
    ) -> Result<u16, Self::Abort>;
    fn write(&mut self, reference: Reference, size: Size, value: u16) -> Result<(), Self::Abort>;
    /// Gives notice that the next transfers are of so many words from `first` on, and will change them if the intent
    /// is to modify. A path can then find them all at once, or give up before the first.
    fn prepare(
        &mut self,
        first: Reference,
        words: usize,
        intent: Intent,
    ) -> Result<(), Self::Abort>;
    /// Ends the instruction with a trap.
    fn trap(&mut self, cause: TrapCause) -> Self::Abort;

    fn timing(&self) -> TimingModel;
    /// The processor, for its modes and their stack pointers.
    fn cpu(&mut self) -> &mut Cpu;
    fn fpu(&mut self) -> &mut Fpu;
    /// Idles until the FP11 has finished its last instruction.
    fn await_fpu(&mut self) -> Result<(), Self::Abort>;
    /// Leaves the FP11 working for so long.
    fn occupy_fpu(&mut self, time: Time);
    /// Reports a floating-point exception. The instruction may go on.
    fn raise(&mut self, exception: Exception) -> Result<(), Self::Abort>;

    #[inline(always)]
    fn read_word(&mut self, reference: Reference) -> Result<u16, Self::Abort> {
        self.read(reference, Size::Word, Intent::Read)
    }

    /// Sets the condition codes as MOV does.
    #[inline(always)]
    fn set_flags_as_moved(&mut self, value: u16) {
        self.set_flags(Flags::of(value, false, self.flags().c()));
    }

    /// Writes a word and sets the condition codes in the same microcycle, so that they stand if the write is aborted.
    #[inline(always)]
    fn write_setting_flags(&mut self, reference: Reference, value: u16) -> Result<(), Self::Abort> {
        self.set_flags_as_moved(value);
        self.write(reference, Size::Word, value)
    }

    /// Reads the next word of the instruction.
    #[inline(always)]
    fn index_word(&mut self) -> Result<u16, Self::Abort> {
        let pc = self.register(Register::PC);
        let word = self.read_word(Reference::new(pc, Space::Instruction))?;
        self.set_register(Register::PC, pc.wrapping_add(2));
        Ok(word)
    }

    #[inline(always)]
    fn push(&mut self, value: u16) -> Result<(), Self::Abort> {
        let top = self.step_register(Register::SP, -2);
        self.write(Reference::stack(top), Size::Word, value)
    }

    #[inline(always)]
    fn pop(&mut self) -> Result<u16, Self::Abort> {
        let top = self.step_register(Register::SP, 2).wrapping_sub(2);
        self.read_word(Reference::data(top))
    }
}
