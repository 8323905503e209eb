//! A MACRO-11 assembler and a PDP-11/45 disassembler.
//!
//! ```
//! use solo45_assembler::{assemble_text, disassemble};
//!
//! let assembly = assemble_text(". = 1000\nstart: mov #5, r0\n halt\n .end start").unwrap();
//! assert_eq!(assembly.start(), Some(0o1000));
//! assert_eq!(assembly.image()[0o1000..], [0o300, 0o025, 5, 0, 0, 0]);
//! assert_eq!(disassemble(0o1000, &[0o012700, 5]).unwrap().to_string(), "MOV #5,R0");
//! ```
//!
//! The whole text is read again and again, macros and all. A symbol that is used before its
//! definition has the value that it ended the pass before with, and sections lie where that pass
//! put them. A pass that ends with the values it started from is right, and gives the output and
//! the errors. So every value is a plain address, and no linker is needed.

mod arguments;
mod assembly;
mod conditionals;
mod cursor;
mod data;
mod directives;
mod disassemble;
mod encode;
mod expression;
mod float;
mod input;
mod instructions;
mod listing;
mod macros;
mod messages;
mod pass;
mod sections;
mod steering;
mod symbols;
mod text;

pub use assembly::{Assembly, SourceLine, Symbol, SymbolKind};
pub use disassemble::{Instruction, disassemble, disassemble_with_names};

use pass::{Findings, Pass};
use solo45_source::{Colour, Diagnostic, Source};

/// Each pass resolves one more link in a chain of forward references; real programs need three.
const MAX_PASSES: usize = 20;

/// Assembles the sources as one text.
///
/// # Errors
///
/// The errors and warnings of the text, if there is an error among them. Their spans index
/// `sources`.
pub fn assemble(sources: &[Source]) -> Result<Assembly, Vec<Diagnostic>> {
    let lines = text::lines(sources).map_err(|fault| vec![*fault])?;
    let mut earlier = Findings::default();
    let mut passes = 0;
    loop {
        let mut pass = Pass::new(sources, &lines, &earlier);
        pass.read_text()?;
        passes += 1;
        // The first pass knows nothing of what lies ahead, so its messages could mislead.
        if passes > 1 && pass.confirms_earlier() {
            return pass.into_assembly();
        }
        if passes == MAX_PASSES {
            return Err(vec![pass.phase_error()]);
        }
        earlier = pass.into_findings();
    }
}

/// As [`assemble`], for a caller that only passes the messages on, such as a build script.
///
/// # Errors
///
/// The diagnostics, rendered as plain text.
pub fn assemble_or_explain(sources: &[Source]) -> Result<Assembly, String> {
    assemble(sources).map_err(|diagnostics| {
        diagnostics.iter().map(|fault| fault.render(sources, Colour::Never) + "\n").collect()
    })
}

/// Assembles one text that has no file.
///
/// # Errors
///
/// The diagnostics, rendered as plain text.
pub fn assemble_text(text: &str) -> Result<Assembly, String> {
    assemble_or_explain(&[Source::new("text", text)])
}
