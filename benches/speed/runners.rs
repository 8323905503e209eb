//! Holding a dialogue with a guest on each emulator, and reading what it cost the host.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use portable_pty::{CommandBuilder, PtySize};

const BEL: u8 = 7;
const GIVE_UP: Duration = Duration::from_secs(300);
/// Solo drops a key that comes before it has asked for one.
const TYPING_PAUSE: Duration = Duration::from_millis(100);

/// What is typed, and the text that ends the answer.
pub type Exchange = (&'static str, &'static str);

/// The image of a pack, and the panel's switches with which it is booted.
pub struct Disk {
    pub image: Vec<u8>,
    pub switches: u16,
}

pub struct Run {
    pub seconds: f64,
    pub instructions: u64,
}

pub struct StartUp {
    pub seconds: f64,
    pub megabytes: f64,
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Result<Self> {
        Ok(Self(tempfile::tempdir()?))
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        Ok(std::fs::write(self.0.path().join(name), contents)?)
    }

    fn read(&self, name: &str) -> Result<Vec<u8>> {
        Ok(std::fs::read(self.0.path().join(name))?)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_solo45"));
        command.args(arguments.split(' ')).current_dir(&self.0).env("TMPDIR", self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
        command
    }

    /// The image of a pack that boots a concurrent program.
    pub fn build(&self, program: &str) -> Result<Vec<u8>> {
        self.write("program.cpas", program)?;
        for arguments in ["compile program.cpas -o code", "disk new built --system code"] {
            ensure!(
                self.command(arguments).output()?.status.success(),
                "solo45 {arguments} failed"
            );
        }
        let image = self.read("built");
        std::fs::remove_file(self.0.path().join("built"))?;
        image
    }

    /// A whole run of solo45, from the start of its process.
    pub fn solo45(&self, Disk { image, switches }: &Disk, dialogue: &[Exchange]) -> Result<Run> {
        let escaped =
            |text: &str| text.bytes().map(|byte| format!("\\x{byte:02x}")).collect::<String>();
        let mut script = String::new();
        for (keys, answer) in dialogue {
            if !keys.is_empty() {
                script += &format!("send {}\n", escaped(keys));
            }
            if !answer.is_empty() {
                script += &format!("expect {}\n", escaped(answer));
            }
        }
        self.write("script", script + "quit\n")?;
        self.write("pack", image)?;
        let options = "--script script --printer printer --stats stats --limit 10000";
        let mut child =
            self.command(&format!("boot pack --switches {switches:o} {options}")).spawn()?;
        child.stdout.take().context("no pipe")?.read_to_end(&mut Vec::new())?;
        // The figures of a process that has ended stay until it is waited for.
        let seconds = processor_seconds(child.id())?;
        ensure!(child.wait()?.success(), "solo45 did not finish the dialogue {dialogue:?}");
        let stats: serde_json::Value = serde_json::from_slice(&self.read("stats")?)?;
        Ok(Run { seconds, instructions: stats["instructions"].as_u64().context("no count")? })
    }

    /// The pack as the last run left it.
    pub fn pack(&self) -> Result<Vec<u8>> {
        self.read("pack")
    }

    /// SIMH's seconds for the job, from the last key of its command.
    pub fn simh(
        &self,
        Disk { image, switches }: &Disk,
        setup: &[Exchange],
        job: Exchange,
    ) -> Result<f64> {
        self.write("pack", image)?;
        let script = format!(
            "set cpu 11/45\nset cpu 256k\ndeposit sr {switches:o}\nset tto 7b\nset tti 7b\nattach lpt printer\nattach rk0 pack\nboot rk0\nquit\n"
        );
        self.write("simh.ini", script)?;
        let terminal = portable_pty::native_pty_system().openpty(PtySize::default())?;
        let mut command = CommandBuilder::new("pdp11");
        command.arg("simh.ini");
        command.cwd(self.0.path());
        let mut child =
            terminal.slave.spawn_command(command).context("SIMH's pdp11 must be installed")?;
        let (mut keyboard, screen) =
            (terminal.master.take_writer()?, terminal.master.try_clone_reader()?);
        let (sender, printed) = channel();
        std::thread::spawn(move || {
            BufReader::new(screen)
                .bytes()
                .map_while(Result::ok)
                .try_for_each(|byte| sender.send(byte))
        });

        let id = child.process_id().context("no process")?;
        let seconds = setup.iter().chain([&job]).try_fold(0.0, |_, (keys, answer)| {
            for key in keys.bytes() {
                std::thread::sleep(TYPING_PAUSE);
                keyboard.write_all(&[key])?;
            }
            let start = processor_seconds(id)?;
            await_text(&printed, answer)?;
            Ok(processor_seconds(id)? - start)
        });
        child.kill()?;
        child.wait()?;
        seconds
    }

    /// From starting the program to the built-in pack's first prompt, by the host's clock.
    pub fn start_up(&self) -> Result<StartUp> {
        let start = Instant::now();
        let mut child = self.command("boot").stdin(Stdio::piped()).spawn()?;
        let mut output = BufReader::new(child.stdout.take().context("no pipe")?);
        let mut greeting = Vec::new();
        output.read_until(BEL, &mut greeting)?;
        let seconds = start.elapsed().as_secs_f64();
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id()))?;
        child.kill()?;
        child.wait()?;
        ensure!(greeting.ends_with(&[BEL]), "the built-in pack did not prompt");
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
        Ok(StartUp {
            seconds,
            megabytes: peak.context("no peak of memory")?.trim().parse::<f64>()? / 1024.0,
        })
    }
}

fn await_text(printed: &Receiver<u8>, text: &str) -> Result<()> {
    let mut output = Vec::new();
    while !output.ends_with(text.as_bytes()) {
        let byte = printed.recv_timeout(GIVE_UP);
        output.push(byte.with_context(|| {
            format!("SIMH printed {:?} and not {text:?}", output.escape_ascii().to_string())
        })?);
    }
    Ok(())
}

/// How long the main thread of a process has run, in which both emulators do their work.
fn processor_seconds(id: u32) -> Result<f64> {
    let figures = std::fs::read_to_string(format!("/proc/{id}/schedstat"))
        .context("the benchmark needs Linux")?;
    Ok(figures.split(' ').next().unwrap_or_default().parse::<f64>()? / 1e9)
}
