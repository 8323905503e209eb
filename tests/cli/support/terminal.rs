//! The program on a pseudo-terminal.

use super::{Folder, SOLO45};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};
use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

/// Only a test that has failed waits this long.
const GIVE_UP: Duration = Duration::from_secs(60);

pub struct Terminal {
    pub child: Box<dyn Child + Send + Sync>,
    pub master: Box<dyn MasterPty + Send>,
    pub emulator: vt100::Parser,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    /// The output that no `expect` has passed yet.
    unread: String,
}

impl Terminal {
    /// Starts `solo45` on a screen of 80 by 24.
    pub fn start(folder: &Folder, arguments: &[&str]) -> Self {
        Self::start_program(SOLO45, folder, arguments)
    }

    pub fn start_program(program: &str, folder: &Folder, arguments: &[&str]) -> Self {
        let pair = portable_pty::native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(folder.path(""));
        command.env("TMPDIR", folder.path(""));
        command.env("TERM", "xterm");
        command.env_remove("NO_COLOR");
        let child = pair.slave.spawn_command(command).unwrap();
        let mut reader = pair.master.try_clone_reader().unwrap();
        let (sender, output) = channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..length].to_vec());
            }
        });
        let keyboard = pair.master.take_writer().unwrap();
        let emulator = vt100::Parser::new(24, 80, 0);
        Self { child, master: pair.master, emulator, keyboard, output, unread: String::new() }
    }

    /// Types or pastes, in one write. RETURN is `\r`.
    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Waits for a text in the output after the last one expected, and gives all up to its end.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> String {
        self.wait_for(text, |terminal| terminal.unread.contains(text));
        let end = self.unread.find(text).unwrap() + text.len();
        self.unread.drain(..end).collect()
    }

    /// The same for a text with LF line ends, leaving CR and NUL out of the output.
    #[track_caller]
    pub fn expect_text(&mut self, text: &str) -> String {
        let plain = |terminal: &Self| terminal.unread.replace(['\r', '\0'], "");
        self.wait_for(text, |terminal| plain(terminal).contains(text));
        let output = plain(self);
        self.unread.clear();
        output[..output.find(text).unwrap() + text.len()].into()
    }

    pub fn resize(&mut self, rows: u16, cols: u16) {
        self.emulator.screen_mut().set_size(rows, cols);
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
    }

    /// Sends the program a signal, such as `-TERM`.
    pub fn signal(&self, signal: &str) {
        let command = format!("kill {signal} {}", self.child.process_id().unwrap());
        assert!(
            std::process::Command::new("sh").args(["-c", &command]).status().unwrap().success()
        );
    }

    /// Waits until the screen shows a text.
    #[track_caller]
    pub fn expect_on_screen(&mut self, text: &str) -> String {
        self.wait_for(text, |terminal| terminal.screen().contains(text));
        self.screen()
    }

    pub fn screen(&self) -> String {
        let screen = self.emulator.screen();
        screen.rows(0, screen.size().1).collect::<Vec<_>>().join("\n")
    }

    /// Waits for the program to end, and gives its status.
    #[track_caller]
    pub fn finish(&mut self) -> u32 {
        let deadline = Instant::now() + GIVE_UP;
        while self.receive(deadline) {}
        assert!(Instant::now() < deadline, "still running:\n{}", self.screen());
        self.child.wait().unwrap().exit_code()
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str, arrived: impl Fn(&Self) -> bool) {
        let deadline = Instant::now() + GIVE_UP;
        while !arrived(self) {
            assert!(self.receive(deadline), "no {text:?}; the screen is:\n{}", self.screen());
        }
    }

    fn receive(&mut self, deadline: Instant) -> bool {
        match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(bytes) => {
                self.emulator.process(&bytes);
                // A line editor asks where the cursor is, and waits for the answer.
                if bytes.windows(4).any(|bytes| bytes == b"\x1b[6n") {
                    let (row, column) = self.emulator.screen().cursor_position();
                    self.send(&format!("\x1b[{};{}R", row + 1, column + 1));
                }
                self.unread += &String::from_utf8_lossy(&bytes);
                true
            }
            Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => false,
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}
