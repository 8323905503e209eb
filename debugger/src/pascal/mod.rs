//! Pascal's level: processes, frames and variables, read out of the machine's memory.

pub mod concurrent;
pub mod evaluate;
pub mod runtime;
pub mod superpascal;
pub mod values;
pub mod views;
pub mod waits;

use crate::machine::symbols::SymbolTable;
use runtime::{Frame, Process, ProcessId, Runtime};
use solo45_compiler::debug::{Block, BlockId, DebugInfo, Line, Location};
use solo45_compiler::{Language, Program};
use solo45_emulator::Machine;

/// The programs whose sources are at hand.
#[derive(Clone, Default)]
pub struct Programs {
    all: Vec<Program>,
    /// The one that the user asked to run.
    main: Option<ProgramId>,
    /// The symbols of a program in machine code.
    pub(crate) assembled: Option<SymbolTable>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProgramId(usize);

/// A place in the code of a known program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CodePoint {
    pub program: ProgramId,
    pub offset: u16,
}

impl Programs {
    /// Adds a program, such as one of an operating system.
    pub fn add(&mut self, program: Program) {
        self.all.push(program);
    }

    /// Adds the program that the user asked to run. Its names come before the others'.
    pub fn add_main(&mut self, program: Program) {
        self.main = Some(ProgramId(self.all.len()));
        self.add(program);
    }

    pub(crate) fn main(&self) -> Option<ProgramId> {
        self.main
    }

    pub(crate) fn is_in_main(&self, frame: &Frame) -> bool {
        frame.point.is_some_and(|point| Some(point.program) == self.main)
    }

    /// The main program first.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (ProgramId, &Program)> {
        let others = (0..self.all.len()).map(ProgramId).filter(|&id| Some(id) != self.main);
        self.main.into_iter().chain(others).map(|id| (id, &self.all[id.0]))
    }

    pub(crate) fn code(&self, id: ProgramId) -> &[u8] {
        &self.all[id.0].code
    }

    pub(crate) fn debug(&self, id: ProgramId) -> &DebugInfo {
        &self.all[id.0].debug
    }

    pub(crate) fn block_id(&self, point: CodePoint) -> Option<BlockId> {
        self.debug(point.program).block_at(point.offset)
    }

    pub(crate) fn block(&self, point: CodePoint) -> Option<&Block> {
        Some(&self.debug(point.program)[self.block_id(point)?])
    }

    pub(crate) fn location(&self, point: CodePoint) -> Option<Location<'_>> {
        let debug = self.debug(point.program);
        debug.locate(debug.line_at(point.offset)?)
    }

    /// The line of the statement that starts just there, if one does.
    pub(crate) fn statement_at(&self, point: CodePoint) -> Option<Line> {
        let statements = &self.debug(point.program).statements;
        statements
            .binary_search_by_key(&point.offset, |it| it.offset)
            .ok()
            .map(|at| statements[at].line)
    }

    pub(crate) fn routine_name(&self, point: CodePoint) -> Option<String> {
        Some(self.debug(point.program).qualified_name(self.block_id(point)?))
    }
}

/// A machine at one moment, with what is known about the programs in it.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub machine: &'a Machine,
    pub programs: &'a Programs,
}

impl Scene<'_> {
    pub fn is_superpascal(self) -> bool {
        // Breaks may be set before the runtime has been loaded.
        let language = self.programs.main().map(|main| self.programs.debug(main).language);
        language == Some(Language::Super) || superpascal::runtime(self.machine).is_some()
    }

    pub fn runtime(self) -> &'static dyn Runtime {
        if self.is_superpascal() { &superpascal::Super } else { &concurrent::Concurrent }
    }

    pub fn processes(self) -> Vec<Process> {
        self.runtime().processes(self)
    }

    pub fn running(self) -> Option<ProcessId> {
        self.runtime().running(self)
    }

    pub fn frames(self, process: ProcessId) -> Vec<Frame> {
        self.runtime().frames(self, process)
    }

    /// The running process, and its innermost frame.
    pub fn running_frame(self) -> Option<(ProcessId, Frame)> {
        let process = self.running()?;
        Some((process, *self.frames(process).first()?))
    }

    pub fn process_name(self, process: ProcessId) -> String {
        self.runtime().process_name(self, process).unwrap_or_else(|| process.to_string())
    }

    /// The word that holds an address of a process.
    pub fn read(self, process: ProcessId, address: u16) -> Option<u16> {
        self.machine.peek(self.runtime().physical(self, process, address & !1)?)
    }
}
