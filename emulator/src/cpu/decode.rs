//! From an instruction word to what it means.

use super::alu::Operation;
use super::control::{self, Condition};
use super::extended::{self, Extended};
use super::operand::Operand;
use super::path::{Path, Register};
use super::{general, previous};
use crate::address::Size;
use crate::fpu::{self, FloatOperation};
use crate::{Space, TrapCause};

/// An instruction without its operand fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Ordinary(Ordinary),
    System(System),
}

/// An instruction that changes only its operands and the condition codes, and can run on any [`Path`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ordinary {
    Double(Operation, Size),
    Single(Operation, Size),
    Xor,
    Extended(Extended),
    Branch(Condition),
    Sob,
    Jmp,
    Jsr,
    Rts,
    Mark,
    ChangeFlags,
    MoveFromPrevious(Space),
    MoveToPrevious(Space),
    Float(FloatOperation),
}

/// An instruction that changes the mode, the priority or the state of the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Halt,
    Wait,
    Reset,
    Rti,
    Rtt,
    Spl,
    Trap(TrapCause),
}

#[inline]
pub const fn decode(word: u16) -> Instruction {
    use Operation::*;
    use Ordinary::{Double, Single};
    const SINGLE: [Operation; 12] = [Clr, Com, Inc, Dec, Neg, Adc, Sbc, Tst, Ror, Rol, Asr, Asl];
    const EXTENDED: [Extended; 4] = [Extended::Mul, Extended::Div, Extended::Ash, Extended::Ashc];

    let size = if word & 0o100000 != 0 { Size::Byte } else { Size::Word };
    Instruction::Ordinary(match word >> 12 {
        0o01 | 0o11 => Double(Mov, size),
        0o02 | 0o12 => Double(Cmp, size),
        0o03 | 0o13 => Double(Bit, size),
        0o04 | 0o14 => Double(Bic, size),
        0o05 | 0o15 => Double(Bis, size),
        0o06 => Double(Add, Size::Word),
        0o16 => Double(Sub, Size::Word),
        0o17 => Ordinary::Float(FloatOperation::decode(word)),
        _ => match word {
            0o000100..=0o000177 => Ordinary::Jmp,
            0o000200..=0o000207 => Ordinary::Rts,
            0o000240..=0o000277 => Ordinary::ChangeFlags,
            0o000300..=0o000377 => Single(Swab, Size::Word),
            0o000400..=0o003777 | 0o100000..=0o103777 => {
                Ordinary::Branch(Condition((word >> 12 | word >> 8 & 7) as u8))
            }
            0o004000..=0o004777 => Ordinary::Jsr,
            0o005000..=0o006377 | 0o105000..=0o106377 => {
                Single(SINGLE[(word >> 6 & 0o77) as usize - 0o50], size)
            }
            0o006400..=0o006477 => Ordinary::Mark,
            0o006500..=0o006577 => Ordinary::MoveFromPrevious(Space::Instruction),
            0o006600..=0o006677 => Ordinary::MoveToPrevious(Space::Instruction),
            0o106500..=0o106577 => Ordinary::MoveFromPrevious(Space::Data),
            0o106600..=0o106677 => Ordinary::MoveToPrevious(Space::Data),
            0o006700..=0o006777 => Single(Sxt, Size::Word),
            0o070000..=0o073777 => Ordinary::Extended(EXTENDED[(word >> 9 & 3) as usize]),
            0o074000..=0o074777 => Ordinary::Xor,
            0o077000..=0o077777 => Ordinary::Sob,
            _ => return Instruction::System(decode_system(word)),
        },
    })
}

/// For a word that is no ordinary instruction.
#[inline]
pub const fn decode_system(word: u16) -> System {
    match word {
        0o000000 => System::Halt,
        0o000001 => System::Wait,
        0o000002 => System::Rti,
        0o000003 => System::Trap(TrapCause::Bpt),
        0o000004 => System::Trap(TrapCause::Iot),
        0o000005 => System::Reset,
        0o000006 => System::Rtt,
        0o000230..=0o000237 => System::Spl,
        0o104000..=0o104377 => System::Trap(TrapCause::Emt),
        0o104400..=0o104777 => System::Trap(TrapCause::TrapInstruction),
        _ => System::Trap(TrapCause::ReservedInstruction),
    }
}

impl Ordinary {
    /// Runs the instruction from the microcycle after its decoding up to the next fetch. The operands are the word's
    /// two lowest fields.
    #[inline(always)]
    pub fn execute<P: Path>(
        self,
        path: &mut P,
        word: u16,
        source: Operand,
        destination: Operand,
    ) -> Result<(), P::Abort> {
        let register: Register = source.register;
        match self {
            Self::Double(operation, size) => {
                general::double_operand(path, operation, size, source, destination)?
            }
            Self::Single(operation, size) => {
                general::operate(path, operation, size, 0, destination)?
            }
            Self::Xor => general::operate(
                path,
                Operation::Xor,
                Size::Word,
                path.register(register),
                destination,
            )?,
            Self::Extended(operation) => extended::execute(path, operation, register, destination)?,
            Self::Branch(condition) => control::branch(path, condition, word),
            Self::Sob => control::sob(path, register, word),
            Self::Jmp => control::jmp(path, destination)?,
            Self::Jsr => control::jsr(path, register, destination)?,
            Self::Rts => control::rts(path, destination.register)?,
            Self::Mark => control::mark(path, word)?,
            Self::ChangeFlags => control::change_flags(path, word),
            Self::MoveFromPrevious(space) => previous::move_from(path, space, destination)?,
            Self::MoveToPrevious(space) => previous::move_to(path, space, destination)?,
            Self::Float(operation) => fpu::execute(path, operation, word, destination)?,
        }
        Ok(())
    }
}
