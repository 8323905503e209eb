//! From a checked SuperPascal program to PDP-11 code.
//!
//! An expression leaves its value in R0 and R1 or in AC0, and stacks what must wait. A structure
//! is handled by its address. Nothing lives in a register from one statement to the next.

mod arithmetic;
mod calls;
mod code;
mod conditions;
mod file;
mod frames;
mod instructions;
mod places;
mod required;
mod statements;
mod values;

use crate::debug::Line;
use crate::describe::CodeMap;
use crate::findings::Findings;
use crate::program::*;
use crate::syntax::{Text, TokenId};
use code::{Code, Label};
use frames::{Frames, PROCESS_CALL_BYTES};
use instructions::*;
use rustc_hash::FxHashMap;
use solo45_superpascal::{DATA_SPACE, Service};

/// A routine that needs more stack than this gets a block of its own for each call, so that every
/// process that might call it need not keep the room.
const LARGEST_SHARED_STACK: i64 = 400;

/// The code file, and where everything lies in it.
pub(crate) fn generate(
    program: &Program,
    text: &Text,
    findings: &mut Findings,
) -> (Vec<u8>, CodeMap) {
    let frames = Frames::new(program);
    let mut code = Code::default();
    let bodies = program.blocks.iter().map(|_| Generated {
        code: code.new_label()..code.new_label(),
        caller_bytes: 0,
        own_bytes: 0,
    });
    let mut generator = Generator {
        program,
        types: &program.types,
        text,
        frames: &frames,
        bodies: bodies.collect(),
        code,
        constants: Vec::new(),
        constant_addresses: FxHashMap::default(),
        statements: Vec::new(),
        block: BlockId::MAIN,
        frame_bytes: 0,
        most_frame_bytes: 0,
    };
    for body in &program.bodies {
        generator.body(body);
    }
    let code = std::mem::take(&mut generator.code).lay_out();
    let map = generator.map(&code);
    let parts = generator.parts(code, &map);
    generator.check_size(&parts, findings);
    (parts.to_file().unwrap_or_default(), map)
}

struct Generator<'a> {
    program: &'a Program,
    types: &'a Types,
    text: &'a Text,
    frames: &'a Frames,
    bodies: Vec<Generated>,
    code: Code,
    constants: Vec<u8>,
    constant_addresses: FxHashMap<Vec<u8>, i32>,
    statements: Vec<(Label, Line)>,
    block: BlockId,
    /// The bytes below R5 that are in use, temporaries included.
    frame_bytes: i64,
    most_frame_bytes: i64,
}

/// What is known of a block's body. A routine that is called before it is generated is recursive,
/// so it takes nothing of its caller's stack.
struct Generated {
    code: std::ops::Range<Label>,
    /// What it takes of its caller's stack, below the return address.
    caller_bytes: i64,
    /// The size of its own stack, if it has one.
    own_bytes: i64,
}

impl Generator<'_> {
    fn body(&mut self, body: &Body) {
        let (block, frame) = (&self.program[body.block], &self.frames.blocks[body.block.0]);
        (self.block, self.frame_bytes, self.most_frame_bytes) =
            (body.block, frame.local_bytes, frame.local_bytes);

        // The first instructions depend on what the others need.
        let earlier = self.code.set_aside();
        self.prepare_variables();
        self.statements(&body.statements);
        if block.kind != BlockKind::ProcessStatement {
            self.start_statement(body.end);
        }
        let need = i64::from(WORD) + self.most_frame_bytes + self.code.deepest();
        let statements = self.code.set_aside();
        self.code.items = earlier;

        let is_process = block.kind != BlockKind::Routine;
        let has_own_stack = is_process || block.is_recursive || need > LARGEST_SHARED_STACK;
        // `Enter` keeps the old stack pointer, and copies the return address too.
        let above = if is_process { PROCESS_CALL_BYTES } else { frame.pushed_bytes + 2 * WORD };
        let own_bytes = (need + i64::from(above) + 3) / 4 * 4;
        let switch_stacks = |code: &mut Code, service| {
            if has_own_stack && !is_process {
                code.mov(frame.pushed_bytes / WORD + 1, R2);
                code.mov(own_bytes as i32, R3);
                code.service(service);
            }
        };
        let generated = &mut self.bodies[body.block.0];
        (generated.caller_bytes, generated.own_bytes) =
            if has_own_stack { (0, own_bytes) } else { (need, 0) };

        let labels = generated.code.clone();
        self.code.place(labels.start);
        switch_stacks(&mut self.code, Service::Enter);
        self.code.mov(FRAME, PUSH);
        self.code.mov(SP, FRAME);
        if self.most_frame_bytes > 0 {
            self.code.double(Double::Sub, self.most_frame_bytes as i32, SP);
        }
        self.code.items.extend(statements);
        if is_process {
            self.code.service(Service::End);
        } else {
            self.load_result();
            self.code.mov(FRAME, SP);
            self.code.mov(POP, FRAME);
            switch_stacks(&mut self.code, Service::Leave);
            self.code.word(RETURN);
        }
        self.code.place(labels.end);
    }

    /// Copies the structured parameters, and clears what must not start as garbage.
    fn prepare_variables(&mut self) {
        let block = &self.program[self.block];
        for &(parameter, cell) in &self.frames.blocks[self.block.0].copies {
            self.code.mov(Memory::at(FRAME, cell), LOW);
            let copy = self.variable(parameter);
            self.load_address(copy, HIGH);
            self.copy_words(self.program[parameter].ty);
        }
        let is_cleared = |ty: &TypeId| self.types[*ty].contents.contains(Contents::CLEARED);
        let variables = block.variables.iter().filter(|&&it| is_cleared(&self.program[it].ty));
        // The runtime clears those of the main block.
        let variables: Vec<_> = variables.filter(|_| self.block != BlockId::MAIN).collect();
        if let Some(ty) = block.result.filter(is_cleared) {
            let result = self.result();
            self.clear(result, ty);
        }
        for &variable in variables {
            let memory = self.variable(variable);
            self.clear(memory, self.program[variable].ty);
        }
    }

    fn load_result(&mut self) {
        if let Some(ty) =
            self.program[self.block].result.filter(|&ty| !self.types.is_structured(ty))
        {
            let result = self.result();
            self.load(result, ty);
        }
    }

    /// Room in the frame until the end of the current statement.
    fn temporary(&mut self, ty: TypeId) -> Memory {
        self.frame_bytes += i64::from(self.types[ty].size);
        self.most_frame_bytes = self.most_frame_bytes.max(self.frame_bytes);
        Memory::at(FRAME, -self.frame_bytes as i32)
    }

    /// Makes the next instruction the first of the statement that starts at a token.
    fn start_statement(&mut self, first: TokenId) {
        self.statements.push((self.code.label_here(), self.text.line(first)));
    }

    fn constants_address(&self) -> i32 {
        i32::from(DATA_SPACE.start) + self.program[BlockId::MAIN].variable_bytes
    }

    /// Where some bytes lie among the constants. Equal ones are kept once.
    fn constant(&mut self, bytes: &[u8]) -> Memory {
        let next = self.constants_address() + self.constants.len() as i32;
        let address = *self.constant_addresses.entry(bytes.to_vec()).or_insert(next);
        if address == next {
            self.constants.extend(bytes);
        }
        Memory::absolute(address)
    }
}
