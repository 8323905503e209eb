//! The interpreter's assembly-language text.

use crate::{INTERPRETER_BYTES, Opcode};

/// One file of assembly language.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AssemblyText {
    /// Its name in listings and diagnostics.
    pub name: &'static str,
    /// Its contents.
    pub text: String,
}

macro_rules! asm_file {
    ($name:literal) => {
        AssemblyText {
            name: concat!("interpreter/asm/", $name),
            text: include_str!(concat!("../asm/", $name)).into(),
        }
    };
}

/// The register names, macros and kernel calls that the kernel must see first. Stores nothing.
pub fn conventions() -> AssemblyText {
    asm_file!("conventions.mac")
}

/// The interpreter proper, starting with the label `INTERPRETER` and the table of instructions.
pub fn code() -> Vec<AssemblyText> {
    vec![
        table(),
        asm_file!("cells.mac"),
        asm_file!("operands.mac"),
        asm_file!("assignment.mac"),
        asm_file!("arithmetic.mac"),
        asm_file!("sets.mac"),
        asm_file!("relations.mac"),
        asm_file!("control.mac"),
        asm_file!("routines.mac"),
        asm_file!("programs.mac"),
        asm_file!("processes.mac"),
    ]
}

/// Made from [`Opcode`], so that compiler and interpreter cannot disagree.
fn table() -> AssemblyText {
    let mut text = format!(
        "\t.SBTTL\tThe table of instructions\n\n\
         INTERPRETER_BYTES = {INTERPRETER_BYTES}.\n\n\
         INTERPRETER:\n\t.WORD\t0\t\t; no opcode, and no variable, has address 0\n"
    );
    for opcode in Opcode::ALL {
        let routine = opcode.name().to_uppercase();
        text += &format!("\t.WORD\tOP_{routine}-INTERPRETER\t; {}\n", opcode.code());
    }
    AssemblyText { name: "interpreter/table", text }
}
