//! Reading an image, changing it all at once, and writing a new one.

use crate::{files, report};
use anyhow::{Context, Result, anyhow, bail};
use solo45_disk_images::{Error, ImageForm, PAGE_BYTES, Pack, read_image};
use solo45_emulator::{Tape, TapeRecord};
use std::fs::{File, TryLockError};
use std::path::Path;

/// Reads a pack, from an image or from a backup tape, which has no form.
pub fn read(path: &Path) -> Result<(Pack, Option<ImageForm>)> {
    let file = files::open(path)?;
    if let Err(TryLockError::WouldBlock) = file.try_lock_shared() {
        let name = path.display();
        report::notice(format_args!(
            "{name} is in use by another solo45, which may be changing it"
        ));
    }
    parse(path, &files::read_open(&file, path)?)
}

/// Changes a pack, keeping the form of its image. If anything fails, the file is as it was.
pub fn change<T>(path: &Path, action: impl FnOnce(&mut Pack) -> Result<T>) -> Result<T> {
    let name = path.display();
    let claim = claim(path)?;
    let (mut pack, form) = parse(path, &files::read_open(&claim, path)?)?;
    let Some(form) = form else {
        bail!("{name} is a backup tape; `solo45 disk convert` makes a pack of it");
    };
    let outcome = action(&mut pack).with_context(|| format!("{name} is unchanged"))?;
    let bytes = form.write(&pack).map_err(|error| {
        anyhow!("{name} is unchanged: {error}; `solo45 disk convert` makes a full-length copy")
    })?;
    files::write_claimed(path, &bytes, Some(claim))?;
    Ok(outcome)
}

/// Writes a new image. One that exists is replaced only on request, and never while it is in use.
pub fn create(path: &Path, bytes: &[u8], force: bool) -> Result<()> {
    let holds_something = path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    if holds_something && !force {
        bail!("{} exists; --force replaces it", path.display());
    }
    let claim = holds_something.then(|| claim(path)).transpose()?;
    files::write_claimed(path, bytes, claim)
}

fn claim(path: &Path) -> Result<File> {
    loop {
        let file = files::open(path)?;
        if files::lock_if_current(&file, path)? {
            return Ok(file);
        }
    }
}

fn parse(path: &Path, bytes: &[u8]) -> Result<(Pack, Option<ImageForm>)> {
    let parsed = if is_tape(path, bytes) {
        backup(bytes).map(|pack| (pack, None))
    } else {
        read_image(bytes).map(|(pack, form)| (pack, Some(form))).map_err(Into::into)
    };
    parsed.with_context(|| path.display().to_string())
}

/// On a tape, each block stands between two copies of its length.
const LENGTH_BYTES: usize = 4;

fn is_tape(path: &Path, bytes: &[u8]) -> bool {
    let length = (PAGE_BYTES as u32).to_le_bytes();
    let has_length_at =
        |offset: usize| bytes.get(offset..).is_some_and(|it| it.starts_with(&length));
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tap"))
        || has_length_at(0) && has_length_at(LENGTH_BYTES + PAGE_BYTES)
}

fn backup(bytes: &[u8]) -> Result<Pack> {
    let offset_of = |block: usize| block * (PAGE_BYTES + 2 * LENGTH_BYTES);
    let tape = Tape::from_bytes(bytes)?;
    let blocks = tape.records().split(|record| *record == TapeRecord::Mark).next().unwrap_or(&[]);
    let pack =
        Pack::from_backup(blocks.iter().map(TapeRecord::data)).map_err(|error| match error {
            Error::BackupBlock { block, .. } | Error::BackupLength { blocks: block } => {
                anyhow!("at byte {}: {error}", offset_of(block))
            }
            _ => error.into(),
        })?;
    match blocks.iter().position(|block| matches!(block, TapeRecord::Data { bad: true, .. })) {
        Some(block) => bail!("at byte {}: block {block} is marked as unreadable", offset_of(block)),
        None => Ok(pack),
    }
}
