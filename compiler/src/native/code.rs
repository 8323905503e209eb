//! Collects instructions, follows the depth of the stack, and lays the code out.

use super::instructions::*;
use solo45_superpascal::{HEADER_BYTES, MAX_CODE_FILE_BYTES, Service};

#[derive(Clone, Copy)]
pub(super) struct Label(usize);

pub(super) enum Item {
    Word(u16),
    Address(Label),
    Label(Label),
    /// Where one word does not reach, it becomes a jump.
    Branch {
        branch: Branch,
        target: Label,
        is_far: bool,
    },
}

#[derive(Default)]
pub(super) struct Code {
    pub items: Vec<Item>,
    labels: usize,
    depth: i64,
    deepest: i64,
}

/// The finished code.
pub(super) struct LaidOut {
    pub words: Vec<u16>,
    addresses: Vec<usize>,
}

impl LaidOut {
    /// It wraps only in a program that will be refused.
    pub fn address(&self, label: Label) -> u16 {
        self.addresses[label.0] as u16
    }
}

impl Code {
    pub fn word(&mut self, word: u16) {
        self.items.push(Item::Word(word));
    }

    pub fn service(&mut self, service: Service) {
        self.word(service.instruction());
    }

    pub fn double(
        &mut self,
        operation: Double,
        source: impl Into<Operand>,
        destination: impl Into<Operand>,
    ) {
        let (source, destination) = (source.into(), destination.into());
        self.word(operation as u16 | mode(source) << 6 | mode(destination));
        self.operand(source, 2);
        self.operand(destination, 2);
    }

    pub fn mov(&mut self, source: impl Into<Operand>, destination: impl Into<Operand>) {
        match source.into() {
            Operand::Immediate(value) if value as u16 == 0 => self.single(Single::Clr, destination),
            source => self.double(Double::Mov, source, destination),
        }
    }

    pub fn single(&mut self, operation: Single, operand: impl Into<Operand>) {
        let operand = operand.into();
        self.word(operation as u16 | mode(operand));
        self.operand(operand, 2);
    }

    pub fn with_register(
        &mut self,
        operation: WithRegister,
        operand: impl Into<Operand>,
        register: Register,
    ) {
        let operand = operand.into();
        self.word(operation as u16 | register.0 << 6 | mode(operand));
        self.operand(operand, operation.operand_bytes());
    }

    fn operand(&mut self, operand: Operand, bytes: i32) {
        match operand {
            Operand::Descending(SP) => self.grow(bytes),
            Operand::Ascending(SP) => self.grow(-bytes),
            Operand::Register(_) | Operand::Ascending(_) | Operand::Descending(_) => {}
            Operand::Memory(Memory { base: Some(_), displacement: 0 }) => {}
            Operand::Memory(Memory { displacement: word, .. }) | Operand::Immediate(word) => {
                self.word(word as u16)
            }
            Operand::AddressOf(label) | Operand::At(label) => self.items.push(Item::Address(label)),
        }
    }

    /// Repeats some one-word instructions as often as a register says.
    pub fn count_down(&mut self, counter: Register, body: impl FnOnce(&mut Self)) {
        let start = self.items.len();
        body(self);
        let words = (self.items.len() - start) as u16;
        self.word(SOB | counter.0 << 6 | (words + 1));
    }

    /// Takes bytes off the stack.
    pub fn drop(&mut self, bytes: i32) {
        match bytes {
            0 => {}
            2 => self.single(Single::Tst, POP),
            _ => {
                self.double(Double::Add, bytes, SP);
                self.grow(-bytes);
            }
        }
    }

    fn grow(&mut self, bytes: i32) {
        self.depth += i64::from(bytes);
        self.peak(0);
    }

    /// Notes that a call takes this much more for a while.
    pub fn peak(&mut self, bytes: i64) {
        self.deepest = self.deepest.max(self.depth + bytes);
    }

    /// Takes the instructions so far, and starts again with an empty stack.
    pub fn set_aside(&mut self) -> Vec<Item> {
        (self.depth, self.deepest) = (0, 0);
        std::mem::take(&mut self.items)
    }

    pub fn deepest(&self) -> i64 {
        self.deepest
    }

    pub fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn place(&mut self, label: Label) {
        self.items.push(Item::Label(label));
    }

    pub fn label_here(&mut self) -> Label {
        let label = self.new_label();
        self.place(label);
        label
    }

    pub fn branch(&mut self, branch: Branch, target: Label) {
        self.items.push(Item::Branch { branch, target, is_far: false });
    }

    /// Ends the program with an error unless a condition holds.
    pub fn fail_unless(&mut self, holds: Branch, error: Service) {
        let fine = self.new_label();
        self.branch(holds, fine);
        self.service(error);
        self.place(fine);
    }

    /// Lengthens the branches that do not reach, until all do.
    pub fn lay_out(mut self) -> LaidOut {
        let mut addresses = vec![0; self.labels];
        loop {
            let mut address = usize::from(HEADER_BYTES);
            for item in &self.items {
                if let Item::Label(label) = item {
                    addresses[label.0] = address;
                }
                address += item.bytes();
            }
            if !self.lengthen_branches(&addresses) || address > MAX_CODE_FILE_BYTES {
                break;
            }
        }
        let mut words = Vec::new();
        for item in &self.items {
            let next = usize::from(HEADER_BYTES) + 2 * words.len() + 2;
            match *item {
                Item::Word(word) => words.push(word),
                Item::Address(label) => words.push(addresses[label.0] as u16),
                Item::Label(_) => {}
                Item::Branch { branch, target, is_far: false } => {
                    let distance = (addresses[target.0].wrapping_sub(next) >> 1) as u8;
                    words.push(branch as u16 | u16::from(distance));
                }
                Item::Branch { branch, target, is_far: true } => {
                    let over_the_jump = (branch as u16 ^ OPPOSITE) | 2;
                    words.extend((branch != Branch::Always).then_some(over_the_jump));
                    words.extend([JUMP_ABSOLUTE, addresses[target.0] as u16]);
                }
            }
        }
        LaidOut { words, addresses }
    }

    fn lengthen_branches(&mut self, addresses: &[usize]) -> bool {
        let (mut next, mut has_lengthened) = (usize::from(HEADER_BYTES), false);
        for item in &mut self.items {
            next += item.bytes();
            if let Item::Branch { target, is_far: is_far @ false, .. } = item {
                *is_far = !(next.saturating_sub(256)..=next + 254).contains(&addresses[target.0]);
                has_lengthened |= *is_far;
            }
        }
        has_lengthened
    }
}

impl Item {
    fn bytes(&self) -> usize {
        match self {
            Self::Label(_) => 0,
            Self::Branch { is_far: true, branch: Branch::Always, .. } => 4,
            Self::Branch { is_far: true, .. } => 6,
            _ => 2,
        }
    }
}

fn mode(operand: Operand) -> u16 {
    match operand {
        Operand::Register(register) => register.0,
        Operand::Memory(Memory { base: Some(base), displacement: 0 }) => 0o10 | base.0,
        Operand::Ascending(register) => 0o20 | register.0,
        Operand::Immediate(_) | Operand::AddressOf(_) => 0o27,
        Operand::Memory(Memory { base: None, .. }) | Operand::At(_) => 0o37,
        Operand::Descending(register) => 0o40 | register.0,
        Operand::Memory(Memory { base: Some(base), .. }) => 0o60 | base.0,
    }
}
