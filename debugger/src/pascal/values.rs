//! Variables in a process's memory, and how they are shown.

use super::concurrent::{self, components};
use super::runtime::ProcessId;
use super::{ProgramId, Scene};
use crate::machine::views::real_value;
use crate::mistake::{Mistake, Result, mistake};
use solo45_compiler::Language;
use solo45_compiler::debug::{self, BlockId, ComponentKind, DebugInfo, Field, Shape, TypeId};

/// Of a longer array only the start is shown, and of a deeper structure only the top.
const MOST_ELEMENTS: usize = 24;
const MOST_DEPTH: usize = 3;

/// A variable, or a part of one.
#[derive(Clone, Copy)]
pub struct Variable {
    pub program: ProgramId,
    pub process: ProcessId,
    pub address: u16,
    pub ty: TypeId,
    /// The size of its type, except that a character in a string takes one byte.
    pub bytes: u32,
}

impl Variable {
    /// A declared variable, given the base that it is addressed from.
    pub fn declared(
        scene: Scene,
        program: ProgramId,
        process: ProcessId,
        base: u16,
        place: debug::Place,
        ty: TypeId,
    ) -> Result<Self> {
        let mut address = base.wrapping_add(place.displacement as u16);
        let described = &scene.programs.debug(program)[ty];
        if place.is_indirect {
            let centre =
                if let Shape::System { centre, .. } = described.shape { centre as u16 } else { 0 };
            address =
                scene.read(process, address).ok_or_else(|| outside(address))?.wrapping_sub(centre);
        }
        Ok(Self { program, process, address, ty, bytes: described.size })
    }

    fn debug(self, scene: Scene<'_>) -> &DebugInfo {
        scene.programs.debug(self.program)
    }

    pub fn shape(self, scene: Scene<'_>) -> &Shape {
        &self.debug(scene)[self.ty].shape
    }

    fn part(self, offset: u32, ty: TypeId, bytes: u32) -> Self {
        Self { address: self.address.wrapping_add(offset as u16), ty, bytes, ..self }
    }

    pub fn contents(self, scene: Scene) -> Result<Vec<u8>> {
        let byte = |offset| {
            let address = self.address.wrapping_add(offset as u16);
            Ok(scene.read(self.process, address).ok_or_else(|| outside(address))?.to_le_bytes()
                [usize::from(address & 1)])
        };
        (0..self.bytes).map(byte).collect()
    }

    /// The characters of a string, without the NULs that SuperPascal fills it with.
    pub fn characters(self, scene: Scene) -> Result<Vec<u8>> {
        let mut characters = self.contents(scene)?;
        while self.debug(scene).language == Language::Super
            && characters.pop_if(|it| *it == 0).is_some()
        {}
        Ok(characters)
    }

    /// The value of a variable of one, two or four bytes.
    pub fn ordinal(self, scene: Scene) -> Result<i32> {
        Ok(match self.contents(scene)?[..] {
            [byte] => byte.into(),
            // In SuperPascal it may be a character of a string, whatever its size.
            [byte, _]
                if self.ty == TypeId::CHAR && self.debug(scene).language == Language::Super =>
            {
                byte.into()
            }
            [low, high] => i16::from_le_bytes([low, high]).into(),
            // As the FP11 keeps a long integer: the high word first.
            [c, d, a, b] => i32::from_le_bytes([a, b, c, d]),
            _ => return Err(mistake!("a value of type {} is not a number", self.type_name(scene))),
        })
    }

    pub fn element(self, scene: Scene, subscript: i32) -> Result<Self> {
        let debug = self.debug(scene);
        let &Shape::Array { index, element, element_size } = self.shape(scene) else {
            return Err(mistake!("a value of type {} has no elements", self.type_name(scene)));
        };
        match debug[index].shape {
            Shape::Ordinal { min, max, .. } if (min..=max).contains(&subscript) => {
                Ok(self.part(subscript.abs_diff(min) * element_size, element, element_size))
            }
            _ => Err(mistake!(
                "the subscript {} is outside {}",
                debug.ordinal_text(index, subscript),
                bounds(debug, index)
            )),
        }
    }

    pub fn referent(self, scene: Scene) -> Result<Self> {
        let &Shape::Pointer { referent } = self.shape(scene) else {
            return Err(mistake!("a value of type {} is not a pointer", self.type_name(scene)));
        };
        match self.ordinal(scene)? as u16 {
            0 => Err(mistake!("the pointer is nil")),
            address => {
                Ok(Self { address, ty: referent, bytes: self.debug(scene)[referent].size, ..self })
            }
        }
    }

    /// The current fields of a record, or the parameters and variables of a component.
    pub fn members(self, scene: Scene<'_>) -> Result<Vec<(&str, Self)>> {
        let debug = self.debug(scene);
        let of_block = |process, base, block: BlockId| {
            let member = |it: &debug::Variable| {
                Self::declared(scene, self.program, process, base, it.place, it.ty)
            };
            debug[block].variables.iter().map(|it| Ok((it.name.as_str(), member(it)?))).collect()
        };
        match self.shape(scene) {
            Shape::Record { fields } => {
                let is_current = |field: &&Field| {
                    field.variants.iter().all(|test| {
                        let tag = self.part(test.tag_offset, TypeId::INTEGER, 2).ordinal(scene);
                        tag.is_ok_and(|tag| (0..16).contains(&tag) && test.mask >> tag & 1 == 1)
                    })
                };
                let current = fields.iter().filter(is_current);
                Ok(current
                    .map(|it| (it.name.as_str(), self.part(it.offset, it.ty, debug[it.ty].size)))
                    .collect())
            }
            &Shape::System { kind: ComponentKind::Process, block, .. } => {
                match components::process_at(scene, self.address) {
                    Some((process, base)) => of_block(process, base, block),
                    None => Err(mistake!("the process has not been started")),
                }
            }
            &Shape::System { block, centre, .. } => {
                of_block(self.process, self.address.wrapping_add(centre as u16), block)
            }
            _ => Err(mistake!("a value of type {} has no fields", self.type_name(scene))),
        }
    }

