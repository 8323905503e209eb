//! The PDP-11 instructions that the generated code uses.

use super::code::Label;
use crate::program::Relation;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Register(pub u16);

/// The high and low words of an integer. Any other ordinal is in the low one.
pub(super) const HIGH: Register = Register(0);
pub(super) const LOW: Register = Register(1);
/// A right operand, and the arguments of services.
pub(super) const R2: Register = Register(2);
pub(super) const R3: Register = Register(3);
/// The address of a variable that is not in the current frame.
pub(super) const POINTER: Register = Register(4);
pub(super) const FRAME: Register = Register(5);
pub(super) const SP: Register = Register(6);
pub(super) const PC: Register = Register(7);
/// In a floating instruction: a real, and a right operand. The runtime saves no others.
pub(super) const AC0: Register = Register(0);
pub(super) const AC1: Register = Register(1);

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Register(Register),
    Memory(Memory),
    /// `(R)+`
    Ascending(Register),
    /// `-(R)`
    Descending(Register),
    Immediate(i32),
    /// `#LABEL`
    AddressOf(Label),
    /// `@#LABEL`
    At(Label),
}

pub(super) const PUSH: Operand = Operand::Descending(SP);
pub(super) const POP: Operand = Operand::Ascending(SP);

/// An address in the data space.
#[derive(Clone, Copy)]
pub(super) struct Memory {
    pub base: Option<Register>,
    pub displacement: i32,
}

impl Memory {
    pub fn at(base: Register, displacement: i32) -> Self {
        Self { base: Some(base), displacement }
    }

    pub fn absolute(address: i32) -> Self {
        Self { base: None, displacement: address }
    }

    pub fn plus(self, bytes: i32) -> Self {
        Self { displacement: self.displacement.wrapping_add(bytes), ..self }
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Self {
        Self::Register(register)
    }
}

impl From<Memory> for Operand {
    fn from(memory: Memory) -> Self {
        Self::Memory(memory)
    }
}

impl From<i32> for Operand {
    fn from(value: i32) -> Self {
        Self::Immediate(value)
    }
}

/// With a source and a destination.
#[derive(Clone, Copy)]
pub(super) enum Double {
    Mov = 0o010000,
    MovB = 0o110000,
    Cmp = 0o020000,
    CmpB = 0o120000,
    Bic = 0o040000,
    Bis = 0o050000,
    Add = 0o060000,
    Sub = 0o160000,
}

/// With a destination.
#[derive(Clone, Copy)]
pub(super) enum Single {
    Clr = 0o005000,
    Com = 0o005100,
    Inc = 0o005200,
    Dec = 0o005300,
    Neg = 0o005400,
    Adc = 0o005500,
    Sbc = 0o005600,
    Tst = 0o005700,
    Asl = 0o006300,
    AbsD = 0o170600,
    NegD = 0o170700,
}

/// With a register or an accumulator, and one operand of any kind.
#[derive(Clone, Copy)]
pub(super) enum WithRegister {
    Jsr = 0o004000,
    Mul = 0o070000,
    MulD = 0o171000,
    AddD = 0o172000,
    LdD = 0o172400,
    SubD = 0o173000,
    CmpD = 0o173400,
    StD = 0o174000,
    DivD = 0o174400,
    /// Stores a real as a long integer, towards zero.
    StCDL = 0o175400,
    /// Loads a long integer as a real.
    LdCLD = 0o177000,
}

impl WithRegister {
    pub fn operand_bytes(self) -> i32 {
        match self {
            Self::Jsr | Self::Mul => 2,
            Self::StCDL | Self::LdCLD => 4,
            _ => 8,
        }
    }
}

pub(super) const RETURN: u16 = 0o000207;
/// Copies the condition codes of the floating-point processor.
pub(super) const CFCC: u16 = 0o170000;
pub(super) const JUMP_ABSOLUTE: u16 = 0o000137;
pub(super) const SOB: u16 = 0o077000;

/// The bit that tells a conditional branch from its opposite.
pub(super) const OPPOSITE: u16 = 0o000400;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Branch {
    Always = 0o000400,
    NotEqual = 0o001000,
    Equal = 0o001400,
    NotLess = 0o002000,
    Less = 0o002400,
    Greater = 0o003000,
    NotGreater = 0o003400,
    Plus = 0o100000,
    Higher = 0o101000,
    NotHigher = 0o101400,
    NoOverflow = 0o102000,
    Overflow = 0o102400,
    NotLower = 0o103000,
    Lower = 0o103400,
}

impl Branch {
    pub fn signed(relation: Relation) -> Self {
        match relation {
            Relation::Less => Self::Less,
            Relation::Equal => Self::Equal,
            Relation::Greater => Self::Greater,
            Relation::NotLess => Self::NotLess,
            Relation::NotEqual => Self::NotEqual,
            Relation::NotGreater => Self::NotGreater,
        }
    }

    pub fn unsigned(relation: Relation) -> Self {
        match relation {
            Relation::Less => Self::Lower,
            Relation::Greater => Self::Higher,
            Relation::NotLess => Self::NotLower,
            Relation::NotGreater => Self::NotHigher,
            Relation::Equal | Relation::NotEqual => Self::signed(relation),
        }
    }
}
