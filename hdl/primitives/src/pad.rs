//! Three-state pins.

use crate::crossing::Synchronizer;
use crate::language::*;

/// `N` three-state pins with one enable. They appear on the root module under the given name.
#[derive(Default)]
pub struct Pad<const N: usize> {
    pub enable: Signal<In, Bit>,
    pub drive: Signal<In, Bits<N>>,
    pub sense: Signal<Out, Bits<N>>,
    name: &'static str,
    about: &'static str,
}

impl<const N: usize> Pad<N> {
    /// `name` is the root module's port.
    pub fn new(name: &'static str) -> Self {
        Self {
            name,
            about: "Three-state.",
            ..Default::default()
        }
    }

    /// The same for a pin that is only ever pulled low.
    pub fn open_drain(name: &'static str) -> Self {
        Self {
            about: "Open drain: it needs a pull-up.",
            ..Self::new(name)
        }
    }
}

impl<const N: usize> Logic for Pad<N> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let pin = self.name;
        Verilog::Blackbox(BlackBox {
            name: format!("pad_{pin}"),
            code: format!("assign {pin} = enable ? drive : {N}'bz;\nassign sense = {pin};"),
        })
    }
}

impl<const N: usize> Block for Pad<N> {
    without_behaviour!();

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        let about = "The pins, which keep their name all the way up.";
        tell_docs(probe, self, &[("", &[about]), ("pins", &[self.about])]);
        self.enable.accept("enable", probe);
        self.drive.accept("drive", probe);
        self.sense.accept("sense", probe);
        Signal::<InOut, Bits<N>>::default().accept(&format!("pins${}", self.name), probe);
        probe.visit_end_scope(name, self);
    }
}

/// A pin that is only ever pulled low, and its level two clocks later.
#[derive(LogicBlock, Default)]
pub struct OpenDrain {
    pub clock: Signal<In, Clock>,
    pub pull: Signal<In, Bit>,
    pub level: Signal<Out, Bit>,
    pad: Pad<1>,
    sensed: Synchronizer<Bit>,
}

impl OpenDrain {
    /// `name` is the root module's port.
    pub fn new(name: &'static str) -> Self {
        Self {
            pad: Pad::open_drain(name),
            ..Default::default()
        }
    }
}

impl Logic for OpenDrain {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module open_drain");
        self.pad.drive.next = 0.into();
        self.pad.enable.next = self.pull.val();
        self.sensed.d.next = self.pad.sense.val().any();
        self.level.next = self.sensed.q.val();
    }
}
