//! The root block: both sides, the memory port, and the registers between them.

use crate::capture::{self, NarrowCapture};
use crate::design::Design;
use crate::display::{self, NarrowDisplay};
use crate::parts::Memory;
use lartvio_control::{General, RegisterFile, Storage};
use lartvio_dma_master::{Arbiter, BeatOptions, ChannelUse, MemoryPort, Way};
use lartvio_primitives::prelude::*;
use lartvio_regmap::{field, offset, Channel};
use lartvio_sources::SourcePower;

/// The ports of a block on the bus clock. Only a panel's has `clock_stopped`, and only a custom block `reset`.
#[derive(LogicBlock, Default)]
pub struct BusLogic {
    pub clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    pub clock_stopped: Signal<In, Bit>,
}

impl Logic for BusLogic {
    fn update(&mut self) {}
}

/// The lartvio video core: capture, display, their memory port, and the registers between them.
// Wiring only. All of it is on the bus clock. The order of its blocks is that of the ports.
#[derive(LogicBlock, Default)]
pub struct Controller {
    clock: Signal<Local, Clock>,
    sink_hears_of_clock: Param<Bit>,
    registers: RegisterFile,
    source_power: Slot<SourcePower>,
    port: Slot<MemoryPort>,
    arbiter: Arbiter,
    general: General,
    capture: Slot<NarrowCapture>,
    display: Slot<NarrowDisplay>,
    source_bus_logic: Slot<BusLogic>,
    sink_bus_logic: Slot<BusLogic>,
    custom_block: Slot<BusLogic>,
}

impl Controller {
    pub fn new(design: &Design) -> Result<Self, String> {
        let (source, sink) = (design.source, design.sink);
        let spare = design.channel(Channel::FIRST_SPARE, Way::Read);
        let mut root = Self {
            sink_hears_of_clock: Param::new(sink.is_some_and(|part| part.hears_of_clock)),
            source_power: Slot::optional(source.is_some(), SourcePower::default()),
            general: General::new(design.events(), design.memory == Memory::Lart),
            capture: Slot::new(source.map(|part| capture::side(design, part))),
            display: Slot::new(sink.map(|part| display::side(design, part))),
            source_bus_logic: Slot::new(source.and_then(|part| Some(part.bus_logic?()))),
            sink_bus_logic: Slot::new(sink.and_then(|part| Some(part.bus_logic?()))),
            custom_block: Slot::new(design.custom_block.map(|make| make(spare))),
            ..Default::default()
        };
        let channels = ChannelUse::all_in(&root);
        let mask = channels.iter().fold(0, |all, one| all | 1 << one.channel.0);
        let storage = |offset: u32| {
            let storage = design.storage(offset);
            let channels = field::CHANNEL_MASK.put(mask) * u32::from(offset == offset::FEATURES);
            Storage {
                constant: storage.constant | channels,
                ..storage
            }
        };
        root.registers = RegisterFile::new(&root, storage, !design.single_job)?;
        root.arbiter = Arbiter::new(&channels);
        let beats = BeatOptions {
            words: design.beat_words(),
            has_display_fifo: sink.is_some_and(|part| part.lcd.is_none()),
        };
        root.port = Slot::new(Some((design.memory.part().logic)(&channels, beats)));
        Ok(root)
    }
}

impl Logic for Controller {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.port.clock.val();

        self.arbiter.answers.next = self.port.answers.val();
        self.arbiter.read_data.next = self.port.read_data.val();
        self.port.burst.next = self.arbiter.burst.val();
        self.port.owner.next = self.arbiter.owner.val();
        self.port.write_data.next = self.arbiter.write_data.val();
        self.port.slow.next = self.general.slow.val();
        self.port.register_data.next = self.registers.read_data.val();

        self.registers.reset.next = self.general.reset.val();
        self.registers.reset_pin.next = self.port.reset.val();
        self.registers.access.next = self.port.access.val();
        self.registers.locked.next = (bits_as::<4>(self.capture.status.val().pending) << 1)
            | (bits_as::<4>(self.display.status.val().pending) << 2)
            | (bits_as::<4>(self.display.awake.val()) << 3);

        self.general.reset_pin.next = self.port.reset.val();
        self.general.events.next = bits_as::<4>(self.capture.status.val().began)
            | (bits_as::<4>(self.capture.status.val().ended) << 1)
            | (bits_as::<4>(self.display.status.val().began) << 2)
            | (bits_as::<4>(self.display.status.val().ended) << 3);

        self.capture.reset.next = self.port.reset.val();
        self.capture.ticks.next = self.general.ticks.val();
        self.capture.tick.next = self.general.tick.val();
        self.display.reset.next = self.port.reset.val();
        self.display.tick.next = self.general.tick.val();
        self.custom_block.reset.next = self.port.reset.val();
        if self.sink_hears_of_clock.val() {
            self.sink_bus_logic.clock_stopped.next = self.display.clock_stopped.val();
        }
    }
}
