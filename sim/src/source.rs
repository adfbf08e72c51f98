//! The source's side of the board.

use crate::i2c::{Registers, Slave};
use crate::slots::wire;
use crate::verilator::{Model, Pin};
use crate::video::{Analogue, Camera, Ov7660, Saa7113};
use crate::{SetupError, SourceModel, Time};

/// The chips of a source.
#[non_exhaustive]
pub enum Chip {
    /// A BT.656 decoder.
    Decoder(Saa7113),
    /// An ADC, with or without a sync separator.
    Analogue(Analogue),
    /// A camera, which makes its PCLK from the FPGA's master clock.
    Sensor(Box<Ov7660>),
    /// Any other.
    Other(Box<dyn SourceModel>),
}

impl Chip {
    #[inline]
    pub(crate) fn model(&self) -> &dyn SourceModel {
        match self {
            Chip::Decoder(decoder) => decoder,
            Chip::Analogue(analogue) => analogue,
            Chip::Sensor(sensor) => sensor.as_ref(),
            Chip::Other(model) => model.as_ref(),
        }
    }

    #[inline]
    pub(crate) fn model_mut(&mut self) -> &mut dyn SourceModel {
        match self {
            Chip::Decoder(decoder) => decoder,
            Chip::Analogue(analogue) => analogue,
            Chip::Sensor(sensor) => sensor.as_mut(),
            Chip::Other(model) => model.as_mut(),
        }
    }
}

/// A source's chips, wired to the FPGA.
pub struct Source {
    /// Its chips.
    pub chip: Chip,
    /// Their I2C interface.
    pub i2c: Slave,
    pins: Vec<Pin>,
    /// The FPGA's output that clocks them, if they have no clock of their own.
    pub(crate) master_clock: Option<Pin>,
    clock_enable: Pin,
    reset_n: Pin,
}

impl Source {
    pub(crate) fn new((chip, i2c): (Chip, Slave), model: &Model) -> Result<Self, SetupError> {
        Ok(Self {
            pins: wire(model, chip.model().pins())?,
            master_clock: wire(model, chip.model().master_clock_pin().as_slice())?.pop(),
            clock_enable: model.optional("dec_clock_enable"),
            reset_n: model.optional("dec_reset_n"),
            chip,
            i2c: i2c.on_slow_wires(),
        })
    }

    /// The camera in front of it, unless it is one itself.
    pub fn camera(&mut self) -> Option<&mut Camera> {
        self.chip.model_mut().camera()
    }

    /// Whether a recording of the signal has been played to its end.
    pub fn recording_is_over(&self) -> bool {
        self.chip.model().has_ended()
    }

    /// As [`SourceModel::step`].
    #[inline]
    pub(crate) fn step(&mut self, now: Time, period: Time) -> bool {
        self.chip.model_mut().step(now, period, &self.pins)
    }

    pub(crate) fn is_clocked(&self) -> bool {
        self.clock_enable.high()
    }

    /// The interface, and the registers if they can be reached.
    pub(crate) fn on_i2c(&mut self, now: Time) -> (&mut Slave, Option<&mut dyn Registers>) {
        let (clocked, reset_pin) = (self.is_clocked(), self.reset_n.high());
        let registers = self
            .chip
            .model_mut()
            .power(now, clocked, reset_pin, self.i2c.is_busy());
        (&mut self.i2c, registers)
    }
}
