//! The device as a whole: probing, interrupts, time and waiting.

use crate::capture::Capture;
use crate::display::Display;
use crate::memory::Allocator;
use crate::{Bus, Error, Format, I2cError, I2cPins};
use core::time::Duration;
use lartvio_regmap::{self as regmap, field, offset, Field};

/// How long a stop may take. It only has to finish the bursts in flight.
const STOP_TIMEOUT_US: u32 = 100_000;
/// Each chip is held in reset this long with its clock running, and then given as long again.
const RESET_NS: u32 = 1_000_000;

/// Where a design's pictures come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SourceKind {
    /// A BT.656 decoder.
    Saa7113,
    /// An ADC with an EL4583 sync separator.
    Videc,
    /// An ADC alone.
    Composite,
    /// A camera.
    Ov7660,
}

impl SourceKind {
    pub(crate) fn is_analogue(self) -> bool {
        matches!(self, SourceKind::Videc | SourceKind::Composite)
    }
}

/// What the design in the FPGA holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Features {
    /// Its source.
    pub source: SourceKind,
    /// Video output.
    pub display: bool,
    /// Cropping and any scale, not just full and half size.
    pub any_size: bool,
    /// Capture holds one job, not two, so its interrupt must be served within vertical blanking.
    pub lean: bool,
    /// Buffers on scattered pages.
    pub page_tables: bool,
    /// AXI4 in place of LART's bus.
    pub axi: bool,
    formats: u32,
}

impl Features {
    fn from_register(word: u32) -> Result<Self, Error> {
        Ok(Self {
            source: match field::SOURCE_KIND.get(word) {
                0 => SourceKind::Saa7113,
                1 => SourceKind::Videc,
                2 => SourceKind::Composite,
                3 => SourceKind::Ov7660,
                _ => return Err(Error::NotBuilt("source that this driver knows")),
            },
            display: field::HAS_DISPLAY.get(word) == 1,
            any_size: field::HAS_ANY_SIZE.get(word) == 1,
            lean: field::IS_LEAN.get(word) == 1,
            page_tables: field::HAS_PAGE_TABLES.get(word) == 1,
            axi: field::HAS_AXI.get(word) == 1,
            formats: field::FORMAT_MASK.get(word),
        })
    }

    /// Whether a format is built.
    pub fn has(&self, format: Format) -> bool {
        self.formats >> format.code() & 1 == 1
    }
}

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

/// The driver. Dropping it stops all DMA.
pub struct Lartvio<B: Bus> {
    pub(crate) bus: B,
    pub(crate) features: Features,
    pub(crate) allocator: Allocator,
    pub(crate) capture: Capture,
    pub(crate) display: Display,
    control: u32,
    /// `TICKS`, extended. Right as long as it is read every two minutes.
    ticks: u64,
}

impl<B: Bus> Lartvio<B> {
    /// Probes the ID and resets the core. Both chips stay asleep until a stream needs them.
    pub fn open(mut bus: B) -> Result<Self, Error> {
        let found = bus.read(offset::ID);
        if found != regmap::SIGNATURE {
            return Err(Error::NoBoard { found });
        }
        let features = Features::from_register(bus.read(offset::FEATURES))?;
        let hz = bus.clock_hz();
        let (min, max) = match features.axi {
            true => (1_000_000, u32::MAX),
            false => (regmap::LART_MIN_HZ, regmap::LART_FAST_HZ),
        };
        if !(min..=max).contains(&hz) {
            return Err(Error::BusClock { hz, min, max });
        }
        let mut device = Self {
            allocator: Allocator::new(bus.region()),
            bus,
            features,
            capture: Capture::default(),
            display: Display::default(),
            control: 0,
            ticks: 0,
        };
        device.reset()?;
        if hz <= regmap::LART_SLOW_HZ {
            device.bus.write(offset::BUS_TIMING, regmap::SLOW_CLOCK_KEY);
        }
        device
            .bus
            .write(offset::INTERRUPT_MASK, field::IRQ_ENABLE.mask());
        Ok(device)
    }

