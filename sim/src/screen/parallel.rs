//! A parallel RGB port: `panel_rgb`, `panel_de`, `panel_hsync`, `panel_vsync`, `panel_clock` and `pixel_clock`.

use super::link::{widen, Link};
use super::lock::Sample;
use crate::verilator::Pin;
use crate::{Log, Time};
use lartvio_host::PanelOptions;

const CLOCK: usize = 4;
const FPGA_CLOCK: usize = 5;

pub(crate) struct Port {
    pub panel: PanelOptions,
    /// Its pins are all low at times, so only its clock can tell.
    is_alive: bool,
}

impl Port {
    pub fn new(panel: PanelOptions) -> Self {
        Self {
            panel,
            is_alive: false,
        }
    }

    /// The data changes as the FPGA's clock rises, so the panel's edge must come as that falls.
    #[inline]
    fn check_clock(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        let due = pins[FPGA_CLOCK].high() == self.panel.falling_edge;
        let others = pins[..CLOCK].iter().any(Pin::high);
        self.is_alive = others || pins[CLOCK].high() || (self.is_alive && !due);
        if self.is_alive && pins[CLOCK].high() != due {
            log.report(
                "panel clock",
                now,
                "no sampling edge between two changes of data",
                "one",
            );
        }
    }
}

impl Link for Port {
    #[inline]
    fn receive(
        &mut self,
        now: Time,
        pins: &[Pin],
        _: &mut Vec<u8>,
        log: &mut Log,
    ) -> Option<Sample> {
        self.check_clock(now, pins, log);
        let [_, r, g, b] = pins[0].get().to_be_bytes();
        self.is_alive.then(|| Sample {
            rgb: widen([r, g, b], self.panel.bits_18),
            enable: pins[1].high() != self.panel.de_low,
            hsync: pins[2].high(),
            vsync: pins[3].high(),
        })
    }

    #[inline]
    fn changed(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        self.check_clock(now, pins, log);
    }

    fn switch_off(&mut self) {
        self.is_alive = false;
    }
}
