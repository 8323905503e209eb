//! The debugger on its own, with no host but a loop that runs it.

mod formats;
mod harness;
mod history;
mod machine_level;
mod pascal_level;
mod robustness;
mod superpascal;