    fn reset(&mut self) -> Result<(), Error> {
        self.bus.write(offset::COMMAND, field::RESET.put(1));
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

    /// The I2C pins, for other chips on them.
    pub fn i2c(&mut self) -> I2cPins<'_, B> {
        I2cPins::new(&mut self.bus)
    }

    /// The interrupt handler: collects finished frames and hands over the next jobs.
    ///
    /// Every call that waits does this for you. It is harmless at any other time.
    pub fn service(&mut self) -> Events {
        let raised = field::IRQ_RAISED.get(self.bus.read(offset::INTERRUPT));
        self.bus
            .write(offset::INTERRUPT, field::IRQ_CLEAR.put(raised));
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

    /// Waits for an interrupt, or until `timeout` has passed, and serves it.
    pub fn wait(&mut self, timeout: Duration) -> Events {
        self.bus.wait_for_interrupt(timeout);
        self.service()
    }

    /// The core's time, on which frames are stamped.
    pub fn now(&mut self) -> Duration {
        let ticks = self.bus.read(offset::TIME);
        self.ticks += u64::from(ticks.wrapping_sub(self.ticks as u32) & field::TICKS.max());
        self.time_of(ticks)
    }

    /// The time of a recent value of `TICKS`, no later than the last [`Self::now`].
    pub(crate) fn time_of(&self, ticks: u32) -> Duration {
        let age = (self.ticks as u32).wrapping_sub(ticks) & field::TICKS.max();
        let clocks = self.ticks.saturating_sub(age.into()) * u64::from(regmap::CLOCKS_PER_TICK);
        let hz = u64::from(self.bus.clock_hz());
        Duration::new(clocks / hz, (clocks % hz * 1_000_000_000 / hz) as u32)
    }

    /// Serves interrupts until `ready` gives something.
    pub(crate) fn wait_for<T>(
        &mut self,
        mut left: Duration,
        mut ready: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let mut then = self.now();
        loop {
            self.service();
            if let Some(result) = ready(self) {
                return Some(result);
            }
            if left.is_zero() {
                return None;
            }
            let interrupted = self.bus.wait_for_interrupt(left);
            let now = self.now();
            // Each turn counts for something, in case the core's clock has stopped.
            let spent = (now - then).max(Duration::from_micros(1));
            left = if interrupted {
                left.saturating_sub(spent)
            } else {
                Duration::ZERO
            };
            then = now;
        }
    }

    pub(crate) fn switch(&mut self, switches: &[Field], on: bool) {
        let mask = switches.iter().fold(0, |mask, switch| mask | switch.mask());
        self.control = if on {
            self.control | mask
        } else {
            self.control & !mask
        };
        self.bus.write(offset::CONTROL, self.control);
    }

    /// Starts a chip's clock, and takes it through reset.
    pub(crate) fn power_up(&mut self, clock: Field, run: Field) {
        self.switch(&[run], false);
        self.switch(&[clock], true);
        self.bus.delay_ns(RESET_NS);
        self.switch(&[run], true);
        self.bus.delay_ns(RESET_NS);
    }

    pub(crate) fn wait_until_clear(&mut self, busy: Field) -> Result<(), Error> {
        for _ in 0..STOP_TIMEOUT_US {
            self.bus.delay_ns(1_000);
            if busy.get(self.bus.read(busy.offset)) == 0 {
                return Ok(());
            }
        }
        Err(Error::Timeout("memory to finish a burst"))
    }
}

impl<B: Bus> Drop for Lartvio<B> {
    fn drop(&mut self) {
        // Nothing more can be done about a bus that never answers.
        let _ = self.reset();
    }
}

pub(crate) fn chip_error(chip: &'static str) -> impl Fn(I2cError) -> Error {
    move |cause| Error::Chip { chip, cause }
}
