//! A DVI receiver, and the EDID that the computer before it reads.

mod edid_server;
mod meter;
mod receiver;

use crate::colours::SourceColours;
use edid_server::EdidServer;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{Limit, PinTiming, RepairKind, SourcePart, SourceSlot, Video};
use meter::RasterMeter;
use receiver::Receiver;

const TIMINGS: &[PinTiming] = &[
    PinTiming::new(
        &["rx_data", "rx_de", "rx_hsync", "rx_vsync", "rx_detect"],
        Limit::HoldAndSetup(2.0, 4.0),
        "Assumed: the receiver's outputs change as its clock falls, give or take 2.5 ns.",
    ),
    PinTiming::new(
        &["rx_scl", "rx_sda"],
        Limit::FreeInput,
        "The computer times these.",
    ),
    PinTiming::new(&["rx_sda", "rx_hot_plug"], Limit::FreeOutput, ""),
];

pub fn part(name: &'static str) -> SourcePart {
    SourcePart {
        bus_logic: Some(|| Box::new(Eeprom::new())),
        gives_rgb: true,
        programmable_timing: true,
        has_fast_modes: true,
        lines: RepairKind::BySource,
        timings: TIMINGS,
        ..SourcePart::new(name, || Box::new(RgbSource::new()), Video::MODES)
    }
}

#[derive(LogicInterface, Default)]
struct Pins {
    /// The mode's.
    rx_clock: Signal<In, Clock>,
    /// R in the top byte.
    rx_data: Signal<In, Bits<24>>,
    rx_de: Signal<In, Bit>,
    rx_hsync: Signal<In, Bit>,
    rx_vsync: Signal<In, Bit>,
    /// The TFP401's SCDT.
    rx_detect: Signal<In, Bit>,
}

register_fields! { Regs: reads SOURCE_INTERLACED; shows; }

/// A source of RGB that cannot wait.
#[derive(LogicBlock, Default)]
struct RgbSource {
    pins: Pins,
    regs: Regs,
    slot: SourceSlot,

    clock: Signal<Local, Clock>,
    has_fields: ConfigLatch<Bit>,
    receiver: Receiver,
    meter: RasterMeter,
    colours: SourceColours,
}

impl RgbSource {
    fn new() -> Self {
        Self {
            colours: SourceColours::new(),
            ..Default::default()
        }
    }
}

impl Logic for RgbSource {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module rgb_source");
        self.clock.next = self.pins.rx_clock.val();
        self.slot.clock.next = self.clock.val();
        clock!(self, clock, has_fields, receiver, meter, colours);
        self.has_fields.load.next = self.slot.load.val();
        self.has_fields.d.next = self.regs.SOURCE_INTERLACED.val();
        self.receiver.field.next = self.has_fields.q.val() & self.meter.field.val();
        self.receiver.reset.next = self.slot.reset.val();
        self.receiver.last_pixel.next = self.slot.expected.val().last_pixel;
        self.receiver.data.next = self.pins.rx_data.val();
        self.receiver.controls.next = bits_as::<4>(self.pins.rx_de.val())
            | (bits_as::<4>(self.pins.rx_hsync.val()) << 1)
            | (bits_as::<4>(self.pins.rx_vsync.val()) << 2)
            | (bits_as::<4>(self.pins.rx_detect.val()) << 3);

        self.colours.reset.next = self.slot.reset.val();
        self.colours.load.next = self.slot.load.val();
        self.colours.pixel_in.next = self.receiver.pixel.val();
        self.colours.marks_in.next = self.receiver.marks.val();
        self.slot.pixel.next = self.colours.pixel_out.val();
        self.slot.marks.next = self.colours.marks_out.val();
        // It must be there with `field_begin`, which does not pass the converter.
        self.slot.marks.next.field = self.receiver.marks.val().field;
        self.slot.events.next = self.receiver.events.val();

        self.meter.levels.next = self.receiver.levels.val();
        self.meter.bus_clock.next = self.slot.bus_clock.val();
    }
}

#[derive(LogicInterface, Default)]
struct DdcPins {
    /// DDC's clock, from the computer.
    rx_scl: Signal<In, Bit>,
    /// High while the EDID is served.
    rx_hot_plug: Signal<Out, Bit>,
}

register_fields! { EdidRegs: reads EDID_SERVE; shows; }

/// On the bus clock, since a computer reads the EDID before it sends any pixel clock.
#[derive(LogicBlock, Default)]
struct Eeprom {
    pins: DdcPins,
    regs: EdidRegs,
    clock: Signal<In, Clock>,
    scl: Synchronizer<Bit>,
    sda: OpenDrain,
    server: EdidServer,
}

impl Eeprom {
    fn new() -> Self {
        Self {
            sda: OpenDrain::new("rx_sda"),
            server: EdidServer::new(),
            ..Default::default()
        }
    }
}

impl Logic for Eeprom {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module edid_eeprom");
        clock!(self, clock, scl, sda, server);
        self.scl.d.next = self.pins.rx_scl.val();
        self.sda.pull.next = self.server.pull_sda.val();
        self.server.scl.next = self.scl.q.val();
        self.server.sda.next = self.sda.level.val();
        self.server.serve.next = self.regs.EDID_SERVE.val();
        self.pins.rx_hot_plug.next = self.server.serve.val();
    }
}
