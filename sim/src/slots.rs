//! What the board asks of the model of a source or a sink.
//!
//! A model names its pins, and each call gives them to it in that order. A three-state pin `p` is
//! `p_in`, `p_out` and `p_oe`. The board drives the clock pin itself.

use crate::i2c::{Registers, Slave};
use crate::verilator::{Model, Pin};
use crate::video::{Camera, Feed, Picture};
use crate::{Fault, Log, SetupError, Time};
use lartvio_host::Standard;
use std::any::Any;

/// A source's chips. Their clock runs while `dec_clock_enable` is high.
#[allow(unused_variables)]
pub trait SourceModel: Any {
    /// The names of its pins.
    fn pins(&self) -> &'static [&'static str];

    /// Its clock.
    fn hz(&self) -> u32 {
        Standard::CLOCK_HZ
    }

    /// Puts out what the FPGA will take with the coming edge, `period` after the last. Says whether
    /// there is one: a chip with a master clock may divide that down.
    fn step(&mut self, now: Time, period: Time, pins: &[Pin]) -> bool;

    /// Starts at the feed's first frame.
    fn start(&mut self, feed: Feed) {}

    /// Takes a fault of its signal.
    fn suffer(&mut self, now: Time, fault: Fault) {}

    /// The camera in front of it, if it has one.
    fn camera(&mut self) -> Option<&mut Camera> {
        None
    }

    /// Whether a recording of the signal has been played to its end.
    fn has_ended(&self) -> bool {
        false
    }

    /// When it will be able to lock, if it is still finding its way.
    fn ready_at(&self) -> Time {
        0
    }

    /// While its clock floats, the time to the next edge that the FPGA sees.
    fn floating_edge(&mut self, now: Time) -> Option<Time> {
        None
    }

    /// The FPGA's output that clocks it, if it has no clock of its own. It then steps as that rises.
    fn master_clock_pin(&self) -> Option<&'static str> {
        None
    }

    /// That pin has changed.
    fn master_clock_changes(&mut self, now: Time, level: bool, log: &mut Log) {}

    /// Follows `dec_clock_enable` and `dec_reset_n`, and gives its registers if I2C can reach them
    /// now. `addressed` says that a transfer to it is under way.
    fn power(
        &mut self,
        now: Time,
        clocked: bool,
        reset_pin: bool,
        addressed: bool,
    ) -> Option<&mut dyn Registers> {
        None
    }
}

/// A frame that a sink has shown.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Displayed {
    /// When it ended.
    pub ended: Time,
    /// What was seen.
    pub picture: Picture,
    /// What was on the pins, as the sink's kind of recording holds it.
    pub recording: Vec<u8>,
    /// When its first pixel came, if the model says.
    pub began: Option<Time>,
    /// The writes that an 8080 panel's update took. Its recording also holds the host's before it.
    pub writes: Option<u32>,
    /// Its lines with their blanking, if the model says.
    pub rows: Option<u32>,
    /// A screen's raster, as measured.
    pub mode: Option<lartvio_host::VideoMode>,
    /// A converter's `locked` pin was high all through its picture.
    pub is_locked: bool,
    /// Then: the least and the most time from a line's first pixel at the source to that on the screen.
    pub line_delay: Option<[Time; 2]>,
}

impl Displayed {
    /// With no recording.
    pub fn new(ended: Time, picture: Picture) -> Self {
        Self {
            ended,
            picture,
            recording: Vec::new(),
            began: None,
            writes: None,
            rows: None,
            mode: None,
            is_locked: false,
            line_delay: None,
        }
    }
}

/// A sink's chips, or its screen.
#[allow(unused_variables)]
pub trait SinkModel: Any {
    /// The names of its pins.
    fn pins(&self) -> &'static [&'static str];

    /// Its clock.
    fn hz(&self) -> u32;

    /// Its pins are on the bus clock. It is then never sampled, and drives after each edge of that.
    fn is_on_bus_clock(&self) -> bool {
        false
    }

    /// Takes the FPGA's outputs as they stand before an edge.
    fn sample(&mut self, now: Time, pins: &[Pin], log: &mut Log);

    /// Sets the FPGA's inputs: at power-on, and after each edge.
    fn drive(&mut self, now: Time, pins: &[Pin], log: &mut Log) {}

    /// Follows the outputs that the design's timings call free, and says whether its clock runs.
    fn power(&mut self, pins: &[Pin]) -> bool {
        true
    }

    /// Follows those same outputs, with the time, and may set inputs in answer.
    fn follow(&mut self, now: Time, pins: &[Pin], log: &mut Log) {}

    /// Takes a fault of its own: [`Fault::Unplug`], or a [`Fault::Glitch`] of its clock.
    fn suffer(&mut self, now: Time, fault: Fault) {}

    /// Its I2C interface, and the registers if they can be reached now.
    fn i2c(&mut self, pins: &[Pin]) -> Option<(&mut Slave, Option<&mut dyn Registers>)> {
        None
    }

    /// The oldest whole frame not yet taken.
    fn take_shown(&mut self) -> Option<Displayed> {
        None
    }
}

/// An empty slot, which has no clock.
pub(crate) struct Nothing;

impl SourceModel for Nothing {
    fn pins(&self) -> &'static [&'static str] {
        &[]
    }

    fn hz(&self) -> u32 {
        0
    }

    fn step(&mut self, _: Time, _: Time, _: &[Pin]) -> bool {
        false
    }
}

impl SinkModel for Nothing {
    fn pins(&self) -> &'static [&'static str] {
        &[]
    }

    fn hz(&self) -> u32 {
        0
    }

    fn sample(&mut self, _: Time, _: &[Pin], _: &mut Log) {}
}

/// A model's pins on the FPGA.
pub(crate) fn wire(model: &Model, names: &[&'static str]) -> Result<Vec<Pin>, SetupError> {
    let find = |name: &&'static str| model.find(name).ok_or(SetupError::NoPin(name));
    names.iter().map(find).collect()
}
