//! Attending to the user: showing the output, taking keys, and sleeping.

use super::{ATTENTION, Ending, Session};
use crate::host::keyboard::Keyboard;
use crate::host::signals;
use crate::host::solo::{CONTROL_C, SoloConsole};
use crate::host::terminal::Keystroke;
use crate::host::typist::BEL;
use crate::report::Reader;
use anyhow::Result;
use std::time::{Duration, Instant};

/// A pipe is read on only while fewer keys than this are held.
const ENOUGH_KEYS: usize = 1 << 16;

impl Session {
    /// A pipe's writer may be a moment behind us, and its keys should not enter by chance.
    pub(super) fn catch_up_with_a_pipe(&mut self) {
        let mut held = None;
        while matches!(self.keyboard, Keyboard::Pipe(_)) && held != Some(self.typist.held()) {
            held = Some(self.typist.held());
            self.listen(ATTENTION);
        }
    }

    /// Shows the output and takes keys, sleeping until `due`, or until a key ends a rest.
    pub(super) fn attend(&mut self, due: Option<Instant>, resting: bool) -> Result<Option<Ending>> {
        if self.show_output()? == Reader::Gone {
            return Ok(Some(Ending::Left));
        }
        loop {
            let left =
                due.map_or(Duration::ZERO, |due| due.saturating_duration_since(Instant::now()));
            let held = self.typist.held();
            let ending = self.listen(left.min(10 * ATTENTION));
            if let Some(ending) = signals::received().map(Ending::Signal).or(ending) {
                return Ok(Some(ending));
            }
            if left.is_zero() || resting && self.typist.held() != held {
                return Ok(None);
            }
        }
    }

    fn listen(&mut self, patience: Duration) -> Option<Ending> {
        if self.typist.held() >= ENOUGH_KEYS && !self.keyboard.is_terminal() {
            std::thread::sleep(patience);
            return None;
        }
        let helps = self.is_pascal && !self.raw_keys;
        let by_hand = self.keyboard.is_terminal();
        let erase_key = self.solo.as_ref().map(SoloConsole::erase_key);
        let was_mid_line = self.keyboard.is_mid_line();
        let mut strokes = self.keyboard.read(patience);
        // Solo sees nothing of a line that is not ended.
        if was_mid_line && self.keyboard.is_closed() && self.solo.is_some() {
            strokes.push(Keystroke::Character(b'\r'));
        }
        for stroke in strokes {
            match stroke {
                Keystroke::Leave => return Some(Ending::Left),
                Keystroke::Break => return Some(Ending::Break),
                Keystroke::Character(CONTROL_C)
                    if by_hand && helps && erase_key != Some(CONTROL_C) =>
                {
                    return Some(if self.is_debugging { Ending::Break } else { Ending::Left });
                }
                Keystroke::Character(BEL) if by_hand && self.is_pascal => {
                    // A restart makes nonsense of what was typed ahead.
                    self.typist.forget_all();
                    self.typist.hold([BEL]);
                }
                // The kernel drops bit 7, which would make control keys of the bytes of UTF-8.
                Keystroke::Character(0x80..0xC0) if helps => {}
                Keystroke::Character(0xC0..) | Keystroke::Foreign if helps => {
                    self.typist.hold([b'?'])
                }
                Keystroke::Foreign => {}
                Keystroke::Character(key) => self.typist.hold([key]),
            }
        }
        None
    }

    pub(super) fn show_output(&mut self) -> Result<Reader> {
        self.media.flush()?;
        self.paper.flush()
    }
}
