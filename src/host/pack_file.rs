//! The file behind a disk drive.

use crate::{files, report};
use anyhow::{Context, Result};
use solo45_disk_images::{ImageForm, PAGE_BYTES};
use solo45_emulator::{Machine, Pack};
use std::fs::File;
use std::io::{ErrorKind, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// An image that is locked, and gets each page as the guest writes it.
pub struct PackFile {
    path: PathBuf,
    file: File,
    form: ImageForm,
    /// Pages on which the guest sees something else than the file has.
    overlaid: Range<usize>,
    /// Whether the guest has stored something for which the image has no room.
    overflowed: bool,
}

impl PackFile {
    /// The pack in an image, and its file unless the guest's writes stay in memory.
    pub fn open(path: &Path, scratch: bool) -> Result<(solo45_disk_images::Pack, Option<Self>)> {
        let (bytes, file) = open_image(path, scratch)?;
        let (pack, form) =
            solo45_disk_images::read_image(&bytes).with_context(|| path.display().to_string())?;
        let opened =
            |file| Self { path: path.into(), file, form, overlaid: 0..0, overflowed: false };
        Ok((pack, file.map(opened)))
    }

    pub fn is_at(&self, path: &Path) -> bool {
        same_file::is_same_file(&self.path, path).unwrap_or(false)
    }

    /// Keeps these pages of the file as they are, whatever the guest writes there.
    pub fn protect(&mut self, pages: Range<usize>) {
        self.overlaid = pages;
    }

    pub fn write_through(&mut self, pack: &Pack, block: usize) -> Result<()> {
        let Some(bytes) = pack.block(block).filter(|_| !self.overlaid.contains(&block)) else {
            return Ok(());
        };
        let Some(offset) = self.form.offset_of(block) else {
            if !self.overflowed && *bytes != [0; PAGE_BYTES] {
                self.overflowed = true;
                report::notice(format_args!(
                    "page {block} is beyond the {} pages of {}; such writes stay in memory",
                    self.form.pages(),
                    self.path.display()
                ));
            }
            return Ok(());
        };
        (self.file.seek(SeekFrom::Start(offset)).and_then(|_| self.file.write_all(bytes)))
            .with_context(|| format!("cannot write page {block} of {}", self.path.display()))
    }

    /// What the file has now. On Windows our own lock would refuse to let it be opened and read again.
    pub fn image(&self) -> Result<Vec<u8>> {
        (&self.file).rewind().with_context(|| format!("cannot read {}", self.path.display()))?;
        files::read_open(&self.file, &self.path)
    }

    /// Whether the file has this pack, but for the pages that it never gets.
    pub fn holds(&self, pack: &Pack) -> bool {
        let stored =
            self.image().ok().and_then(|bytes| solo45_disk_images::read_image(&bytes).ok());
        stored.is_some_and(|(stored, _)| {
            let stored = mountable(&stored);
            (0..Pack::BLOCKS).all(|block| {
                self.overlaid.contains(&block) || stored.block(block) == pack.block(block)
            })
        })
    }

    /// Saves elsewhere a pack that has outgrown its image, so that nothing is lost.
    pub fn close(&mut self, pack: &Pack) -> Result<()> {
        if self.overflowed {
            let (mut file, path) = files::lasting_temporary("pack", ".dsk")?;
            file.write_all(&pack.to_bytes())
                .with_context(|| format!("cannot write {}", path.display()))?;
            report::notice(format_args!(
                "{} was too short for all that was written; the whole pack is in {}",
                self.path.display(),
                path.display()
            ));
        }
        Ok(())
    }
}

/// The bytes of a pack or a tape, and its locked file if it is to be written.
pub fn open_image(path: &Path, scratch: bool) -> Result<(Vec<u8>, Option<File>)> {
    let unreadable = || format!("cannot read {}", path.display());
    let metadata = path.metadata().with_context(unreadable)?;
    // Asked of the file itself, since the system would let a privileged user write anyway.
    let mut read_only = metadata.permissions().readonly() || !metadata.is_file();
    if !scratch && !read_only {
        match File::options().read(true).write(true).open(path) {
            Ok(file) if files::lock_if_current(&file, path)? => {
                return Ok((files::read_open(&file, path)?, Some(file)));
            }
            Ok(_) => return open_image(path, scratch),
            Err(error) => match error.kind() {
                ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => read_only = true,
                _ => return Err(error).with_context(unreadable),
            },
        }
    }
    let file = files::open(path)?;
    // An image that another solo45 is writing may be in mid-change.
    files::lock_for_reading(&file, path)?;
    let bytes = files::read_open(&file, path)?;
    if read_only && !scratch {
        report::notice(format_args!(
            "{} is read-only; the guest's writes stay in memory",
            path.display()
        ));
    }
    Ok((bytes, None))
}

/// A pack as a drive takes it.
pub fn mountable(pack: &solo45_disk_images::Pack) -> Pack {
    Pack::from_bytes(pack.pages().as_flattened()).expect("both kinds of pack are an RK05's")
}

/// What is now on the pack in a drive.
pub fn unmounted(machine: &Machine, drive: usize) -> solo45_disk_images::Pack {
    let bytes = machine.pack(drive).cloned().unwrap_or_default().to_bytes();
    solo45_disk_images::Pack::from_bytes(&bytes).expect("both kinds of pack are an RK05's")
}
