//! MFPI, MFPD, MTPI and MTPD, which move a word between the stack and the previous mode's space.

use super::general;
use super::operand::Operand;
use super::path::{Path, Reference, Register};
use crate::address::Size;
use crate::{Mode, Space};

#[inline(always)]
pub fn move_from<P: Path>(path: &mut P, space: Space, source: Operand) -> Result<(), P::Abort> {
    let (current, previous) = (path.cpu().mode(), path.cpu().previous_mode());
    let value = if source.is_register() {
        path.think(1);
        if source.register.is_sp() {
            path.cpu().stack_pointer(previous)
        } else {
            path.register(source.register)
        }
    } else {
        // A user may not read instructions that are execute-only.
        let space =
            if current == Mode::User && previous == Mode::User { Space::Data } else { space };
        let reference = source.locate_destination(path, Size::Word)?;
        path.read_word(Reference { space, previous_mode: true, ..reference })?
    };
    path.think(3);
    let top = Reference::stack(path.step_register(Register::SP, -2));
    path.write_setting_flags(top, value)?;
    path.think(1);
    Ok(())
}

#[inline(always)]
pub fn move_to<P: Path>(path: &mut P, space: Space, destination: Operand) -> Result<(), P::Abort> {
    path.think(2);
    let value = path.pop()?;
    if !destination.is_register() {
        destination.begin_late(path);
        let reference = destination.locate_destination(path, Size::Word)?;
        let reference = Reference { space, previous_mode: true, ..reference };
        return general::move_to_memory(path, destination, reference, value);
    } else if destination.register.is_sp() {
        let previous = path.cpu().previous_mode();
        path.cpu().set_stack_pointer(previous, value);
    } else {
        path.set_register(destination.register, value);
        path.think(if destination.register.is_pc { 2 } else { 0 });
    }
    path.set_flags_as_moved(value);
    path.think(1);
    Ok(())
}
