//! Reading and writing the user's files.

use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;
use solo45_source::{MAX_SOURCE_BYTES, Source};
use std::fs::{File, TryLockError};
use std::io::{ErrorKind, Read, Write};
use std::path::Path;

/// More than any pack, tape or text that we take, so that a device or a huge file is refused
/// instead of filling memory.
const MAX_FILE_BYTES: u64 = 8 * MAX_SOURCE_BYTES as u64;

/// Reads a whole file.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_open(&open(path)?, path)
}

pub fn open(path: &Path) -> Result<File> {
    File::open(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Reads the rest of a file that is already open.
pub fn read_open(file: &File, path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut bounded = file.take(MAX_FILE_BYTES + 1);
    bounded.read_to_end(&mut bytes).with_context(|| format!("cannot read {}", path.display()))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        bail!("{} is larger than the limit of {} MB", path.display(), MAX_FILE_BYTES >> 20);
    }
    Ok(bytes)
}

/// Reads a text in whatever encoding it was saved.
pub fn read_source(path: &Path) -> Result<Source> {
    let name = path.display().to_string();
    Source::decode(&name, &read(path)?).context(name)
}

/// Writes a whole file, or leaves what was there.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    write_claimed(path, bytes, None)
}

/// The same for a file that we may hold locked through `claim`.
pub fn write_claimed(path: &Path, bytes: &[u8], claim: Option<File>) -> Result<()> {
    replace(path, bytes, claim).with_context(|| format!("cannot write {}", path.display()))
}

fn replace(path: &Path, bytes: &[u8], claim: Option<File>) -> std::io::Result<()> {
    let existing = path.metadata().ok();
    if let Some(existing) = &existing {
        // A device or a pipe cannot be replaced by renaming.
        if !existing.is_file() {
            return File::options().write(true).open(path)?.write_all(bytes);
        }
        if existing.permissions().readonly() {
            return Err(std::io::Error::other("the file is read-only"));
        }
    }
    // Write through a symbolic link, not over it.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    // Created by ourselves, since a temporary file would be readable by its owner only.
    let mut draft = tempfile::Builder::new()
        .prefix(".solo45-")
        .make_in(folder, |path| File::create_new(path))?;
    draft.as_file_mut().write_all(bytes)?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.as_file().sync_all()?;
    let renamed = match draft.persist(&path) {
        // Windows replaces no open file. That also protects whoever opens it after we let go.
        Err(failure) if claim.is_some() && failure.error.kind() == ErrorKind::PermissionDenied => {
            drop(claim);
            failure.file.persist(&path)
        }
        renamed => renamed,
    };
    renamed.map(drop).map_err(|failure| failure.error)
}

pub fn create_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).with_context(|| format!("cannot create {}", path.display()))
}

/// Refuses a file to be written that has no place, or is also named for something else.
pub fn check_outputs(inputs: &[impl AsRef<Path>], outputs: &[impl AsRef<Path>]) -> Result<()> {
    let full = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    for (index, path) in outputs.iter().map(AsRef::as_ref).enumerate() {
        let name = path.display();
        ensure!(!path.is_dir(), "{name} is a folder");
        let has_folder = full(path).is_some_and(|path| path.parent().is_some_and(Path::is_dir));
        ensure!(has_folder || path.exists(), "there is no folder for {name}");
        let is_it = |other: &Path| match (path.is_file() && other.is_file(), path.exists()) {
            (true, _) => same_file::is_same_file(path, other).unwrap_or(false),
            // A device such as /dev/null can serve twice.
            (false, true) => false,
            (false, false) => full(path) == full(other),
        };
        ensure!(
            !inputs.iter().any(|it| is_it(it.as_ref())),
            "{name} is an input, and would be overwritten; name another output"
        );
        ensure!(
            !outputs[..index].iter().any(|it| is_it(it.as_ref())),
            "{name} is named for two outputs"
        );
    }
    Ok(())
}

/// Claims an open image for this process until the file is closed.
pub fn lock(file: &File, path: &Path) -> Result<()> {
    refuse_if_taken(file.try_lock(), path)
}

/// Locks an open image, and tells whether it is still the one at its path. `disk put` replaces the
/// file, so the last holder of the lock may have left a new one, which must be opened instead.
pub fn lock_if_current(file: &File, path: &Path) -> Result<bool> {
    lock(file, path)?;
    Ok(Handle::from_file(file.try_clone()?)? == Handle::from_file(open(path)?)?)
}

/// Keeps writers off an open image until the file is closed.
pub fn lock_for_reading(file: &File, path: &Path) -> Result<()> {
    refuse_if_taken(file.try_lock_shared(), path)
}

fn refuse_if_taken(attempt: Result<(), TryLockError>, path: &Path) -> Result<()> {
    match attempt {
        Err(TryLockError::WouldBlock) => bail!("{} is in use by another solo45", path.display()),
        // Some file systems have no locks, and the image is still usable there.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(()),
    }
}

/// A new file in the temporary folder that stays when we end.
pub fn lasting_temporary(purpose: &str, suffix: &str) -> Result<(File, std::path::PathBuf)> {
    let file =
        tempfile::Builder::new().prefix(&format!("solo45-{purpose}-")).suffix(suffix).tempfile();
    let kept = file.and_then(|file| file.keep().map_err(|failure| failure.error));
    kept.with_context(|| format!("cannot create a file in {}", std::env::temp_dir().display()))
}
