//! `solo45 disk new`.

use super::{image_file, put};
use crate::files;
use crate::guest::system_pack;
use anyhow::{Context, Result};
use solo45_compiler::Language;
use solo45_disk_images::builtin_pack;
use std::path::PathBuf;

/// Write the built-in pack, or one that boots a concurrent program
#[derive(clap::Args)]
#[command(after_help = "Example:\n  solo45 disk new my.dsk")]
pub struct Args {
    /// The image to write
    pack: PathBuf,
    /// Boot this program in Concurrent Pascal or SuperPascal, a source or a code file, in place of Solo
    #[arg(long, value_name = "FILE")]
    system: Option<PathBuf>,
    /// Replace PACK if it exists
    #[arg(short, long)]
    force: bool,
}

pub fn run(args: Args) -> Result<()> {
    files::check_outputs(args.system.as_slice(), &[&args.pack])?;
    let pack = match &args.system {
        Some(path) => {
            let code = put::code_file(path, Some(Language::Concurrent))?;
            system_pack(&code).context(path.display().to_string())?
        }
        None => builtin_pack(),
    };
    image_file::create(&args.pack, pack.as_bytes(), args.force)
}
