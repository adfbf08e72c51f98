//! The core as both sides share it: their switches, its time, and noticing that it was reset.

use crate::allocator::Allocator;
use crate::error::require;
use crate::{Bus, Error, Features};
use core::time::Duration;
use lartvio_regmap::limit::{LART_FAST_HZ, LART_MIN_HZ, LART_SLOW_HZ, MIN_BUS_HZ};
use lartvio_regmap::wait::STOP_TIMEOUT_US;
use lartvio_regmap::{self as regmap, field, offset, Field, CLOCKS_PER_TICK};

/// What a side's DMA is doing, whatever the user wants of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    #[default]
    Idle,
    Running,
    /// It has been told to stop, and may still touch its buffer.
    Draining,
}

/// What a side's chip is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Power {
    #[default]
    Asleep,
    Awake,
    /// Asleep, because the core was reset behind the driver's back.
    Lost,
}

impl Power {
    pub fn check_awake(self) -> Result<(), Error> {
        match self {
            Power::Awake => Ok(()),
            Power::Asleep => Err(Error::NotStreaming),
            Power::Lost => Err(Error::CoreReset),
        }
    }
}

/// One side of the core.
#[derive(Default)]
pub struct SideState {
    /// Its control register, as last written.
    control: u32,
    pub engine: Engine,
    pub power: Power,
}

pub struct Hardware<B> {
    pub bus: B,
    pub features: Features,
    pub allocator: Allocator,
    pub capture: SideState,
    pub display: SideState,
    /// `TICKS`, extended, and as last read. Right as long as it is read once each time round.
    ticks: u64,
    last_ticks: u32,
}

fn probe(bus: &mut impl Bus) -> Result<Features, Error> {
    let found = bus.read(offset::ID);
    require(found == regmap::SIGNATURE, Error::NoBoard { found })?;
    let found = field::VERSION_MAJOR.get(bus.read(offset::VERSION));
    let needed = regmap::VERSION[0];
    require(found == needed, Error::Version { found, needed })?;
    let (features, hz) = (Features::read(bus)?, bus.clock_hz());
    let (min, max) = match features.axi {
        true => (MIN_BUS_HZ, u32::MAX),
        false => (LART_MIN_HZ, LART_FAST_HZ),
    };
    require((min..=max).contains(&hz), Error::BusClock { hz, min, max }).map(|()| features)
}

impl<B: Bus> Hardware<B> {
    pub fn probe(mut bus: B) -> Result<Self, Error> {
        Ok(Self {
            features: probe(&mut bus).inspect_err(|_| bus.allow_bus_master(false))?,
            allocator: Allocator::new(bus.region()),
            bus,
            capture: SideState::default(),
            display: SideState::default(),
            ticks: 0,
            last_ticks: 0,
        })
    }

    pub fn reset(&mut self) -> Result<(), Error> {
        self.bus.write(offset::COMMAND, field::RESET.put(1));
        // A burst that was left waiting needs the bus to end.
        self.bus.allow_bus_master(true);
        self.wait_until_clear(field::CAPTURE_BUSY)?;
        self.wait_until_clear(field::DISPLAY_BUSY)
    }

    pub fn write_general_settings(&mut self) {
        if self.bus.clock_hz() <= LART_SLOW_HZ {
            self.bus.write(offset::BUS_TIMING, regmap::SLOW_CLOCK_KEY);
        }
        self.bus
            .write(offset::INTERRUPT_MASK, field::IRQ_ENABLE.mask());
    }

    /// Writes registers that follow each other.
    pub fn write_row(&mut self, first: u32, values: &[u32]) {
        for (register, value) in (first..).step_by(4).zip(values) {
            self.bus.write(register, *value);
        }
    }

    pub fn get(&mut self, field: Field) -> u32 {
        field.get(self.bus.read(field.offset))
    }

