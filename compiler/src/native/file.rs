//! From the finished code to the code file and its map.

use super::Generator;
use super::code::LaidOut;
use crate::debug::{self, Line};
use crate::describe::CodeMap;
use crate::findings::Findings;
use crate::program::{BlockId, Body};
use crate::room::{Part, Room};
use solo45_source::Diagnostic;
use solo45_superpascal::{DATA_SPACE, MAX_CODE_FILE_BYTES, Parts};

const DATA: Room =
    Room { bytes: (DATA_SPACE.end - DATA_SPACE.start) as i64, wording: "there is room for" };

impl Generator<'_> {
    pub(super) fn map(&self, code: &LaidOut) -> CodeMap {
        let mut map = CodeMap::new(self.program, self.frames.places.clone());
        for (index, body) in map.bodies.iter_mut().enumerate() {
            let generated = &self.bodies[index];
            body.code = code.address(generated.code.start)..code.address(generated.code.end);
            body.stack_bytes = generated.caller_bytes + generated.own_bytes;
            body.result = self.frames.blocks[index].result;
        }
        for &(label, line) in &self.statements {
            let offset = code.address(label);
            // Of two that start together, the first has no code of its own.
            map.statements.pop_if(|earlier| earlier.offset == offset);
            map.statements.push(debug::Statement { offset, line });
        }
        map
    }

    pub(super) fn parts(&self, code: LaidOut, map: &CodeMap) -> Parts {
        Parts {
            entry: map.bodies[BlockId::MAIN.0].code.start,
            stack_bytes: self.bodies[BlockId::MAIN.0].own_bytes as u16,
            code: code.words,
            lines: self.table_of_lines(map),
            constants: self.constants.clone(),
            constants_address: self.constants_address() as u16,
        }
    }

    /// Where each run of one line's code starts, and that line; 0 if it does not fit in a word.
    fn table_of_lines(&self, map: &CodeMap) -> Vec<(u16, u16)> {
        let begin = |body: &Body| debug::Statement {
            offset: map.bodies[body.block.0].code.start,
            line: self.text.line(body.begin),
        };
        let starts = self.program.bodies.iter().map(begin).chain(map.statements.iter().copied());
        let word = |Line(line)| u16::try_from(line).unwrap_or(0);
        let mut lines: Vec<_> = starts.map(|start| (start.offset, word(start.line))).collect();
        lines.sort_by_key(|&(offset, _)| offset);
        lines.dedup_by_key(|&mut (_, line)| line);
        lines
    }

    /// Refuses what is certain not to fit. How many stacks exist at once shows only at run time.
    pub(super) fn check_size(&self, parts: &Parts, findings: &mut Findings) {
        let at = |block: BlockId| self.text.span(self.program[block].declared);
        let bytes = parts.file_bytes();
        if bytes > MAX_CODE_FILE_BYTES {
            let message = format!(
                "the code needs {bytes} bytes, but there is room for {MAX_CODE_FILE_BYTES}"
            );
            return findings.report(Diagnostic::error(at(BlockId::MAIN), message));
        }
        let stack_bytes = |block: &BlockId| self.bodies[block.0].own_bytes;
        let blocks = (0..self.bodies.len()).map(BlockId);
        let largest = blocks.max_by_key(stack_bytes).unwrap_or(BlockId::MAIN);
        let data = [
            Part::new("the variables of the program", self.program[BlockId::MAIN].variable_bytes),
            Part::new("constants", self.constants.len() as i64),
            Part::new(
                format!("the stack of `{}`", self.program[largest].name),
                stack_bytes(&largest),
            ),
        ];
        if let Err(error) = DATA.fit(at(largest), "the data", &data) {
            findings.report(*error);
        }
    }
}
