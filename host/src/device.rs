//! The device as a whole: probing, closing and the interrupt.

use crate::allocator::Allocator;
use crate::capture::Capture;
use crate::display::Display;
use crate::parts::States;
use crate::switches::Switches;
use crate::time::Clock;
use crate::{Bus, Error, Features, I2cError, I2cPins};
use lartvio_regmap::{self as regmap, field, offset};

/// What has happened since the last [`Lartvio::service`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Events {
    /// A capture job has met its frame.
    pub capture_start: bool,
    /// A capture job is over.
    pub capture_end: bool,
    /// A frame is about to be shown.
    pub display_start: bool,
    /// Vertical sync: a frame has been shown. A flip asked for now shows on the next.
    pub display_end: bool,
}

/// The driver. Dropping it stops all DMA, switches a panel off in order, and on LART takes the bus request away from the FPGA.
pub struct Lartvio<B: Bus> {
    pub(crate) bus: B,
    pub(crate) features: Features,
    pub(crate) allocator: Allocator,
    pub(crate) capture: Capture,
    pub(crate) display: Display,
    pub(crate) parts: States,
    pub(crate) switches: Switches,
    pub(crate) clock: Clock,
}

impl<B: Bus> Lartvio<B> {
    /// Probes the ID and resets the core. Both chips stay asleep until a stream needs them.
    pub fn open(mut bus: B) -> Result<Self, Error> {
        let features = probe(&mut bus).inspect_err(|_| bus.allow_bus_master(false))?;
        let mut device = Self {
            allocator: Allocator::new(bus.region()),
            bus,
            features,
            capture: Capture::default(),
            display: Display::default(),
            parts: States::default(),
            switches: Switches::default(),
            clock: Clock::default(),
        };
        device.bus.write(offset::COMMAND, field::RESET.put(1));
        // A burst that an earlier driver left waiting needs the bus to end.
        device.bus.allow_bus_master(true);
        device.wait_until_idle()?;
        device.write_general_settings();
        device.reserve_shadow();
        Ok(device)
    }

    fn wait_until_idle(&mut self) -> Result<(), Error> {
        self.wait_until_clear(field::CAPTURE_BUSY)?;
        self.wait_until_clear(field::DISPLAY_BUSY)
    }

    /// What the design holds.
    pub fn features(&self) -> Features {
        self.features
    }

    /// The bus.
    pub fn bus(&self) -> &B {
        &self.bus
    }

    /// The bus. Registers written through it change behind the driver's back.
    pub fn bus_mut(&mut self) -> &mut B {
        &mut self.bus
    }

    /// The I2C pins, for other chips on them. A register of the OV7660 that is written through them
    /// joins [the user's table](Self::set_sensor_table), and lasts as that does.
    pub fn i2c(&mut self) -> I2cPins<'_, B> {
        let listener = (self.features.source.chip::<B>().listener)(&mut self.parts);
        I2cPins::new(&mut self.bus).with_listener(listener)
    }

    /// The interrupt handler: collects finished frames and hands over the next jobs.
    ///
    /// Every call that waits does this for you. It is harmless at any other time.
    pub fn service(&mut self) -> Events {
        let raised = field::IRQ_RAISED.get(self.bus.read(offset::INTERRUPT));
        self.bus
            .write(offset::INTERRUPT, field::IRQ_CLEAR.put(raised));
        self.now();
        self.service_capture();
        self.service_display();
        let events = Events {
            capture_start: raised & 1 != 0,
            capture_end: raised & 2 != 0,
            display_start: raised & 4 != 0,
            display_end: raised & 8 != 0,
        };
        self.display.vsyncs = self.display.vsyncs.wrapping_add(events.display_end.into());
        events
    }
}

fn probe(bus: &mut impl Bus) -> Result<Features, Error> {
    let found = bus.read(offset::ID);
    if found != regmap::SIGNATURE {
        return Err(Error::NoBoard { found });
    }
    let (found, needed) = (
        field::VERSION_MAJOR.get(bus.read(offset::VERSION)),
        regmap::VERSION[0],
    );
    if found != needed {
        return Err(Error::Version { found, needed });
    }
    let features = Features::read(bus)?;
    let hz = bus.clock_hz();
    let (min, max) = match features.axi {
        true => (1_000_000, u32::MAX),
        false => (regmap::LART_MIN_HZ, regmap::LART_FAST_HZ),
    };
    match (min..=max).contains(&hz) {
        true => Ok(features),
        false => Err(Error::BusClock { hz, min, max }),
    }
}

impl<B: Bus> Drop for Lartvio<B> {
    fn drop(&mut self) {
        if self.switches.is_on(field::PANEL_POWER) || self.lcd().is_some() {
            // The reset would cut it off at once.
            self.stop_sink();
        }
        self.bus.write(offset::COMMAND, field::RESET.put(1));
        // Nothing more can be done about a bus that never answers.
        let _ = self.wait_until_idle();
        self.bus.allow_bus_master(false);
    }
}

pub(crate) fn chip_error(chip: &'static str) -> impl Fn(I2cError) -> Error {
    move |cause| Error::Chip { chip, cause }
}
