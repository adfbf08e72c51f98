//! The FPGA's slow outputs, and whether they have changed.

use crate::verilator::{Model, Pin};
use lartvio_hdl::{Purpose, Roles};

pins! { Pins: irq, scl_in, scl_oe, sda_in, sda_oe, rx_scl, rx_sda_in }

pub struct Controls {
    /// Each with its value as last seen.
    pub watched: Vec<(Pin, u32)>,
    pub pins: Pins,
}

impl Controls {
    pub fn new(model: &Model, roles: &Roles) -> Self {
        let signals = roles.with(Purpose::Control).flat_map(|role| {
            ["", "_oe"].map(|suffix| model.find(&format!("{}{suffix}", role.port)))
        });
        let pins = Pins::of(model);
        for pulled_up in [&pins.scl_in, &pins.sda_in, &pins.rx_scl, &pins.rx_sda_in] {
            pulled_up.set(true);
        }
        Self {
            watched: signals.flatten().map(|pin| (pin, 0)).collect(),
            pins,
        }
    }

    /// Since the board last followed them.
    #[inline]
    pub fn have_changed(&self) -> bool {
        self.watched.iter().any(|(pin, seen)| pin.get() != *seen)
    }
}
