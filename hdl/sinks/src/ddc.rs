//! A monitor's DDC pins and hot plug.

use lartvio_primitives::prelude::*;
use lartvio_primitives::{Limit, PinTiming};

pub const INPUTS: PinTiming = PinTiming::new(
    &["ddc_scl", "ddc_sda", "hot_plug"],
    Limit::FreeInput,
    "The host times these.",
);
pub const OUTPUTS: PinTiming = PinTiming::new(
    &["ddc_scl", "ddc_sda", "pixel_clock_enable"],
    Limit::FreeOutput,
    "",
);

#[derive(LogicInterface, Default)]
struct DdcPins {
    /// High while a monitor is plugged in. It needs a level shifter and a pull-down.
    hot_plug: Signal<In, Bit>,
}

register_fields! {
    DdcRegs: reads DDC_SCL_LOW, DDC_SDA_LOW; shows DDC_SCL_LEVEL, DDC_SDA_LEVEL, HOT_PLUG, PLUG_COUNT;
}

/// The monitor has wires of its own, since they are at 5 V and end at a socket.
#[derive(LogicBlock, Default)]
pub struct Ddc {
    pins: DdcPins,
    regs: DdcRegs,
    clock: Signal<In, Clock>,
    scl: OpenDrain,
    sda: OpenDrain,
    sensed: Synchronizer<Bit>,
    /// Clocks for which the pin has differed from `plugged`.
    differed: Reg<Bits<11>>,
    plugged: Reg<Bit>,
    plugs: Reg<Bits<4>>,
}

impl Ddc {
    pub fn new() -> Self {
        Self {
            scl: OpenDrain::new("ddc_scl"),
            sda: OpenDrain::new("ddc_sda"),
            ..Default::default()
        }
    }
}

impl Logic for Ddc {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module ddc");
        self.scl.pull.next = self.regs.DDC_SCL_LOW.val();
        self.sda.pull.next = self.regs.DDC_SDA_LOW.val();
        self.regs.DDC_SCL_LEVEL.next = self.scl.level.val();
        self.regs.DDC_SDA_LEVEL.next = self.sda.level.val();

        self.sensed.d.next = self.pins.hot_plug.val();
        self.differed.d.next = 0.into();
        if self.differed.q.val().get_bit(10) {
            self.plugged.d.next = !self.plugged.q.val();
            self.plugs.d.next = self.plugs.q.val() + !self.plugged.q.val();
        } else if self.sensed.q.val() != self.plugged.q.val() {
            self.differed.d.next = self.differed.q.val() + 1;
        }
        self.regs.HOT_PLUG.next = self.plugged.q.val();
        self.regs.PLUG_COUNT.next = self.plugs.q.val();
    }
}
