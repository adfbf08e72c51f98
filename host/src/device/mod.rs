//! The driver's calls. This file has those for the device as a whole, and the others have the rest by their subject.

mod buffers;
mod capture;
mod display;
mod overlay;
mod read;
mod sink;
mod source;

use crate::hardware::Hardware;
use crate::sink::{lcd, Sink};
use crate::source::Source;
use crate::streams::{Streams, LONGEST_SLEEP};
use crate::{Bus, Error, Events, Features, FrameInfo, I2cPins, Segment, Statistics};
use core::time::Duration;
use lartvio_regmap::{field, PAGE_BYTES};

/// The driver. Dropping it stops all DMA, switches a panel off in order, and on LART takes the bus request away from the FPGA.
pub struct Lartvio<B: Bus> {
    streams: Streams<B>,
    source: Source,
    sink: Sink,
    /// What `read_frame` last gave in this stream.
    last_read: Option<FrameInfo>,
    last_sums: Option<Statistics>,
}

impl<B: Bus> Lartvio<B> {
    /// Probes the ID and resets the core. Both chips stay asleep until a stream needs them.
    pub fn open(bus: B) -> Result<Self, Error> {
        let mut hw = Hardware::probe(bus)?;
        hw.reset().inspect_err(|_| hw.bus.allow_bus_master(false))?;
        hw.write_general_settings();
        // Before the user can take the memory. A region that is too small fails when the panel wakes.
        let shadow = hw.features.lcd().map(lcd::shadow_bytes).and_then(|bytes| {
            let address = hw.allocator.allocate(bytes, PAGE_BYTES).ok()?;
            Some(Segment { address, bytes })
        });
        let (capture, display, vsyncs) = Default::default();
        Ok(Self {
            streams: Streams {
                hw,
                capture,
                display,
                vsyncs,
            },
            source: Source::default(),
            sink: Sink {
                shadow,
                ..Sink::default()
            },
            last_read: None,
            last_sums: None,
        })
    }

    /// What the design holds.
    pub fn features(&self) -> Features {
        self.streams.hw.features
    }

    /// The bus.
    pub fn bus(&self) -> &B {
        &self.streams.hw.bus
    }

    /// The bus. Registers written through it change behind the driver's back.
    pub fn bus_mut(&mut self) -> &mut B {
        &mut self.streams.hw.bus
    }

    /// The I2C pins, for other chips on them. A register of a camera that is written through them
    /// joins [the user's table](Self::set_sensor_table), and lasts as that does.
    pub fn i2c(&mut self) -> I2cPins<'_, B> {
        let has_camera = self.features().source.is_camera();
        let mut pins = I2cPins::new(&mut self.streams.hw.bus);
        pins.table = has_camera.then_some(&mut self.source.table);
        pins
    }

    /// The interrupt handler: collects finished frames and hands over the next jobs.
    ///
    /// Every call that waits does this for you. It is harmless at any other time.
    pub fn service(&mut self) -> Events {
        self.streams.service()
    }

    /// The core's time, on which frames are stamped.
    pub fn now(&mut self) -> Duration {
        self.streams.hw.now()
    }

    /// Waits for an interrupt, or until `timeout` has passed, and serves it.
    pub fn wait(&mut self, timeout: Duration) -> Events {
        let mut left = timeout;
        while !self.bus_mut().wait_for_interrupt(left.min(LONGEST_SLEEP)) && left > LONGEST_SLEEP {
            left -= LONGEST_SLEEP;
            self.now();
        }
        self.service()
    }
}

impl<B: Bus> Drop for Lartvio<B> {
    fn drop(&mut self) {
        if self.streams.hw.is_on(field::PANEL_POWER) || self.features().lcd().is_some() {
            // The reset would cut it off at once.
            crate::sink::stop(&mut self.streams);
        }
        // Nothing more can be done about a bus that never answers.
        let _ = self.streams.hw.reset();
        self.bus_mut().allow_bus_master(false);
    }
}
