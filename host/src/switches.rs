//! Each side's control register: stopping a side, powering a chip, and noticing that the core was reset.

use crate::{Bus, Error, Lartvio};
use lartvio_regmap::{self as regmap, field, offset, Field};

/// How long a stop may take. It only has to finish the bursts in flight.
const STOP_TIMEOUT_US: u32 = 100_000;
/// Each chip is held in reset this long with its clock running, and then given as long again.
const RESET_NS: u32 = 1_000_000;

/// What a side's DMA is doing, whatever the user wants of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Engine {
    #[default]
    Idle,
    Running,
    /// It has been told to stop, and may still touch its buffer.
    Draining,
}

/// What a side's chip is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Power {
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

/// `CAPTURE_CONTROL` and `DISPLAY_CONTROL`, as last written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Switches([u32; 2]);

impl Switches {
    const REGISTERS: [u32; 2] = [offset::CAPTURE_CONTROL, offset::DISPLAY_CONTROL];

    fn side(switch: Field) -> usize {
        usize::from(switch.offset == offset::DISPLAY_CONTROL)
    }

    pub fn is_on(self, switch: Field) -> bool {
        self.0[Self::side(switch)] & switch.mask() != 0
    }

    /// A register in which any is on.
    fn witness(self) -> Option<u32> {
        Some(Self::REGISTERS[self.0.iter().position(|word| *word != 0)?])
    }
}

impl<B: Bus> Lartvio<B> {
    pub(crate) fn write_general_settings(&mut self) {
        if self.bus.clock_hz() <= regmap::LART_SLOW_HZ {
            self.bus.write(offset::BUS_TIMING, regmap::SLOW_CLOCK_KEY);
        }
        self.bus
            .write(offset::INTERRUPT_MASK, field::IRQ_ENABLE.mask());
    }

    /// Says whether the core has been reset since the last look, and if so forgets what it held.
    /// If this returns true, discard register values read before the call.
    pub(crate) fn notice_reset(&mut self) -> bool {
        if self
            .switches
            .witness()
            .is_none_or(|register| self.bus.read(register) != 0)
        {
            return false;
        }
        self.switches = Switches::default();
        self.clock
            .after_reset(field::TICKS.get(self.bus.read(offset::TIME)));
        self.capture.after_reset();
        self.display.after_reset();
        true
    }

    /// For switches of one side. Fails only if the core has been reset, which leaves every switch off.
    pub(crate) fn switch(&mut self, switches: &[Field], on: bool) -> Result<(), Error> {
        if self.notice_reset() {
            return Err(Error::CoreReset);
        }
        if self.switches.witness().is_none() && on {
            // With nothing switched on, a reset leaves no trace.
            self.write_general_settings();
        }
        let mask = switches.iter().fold(0, |mask, switch| mask | switch.mask());
        let side = switches.first().map_or(0, |switch| Switches::side(*switch));
        let word = &mut self.switches.0[side];
        *word = if on { *word | mask } else { *word & !mask };
        self.bus.write(Switches::REGISTERS[side], *word);
        Ok(())
    }

    pub(crate) fn switch_off(&mut self, switches: &[Field]) {
        // A reset has done it already.
        let _ = self.switch(switches, false);
    }

    /// Starts a chip's clock, and takes it through reset. `in_reset` is that level of its pin.
    pub(crate) fn power_up(
        &mut self,
        clock: Field,
        pin: Field,
        in_reset: bool,
    ) -> Result<(), Error> {
        self.switch(&[pin], in_reset)?;
        self.switch(&[clock], true)?;
        self.bus.delay_ns(RESET_NS);
        self.switch(&[pin], !in_reset)?;
        self.bus.delay_ns(RESET_NS);
        Ok(())
    }

    pub(crate) fn is_clear(&mut self, busy: Field) -> bool {
        busy.get(self.bus.read(busy.offset)) == 0
    }

    pub(crate) fn wait_until_clear(&mut self, busy: Field) -> Result<(), Error> {
        for _ in 0..STOP_TIMEOUT_US {
            self.bus.delay_ns(1_000);
            if self.is_clear(busy) {
                return Ok(());
            }
        }
        Err(Error::Timeout("memory to finish a burst"))
    }
}