    pub fn wait_until_clear(&mut self, busy: Field) -> Result<(), Error> {
        let ends = (0..STOP_TIMEOUT_US).any(|_| {
            self.bus.delay_ns(1_000);
            self.get(busy) == 0
        });
        require(ends, Error::Timeout("memory to finish a burst"))
    }

    fn side(&mut self, switch: Field) -> &mut SideState {
        match switch.offset {
            offset::DISPLAY_CONTROL => &mut self.display,
            _ => &mut self.capture,
        }
    }

    pub fn is_on(&mut self, switch: Field) -> bool {
        self.side(switch).control & switch.mask() != 0
    }

    /// Says whether the core has been reset since the last look, which has ended its jobs.
    /// If this returns true, discard register values read before the call.
    pub fn notice_reset(&mut self) -> bool {
        let witness = match (self.capture.control, self.display.control) {
            (0, 0) => return false,
            (0, _) => offset::DISPLAY_CONTROL,
            _ => offset::CAPTURE_CONTROL,
        };
        if self.bus.read(witness) != 0 {
            return false;
        }
        let ticks = self.get(field::TICKS);
        if ticks < self.last_ticks {
            self.last_ticks = 0;
        }
        self.advance_clock(ticks);
        for side in [&mut self.capture, &mut self.display] {
            side.control = 0;
            if side.engine == Engine::Running {
                side.engine = Engine::Draining;
            }
            if side.power == Power::Awake {
                side.power = Power::Lost;
            }
        }
        true
    }

    /// For switches of one side. Fails only if the core has been reset, which leaves every switch off.
    pub fn switch(&mut self, switches: &[Field], on: bool) -> Result<(), Error> {
        require(!self.notice_reset(), Error::CoreReset)?;
        if self.capture.control | self.display.control == 0 && on {
            // With nothing switched on, a reset leaves no trace.
            self.write_general_settings();
        }
        let mask = switches.iter().fold(0, |mask, switch| mask | switch.mask());
        let side = self.side(switches[0]);
        side.control = side.control & !mask | if on { mask } else { 0 };
        let word = side.control;
        self.bus.write(switches[0].offset, word);
        Ok(())
    }

    pub fn switch_off(&mut self, switches: &[Field]) {
        // A reset has done it already.
        let _ = self.switch(switches, false);
    }

    /// Fails if a reset during a wait has undone the step before.
    pub fn switch_on_after(&mut self, earlier: Field, next: Field) -> Result<(), Error> {
        require(self.is_on(earlier), Error::CoreReset)?;
        self.switch(&[next], true)
    }

    /// Tells a side's DMA to stop.
    pub fn begin_halt(&mut self, enable: Field) {
        if self.side(enable).engine == Engine::Running {
            self.switch_off(&[enable]);
            self.side(enable).engine = Engine::Draining;
        }
    }

    pub fn has_signal(&mut self) -> bool {
        self.capture.power == Power::Awake && self.get(field::SOURCE_SIGNAL) == 1
    }

    fn advance_clock(&mut self, ticks: u32) {
        self.ticks += u64::from(ticks.wrapping_sub(self.last_ticks) & field::TICKS.max());
        self.last_ticks = ticks;
    }

    pub fn now(&mut self) -> Duration {
        let ticks = self.get(field::TICKS);
        if ticks >= self.last_ticks || !self.notice_reset() {
            self.advance_clock(ticks);
        }
        self.last_reading()
    }

    /// What [`Self::now`] last gave.
    pub fn last_reading(&self) -> Duration {
        self.time_of(self.last_ticks)
    }

    /// The time of a recent value of `TICKS`, no later than the last [`Self::now`].
    pub fn time_of(&self, ticks: u32) -> Duration {
        let age = self.last_ticks.wrapping_sub(ticks) & field::TICKS.max();
        let clocks = self.ticks.saturating_sub(age.into()) * u64::from(CLOCKS_PER_TICK);
        let hz = u64::from(self.bus.clock_hz());
        Duration::new(clocks / hz, (clocks % hz * 1_000_000_000 / hz) as u32)
    }
}
