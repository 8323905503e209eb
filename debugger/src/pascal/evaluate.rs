//! Pascal expressions, in the scope of one frame. Numbers are decimal.

use super::runtime::{Frame, ProcessId};
use super::values::{self, Variable};
use super::{CodePoint, Scene};
use crate::mistake::{Mistake, Result, mistake};
use crate::syntax::{Expression, Infix, Prefix};
use solo45_compiler::debug::{BlockId, ConstantValue, DebugInfo, Shape, TypeId};

/// A frame of a known program.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub scene: Scene<'a>,
    pub process: ProcessId,
    pub frame: Frame,
    point: CodePoint,
    block: BlockId,
}

#[derive(Clone)]
pub enum Value {
    Variable(Variable),
    Ordinal(i32, TypeId),
    Real(f64),
    Text(Vec<u8>),
}

impl<'a> Scope<'a> {
    pub fn new(scene: Scene<'a>, process: ProcessId, frame: Frame) -> Option<Self> {
        let point = frame.point?;
        Some(Self { scene, process, frame, point, block: scene.programs.block_id(point)? })
    }

    fn debug(&self) -> &'a DebugInfo {
        self.scene.programs.debug(self.point.program)
    }

    /// The frame's block and those around it, innermost first.
    pub fn blocks(&self) -> impl Iterator<Item = BlockId> {
        std::iter::successors(Some(self.block), |&block| self.debug()[block].parent)
    }

    /// The variables of one of those blocks, each of which may be out of the frame's reach.
    pub fn variables(&self, block: BlockId) -> impl Iterator<Item = (&'a str, Result<Variable>)> {
        self.debug()[block].variables.iter().map(move |variable| {
            let base =
                self.scene.runtime().base(self.scene, &self.frame, block, variable.place.base);
            let base = base.ok_or_else(|| {
                mistake!("`{}` cannot be reached from this frame just now", variable.name)
            });
            let found = base.and_then(|base| {
                Variable::declared(
                    self.scene,
                    self.point.program,
                    self.process,
                    base,
                    variable.place,
                    variable.ty,
                )
            });
            (variable.name.as_str(), found)
        })
    }

    /// The fields that `with` statements have opened, innermost first.
    fn opened(&self) -> Vec<(&'a str, Variable)> {
        let withs = self.debug()[self.block]
            .withs
            .iter()
            .rev()
            .filter(|with| with.code.contains(&self.point.offset));
        let members = withs.filter_map(|with| {
            let record = Variable::declared(
                self.scene,
                self.point.program,
                self.process,
                self.frame.local?,
                with.place,
                with.ty,
            );
            record.ok()?.members(self.scene).ok()
        });
        members.flatten().collect()
    }

    pub fn names(&self) -> Vec<&'a str> {
        let declared = self.blocks().flat_map(|block| {
            let block = &self.debug()[block];
            block
                .variables
                .iter()
                .map(|it| it.name.as_str())
                .chain(block.constants.iter().map(|it| it.name.as_str()))
        });
        self.opened().into_iter().map(|(name, _)| name).chain(declared).collect()
    }

    fn named(&self, name: &str) -> Result<Value> {
        let is_it = |known: &str| known.eq_ignore_ascii_case(name);
        if let Some((_, field)) = self.opened().into_iter().find(|(known, _)| is_it(known)) {
            return Ok(Value::Variable(field));
        }
        for block in self.blocks() {
            if let Some((_, variable)) = self.variables(block).find(|(known, _)| is_it(known)) {
                return variable.map(Value::Variable);
            }
            if let Some(constant) = self.debug()[block].constants.iter().find(|it| is_it(&it.name))
            {
                return match &constant.value {
                    &ConstantValue::Ordinal(value) => Ok(Value::Ordinal(value, constant.ty)),
                    ConstantValue::Bytes(bytes) if constant.ty == TypeId::REAL => {
                        Ok(Value::Real(values::real_of(bytes)))
                    }
                    ConstantValue::Bytes(bytes) => Ok(Value::Text(bytes.clone())),
                    _ => Err(mistake!("the value of `{name}` cannot be shown")),
                };
            }
        }
        match name.to_ascii_lowercase().as_str() {
            "false" => Ok(boolean(false)),
            "true" => Ok(boolean(true)),
            "nil" => Ok(integer(0)),
            _ => {
                let unknown = Mistake::unknown("name", name, self.names());
                Err(mistake!("in {} {unknown}", self.debug().qualified_name(self.block)))
            }
        }
    }

    pub fn value(&self, expression: &Expression) -> Result<Value> {
        Ok(match expression {
            Expression::Name(name) => self.named(name)?,
            Expression::Number(text) => match (text.trim_end_matches('.').parse(), text.parse()) {
                (Ok(number), _) => integer(number),
                (_, Ok(number @ ..f64::INFINITY)) => Value::Real(number),
                _ => return Err(mistake!("`{text}` is not a number")),
            },
            Expression::Text(text) => match text.as_bytes() {
                &[character] => Value::Ordinal(character.into(), TypeId::CHAR),
                bytes => Value::Text(bytes.into()),
            },
            Expression::Field(record, name) => {
                let members = self.variable(record)?.members(self.scene)?;
                match members.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
                    Some(&(_, field)) => Value::Variable(field),
                    None => {
                        return Err(Mistake::unknown(
                            "field",
                            name,
                            members.iter().map(|&(name, _)| name),
                        ));
                    }
                }
            }
            Expression::Index(array, subscript) => Value::Variable(
                self.variable(array)?.element(self.scene, self.ordinal(subscript)?)?,
            ),
            Expression::Referent(pointer) => {
                Value::Variable(self.variable(pointer)?.referent(self.scene)?)
            }
            Expression::Prefix(Prefix::Not, operand) => boolean(!self.holds(operand)?),
            Expression::Prefix(Prefix::Minus, operand) => {
                arithmetic(integer(0), Infix::Subtract, self.simple(operand)?)?
            }
            Expression::Prefix(Prefix::Contents, _) => {
                return Err(mistake!("`@` is for machine addresses; use `examine`"));
            }
            Expression::Infix(left, Infix::And | Infix::BitAnd, right) => {
                boolean(self.holds(left)? && self.holds(right)?)
            }
            Expression::Infix(left, Infix::Or | Infix::BitOr, right) => {
                boolean(self.holds(left)? || self.holds(right)?)
            }
            Expression::Infix(member, Infix::In, set) => match self.variable(set)? {
                set if matches!(set.shape(self.scene), Shape::Set { .. }) => {
                    boolean(values::has_member(&set.contents(self.scene)?, self.ordinal(member)?))
                }
                other => {
                    return Err(mistake!(
                        "a value of type {} is not a set",
                        other.type_name(self.scene)
                    ));
                }
            },
            Expression::Infix(left, operator, right) => {
                arithmetic(self.simple(left)?, *operator, self.simple(right)?)?
            }
        })
    }

    pub fn variable(&self, expression: &Expression) -> Result<Variable> {
        match self.value(expression)? {
            Value::Variable(variable) => Ok(variable),
            other => Err(mistake!("{} is not a variable", self.text(&other))),
        }
    }

    pub fn holds(&self, expression: &Expression) -> Result<bool> {
        match self.simple(expression)? {
            Value::Ordinal(value, TypeId::BOOLEAN) => Ok(value != 0),
            other => Err(mistake!("{} is not a boolean", self.text(&other))),
        }
    }

    pub fn ordinal(&self, expression: &Expression) -> Result<i32> {
        match self.simple(expression)? {
            Value::Ordinal(value, _) => Ok(value),
            other => Err(mistake!(
                "{} is not an integer, a character or an enumeration's value",
                self.text(&other)
            )),
        }
    }

    /// The value, fetched if it is a variable's.
    fn simple(&self, expression: &Expression) -> Result<Value> {
        let variable = match self.value(expression)? {
            Value::Variable(variable) => variable,
            value => return Ok(value),
        };
        Ok(match *variable.shape(self.scene) {
            Shape::Ordinal { base, .. } => Value::Ordinal(variable.ordinal(self.scene)?, base),
            Shape::Pointer { .. } | Shape::Channel { .. } => integer(variable.ordinal(self.scene)?),
            Shape::Real => Value::Real(values::real_of(&variable.contents(self.scene)?)),
            Shape::Array { element_size: 1, .. } => Value::Text(variable.characters(self.scene)?),
            _ => {
                return Err(mistake!(
                    "a value of type {} cannot be an operand",
                    variable.type_name(self.scene)
                ));
            }
        })
    }

    pub fn text(&self, value: &Value) -> String {
        match value {
            Value::Variable(variable) => variable.text(self.scene),
            &Value::Ordinal(value, ty) => self.debug().ordinal_text(ty, value),
            Value::Real(value) => format!("{value:?}"),
            Value::Text(bytes) => values::string_text(bytes),
        }
    }

    pub fn type_name(&self, value: &Value) -> String {
        match value {
            Value::Variable(variable) => variable.type_name(self.scene),
            &Value::Ordinal(_, ty) => values::type_name(self.debug(), ty, 0),
            Value::Real(_) => "real".into(),
            Value::Text(_) => "string".into(),
        }
    }
}

