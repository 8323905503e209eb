//! Assembles the runtime.

#[expect(dead_code, reason = "only the labels are needed here")]
#[path = "src/service.rs"]
mod service;
#[path = "src/text.rs"]
mod text;

use solo45_assembler::assemble_or_explain;
use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=asm");
    let sources = text::runtime_sources();
    let runtime = assemble_or_explain(&sources).unwrap_or_else(|faults| panic!("{faults}"));
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    std::fs::write(folder.join("runtime.bin"), runtime.image())?;
    std::fs::write(folder.join("runtime.rs"), runtime.rust_constants())
}
