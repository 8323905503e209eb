//! Assembles the runtime and the boot block.

#[path = "src/text.rs"]
mod text;

use solo45_assembler::assemble_or_explain;
use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=asm");
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for (name, sources) in [("runtime", text::runtime_sources()), ("boot", text::boot_sources())] {
        let assembly = assemble_or_explain(&sources).unwrap_or_else(|faults| panic!("{faults}"));
        std::fs::write(folder.join(format!("{name}.bin")), assembly.image())?;
        std::fs::write(folder.join(format!("{name}.rs")), assembly.rust_constants())?;
    }
    Ok(())
}
