//! The root block: both sides, the memory port, and the registers between them.

use crate::capture::{self, NarrowCapture};
use crate::display::{self, AnyDisplay};
use crate::further::{self, AnyFurtherFile};
use crate::general::General;
use crate::registers::RegisterFile;
use crate::source_power::SourcePower;
use crate::{Design, Memory};
use lartvio_dma_master::{Arbiter, MemoryPort, Sharer};
use lartvio_primitives::documented::*;
use lartvio_regmap::{field, offset, Field, SLOW_CLOCK_KEY};
use lartvio_verilog::{outlets, Outlet};

/// The fields that the root itself reads or shows.
const OWN_FIELDS: [Field; 11] = [
    field::SLOW_CLOCK,
    field::IRQ_RAISED,
    field::SCL_LEVEL,
    field::SDA_LEVEL,
    field::TICKS,
    field::RESET,
    field::SLOW_CLOCK_KEY,
    field::IRQ_CLEAR,
    field::IRQ_ENABLE,
    field::SCL_LOW,
    field::SDA_LOW,
];

/// What a part's logic on the bus clock has. Only a panel's has `clock_stopped`.
#[derive(LogicBlock, Default)]
struct BusLogic {
    clock: Signal<In, Clock>,
    clock_stopped: Signal<In, Bit>,
}

impl Logic for BusLogic {
    fn update(&mut self) {}
}

/// The lartvio video core: capture, display, their memory port, and the registers between them.
// Wiring only. All of it is on the bus clock. The order of its blocks is that of the ports.
#[derive(LogicBlock, Default)]
pub struct Controller {
    clock: Signal<Local, Clock>,
    slow_clock_key: Param<Bits<16>>,
    key_index: Param<Bits<6>>,
    has_slow_timing: Param<Bit>,
    has_shadow: Param<Bit>,
    sink_hears_of_clock: Param<Bit>,
    registers: RegisterFile,
    further_registers: Slot<AnyFurtherFile>,
    source_power: Slot<SourcePower>,
    port: Slot<MemoryPort>,
    arbiter: Arbiter,
    sharer: Slot<Sharer>,
    general: General,
    capture: Slot<NarrowCapture>,
    display: Slot<AnyDisplay>,
    source_bus_logic: Slot<BusLogic>,
    sink_bus_logic: Slot<BusLogic>,
    slow: Reg<Bit>,
    clearing: Reg<Bit>,
}

impl Controller {
    pub fn new(design: &Design) -> Self {
        let (source, sink) = (design.source_part(), design.sink_part());
        let has_shadow = sink.is_some_and(|part| part.lcd.is_some());
        let mut root = Self {
            has_shadow: Param::new(has_shadow),
            sink_hears_of_clock: Param::new(sink.is_some_and(|part| part.hears_of_clock)),
            sharer: Slot::optional(has_shadow, Sharer::default()),
            slow_clock_key: param(SLOW_CLOCK_KEY),
            key_index: param(offset::BUS_TIMING / 4),
            has_slow_timing: Param::new(design.memory == Memory::Lart),
            source_power: Slot::optional(source.is_some(), SourcePower::default()),
            port: Slot::new(Some((design.memory.part().logic)())),
            general: General::new(design.events()),
            capture: Slot::new(source.map(|part| capture::side(design, part))),
            display: Slot::new(sink.map(|part| display::side(design, part))),
            source_bus_logic: Slot::new(source.and_then(|part| Some(part.bus_logic?()))),
            sink_bus_logic: Slot::new(sink.and_then(|part| Some(part.bus_logic?()))),
            ..Default::default()
        };
        root.further_registers = further::file(design, root.uses());
        root.registers = RegisterFile::new(design, root.uses());
        root
    }

    /// Says whether it or any of its blocks reads or shows a field.
    fn uses(&self) -> impl Fn(&Field) -> bool + use<> {
        let asked = outlets(self);
        move |field| {
            let is_it = |one: &Outlet| one.is_field && one.name == field.name;
            OWN_FIELDS.contains(field) || asked.iter().any(is_it)
        }
    }
}

impl Logic for Controller {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.port.clock.val();
        dff_setup!(self, clock, slow, clearing);
        clock!(
            self,
            clock,
            arbiter,
            registers,
            general,
            capture,
            display,
            source_bus_logic,
            sink_bus_logic
        );

