//! The root block of a design without memory.

mod input;
mod output;

use crate::controller::BusLogic;
use crate::design::Design;
use input::{NarrowInput, WideInput};
use lartvio_control::{RegisterFile, Storage};
use lartvio_converter::{Conditions, FrameLock, LineRing, Plan, Player};
use lartvio_primitives::prelude::*;
use lartvio_primitives::{SinkPart, SourcePart};
use lartvio_regmap::offset;
use lartvio_sources::SourcePower;
use output::{NarrowOutput, WideOutput};

#[derive(LogicInterface, Default)]
struct Pins {
    /// For the scripts and I2C. It must run whether or not the source's clock does.
    clk: Signal<In, Clock>,
    reset_n: Signal<In, Bit>,
    /// For an LED: the source's chip has answered and been set up.
    source_ready: Signal<Out, Bit>,
    /// For another: the screen is locked to the source.
    locked: Signal<Out, Bit>,
}

#[derive(LogicBlock, Default)]
struct Port {
    pins: Pins,
    clock: Signal<Out, Clock>,
    reset: Signal<Out, Bit>,
    is_ready: Signal<In, Bit>,
    is_locked: Signal<In, Bit>,
    released: Synchronizer<Bit>,
}

impl Logic for Port {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module converter_port");
        self.clock.next = self.pins.clk.val();
        self.released.clock.next = self.pins.clk.val();
        self.released.d.next = self.pins.reset_n.val();
        self.reset.next = !self.released.q.val();
        self.pins.source_ready.next = self.is_ready.val();
        self.pins.locked.next = self.is_locked.val();
    }
}

/// The lartvio converter: a source and a sink, joined by a ring of lines, and set up by a script.
// Wiring only.
#[derive(LogicBlock, Default)]
pub struct ConverterRoot {
    clock: Signal<Local, Clock>,
    sink_hears_of_clock: Param<Bit>,
    port: Port,
    registers: RegisterFile,
    player: Player,
    conditions: Synchronizer<Conditions>,
    source_power: SourcePower,
    capture: Slot<NarrowInput>,
    ring: LineRing,
    lock: FrameLock,
    display: Slot<NarrowOutput>,
    source_bus_logic: Slot<BusLogic>,
    sink_bus_logic: Slot<BusLogic>,
}

impl ConverterRoot {
    pub fn new(
        design: &Design,
        plan: &Plan,
        source: SourcePart,
        sink: SinkPart,
    ) -> Result<Self, String> {
        let mut root = Self {
            sink_hears_of_clock: Param::new(sink.hears_of_clock),
            player: plan.player(),
            capture: match source.video.is_wide() {
                true => Slot::with(WideInput::new(plan, source, &design.stages)),
                false => Slot::with(NarrowInput::new(plan, source, &design.stages)),
            },
            ring: plan.ring(),
            lock: plan.lock(),
            display: match sink.video.is_wide() {
                true => Slot::with(WideOutput::new(design, plan, sink)),
                false => Slot::with(NarrowOutput::new(design, plan, sink)),
            },
            source_bus_logic: Slot::new(source.bus_logic.map(|make| make())),
            sink_bus_logic: Slot::new(sink.bus_logic.map(|make| make())),
            ..Default::default()
        };
        let used = plan.used_bits();
        let storage = |offset: u32| Storage {
            built: match offset {
                offset::CAPTURE_CONTROL | offset::DISPLAY_CONTROL => u32::MAX,
                _ => design.storage(offset).built & used.get(&offset).unwrap_or(&0),
            },
            ..Default::default()
        };
        root.registers = RegisterFile::new(&root, storage, false)?;
        Ok(root)
    }
}

impl Logic for ConverterRoot {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.port.clock.val();
        clock!(
            self,
            clock,
            registers,
            player,
            conditions,
            capture,
            display,
            source_bus_logic,
            sink_bus_logic
        );
        self.port.is_ready.next = self.player.switches.val().answers;
        self.port.is_locked.next = self.lock.is_locked.val();

        self.player.reset.next = self.port.reset.val();
        self.conditions.d.next.fields = self.lock.fields.val();
        self.conditions.d.next.is_bottom = self.lock.kind.val().is_bottom;
        self.conditions.d.next.is_progressive = self.lock.kind.val().is_progressive;
        self.conditions.d.next.is_other_rate = self.lock.is_other_rate.val();
        self.player.conditions.next = self.conditions.q.val();
        self.registers.reset.next = self.port.reset.val();
        self.registers.reset_pin.next = self.port.reset.val();
        self.registers.access.next = self.player.access.val();
        self.registers.locked.next = 0.into();

        self.ring.source_clock.next = self.capture.source_clock.val();
        self.ring.pixel_in.next = self.capture.pixel.val();
        self.ring.marks_in.next = self.capture.marks.val();
        self.ring.kind_in.next = self.capture.kind.val();
        self.ring.clock.next = self.display.sink_clock.val();
        self.ring.reset.next = self.display.job_reset.val();
        self.ring.last_pixel.next = self.display.last_pixel.val();
        self.ring.ready_out.next = self.display.ready_in.val();

        self.lock.clock.next = self.display.sink_clock.val();
        self.lock.reset.next = self.display.raster_reset.val();
        self.lock.profile.next = self.display.is_second_profile.val();
        self.lock.field_began.next = self.ring.field_began.val();
        self.lock.line_came.next = self.ring.line_came.val();
        self.lock.kind_in.next = self.ring.kind.val();

        self.display.switches.next = self.player.switches.val();
        self.display.shows.next = self.lock.shows.val();
        self.display.pixel_in.next = self.ring.pixel_out.val();
        self.display.marks_in.next = self.ring.marks_out.val();
        if self.sink_hears_of_clock.val() {
            self.sink_bus_logic.clock_stopped.next = self.display.clock_stopped.val();
        }
    }
}
