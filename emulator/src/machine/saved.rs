//! Saving a machine, and reading back one that may have been damaged or edited.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Machine;
use crate::devices::{RL_DRIVES, UNITS};
use crate::format::{self, Saved};
use crate::unibus::Unibus;
use crate::{Config, Event, Pack, PackType, Time};

/// No step leaves a device this far behind the processor, or the FP11 this far ahead.
const SLACK: Time = Time::from_millis(20);

impl Serialize for Machine {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let saved = format::Machine {
            config: self.config.save(),
            now: self.now.save(),
            waited: self.waited.save(),
            instructions: self.instructions,
            cpu: self.cpu.save(),
            mmu: self.mmu.save(),
            fpu: self.fpu.save(),
            unibus: self.unibus.save(),
            memory: self.memory.installed().to_vec(),
            last_timeout: self.last_timeout.save(),
        };
        saved.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Machine {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = format::Machine::deserialize(deserializer)?;
        let config = Config::restore(saved.config);
        config.check().map_err(D::Error::custom)?;
        let impossible =
            |fault| D::Error::custom(format!("the saved machine is impossible: {fault}"));
        let unibus = Unibus::restore(saved.unibus, &config)
            .ok_or_else(|| impossible("its devices are not those that its options give"))?;
        let machine = Self {
            config,
            now: Saved::restore(saved.now),
            waited: Saved::restore(saved.waited),
            instructions: saved.instructions,
            cpu: Saved::restore(saved.cpu),
            mmu: Saved::restore(saved.mmu),
            fpu: Saved::restore(saved.fpu),
            unibus,
            memory: saved.memory.try_into().map_err(D::Error::custom)?,
            last_timeout: Saved::restore(saved.last_timeout),
        };
        machine.impossibility().map_or(Ok(machine), |fault| Err(impossible(fault)))
    }
}

impl Machine {
    /// Any value in a register is harmless, so this finds only what could keep a step from ending, or mislead the host.
    fn impossibility(&self) -> Option<&'static str> {
        let Self { config, unibus, now, .. } = self;
        let is_possible = |event: &Event| match *event {
            Event::DiskWrite { drive, block } => drive < UNITS && block < Pack::BLOCKS,
            Event::TapeWrite { unit, .. } => unit < UNITS,
            Event::RlWrite { drive, block } => drive < RL_DRIVES && block < PackType::Rl02.blocks(),
            _ => true,
        };
        Some(if self.memory.installed().len() != usize::from(config.memory_kwords) * 1024 {
            "its memory is not of the size that its options give"
        } else if unibus.devices().clock.period() != config.clock_period {
            "its line clock is not of the period that its options give"
        } else if unibus.next_due() + SLACK < *now {
            "a device is behind the processor's time"
        } else if self.fpu.busy_until > *now + SLACK {
            "its floating-point unit is ahead of the processor's time"
        } else if self.waited > *now {
            "it has waited for longer than it has run"
        } else if !unibus.events.iter().all(is_possible) {
            "it reports a write to a unit or a block that does not exist"
        } else {
            return None;
        })
    }
}
