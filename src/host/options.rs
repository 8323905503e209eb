//! The options that `boot`, `run` and `debug` share.

use super::pacing::Speed;
use super::script::Watch;
use clap::ValueEnum;
use solo45_emulator::{Config, Core, Time};
use std::path::{Path, PathBuf};

/// What the machine is like.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Machine")]
pub struct MachineOptions {
    /// Replace the pack's kernel and interpreter for this run; the file keeps its own
    #[arg(long, value_name = "builtin|IMAGE")]
    pub runtime: Option<PathBuf>,
    /// The switch register
    #[arg(long, value_name = "OCTAL", value_parser = octal, default_value = "0")]
    switches: u16,
    /// The size of memory
    #[arg(long, value_name = "KWORDS", value_parser = kwords, default_value = "124")]
    memory: u16,
    /// The kind of memory, which sets the length of a bus cycle
    #[arg(long, value_enum, default_value_t)]
    core: CoreName,
    /// The speed of the console
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=1_000_000), default_value = "110")]
    baud: u32,
    /// Vary the clock and the devices' delays as this schedule of `run --explore` did
    #[arg(long, value_name = "NUMBER", conflicts_with = "baud")]
    pub schedule: Option<u64>,
}

impl MachineOptions {
    pub fn config(&self) -> Config {
        let mut config = Config::default();
        config.switches = self.switches;
        config.memory_kwords = self.memory;
        config.core = self.core.into();
        config.console_baud = self.baud;
        if let Some(number) = self.schedule {
            super::schedule::vary(&mut config, number);
        }
        config
    }
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum CoreName {
    /// The 850 ns core on which the report was measured
    #[default]
    Caltech,
    /// The 900 ns core of DEC's handbook
    Handbook,
    /// Solid-state memory that never keeps the processor waiting
    Bipolar,
}

impl From<CoreName> for Core {
    fn from(name: CoreName) -> Self {
        match name {
            CoreName::Caltech => Self::Caltech,
            CoreName::Handbook => Self::Handbook,
            CoreName::Bipolar => Self::Bipolar,
        }
    }
}

/// The files behind the devices.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Media")]
pub struct MediaOptions {
    /// Keep the guest's writes in memory: no existing pack or tape is changed
    #[arg(long)]
    pub scratch: bool,
    /// A pack for drive 1; --rk2 to --rk7 fill the other drives
    #[arg(long, value_name = "PACK")]
    rk1: Option<PathBuf>,
    #[arg(long, value_name = "PACK", hide = true)]
    rk2: Option<PathBuf>,
    #[arg(long, value_name = "PACK", hide = true)]
    rk3: Option<PathBuf>,
    #[arg(long, value_name = "PACK", hide = true)]
    rk4: Option<PathBuf>,
    #[arg(long, value_name = "PACK", hide = true)]
    rk5: Option<PathBuf>,
    #[arg(long, value_name = "PACK", hide = true)]
    rk6: Option<PathBuf>,
    #[arg(long, value_name = "PACK", hide = true)]
    rk7: Option<PathBuf>,
    /// A magnetic tape in SIMH's format; a new name is a blank tape
    #[arg(long, value_name = "FILE")]
    pub tape: Option<PathBuf>,
    /// Where the line printer's text goes [default: a temporary file]
    #[arg(long, value_name = "FILE")]
    pub printer: Option<PathBuf>,
    /// A text for the card reader, a card for each line
    #[arg(long, value_name = "FILE")]
    pub cards: Option<PathBuf>,
    /// A paper tape for the reader
    #[arg(long, value_name = "FILE")]
    pub reader: Option<PathBuf>,
    /// Where the paper tape punch's bytes go
    #[arg(long, value_name = "FILE")]
    pub punch: Option<PathBuf>,
}

impl MediaOptions {
    /// The packs for drives 1 to 7, with their drives.
    pub fn other_packs(&self) -> impl Iterator<Item = (usize, &Path)> {
        let packs = [&self.rk1, &self.rk2, &self.rk3, &self.rk4, &self.rk5, &self.rk6, &self.rk7];
        (1..).zip(packs).filter_map(|(drive, path)| Some((drive, path.as_deref()?)))
    }
}

/// How the run is paced, fed and ended.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "The run")]
pub struct RunOptions {
    /// How fast emulated time passes: as fast as it can, as in 1975, or so many times that
    #[arg(long, value_name = "max|real|FACTOR", default_value = "max")]
    pub speed: Speed,
    /// Stop, with status 0, once the guest has printed this
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, value_parser = awaited_text)]
    pub until: Option<Watch>,
    /// Stop, with status 3, after so much emulated time
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub limit: Option<Time>,
    /// A dialogue: lines of `expect TEXT` and `send TEXT`
    #[arg(long, value_name = "FILE")]
    pub script: Option<PathBuf>,
    /// Write `instructions`, `emulated_ns` and `host_seconds` here as JSON
    #[arg(long, value_name = "FILE")]
    pub stats: Option<PathBuf>,
    /// Give Solo the keys as they are typed, and let its BEL ring
    #[arg(long)]
    pub raw_keys: bool,
    /// Keep the run, with its keys, in this file
    #[arg(long, value_name = "FILE")]
    pub record: Option<PathBuf>,
    /// Repeat a recorded run; no pack is changed
    #[arg(long, value_name = "FILE", conflicts_with_all = ["record", "script"])]
    pub replay: Option<PathBuf>,
    /// Show where emulated time went, and write a timeline for Perfetto
    #[arg(long, value_name = "FILE.json", num_args = 0..=1, default_missing_value = "profile.json")]
    #[arg(value_parser = json_file)]
    pub profile: Option<PathBuf>,
}

/// Where the bootstrap reads from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BootDevice {
    Drive(usize),
    Tape,
}

pub fn boot_device(text: &str) -> Result<BootDevice, String> {
    let text = text.to_ascii_lowercase();
    match (text.as_str(), text.strip_prefix("rk").unwrap_or(&text).parse()) {
        ("tape" | "tm0" | "mt0", _) => Ok(BootDevice::Tape),
        (_, Ok(drive @ 0..8)) => Ok(BootDevice::Drive(drive)),
        _ => Err("give rk0 to rk7, or tape".into()),
    }
}

pub fn octal(text: &str) -> Result<u16, String> {
    u16::from_str_radix(text.strip_prefix("0o").unwrap_or(text), 8)
        .map_err(|_| "give an octal number from 0 to 177777".into())
}

/// The value is optional, so a pack's name that follows the option must not be taken for it.
fn json_file(text: &str) -> Result<PathBuf, String> {
    text.ends_with(".json")
        .then(|| text.into())
        .ok_or("the timeline's name must end in .json".into())
}

fn awaited_text(text: &str) -> anyhow::Result<Watch> {
    Watch::new(text.as_bytes())
}

fn kwords(text: &str) -> Result<u16, String> {
    let number = text.strip_suffix(['k', 'K']).unwrap_or(text).parse().ok();
    number.filter(|kwords| (1..=124).contains(kwords)).ok_or("give 1 to 124".into())
}

fn seconds(text: &str) -> Result<Time, String> {
    let duration = text.parse().ok().and_then(|it| std::time::Duration::try_from_secs_f64(it).ok());
    duration.map(Time::from).ok_or("give a number of seconds, such as 10 or 0.5".into())
}
