//! An I2C master, a byte at a time.

use lartvio_primitives::prelude::*;
use lartvio_regmap::wait::STRETCH_LIMIT;

/// Nine clocks, perhaps after a start and before a stop.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Transfer {
    /// The first on top. A one leaves SDA to the chip.
    pub bits: Bits<9>,
    pub starts: Bit,
    pub stops: Bit,
}

/// A clock has four quarters: SCL falls, SDA changes, and SCL is high for two. In a start or a stop, SDA then changes again for two more.
#[derive(LogicBlock, Default)]
pub struct I2cMaster {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// High for one clock, while it is not busy.
    pub send: Signal<In, Bit>,
    pub transfer: Signal<In, Transfer>,
    pub is_busy: Signal<Out, Bit>,
    /// What SDA was at the nine clocks.
    pub heard: Signal<Out, Bits<9>>,

    scl_pin: OpenDrain,
    sda_pin: OpenDrain,
    last_clock: Param<Bits<10>>,
    patience: Param<Bits<12>>,
    clocks: Reg<Bits<10>>,
    stretched: Reg<Bits<12>>,
    quarter: Reg<Bits<3>>,
    /// What is still to be sent.
    rest: Reg<Transfer>,
    bits_left: Reg<Bits<4>>,
    is_condition: Signal<Local, Bit>,
    scl_low: Reg<Bit>,
    sda_low: Reg<Bit>,
}

impl I2cMaster {
    pub fn new(quarter_clocks: u32) -> Self {
        Self {
            scl_pin: OpenDrain::new("scl"),
            sda_pin: OpenDrain::new("sda"),
            last_clock: param(quarter_clocks - 1),
            patience: param(2 * STRETCH_LIMIT),
            ..Default::default()
        }
    }
}

impl Logic for I2cMaster {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module i2c_master");
        self.is_busy.next = self.bits_left.q.val().any() | self.rest.q.val().stops;
        self.is_condition.next = self.rest.q.val().starts | !self.bits_left.q.val().any();
        self.clocks.d.next = self.clocks.q.val() + 1;
        if self.send.val() {
            self.rest.d.next = self.transfer.val();
            self.bits_left.d.next = 9.into();
        }
        if !self.is_busy.val() {
            self.clocks.d.next = 0.into();
        } else if self.clocks.q.val() == self.last_clock.val() {
            self.clocks.d.next = 0.into();
            self.stretched.d.next = 0.into();
            self.quarter.d.next = self.quarter.q.val() + 1;
            if self.quarter.q.val() == 0 {
                self.scl_low.d.next = true;
            } else if self.quarter.q.val() == 1 {
                self.sda_low.d.next = !self.rest.q.val().starts
                    & (self.is_condition.val() | !self.rest.q.val().bits.get_bit(8));
            } else if self.quarter.q.val() == 2 {
                self.scl_low.d.next = false;
            } else if !self.scl_pin.level.val() & (self.stretched.q.val() != self.patience.val()) {
                self.quarter.d.next = self.quarter.q.val();
                self.stretched.d.next = self.stretched.q.val() + 1;
            } else if !self.is_condition.val() {
                self.quarter.d.next = 0.into();
                self.rest.d.next.bits =
                    (self.rest.q.val().bits << 1) | bits_as::<9>(self.sda_pin.level.val());
                self.bits_left.d.next = self.bits_left.q.val() - 1;
            } else if self.quarter.q.val() == 4 {
                self.sda_low.d.next = self.rest.q.val().starts;
            } else if self.quarter.q.val() == 5 {
                self.quarter.d.next = 0.into();
                self.rest.d.next.starts = false;
                self.rest.d.next.stops = self.rest.q.val().stops & self.rest.q.val().starts;
            }
        }
        if self.reset.val() {
            self.bits_left.d.next = 0.into();
            self.rest.d.next.stops = false;
            self.quarter.d.next = 0.into();
            self.scl_low.d.next = false;
            self.sda_low.d.next = false;
        }
        self.scl_pin.pull.next = self.scl_low.q.val();
        self.sda_pin.pull.next = self.sda_low.q.val();
        self.heard.next = self.rest.q.val().bits;
    }
}
