//! What the host needs to know of SuperPascal's runtime.

use solo45_disk_images::Pack;
use solo45_emulator::Machine;
use solo45_superpascal::{Ending, Runtime};

/// Control-D, after which `eof` is true.
pub const END_OF_INPUT: u8 = 4;

/// Whether a pack boots it. The page after the boot block is the start of memory.
pub fn is_on(pack: &Pack) -> bool {
    let words = pack.pages()[1].as_chunks().0.iter().map(|&word| u16::from_le_bytes(word));
    Runtime::find(&words.collect::<Vec<_>>()).is_some()
}

pub fn is_loaded(machine: &Machine) -> bool {
    Runtime::find(machine.memory()).is_some()
}

/// Whether a halt is the ordinary end of a program.
pub fn has_completed(machine: &Machine) -> bool {
    Runtime::find(machine.memory()).and_then(|runtime| runtime.ending()) == Some(Ending::Completed)
}
