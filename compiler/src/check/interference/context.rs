//! The variables that a command may change and those that it may use.

use crate::program::{BlockId, VariableId};
use crate::syntax::Extent;
use std::collections::BTreeMap;

/// An entire variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shared {
    Variable(VariableId),
    /// That of the function whose statement part this is.
    Result,
    Input,
    Output,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    Use,
    Change,
}

/// A place in the text at which a variable is reached.
#[derive(Clone, Copy)]
pub(super) struct Access {
    pub effect: Effect,
    /// The variable, or the call of the routine that reaches it.
    pub at: Extent,
    /// That routine, and where its text or that of those it calls names the variable.
    pub through: Option<(BlockId, Extent)>,
}

impl Access {
    pub fn is_change(self) -> bool {
        self.effect == Effect::Change
    }
}

/// For each variable, its first change, or else its first use. A change conflicts with
/// everything that a use does.
#[derive(Default)]
pub(super) struct Context(BTreeMap<Shared, Access>);

impl Context {
    pub fn add(&mut self, shared: Shared, access: Access) {
        let known = self.0.entry(shared).or_insert(access);
        if access.is_change() && !known.is_change() {
            *known = access;
        }
    }

    pub fn extend(&mut self, other: &Self) {
        other.iter().for_each(|(shared, access)| self.add(shared, access));
    }

    pub fn get(&self, shared: Shared) -> Option<Access> {
        self.0.get(&shared).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Shared, Access)> {
        self.0.iter().map(|(&shared, &access)| (shared, access))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn retain(&mut self, is_kept: impl Fn(Shared) -> bool) {
        self.0.retain(|&shared, _| is_kept(shared));
    }
}
