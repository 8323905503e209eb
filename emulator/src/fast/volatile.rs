//! The words of code that a program keeps changing, which no trace may take for constants.

use rustc_hash::FxHashMap;

use crate::Machine;

/// A word is volatile if it is overwritten twice within so many instructions.
const QUICKLY: u64 = 50_000;
/// All is forgotten after so many instructions, since other programs come to lie in the same words.
const MEMORY_SPAN: u64 = 1 << 26;

#[derive(Default)]
pub struct Volatile {
    /// For the index of each word that was overwritten, the count of instructions then and whether it is volatile.
    words: FxHashMap<u64, (u64, bool)>,
    since: u64,
}

impl Volatile {
    /// Takes note of any word of code that a machine has just overwritten.
    pub fn note(&mut self, machine: &mut Machine) {
        let now = machine.instructions;
        if now.abs_diff(self.since) > MEMORY_SPAN {
            *self = Self { since: now, ..Self::default() };
        }
        if let Some(index) = machine.memory.take_overwritten() {
            (self.words.entry(index as u64))
                .and_modify(|(then, is_volatile)| {
                    *is_volatile |= (1..QUICKLY).contains(&now.wrapping_sub(*then));
                    *then = now;
                })
                .or_insert((now, false));
        }
    }

    pub fn contains(&self, index: usize) -> bool {
        self.words.get(&(index as u64)).is_some_and(|&(_, is_volatile)| is_volatile)
    }
}
