//! Compiling, assembling or reading the one program of `run` and `debug`.

use crate::{files, translate};
use anyhow::{Context, Result, bail, ensure};
use solo45_assembler::Assembly;
use solo45_compiler::{Language, Program};
use solo45_disk_images::{Argument, PAGE_BYTES, Pack, PageNumber, SingleJob};
use solo45_emulator::{LoaderTape, VirtualAddress};
use std::path::Path;

/// A program that is ready to start, on any number of machines.
pub struct Build {
    pub name: String,
    /// The pack that boots it; a blank one for a program in machine code.
    pub pack: Pack,
    /// Such a program, and where it starts.
    pub machine_code: Option<(LoaderTape, VirtualAddress)>,
    pub assembly: Option<Assembly>,
    pub pascal: Option<Program>,
    /// For a sequential program, the page on which Solo says how it ended.
    pub outcome_page: Option<PageNumber>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Pascal,
    Assembly,
    LoaderTape,
}

fn kind_of(path: &Path) -> Option<Kind> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "mac" => Some(Kind::Assembly),
        "lda" | "bin" | "bic" => Some(Kind::LoaderTape),
        "pas" => Some(Kind::Pascal),
        other => Language::from_extension(other).map(|_| Kind::Pascal),
    }
}

/// Whether a file's name says that it is a program.
pub fn is_program(path: &Path) -> bool {
    kind_of(path).is_some()
}

/// The same, but for tapes, whose endings an image of a pack may have too.
pub fn is_source(path: &Path) -> bool {
    kind_of(path).is_some_and(|kind| kind != Kind::LoaderTape)
}

/// The pack that boots a code file of Concurrent Pascal or SuperPascal.
pub fn system_pack(code: &[u8]) -> Result<Pack> {
    Ok(match solo45_superpascal::CodeFile::new(code) {
        Some(file) => Pack::from_bytes(&file.boot_pages())?,
        None => Pack::with_system(code)?,
    })
}

impl Build {
    /// `start` overrides the address of a program in machine code; `arguments` are a sequential one's.
    pub fn new(path: &Path, start: Option<u16>, arguments: &[Argument]) -> Result<Self> {
        let name = path.display().to_string();
        let pack = Pack::from_bytes(&[0; PAGE_BYTES])?;
        let mut build = Self {
            name: name.clone(),
            pack,
            machine_code: None,
            assembly: None,
            pascal: None,
            outcome_page: None,
        };
        match kind_of(path) {
            None => {
                files::read(path)?;
                bail!(
                    "{name} is not a program: its name must end in .cpas, .spas, .sp, .pas, .mac, .lda, .bin or .bic"
                )
            }
            Some(Kind::Pascal) => {
                ensure!(start.is_none(), "--start is for programs in machine code");
                build
                    .put_on_a_pack(translate::compile_file(path, None)?, arguments)
                    .context(name)?;
            }
            Some(Kind::Assembly) => {
                let assembly = translate::assemble(&[path.into()])?;
                build.load(
                    &assembly.absolute_loader_tape(),
                    start,
                    "--start, or a label after .END",
                )?;
                build.assembly = Some(assembly);
            }
            Some(Kind::LoaderTape) => build.load(&files::read(path)?, start, "--start")?,
        }
        ensure!(
            arguments.is_empty() || build.outcome_page.is_some(),
            "only a Sequential Pascal program takes arguments"
        );
        Ok(build)
    }

    fn put_on_a_pack(&mut self, program: Program, arguments: &[Argument]) -> Result<()> {
        if program.debug.language == Language::Sequential {
            let job = SingleJob::new(&program.code, arguments)?;
            (self.pack, self.outcome_page) = (job.pack().clone(), Some(job.outcome_page()));
        } else {
            self.pack = system_pack(&program.code)?;
        }
        self.pascal = Some(program);
        Ok(())
    }

    fn load(&mut self, tape: &[u8], start: Option<u16>, remedy: &str) -> Result<()> {
        let tape = LoaderTape::from_bytes(tape).context(self.name.clone())?;
        let start = start.map(VirtualAddress).or(tape.start);
        let start = start.with_context(|| {
            format!("{} does not say where it starts; give {remedy}", self.name)
        })?;
        self.machine_code = Some((tape, start));
        Ok(())
    }
}
