//! Compiling and assembling the user's files.

use crate::{files, report};
use anyhow::{Result, ensure};
use solo45_compiler::{Compilation, Language, Options, Program};
use solo45_source::Source;
use std::path::{Path, PathBuf};

/// Compiles a file with all that it includes, showing its errors and warnings.
///
/// The language is that of the file's extension, else the given one, else judged from the text;
/// `debug.language` of the result tells which it was.
pub fn compile_file(path: &Path, language: Option<Language>) -> Result<Program> {
    let compilation = compilation(path, language, false)?;
    report::diagnostics(&compilation.diagnostics, &compilation.sources);
    Ok(compilation.program.ok_or(report::Reported)?)
}

/// Compiles a file, and shows nothing.
pub fn compilation(path: &Path, language: Option<Language>, strict: bool) -> Result<Compilation> {
    let source = files::read_source(path)?;
    let by_extension = path.extension().and_then(|it| Language::from_extension(it.to_str()?));
    let language = by_extension.or(language).unwrap_or_else(|| Language::of_text(&source));
    ensure!(
        !strict || language != Language::Super,
        "--strict is for the Pascals of 1975, not SuperPascal"
    );
    let options = Options::new(language).strict(strict);
    Ok(solo45_compiler::compile_with_includes(source, &options, read_included))
}

/// An included file is found from the folder of the one that includes it.
fn read_included(includer: &Source, name: &str) -> Result<Source, String> {
    let folder = Path::new(includer.name()).parent().unwrap_or(Path::new(""));
    files::read_source(&folder.join(name)).map_err(|error| error.root_cause().to_string())
}

/// Assembles files as one text, showing its errors and warnings.
pub fn assemble(paths: &[PathBuf]) -> Result<solo45_assembler::Assembly> {
    let sources = paths.iter().map(|path| files::read_source(path)).collect::<Result<Vec<_>>>()?;
    match solo45_assembler::assemble(&sources) {
        Ok(assembly) => {
            report::diagnostics(assembly.warnings(), &sources);
            Ok(assembly)
        }
        Err(diagnostics) => {
            report::diagnostics(&diagnostics, &sources);
            Err(report::Reported.into())
        }
    }
}
