//! Sub-blocks that a design chooses.

use rust_hdl_core::prelude::*;
use std::ops::{Deref, DerefMut};

/// A place for any block that has the ports of `P`, or for none.
///
/// The parent's logic is type-checked against `P`; emission checks the block against that logic.
/// An empty slot costs no logic, and its outputs read as zero.
pub struct Slot<P> {
    /// Boxed, or a large design would not fit a thread's stack while it is made.
    ports: Box<P>,
    block: Option<Box<dyn Block>>,
}

impl<P: Block + Default> Slot<P> {
    /// Holding `block`, or empty.
    pub fn new(block: Option<Box<dyn Block>>) -> Self {
        Self {
            ports: Box::default(),
            block,
        }
    }

    /// Holding `block`.
    pub fn with(block: impl Block + 'static) -> Self {
        Self::new(Some(Box::new(block)))
    }

    /// `block` if it is `wanted`, or else nothing.
    pub fn optional(wanted: bool, block: impl Block + 'static) -> Self {
        Self::new(wanted.then(|| Box::new(block) as Box<dyn Block>))
    }
}

impl<P: Block + Default> Default for Slot<P> {
    fn default() -> Self {
        Self::new(None)
    }
}

impl<P> Deref for Slot<P> {
    type Target = P;

    fn deref(&self) -> &P {
        &self.ports
    }
}

impl<P> DerefMut for Slot<P> {
    fn deref_mut(&mut self) -> &mut P {
        &mut self.ports
    }
}

impl<P> Logic for Slot<P> {
    fn update(&mut self) {}
}

impl<P: Block> Block for Slot<P> {
    without_behaviour!();

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        match &self.block {
            Some(block) => block.accept(name, probe),
            None => self.ports.accept(
                name,
                &mut WithoutLogic {
                    probe,
                    hollow: self,
                },
            ),
        }
    }
}

/// Shows a block's signals, but passes off `hollow`'s empty logic as the block's.
struct WithoutLogic<'a> {
    probe: &'a mut dyn Probe,
    hollow: &'a dyn Block,
}

impl Probe for WithoutLogic<'_> {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.probe.visit_start_scope(name, self.hollow);
    }

    fn visit_start_namespace(&mut self, name: &str, node: &dyn Block) {
        self.probe.visit_start_namespace(name, node);
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        self.probe.visit_atom(name, signal);
    }

    fn visit_end_namespace(&mut self, name: &str, node: &dyn Block) {
        self.probe.visit_end_namespace(name, node);
    }

    fn visit_end_scope(&mut self, name: &str, _: &dyn Block) {
        self.probe.visit_end_scope(name, self.hollow);
    }
}
