//! The assembly-language text of the runtime. The build script reads this module too.

use crate::service::Service;
use solo45_source::Source;

macro_rules! asm_files {
    ($($name:literal),*) => {
        [$(Source::new(concat!("superpascal/asm/", $name), include_str!(concat!("../asm/", $name)))),*]
    };
}

/// The files of the runtime, in the order in which they are assembled.
pub fn runtime_sources() -> Vec<Source> {
    let mut sources = vec![solo45_kernel::hardware_source()];
    sources.extend(asm_files!["layout.mac"]);
    sources.push(table());
    sources.extend(asm_files![
        "memory.mac",
        "processes.mac",
        "channels.mac",
        "functions.mac",
        "output.mac",
        "numbers.mac",
        "input.mac",
        "errors.mac",
        "start.mac"
    ]);
    sources
}

/// Made from [`Service`], so that compiler and runtime cannot disagree.
fn table() -> Source {
    let entries: String =
        Service::ALL.iter().map(|service| format!("\t.WORD\t{}\n", service.label())).collect();
    Source::new("superpascal/table", format!("SERVICES:\n{entries}"))
}
