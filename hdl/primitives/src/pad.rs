//! Three-state pins.

use rust_hdl_core::prelude::*;

/// `N` three-state pins with one enable. They appear on the root module under the given name.
#[derive(Default)]
pub struct Pad<const N: usize> {
    pub enable: Signal<In, Bit>,
    pub drive: Signal<In, Bits<N>>,
    pub sense: Signal<Out, Bits<N>>,
    name: &'static str,
}

impl<const N: usize> Pad<N> {
    /// `name` is the root module's port.
    pub fn new(name: &'static str) -> Self {
        Self {
            name,
            ..Default::default()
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
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        self.enable.accept("enable", probe);
        self.drive.accept("drive", probe);
        self.sense.accept("sense", probe);
        Signal::<InOut, Bits<N>>::default().accept(&format!("pins${}", self.name), probe);
        probe.visit_end_scope(name, self);
    }
}
