//! Offering to keep the built-in pack, which otherwise dies with us.

use super::Run;
use crate::guest::Origin;
use crate::host::pack_file::unmounted;
use crate::{files, report};
use anyhow::{Context, Result, ensure};
use solo45_disk_images::{FileName, Kind, PAGE_BYTES, Pack, SOLO_PAGES};
use std::io::Write;
use std::path::Path;

impl Run {
    /// The built-in pack, if the user has changed a file on it.
    pub(super) fn changed_built_in_pack(&self) -> Option<Pack> {
        if !matches!(self.origin, Origin::BuiltIn) || !self.session.has_written_a_pack() {
            return None;
        }
        let pack = unmounted(self.debugger.machine(), 0);
        (lasting_files(&pack) != lasting_files(&solo45_disk_images::builtin_pack())).then_some(pack)
    }
}

pub fn tell_of_the_loss() {
    report::notice(
        "the built-in pack is temporary, and its changes are gone; `solo45 disk new PACK` makes one that lasts",
    );
}

/// Asks for a name until the pack is saved or discarded.
pub fn offer_to_save(pack: &Pack) -> Result<()> {
    const QUESTION: &str = "Files were changed. Save the pack as (RETURN alone discards it): ";
    loop {
        let _ = write!(std::io::stderr(), "{QUESTION}");
        let mut answer = String::new();
        std::io::stdin().read_line(&mut answer).context("cannot read the answer")?;
        let name = answer.trim();
        if name.is_empty() {
            return Ok(());
        }
        match save_as_new(pack, Path::new(name)) {
            Ok(()) => {
                report::notice(format_args!("`solo45 boot {name}` goes on with it"));
                return Ok(());
            }
            Err(error) => report::notice(format_args!("{error:#}")),
        }
    }
}

fn save_as_new(pack: &Pack, path: &Path) -> Result<()> {
    ensure!(!path.exists(), "{} exists", path.display());
    files::write_atomically(path, &pack.as_bytes()[..SOLO_PAGES * PAGE_BYTES])
}

/// The files but for Solo's own working space, which nearly every command writes.
fn lasting_files(pack: &Pack) -> Vec<(FileName, Kind, bool, Vec<u8>)> {
    let files = pack.files().unwrap_or_default().into_iter().flatten();
    let is_working_space =
        |name: FileName| ["CATALOG", "NEXT", "TEMP1", "TEMP2"].contains(&name.to_string().as_str());
    files
        .filter(|file| !is_working_space(file.name))
        .map(|file| (file.name, file.kind, file.protected, pack.contents(&file)))
        .collect()
}
