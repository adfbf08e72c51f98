//! AXI4-Stream video, coming in.

mod stream_in;

use crate::colours::SourceColours;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{RepairKind, SourcePart, SourceSlot, Video};
use stream_in::StreamIn;

pub fn part(name: &'static str) -> SourcePart {
    SourcePart {
        gives_rgb: true,
        programmable_timing: true,
        lines: RepairKind::BySource,
        can_wait: true,
        is_stream: true,
        ..SourcePart::new(name, || Box::new(AxisSource::new()), Video::MODES)
    }
}

#[derive(LogicInterface, Default)]
struct Pins {
    s_axis_aclk: Signal<In, Clock>,
    /// Synchronous. It ends the frame under way, as damaged.
    s_axis_aresetn: Signal<In, Bit>,
    /// R, B and G, from the top byte down.
    s_axis_tdata: Signal<In, Bits<24>>,
    /// High with a frame's first pixel.
    s_axis_tuser: Signal<In, Bit>,
    /// High with a line's last.
    s_axis_tlast: Signal<In, Bit>,
    s_axis_tvalid: Signal<In, Bit>,
    /// Low while a frame has no buffer, or memory is behind.
    s_axis_tready: Signal<Out, Bit>,
}

/// A progressive source of RGB that can wait.
#[derive(LogicBlock, Default)]
struct AxisSource {
    pins: Pins,
    slot: SourceSlot,

    clock: Signal<Local, Clock>,
    stream: StreamIn,
    colours: SourceColours,
}

impl AxisSource {
    fn new() -> Self {
        Self {
            colours: SourceColours::new(),
            ..Default::default()
        }
    }
}

impl Logic for AxisSource {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module axis_source");
        self.clock.next = self.pins.s_axis_aclk.val();
        self.slot.clock.next = self.clock.val();
        clock!(self, clock, stream, colours);
        self.stream.stream_reset.next = !self.pins.s_axis_aresetn.val();
        self.stream.beat.next.valid = self.pins.s_axis_tvalid.val();
        self.stream.beat.next.data = self.pins.s_axis_tdata.val();
        self.stream.beat.next.starts_frame = self.pins.s_axis_tuser.val();
        self.stream.beat.next.ends_line = self.pins.s_axis_tlast.val();
        self.pins.s_axis_tready.next = self.stream.ready.val();
        self.stream.reset.next = self.slot.reset.val();
        self.stream.load.next = self.slot.load.val();
        self.stream.room.next = self.slot.room.val();
        self.stream.expected.next = self.slot.expected.val();
        self.slot.events.next = self.stream.events.val();

        // A dropped job's last pixels must not come out in the next.
        self.colours.reset.next = self.slot.load.val();
        self.colours.load.next = self.slot.load.val();
        self.colours.pixel_in.next = self.stream.pixel.val();
        self.colours.marks_in.next = self.stream.marks.val();
        self.slot.pixel.next = self.colours.pixel_out.val();
        self.slot.marks.next = self.colours.marks_out.val();
    }
}
