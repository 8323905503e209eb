//! Names for addresses: those of a program in machine code, or else those of the runtime in use.

use super::Address;
use crate::pascal::{Scene, concurrent, superpascal};
use solo45_assembler::{Assembly, SymbolKind};
use solo45_emulator::{DeviceRegister, PhysicalAddress};
use solo45_source::Source;
use std::sync::LazyLock;

/// An address further than this beyond a label is not named after it.
const FURTHEST_OFFSET: u32 = 0o400;

// Assembled when first wanted, which keeps them out of every start.
static KERNEL: LazyLock<SymbolTable> =
    LazyLock::new(|| SymbolTable::of_runtime(&solo45_kernel::runtime_sources()));
static SUPERPASCAL: LazyLock<SymbolTable> =
    LazyLock::new(|| SymbolTable::of_runtime(&solo45_superpascal::runtime_sources()));

#[derive(Clone)]
pub struct SymbolTable {
    /// In order of their addresses.
    labels: Vec<(u16, String)>,
    equates: Vec<(u16, String)>,
    /// Where the assembled code ends.
    end: u32,
}

/// What a name stands for.
pub struct Meaning {
    pub value: u32,
    /// Whether it is an address in core, whatever the maps say.
    pub is_physical: bool,
}

impl SymbolTable {
    pub fn new(assembly: &Assembly) -> Self {
        let of_kind = |kind| {
            let symbols = assembly.symbols().iter().filter(|symbol| symbol.kind == kind);
            let mut symbols: Vec<_> =
                symbols.map(|symbol| (symbol.value, symbol.name.clone())).collect();
            symbols.sort_by_key(|&(value, _)| value);
            symbols
        };
        let end = assembly.image().len() as u32;
        Self { labels: of_kind(SymbolKind::Label), equates: of_kind(SymbolKind::Equate), end }
    }

    fn of_runtime(sources: &[Source]) -> Self {
        Self::new(
            &solo45_assembler::assemble(sources).expect("the build has assembled the same text"),
        )
    }

    fn name_of(&self, address: u32) -> Option<String> {
        let (start, name) = self.labels.iter().rfind(|(start, _)| u32::from(*start) <= address)?;
        match address - u32::from(*start) {
            0 => Some(name.clone()),
            offset => (offset <= FURTHEST_OFFSET).then(|| format!("{name}+{offset:o}")),
        }
    }
}

fn table(scene: Scene<'_>) -> &SymbolTable {
    match &scene.programs.assembled {
        Some(table) => table,
        None if scene.is_superpascal() => &SUPERPASCAL,
        None => &KERNEL,
    }
}

pub fn meaning(scene: Scene, name: &str) -> Option<Meaning> {
    let find = |symbols: &[(u16, String)], is_physical| {
        let (value, _) = symbols.iter().find(|(_, known)| known.eq_ignore_ascii_case(name))?;
        Some(Meaning { value: (*value).into(), is_physical })
    };
    let register = || {
        DeviceRegister::named(name).map(|it| Meaning { value: it.address.get(), is_physical: true })
    };
    let table = table(scene);
    find(&table.labels, scene.programs.assembled.is_none())
        .or_else(register)
        .or_else(|| find(&table.equates, false))
}

pub fn names(scene: Scene<'_>) -> impl Iterator<Item = &str> {
    let table = table(scene);
    let own = table.labels.iter().chain(&table.equates).map(|(_, name)| name.as_str());
    own.chain(DeviceRegister::all().iter().map(|register| register.name.as_str()))
}

/// Such as `RESUME+4` or `RKCS`.
pub fn name_of(scene: Scene, address: Address) -> Option<String> {
    let physical = address.physical(scene.machine).ok()?;
    if let Some(register) = DeviceRegister::at(physical) {
        return Some(register.name.clone());
    }
    match &scene.programs.assembled {
        Some(table) => table.name_of(address.number()),
        None => name_in_runtime(scene, physical),
    }
}

/// Until a runtime has been loaded, its addresses hold something else.
fn name_in_runtime(scene: Scene, address: PhysicalAddress) -> Option<String> {
    let is_loaded = superpascal::runtime(scene.machine).is_some()
        || concurrent::kernel(scene.machine).is_some();
    let table = is_loaded.then(|| table(scene)).filter(|table| address.get() < table.end)?;
    table.name_of(address.get())
}
