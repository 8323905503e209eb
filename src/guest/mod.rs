//! Turning what the user named, a pack or a program, into a machine that is ready to run.

mod build;
mod runtime;

pub use build::{Build, is_program, is_source, system_pack};
pub use runtime::Runtime;

use crate::host::media::Media;
use crate::host::options::{BootDevice, MachineOptions, MediaOptions};
use crate::host::pack_file::{PackFile, mountable, unmounted};
use crate::host::session::Workload;
use crate::host::superpascal;
use anyhow::{Context, Result, bail, ensure};
use solo45_disk_images::{PAGE_BYTES, Pack};
use solo45_emulator::Machine;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct Guest {
    /// What to call it in messages.
    pub name: String,
    pub machine: Machine,
    pub media: Media,
    pub workload: Workload,
    /// Whether it is known to run on a Concurrent Pascal kernel or SuperPascal's runtime.
    pub is_pascal: bool,
    /// The code of its system, if that is a Solo.
    pub solo: Option<Vec<u8>>,
    pub origin: Origin,
}

/// Where the pack in drive 0 comes from.
pub enum Origin {
    File(PathBuf),
    BuiltIn,
    Program(Arc<Build>),
}

impl Guest {
    /// Boots an image, or the built-in pack.
    pub fn boot(
        path: Option<&Path>,
        device: BootDevice,
        options: &MachineOptions,
        media: &MediaOptions,
    ) -> Result<Self> {
        let (origin, (pack, file)) = match path {
            Some(path) => (Origin::File(path.into()), PackFile::open(path, media.scratch)?),
            None => (Origin::BuiltIn, (solo45_disk_images::builtin_pack(), None)),
        };
        let mut guest = Self::with_pack(origin, &pack, file, options, media)?;
        match device {
            BootDevice::Drive(0) => guest.boot_first_drive(&pack, options)?,
            _ if options.runtime.is_some() => bail!("--runtime works only on the pack in drive 0"),
            BootDevice::Drive(drive) => {
                let path =
                    media.other_packs().find(|&(unit, _)| unit == drive).map(|(_, path)| path);
                let path = path.with_context(|| {
                    format!("there is no pack in drive {drive}; give --rk{drive}")
                })?;
                guest.name = path.display().to_string();
                guest.boot_drive(drive, &unmounted(&guest.machine, drive))?;
            }
            BootDevice::Tape => {
                let path = media.tape.as_ref().context("there is no tape to boot; give --tape")?;
                guest.name = path.display().to_string();
                guest.machine.boot_tape(0).context(guest.name.clone())?;
            }
        }
        Ok(guest)
    }

    /// Starts a program.
    pub fn program(
        build: Arc<Build>,
        options: &MachineOptions,
        media: &MediaOptions,
    ) -> Result<Self> {
        let mut guest =
            Self::with_pack(Origin::Program(build.clone()), &build.pack, None, options, media)?;
        guest.workload = Workload::Program;
        match &build.machine_code {
            None => guest.boot_first_drive(&build.pack, options)?,
            Some((tape, start)) => {
                ensure!(options.runtime.is_none(), "--runtime is for Pascal programs and packs");
                guest
                    .machine
                    .load(tape)
                    .with_context(|| format!("{} does not fit in memory", guest.name))?;
                guest.machine.start(*start);
            }
        }
        Ok(guest)
    }

    fn with_pack(
        origin: Origin,
        pack: &Pack,
        file: Option<PackFile>,
        options: &MachineOptions,
        media: &MediaOptions,
    ) -> Result<Self> {
        let name = match &origin {
            Origin::File(path) => path.display().to_string(),
            Origin::BuiltIn => "the built-in pack".into(),
            Origin::Program(build) => build.name.clone(),
        };
        let mut machine = Machine::new(options.config())?;
        machine.attach_pack(0, mountable(pack), false)?;
        let media = Media::attach(&mut machine, media, file)?;
        Ok(Self {
            name,
            machine,
            media,
            workload: Workload::System,
            is_pascal: false,
            solo: None,
            origin,
        })
    }

    fn boot_first_drive(&mut self, pack: &Pack, options: &MachineOptions) -> Result<()> {
        let Some(runtime) = &options.runtime else { return self.boot_drive(0, pack) };
        ensure!(
            pack.system().is_some(),
            "{} has no Concurrent Pascal program on page {} for the runtime to load",
            self.name,
            solo45_kernel::SYSTEM_PAGE
        );
        let runtime = Runtime::named(runtime)?;
        self.media.protect_first_pack(0..runtime.pages().len().div_ceil(PAGE_BYTES));
        self.recognise(pack);
        runtime.boot(&mut self.machine, pack.as_bytes())
    }

    fn boot_drive(&mut self, drive: usize, pack: &Pack) -> Result<()> {
        let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        let boot_block = &pack.pages()[0];
        let stored = &boot_block
            [..boot_block.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
        ensure!(!stored.is_empty(), "{} is not bootable: its first page is blank", self.name);
        ensure!(
            stored.len() < 8 || !stored.iter().all(is_text),
            "{} is not bootable: it starts with text",
            self.name
        );
        self.recognise(pack);
        Ok(self.machine.boot_disk(drive)?)
    }

    fn recognise(&mut self, pack: &Pack) {
        self.is_pascal = pack.has_catalog() && pack.system().is_some() || superpascal::is_on(pack);
        self.solo = pack.system().filter(|_| pack.is_solo()).map(<[u8]>::to_vec);
    }
}