    pub fn type_name(self, scene: Scene) -> String {
        type_name(self.debug(scene), self.ty, 0)
    }

    pub fn text(self, scene: Scene) -> String {
        self.nested_text(scene, 0).unwrap_or_else(|mistake| format!("<{mistake}>"))
    }

    fn nested_text(self, scene: Scene, depth: usize) -> Result<String> {
        let debug = self.debug(scene);
        let inner = |part: Self| {
            part.nested_text(scene, depth + 1).unwrap_or_else(|mistake| format!("<{mistake}>"))
        };
        Ok(match *self.shape(scene) {
            Shape::Ordinal { .. } => debug.ordinal_text(self.ty, self.ordinal(scene)?),
            Shape::Real => format!("{:?}", real_of(&self.contents(scene)?)),
            Shape::Pointer { .. } => match self.ordinal(scene)? as u16 {
                0 => "nil".into(),
                address => format!("^{address:06o}"),
            },
            Shape::Channel { .. } => match self.ordinal(scene)? {
                0 => "undefined".into(),
                number => format!("channel {}", number.cast_unsigned()),
            },
            Shape::Queue => {
                let value = self.ordinal(scene)? as u16;
                match concurrent::kernel(scene.machine)
                    .and_then(|kernel| kernel.delayed_process(value))
                {
                    Some(number) => format!("<{}>", scene.process_name(ProcessId(number.0))),
                    None => "empty".into(),
                }
            }
            Shape::Set { member } => set_text(debug, member, &self.contents(scene)?),
            Shape::Array { element_size: 1, .. } => string_text(&self.characters(scene)?),
            Shape::Array { .. } if depth >= MOST_DEPTH => "[...]".into(),
            Shape::Array { element, element_size, .. } => {
                let offsets = (0..self.bytes).step_by(element_size.max(1) as usize);
                let more = if offsets.len() > MOST_ELEMENTS { ", ..." } else { "" };
                let shown = offsets
                    .take(MOST_ELEMENTS)
                    .map(|offset| inner(self.part(offset, element, element_size)));
                format!("[{}{more}]", shown.collect::<Vec<_>>().join(", "))
            }
            Shape::System { kind, .. } if depth > 0 => format!("<{kind}>"),
            Shape::Record { .. } if depth >= MOST_DEPTH => "(...)".into(),
            Shape::Record { .. } | Shape::System { .. } => {
                let members = self
                    .members(scene)?
                    .into_iter()
                    .map(|(name, part)| format!("{name}: {}", inner(part)));
                format!("({})", members.collect::<Vec<_>>().join("; "))
            }
            _ => format!("{:06o}", self.ordinal(scene)? as u16),
        })
    }
}

fn outside(address: u16) -> Mistake {
    mistake!("there is no memory at the process's address {address:06o}")
}

pub fn real_of(bytes: &[u8]) -> f64 {
    let words = bytes.as_chunks().0.iter().map(|&word| u64::from(u16::from_le_bytes(word)));
    real_value(words.fold(0, |bits, word| bits << 16 | word))
}

/// A string as a program would write it.
pub fn string_text(bytes: &[u8]) -> String {
    let character = |&byte: &u8| match byte {
        b'\'' => "''".into(),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("(:{byte}:)"),
    };
    format!("'{}'", bytes.iter().map(character).collect::<String>())
}

pub fn has_member(set: &[u8], member: i32) -> bool {
    usize::try_from(member)
        .is_ok_and(|member| set.get(member / 8).is_some_and(|byte| byte >> (member % 8) & 1 == 1))
}

fn set_text(debug: &DebugInfo, member: TypeId, set: &[u8]) -> String {
    let members: Vec<i32> = (0..8 * set.len() as i32).filter(|&it| has_member(set, it)).collect();
    let text = |value: &i32| debug.ordinal_text(member, *value);
    let runs = members.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, _, .., last] => format!("{}..{}", text(first), text(last)),
        _ => run.iter().map(text).collect::<Vec<_>>().join(", "),
    });
    format!("[{}]", runs.collect::<Vec<_>>().join(", "))
}

fn bounds(debug: &DebugInfo, ty: TypeId) -> String {
    match debug[ty].shape {
        Shape::Ordinal { min, max, .. } => {
            format!("{}..{}", debug.ordinal_text(ty, min), debug.ordinal_text(ty, max))
        }
        _ => "?".into(),
    }
}

pub fn type_name(debug: &DebugInfo, ty: TypeId, depth: usize) -> String {
    let inner = |ty| type_name(debug, ty, depth + 1);
    match (&debug[ty].name, &debug[ty].shape) {
        (Some(name), _) => name.clone(),
        _ if depth > MOST_DEPTH => "...".into(),
        (_, Shape::Ordinal { .. }) => bounds(debug, ty),
        (_, &Shape::Set { member }) => format!("set of {}", inner(member)),
        (_, &Shape::Array { index, element, .. }) => {
            format!("array [{}] of {}", inner(index), inner(element))
        }
        (_, &Shape::Pointer { referent }) => format!("^{}", inner(referent)),
        (_, Shape::Record { .. }) => "record".into(),
        (_, Shape::System { kind, .. }) => kind.to_string(),
        _ => "?".into(),
    }
}