fn boolean(value: bool) -> Value {
    Value::Ordinal(value.into(), TypeId::BOOLEAN)
}

fn integer(value: i32) -> Value {
    Value::Ordinal(value, TypeId::INTEGER)
}

fn arithmetic(left: Value, operator: Infix, right: Value) -> Result<Value> {
    let real = |value: &Value| match *value {
        Value::Real(value) => Some(value),
        Value::Ordinal(value, _) => Some(value.into()),
        _ => None,
    };
    let result = match (operator, &left, &right, real(&left).zip(real(&right))) {
        (Infix::Compare(relation), Value::Text(left), Value::Text(right), _) => {
            Some(boolean(relation.holds(left.trim_ascii_end().cmp(right.trim_ascii_end()))))
        }
        (.., None) => return Err(mistake!("a string can only be compared with another")),
        (Infix::Compare(relation), .., Some((left, right))) => {
            left.partial_cmp(&right).map(|it| boolean(relation.holds(it)))
        }
        (Infix::Divide, .., Some((left, right))) => {
            (right != 0.0).then(|| Value::Real(left / right))
        }
        (_, &Value::Ordinal(left, _), &Value::Ordinal(right, _), _) => match operator {
            Infix::Add => left.checked_add(right),
            Infix::Subtract => left.checked_sub(right),
            Infix::Multiply => left.checked_mul(right),
            Infix::Div => left.checked_div(right),
            _ => left.checked_rem(right),
        }
        .map(integer),
        (Infix::Add, .., Some((left, right))) => Some(Value::Real(left + right)),
        (Infix::Subtract, .., Some((left, right))) => Some(Value::Real(left - right)),
        (Infix::Multiply, .., Some((left, right))) => Some(Value::Real(left * right)),
        _ => return Err(mistake!("`div` and `mod` are for integers")),
    };
    result.ok_or_else(|| mistake!("the expression overflows or divides by zero"))
}
