//! AXI4-Stream video, going out.

mod stream_out;
mod waiting_raster;

use lartvio_primitives::prelude::*;
use lartvio_primitives::{SinkPart, SinkSlot, Video};
use stream_out::StreamOut;
use waiting_raster::WaitingRaster;

pub fn part(name: &'static str) -> SinkPart {
    SinkPart {
        takes_rgb: true,
        programmable_timing: true,
        can_wait: true,
        is_stream: true,
        ..SinkPart::new(name, || Box::new(AxisSink::new()), Video::MODES)
    }
}

#[derive(LogicInterface, Default)]
struct Pins {
    m_axis_aclk: Signal<In, Clock>,
    /// Synchronous. The frame under way is lost, and counts as damaged.
    m_axis_aresetn: Signal<In, Bit>,
    /// R, B and G, from the top byte down.
    m_axis_tdata: Signal<Out, Bits<24>>,
    /// High with a frame's first pixel.
    m_axis_tuser: Signal<Out, Bit>,
    /// High with a line's last.
    m_axis_tlast: Signal<Out, Bit>,
    m_axis_tvalid: Signal<Out, Bit>,
    /// It alone sets the pace.
    m_axis_tready: Signal<In, Bit>,
}

register_fields! { Regs: reads LAST_PIXEL: Bits<12>, LAST_LINE: Bits<12>; shows; }

/// A progressive sink of RGB that can wait.
#[derive(LogicBlock, Default)]
struct AxisSink {
    pins: Pins,
    regs: Regs,
    slot: SinkSlot,
    clock: Signal<Local, Clock>,
    last_pixel: ConfigLatch<Bits<12>>,
    last_line: ConfigLatch<Bits<12>>,
    raster: WaitingRaster,
    stream: StreamOut,
}

impl AxisSink {
    fn new() -> Self {
        Self {
            stream: StreamOut::new(),
            ..Default::default()
        }
    }
}

impl Logic for AxisSink {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module axis_sink");
        self.clock.next = self.pins.m_axis_aclk.val();
        self.slot.clock.next = self.clock.val();
        clock!(self, clock, last_pixel, last_line, raster, stream);
        self.last_pixel.load.next = self.slot.reset.val();
        self.last_pixel.d.next = self.regs.LAST_PIXEL.val();
        self.last_line.load.next = self.slot.reset.val();
        self.last_line.d.next = self.regs.LAST_LINE.val();

        self.raster.reset.next = self.slot.reset.val();
        self.raster.may_begin.next = self.slot.may_begin.val();
        self.raster.ready.next = self.slot.ready.val();
        self.raster.last_pixel.next = self.last_pixel.q.val();
        self.raster.last_line.next = self.last_line.q.val();
        self.raster.room.next = self.stream.room.val();
        self.raster.drained.next = self.stream.drained.val();
        self.raster.abandon.next = !self.pins.m_axis_aresetn.val();
        self.slot.scan.next = self.raster.scan.val();
        self.slot.progress.next = self.raster.progress.val();

        self.stream.flush.next = self.slot.reset.val() | self.raster.progress.val().adrift;
        self.stream.stream_reset.next = !self.pins.m_axis_aresetn.val();
        self.stream.ask.next = self.raster.scan.val().ask;
        self.stream.starts_frame.next = self.raster.starts_frame.val();
        self.stream.ends_line.next = self.raster.ends_line.val();
        self.stream.pixel.next = 0.into();
        if !self.slot.dark.val() {
            self.stream.pixel.next = (bits_as::<24>(self.slot.pixel.val().y_r) << 16)
                | (bits_as::<24>(self.slot.pixel.val().cr_b) << 8)
                | bits_as::<24>(self.slot.pixel.val().cb_g);
        }
        self.stream.tready.next = self.pins.m_axis_tready.val();
        self.pins.m_axis_tdata.next = self.stream.tdata.val();
        self.pins.m_axis_tuser.next = self.stream.tuser.val();
        self.pins.m_axis_tlast.next = self.stream.tlast.val();
        self.pins.m_axis_tvalid.next = self.stream.tvalid.val();
    }
}