        self.arbiter.capture.next = self.capture.burst.val();
        self.arbiter.display.next = self.display.burst.val();
        self.arbiter.accept.next =
            self.port.capture_reply.val().accept | self.port.display_reply.val().accept;
        self.port.burst.next = self.arbiter.burst.val();
        self.port.owner.next = self.arbiter.owner.val();
        // The key is tried as it is written, which takes one flip-flop and not sixteen.
        if self.port.access.val().write & (self.port.access.val().index == self.key_index.val()) {
            self.slow.d.next = self.has_slow_timing.val()
                & (bits_as::<16>(self.port.access.val().data) == self.slow_clock_key.val());
        }
        if self.clearing.q.val() {
            self.slow.d.next = false;
        }
        self.registers.SLOW_CLOCK.next = self.slow.q.val().into();
        self.port.slow.next = self.slow.q.val();
        self.port.write_data.next = self.capture.write_data.val();
        self.port.register_data.next = self.registers.read_data.val();

        self.clearing.d.next = self.port.reset.val() | self.registers.RESET.val().any();
        self.registers.reset.next = self.clearing.q.val();
        self.registers.reset_pin.next = self.port.reset.val();
        self.registers.access.next = self.port.access.val();
        self.registers.locked.next = (bits_as::<4>(self.capture.status.val().pending) << 1)
            | (bits_as::<4>(self.display.status.val().pending) << 2)
            | (bits_as::<4>(self.registers.DISPLAY_AWAKE.val()) << 3);
        self.further_registers.clock.next = self.clock.val();
        self.further_registers.reset_pin.next = self.port.reset.val();
        self.further_registers.access.next = self.port.access.val();
        self.further_registers.locked.next = self.registers.locked.val();

        self.general.reset.next = self.clearing.q.val();
        self.general.reset_pin.next = self.port.reset.val();
        self.general.events.next = bits_as::<4>(self.capture.status.val().began)
            | (bits_as::<4>(self.capture.status.val().ended) << 1)
            | (bits_as::<4>(self.display.status.val().began) << 2)
            | (bits_as::<4>(self.display.status.val().ended) << 3);
        self.general.clear.next = self.registers.IRQ_CLEAR.val();
        self.general.mask.next = self.registers.IRQ_ENABLE.val();
        self.general.scl_low.next = self.registers.SCL_LOW.val().any();
        self.general.sda_low.next = self.registers.SDA_LOW.val().any();
        self.registers.IRQ_RAISED.next = self.general.raised.val();
        self.registers.SCL_LEVEL.next = self.general.scl_level.val();
        self.registers.SDA_LEVEL.next = self.general.sda_level.val();
        self.registers.TICKS.next = self.general.ticks.val();

        self.capture.reset.next = self.port.reset.val();
        self.capture.ticks.next = self.general.ticks.val();
        self.capture.tick.next = self.general.tick.val();
        self.capture.reply.next = self.port.capture_reply.val();
        self.capture.read_data.next = self.port.read_data.val();
        self.capture.take.next = self.port.take.val();

        self.display.reset.next = self.port.reset.val();
        self.display.reply.next = self.port.display_reply.val();
        self.display.read_data.next = self.port.read_data.val();
        if self.sink_hears_of_clock.val() {
            self.sink_bus_logic.clock_stopped.next = self.display.clock_stopped.val();
        }

        if self.has_shadow.val() {
            self.sharer.clock.next = self.clock.val();
            self.sharer.reset.next = self.port.reset.val();
            self.sharer.capture.next = self.capture.burst.val();
            self.sharer.capture_data.next = self.capture.write_data.val();
            self.sharer.shadow.next = self.display.shadow_burst.val();
            self.sharer.shadow_data.next = self.display.shadow_data.val();
            self.sharer.reply.next = self.port.capture_reply.val();
            self.sharer.take.next = self.port.take.val();
            self.arbiter.capture.next = self.sharer.burst.val();
            self.port.write_data.next = self.sharer.write_data.val();
            self.capture.reply.next = self.sharer.capture_reply.val();
            self.capture.take.next = self.sharer.capture_take.val();
            self.display.shadow_reply.next = self.sharer.shadow_reply.val();
            self.display.shadow_take.next = self.sharer.shadow_take.val();
            self.display.tick.next = self.general.tick.val();
        }
    }
}
