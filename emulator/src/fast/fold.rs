//! Which instructions a trace can do without, because it knows all that they read.
//!
//! Such an instruction is folded into the next op. It is run once, when the trace is recorded, and from then on only
//! its time is counted. Nothing here says what an instruction does, only what it depends on and what it can change.

use super::op::{List, Number};
use crate::address::Size;
use crate::cpu::alu::Operation;
use crate::cpu::control::Condition;
use crate::cpu::decode::{Instruction, Ordinary, System, decode};
use crate::cpu::flags::Flags;
use crate::cpu::operand::Operand;
use crate::fpu::FloatOperation;

const IMMEDIATE: u16 = 0o27;

/// Which condition codes an instruction sets. Each takes in those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Codes {
    None,
    AllButCarry,
    All,
}

/// What a trace makes of an instruction.
pub enum Treatment {
    /// It is folded.
    Fold { list_words: usize, codes: Codes },
    /// It runs as it is, and does not use the list's register.
    Keep,
    /// It runs as this word, with the next word of the list as an immediate operand in the given place.
    Immediate { word: u16, place: usize },
    /// It runs as it is, once the list's register is up to date. After that the list is not known.
    Forget,
}

impl Treatment {
    /// How many words the trace takes for constants: the next in the list, and the one that this points to.
    pub fn list_words(&self) -> usize {
        match *self {
            Self::Fold { list_words, .. } => list_words,
            Self::Immediate { .. } => 1,
            Self::Keep | Self::Forget => 0,
        }
    }
}

/// The register of `JMP @(R)+`, `MOV (R)+,PC` or `MOV @(R)+,PC`, with which threaded code goes from one routine to
/// the next.
#[inline]
pub fn list_of_jump(word: u16) -> Option<Number> {
    let register = match word {
        0o000130..=0o000135 => word,
        0o012007..=0o012507 | 0o013007..=0o013507 if word & 0o77 == 7 => word >> 6,
        _ => return None,
    };
    Some(Number::new(register))
}

pub fn treatment(word: u16, list: List) -> Treatment {
    let instruction = match decode(word) {
        Instruction::Ordinary(instruction) => instruction,
        Instruction::System(System::Spl) => return Treatment::Keep,
        Instruction::System(_) => return Treatment::Forget,
    };
    let (source, destination) = (Operand::new(word >> 6), Operand::new(word));
    let is_fixed = destination.register.is_pc && matches!(destination.mode, 3 | 6);
    if instruction == Ordinary::Branch(Condition::ALWAYS)
        || instruction == Ordinary::Jmp && is_fixed
    {
        return Treatment::Fold { list_words: 0, codes: Codes::None };
    }
    if list == List::NONE || registers(instruction, word) >> list.register as u8 & 1 == 0 {
        return Treatment::Keep;
    }
    let codes = codes_overwritten(word);
    if list_of_jump(word).is_some() {
        let is_indirect = instruction != Ordinary::Jmp && source.mode == 3;
        return Treatment::Fold { list_words: 1 + usize::from(is_indirect), codes };
    }
    let is_list = |operand: Operand| operand.register.number == list.register as usize;
    let reads_list = |operand: Operand| is_list(operand) && matches!(operand.mode, 1 | 2);
    // An operand that uses the program counter would be misled by the immediate operand's word.
    let is_apart = |operand: Operand| !is_list(operand) && !operand.register.is_pc;
    match instruction {
        Ordinary::Single(Operation::Tst, Size::Word) if reads_list(destination) => {
            Treatment::Fold { list_words: 1, codes }
        }
        Ordinary::Double(Operation::Mov | Operation::Add | Operation::Sub, Size::Word)
            if destination.is_register()
                && is_list(destination)
                && (reads_list(source) || source.is_immediate()) =>
        {
            Treatment::Fold { list_words: usize::from(reads_list(source)), codes }
        }
        Ordinary::Double(_, Size::Word) if reads_list(source) && is_apart(destination) => {
            Treatment::Immediate { word: word & !0o7700 | IMMEDIATE << 6, place: 1 }
        }
        Ordinary::Double(Operation::Cmp | Operation::Bit, Size::Word)
            if reads_list(destination) && is_apart(source) =>
        {
            let place = 1 + usize::from(source.mode >= 6);
            Treatment::Immediate { word: word & !0o77 | IMMEDIATE, place }
        }
        // These use a pair of registers.
        Ordinary::Extended(_)
            if reads_list(destination)
                && is_apart(source)
                && is_apart(Operand::new(word >> 6 | 1)) =>
        {
            Treatment::Immediate { word: word & !0o77 | IMMEDIATE, place: 1 }
        }
        _ => Treatment::Forget,
    }
}

/// A bit for each of R0 to R5 that an instruction may use.
fn registers(instruction: Ordinary, word: u16) -> u8 {
    let [source, destination] = [word >> 6, word].map(|bits| 1_u8 << (bits & 7));
    match instruction {
        Ordinary::Branch(_) | Ordinary::ChangeFlags => 0,
        Ordinary::Sob => source,
        Ordinary::Double(..) | Ordinary::Xor | Ordinary::Jsr => source | destination,
        Ordinary::Extended(_) => source | 1 << (word >> 6 & 7 | 1) | destination,
        // CFCC is the only common one. The others, for maintenance, have registers of their own.
        Ordinary::Float(FloatOperation::Control) if word & 0o77 == 0 => 0,
        Ordinary::Float(FloatOperation::Control) | Ordinary::Mark => u8::MAX,
        Ordinary::Single(..)
        | Ordinary::Jmp
        | Ordinary::Rts
        | Ordinary::MoveFromPrevious(_)
        | Ordinary::MoveToPrevious(_)
        | Ordinary::Float(_) => destination,
    }
}

/// The condition codes whose earlier values are of no account once an instruction has run. The arithmetic unit is
/// asked what difference they make.
pub fn codes_overwritten(word: u16) -> Codes {
    let Instruction::Ordinary(
        Ordinary::Double(operation, size) | Ordinary::Single(operation, size),
    ) = decode(word)
    else {
        return Codes::None;
    };
    let after = |codes: u16| operation.apply(size, 0, 0, Flags::from(codes));
    if after(0) != after(0o16) {
        Codes::None
    } else if after(0) != after(1) {
        Codes::AllButCarry
    } else {
        Codes::All
    }
}
