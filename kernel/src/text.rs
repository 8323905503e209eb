//! The assembly-language text of the runtime. The build script reads this module too.

use solo45_source::Source;

macro_rules! asm_files {
    ($($name:literal),*) => {
        [$(Source::new(concat!("kernel/asm/", $name), include_str!(concat!("../asm/", $name)))),*]
    };
}

/// The files of the kernel and the interpreter, in the order in which they are assembled.
pub fn runtime_sources() -> Vec<Source> {
    let source = |file: solo45_interpreter::AssemblyText| Source::new(file.name, file.text);
    let mut sources = vec![source(solo45_interpreter::conventions()), hardware_source()];
    sources.extend(asm_files![
        "entry.mac",
        "newcore.mac",
        "queue.mac",
        "signal.mac",
        "time.mac",
        "timer.mac",
        "clock.mac",
        "core.mac",
        "virtual.mac",
        "running.mac",
        "creation.mac",
        "ready.mac",
        "gate.mac",
        "peripheral.mac",
        "terminal.mac",
        "disk.mac",
        "tape.mac",
        "printer.mac",
        "cards.mac",
        "errors.mac",
        "initialize.mac"
    ]);
    sources.extend(solo45_interpreter::code().into_iter().map(source));
    sources
}

/// The files of the boot block: the hardware's addresses, then the code.
pub fn boot_sources() -> Vec<Source> {
    let [boot] = asm_files!["boot.mac"];
    vec![hardware_source(), boot]
}

/// The addresses of the hardware, and a few macros, for any runtime of this machine. Stores nothing.
pub fn hardware_source() -> Source {
    let [machine] = asm_files!["machine.mac"];
    machine
}
