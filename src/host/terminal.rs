//! The user's terminal, as the keyboard of the emulated console.

use anyhow::{Context, Result};
use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use crossterm::terminal;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// Control-], which no PDP-11 system has a use for.
const LEAVE_KEY: u8 = 0o35;
pub const LEAVE_KEY_NAME: &str = "Ctrl-]";
/// Control-E, as in SIMH.
const BREAK_KEY: u8 = 0o5;
pub const BREAK_KEY_NAME: &str = "Ctrl-E";
pub const DEL: u8 = 0o177;

/// What the user did.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keystroke {
    Character(u8),
    /// A character outside ASCII.
    Foreign,
    Break,
    Leave,
}

/// Holds the terminal in raw mode, and gives it back however the program ends.
pub struct RawTerminal {
    /// Whether crossterm may hold events that it has read but not yet handed out.
    may_be_buffered: bool,
    /// Whether another holds the terminal too, and will give it back.
    was_raw: bool,
}

impl RawTerminal {
    pub fn open() -> Result<Self> {
        static PANIC_HOOK: Once = Once::new();
        PANIC_HOOK.call_once(|| {
            let report = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                restore();
                report(panic);
            }));
        });
        let was_raw = terminal::is_raw_mode_enabled().unwrap_or(false);
        terminal::enable_raw_mode().context("cannot take over the terminal")?;
        Ok(Self { may_be_buffered: true, was_raw })
    }

    /// The next key, if one is struck within `patience`. A terminal that has gone away leaves.
    pub fn read(&mut self, patience: Duration) -> Option<Keystroke> {
        let mut patience = patience;
        loop {
            match self.event(std::mem::take(&mut patience)) {
                Ok(None) => return None,
                Ok(Some(Event::Key(key))) if let Some(stroke) = keystroke(key) => {
                    return Some(stroke);
                }
                Ok(Some(_)) => {}
                Err(_) => return Some(Keystroke::Leave),
            }
        }
    }

    /// On Unix crossterm does not look at all if it may not wait, and spins through the last
    /// millisecond of any wait. So we wait ourselves, and ask it only when there is something.
    #[cfg(unix)]
    fn event(&mut self, patience: Duration) -> std::io::Result<Option<Event>> {
        use rustix::event::{PollFd, PollFlags, poll};
        if !self.may_be_buffered {
            let stdin = std::io::stdin();
            let mut watched = [PollFd::new(&stdin, PollFlags::IN)];
            if poll(&mut watched, patience.try_into().ok().as_ref()).unwrap_or(0) == 0 {
                return Ok(None);
            }
            if watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR | PollFlags::NVAL) {
                return Err(std::io::ErrorKind::BrokenPipe.into());
            }
        }
        self.may_be_buffered = event::poll(Duration::from_millis(1))?;
        self.may_be_buffered.then(event::read).transpose()
    }

    #[cfg(not(unix))]
    fn event(&mut self, patience: Duration) -> std::io::Result<Option<Event>> {
        let patience = if self.may_be_buffered { Duration::ZERO } else { patience };
        self.may_be_buffered = event::poll(patience)?;
        self.may_be_buffered.then(event::read).transpose()
    }
}

impl Drop for RawTerminal {
    fn drop(&mut self) {
        if !self.was_raw {
            let _ = terminal::disable_raw_mode();
        }
    }
}

/// Holds the terminal's alternate screen.
pub struct AlternateScreen(());

static IS_ALTERNATE: AtomicBool = AtomicBool::new(false);

impl AlternateScreen {
    pub fn enter() -> std::io::Result<Self> {
        IS_ALTERNATE.store(true, Ordering::Relaxed);
        crossterm::execute!(std::io::stdout(), terminal::EnterAlternateScreen).map(|()| Self(()))
    }
}

impl Drop for AlternateScreen {
    fn drop(&mut self) {
        restore();
    }
}

/// Puts the terminal as we found it.
pub fn restore() {
    let _ = terminal::disable_raw_mode();
    if IS_ALTERNATE.swap(false, Ordering::Relaxed) {
        let _ = crossterm::execute!(
            std::io::stdout(),
            terminal::LeaveAlternateScreen,
            crossterm::cursor::Show
        );
    }
}

fn keystroke(key: KeyEvent) -> Option<Keystroke> {
    match ascii(key) {
        _ if key.kind == KeyEventKind::Release => None,
        Some(LEAVE_KEY) => Some(Keystroke::Leave),
        Some(BREAK_KEY) => Some(Keystroke::Break),
        Some(character) => Some(Keystroke::Character(character)),
        None => matches!(key.code, KeyCode::Char(_)).then_some(Keystroke::Foreign),
    }
}

/// What a Teletype would send for a key, if it has one like it.
fn ascii(key: KeyEvent) -> Option<u8> {
    match key.code {
        KeyCode::Enter => Some(b'\r'),
        KeyCode::Tab => Some(b'\t'),
        KeyCode::Esc => Some(0o33),
        KeyCode::Backspace | KeyCode::Delete => Some(DEL),
        KeyCode::Char(character) if character.is_ascii() => {
            let character = character as u8;
            Some(match character {
                _ if !key.modifiers.contains(KeyModifiers::CONTROL) => character,
                // Terminals send the same for these as for Ctrl-\, Ctrl-], Ctrl-^ and Ctrl-_.
                b'4'..=b'7' => character - b'4' + 0o34,
                _ => character & 0o37,
            })
        }
        _ => None,
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use portable_pty::{CommandBuilder, PtySize, native_pty_system};
    use std::io::Read;

    /// Runs itself again on a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_restores_the_terminal() {
        const INNER: &str = "SOLO45_PANIC_ON_A_TERMINAL";
        if std::env::var_os(INNER).is_some() {
            std::mem::forget((RawTerminal::open().unwrap(), AlternateScreen::enter().unwrap()));
            panic!("on purpose");
        }
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let usual = pair.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_restores_the_terminal", "--nocapture"]);
        command.env(INNER, "");
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let mut output = Vec::new();
        let _ = pair.master.try_clone_reader().unwrap().read_to_end(&mut output);
        assert!(!child.wait().unwrap().success());

        let mut screen = vt100::Parser::new(200, 200, 0);
        screen.process(&output);
        assert!(
            screen.screen().contents().contains("on purpose")
                && !screen.screen().alternate_screen()
        );
        assert_eq!(pair.master.get_termios(), usual);
    }
}
