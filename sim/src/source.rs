//! The source's side of the board.

use crate::i2c::{Registers, Slave};
use crate::slots::wire;
use crate::verilator::{Model, Pin};
use crate::video::Camera;
use crate::{SetupError, SourceModel, Time};

/// A source's chips, wired to the FPGA.
pub struct Source {
    pub(crate) chip: Box<dyn SourceModel>,
    /// Its chips' I2C interface.
    pub i2c: Slave,
    pins: Vec<Pin>,
    /// The FPGA's output that clocks them, if they have no clock of their own.
    pub(crate) master_clock: Option<Pin>,
    clock_enable: Pin,
    reset_n: Pin,
}

impl Source {
    pub(crate) fn new(
        (chip, i2c): (Box<dyn SourceModel>, Slave),
        model: &Model,
    ) -> Result<Self, SetupError> {
        Ok(Self {
            pins: wire(model, chip.pins())?,
            master_clock: wire(model, chip.master_clock_pin().as_slice())?.pop(),
            clock_enable: model.optional("dec_clock_enable"),
            reset_n: model.optional("dec_reset_n"),
            chip,
            i2c: i2c.on_slow_wires(),
        })
    }

    /// The model of its chips, if it is of this type.
    pub fn model<T: SourceModel>(&mut self) -> Option<&mut T> {
        (self.chip.as_mut() as &mut dyn std::any::Any).downcast_mut()
    }

    /// The camera in front of it, unless it is one itself.
    pub fn camera(&mut self) -> Option<&mut Camera> {
        self.chip.camera()
    }

    /// Whether a recording of the signal has been played to its end.
    pub fn recording_is_over(&self) -> bool {
        self.chip.has_ended()
    }

    /// As [`SourceModel::step`].
    #[inline]
    pub(crate) fn step(&mut self, now: Time, period: Time) -> bool {
        self.chip.step(now, period, &self.pins)
    }

    pub(crate) fn is_clocked(&self) -> bool {
        self.clock_enable.high()
    }

    /// The interface, and the registers if they can be reached.
    pub(crate) fn on_i2c(&mut self, now: Time) -> (&mut Slave, Option<&mut dyn Registers>) {
        let (clocked, reset_pin) = (self.is_clocked(), self.reset_n.high());
        let registers = self.chip.power(now, clocked, reset_pin, self.i2c.is_busy());
        (&mut self.i2c, registers)
    }
}
