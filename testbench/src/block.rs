//! One block, driven by its ports' names.

use fastrand::Rng;
use lartvio_sim::verilator::{Compiled, Model, Pin, PinInfo};
use std::collections::HashMap;

pub struct Block {
    model: Model,
    ports: HashMap<&'static str, (&'static PinInfo, Pin)>,
    /// Without the clock, and in a fixed order, so that a seed repeats.
    inputs: Vec<&'static str>,
    /// What a port's name may be given without.
    prefix: &'static str,
    clock: Option<Pin>,
    stale: bool,
    pub random: Rng,
}

impl Block {
    /// Just powered up, with every input low.
    pub fn new(compiled: &'static Compiled, seed: u64) -> Self {
        let model = Model::new(compiled);
        let inputs = compiled.pins().iter().filter(|pin| pin.input);
        let (clocks, inputs): (Vec<_>, _) = inputs
            .map(|pin| pin.name)
            .partition(|name| name.ends_with("clock") || name.ends_with("clk"));
        let ports = model
            .pins()
            .map(|(info, pin)| (info.name, (info, pin.clone())));
        Self {
            ports: ports.collect(),
            inputs,
            clock: clocks.first().map(|name| model.pin(name)),
            model,
            prefix: "slot_",
            stale: false,
            random: Rng::with_seed(seed),
        }
    }

    /// From now on, this may be left off a port's name, in place of `slot_`.
    pub fn with_prefix(self, prefix: &'static str) -> Self {
        Self { prefix, ..self }
    }

    fn find(&self, name: &str) -> Option<&(&'static PinInfo, Pin)> {
        self.ports
            .get(name)
            .or_else(|| self.ports.get(format!("{}{name}", self.prefix).as_str()))
    }

    fn port(&self, name: &str) -> &(&'static PinInfo, Pin) {
        self.find(name)
            .unwrap_or_else(|| panic!("no port `{name}`"))
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// Bits that the port lacks are dropped.
    pub fn set(&mut self, name: &str, value: impl Into<u32>) -> &mut Self {
        let (info, pin) = self.port(name);
        assert!(info.input, "`{name}` is an output");
        pin.set(value.into() & u32::MAX >> (32 - info.width));
        self.stale = true;
        self
    }

    /// Sets the ports `prefix` and each name.
    pub fn set_all(&mut self, prefix: &str, values: &[(&str, u32)]) -> &mut Self {
        for (name, value) in values {
            self.set(&format!("{prefix}{name}"), *value);
        }
        self
    }

    pub fn get(&mut self, name: &str) -> u32 {
        if std::mem::take(&mut self.stale) {
            self.model.eval();
        }
        self.port(name).1.get()
    }

    pub fn all<const N: usize>(&mut self, names: [&str; N]) -> [u32; N] {
        names.map(|name| self.get(name))
    }

    pub fn high(&mut self, name: &str) -> bool {
        self.get(name) != 0
    }

    pub fn tick(&mut self) -> &mut Self {
        self.model
            .tick(self.clock.as_ref().expect("a block with a clock"));
        self.stale = false;
        self
    }

    pub fn ticks(&mut self, count: u32) -> &mut Self {
        (0..count).fold(self, |block, _| block.tick())
    }

    /// Gives another of its clocks an edge.
    pub fn tick_on(&mut self, clock: &str) -> &mut Self {
        let pin = self.port(clock).1.clone();
        self.model.tick(&pin);
        self
    }

    /// The clocks that it takes for an output to reach a level, if `most` are enough.
    pub fn until(&mut self, name: &str, level: bool, most: u32) -> Option<u32> {
        (0..=most).find(|clock| self.ticks((*clock > 0).into()).high(name) == level)
    }

    /// After how many of the next clocks an output is high.
    pub fn count(&mut self, name: &str, clocks: u32) -> usize {
        (0..clocks).filter(|_| self.tick().high(name)).count()
    }

    /// High for one clock.
    pub fn pulse(&mut self, name: &str) -> &mut Self {
        self.set(name, true).tick().set(name, false)
    }

    fn inputs(&self, prefix: &str) -> Vec<&'static str> {
        let all = self.inputs.iter().copied();
        all.filter(|name| {
            name.starts_with(prefix) || name.trim_start_matches(self.prefix).starts_with(prefix)
        })
        .collect()
    }

    /// Gives a random value to each input whose name begins so.
    pub fn scramble(&mut self, prefix: &str) -> &mut Self {
        for name in self.inputs(prefix) {
            let value = self.random.u32(..);
            self.set(name, value);
        }
        self
    }

    /// Lowers each input whose name begins so.
    pub fn clear(&mut self, prefix: &str) -> &mut Self {
        let names = self.inputs(prefix).into_iter();
        names.fold(self, |block, name| block.set(name, false))
    }

    /// Leaves it in some state that nonsense on its inputs leads to, and with those low.
    pub fn abuse(&mut self) -> &mut Self {
        let mut names = self.inputs("");
        names.retain(|name| !name.contains("reset"));
        // Long runs of one level reach the deep states, and small numbers let counters meet them.
        let odds: Vec<u8> = names
            .iter()
            .map(|_| [0, 8, 128, 248][self.random.usize(..4)])
            .collect();
        for _ in 0..self.random.u32(..200) {
            for (name, odds) in names.iter().zip(&odds) {
                let value = self.random.u32(..) >> self.random.u32(..32) | 1;
                let wanted = self.random.u8(..) < *odds;
                self.set(name, value * u32::from(wanted));
            }
            self.tick();
        }
        self.clear("")
    }
}
