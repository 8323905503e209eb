//! The single- and double-operand instructions: how their operands are read and written.

use super::alu::Operation;
use super::operand::Operand;
use super::path::{Intent, Path, Reference, Register};
use crate::address::Size;

#[inline(always)]
pub fn double_operand<P: Path>(
    path: &mut P,
    operation: Operation,
    size: Size,
    source: Operand,
    destination: Operand,
) -> Result<(), P::Abort> {
    let value = if source.is_register() {
        path.register(source.register)
    } else {
        let reference = source.locate_sized(path, size)?;
        let value = path.read(reference, size, Intent::Read)?;
        if destination.is_register() {
            path.think(1);
            swap(path, size, source, reference, 1);
        } else {
            destination.begin_late(path);
        }
        value
    };
    operate(path, operation, size, value, destination)
}

/// Applies an operation to its destination. Single-operand instructions start here, with any `source`.
#[inline(always)]
pub fn operate<P: Path>(
    path: &mut P,
    operation: Operation,
    size: Size,
    source: u16,
    destination: Operand,
) -> Result<(), P::Abort> {
    if destination.is_register() {
        operate_on_register(path, operation, size, source, destination.register);
        return Ok(());
    }
    let reference = destination.locate_destination(path, size)?;
    // MOV alone writes without reading first; even CLR and MOVB read.
    if (operation, size) == (Operation::Mov, Size::Word) {
        return move_to_memory(path, destination, reference, source);
    }
    let intent = if operation.stores() { Intent::Modify } else { Intent::Read };
    let old = path.read(reference, size, intent)?;
    let swaps = if matches!(operation, Operation::Ror | Operation::Asr) { 2 } else { 1 };
    swap(path, size, destination, reference, swaps);
    path.think(if operation == Operation::Neg { 3 } else { 1 });
    let (result, flags) = operation.apply(size, source, old, path.flags());
    if operation.stores() {
        path.write(reference, size, result)?;
        path.think(1);
    }
    path.set_flags(flags);
    Ok(())
}

/// The write of MOV and MTPI. In modes 1 and 2 the codes are set after it, and in the others with it.
#[inline(always)]
pub fn move_to_memory<P: Path>(
    path: &mut P,
    destination: Operand,
    reference: Reference,
    value: u16,
) -> Result<(), P::Abort> {
    if destination.mode > 2 {
        path.write_setting_flags(reference, value)?;
    } else {
        path.write(reference, Size::Word, value)?;
        path.set_flags_as_moved(value);
    }
    path.think(1);
    Ok(())
}

#[inline(always)]
fn operate_on_register<P: Path>(
    path: &mut P,
    operation: Operation,
    size: Size,
    source: u16,
    register: Register,
) {
    let old = if operation == Operation::Mov { 0 } else { path.register(register) };
    let (result, flags) = operation.apply(size, source, old, path.flags());
    if operation.stores() {
        let word = match (size, operation) {
            (Size::Word, _) => result,
            (Size::Byte, Operation::Mov) => result as i8 as u16,
            (Size::Byte, _) => old & 0o177400 | result,
        };
        path.set_register(register, word);
    }
    path.set_flags(flags);
    if operation == Operation::Neg {
        path.think(3);
    } else if register.is_pc {
        // The fetch that began during decoding has the wrong address and is begun again.
        path.think(2);
    }
}

/// An odd byte arrives in the wrong half of the word, and takes a microcycle for each of so many swaps.
#[inline(always)]
fn swap<P: Path>(path: &mut P, size: Size, operand: Operand, reference: Reference, swaps: u32) {
    // An immediate operand follows a word that was fetched, so its address is even.
    if size == Size::Byte && !operand.is_immediate() {
        path.think_by_data(swaps * u32::from(reference.address & 1));
    }
}
