//! A monitor on TMDS lanes, by DVI's signals or HDMI's.

use crate::ddc::{self, Ddc};
use crate::hdmi::{self, HdmiPeriods};
use crate::range::Range;
use crate::screen::{self, Feed, ScreenSink};
use crate::serialiser::tmds_serialiser;
use crate::tmds::TmdsEncoder;
use lartvio_primitives::prelude::*;
use lartvio_primitives::SinkPart;

pub fn dvi(name: &'static str) -> SinkPart {
    SinkPart {
        timings: &[ddc::INPUTS, ddc::OUTPUTS],
        has_fast_modes: true,
        serialiser: Some(|| Box::new(tmds_serialiser())),
        ..screen::part(
            name,
            [
                || ScreenSink::of(Link::new(false)),
                || ScreenSink::locked(Link::new(false)),
            ],
            || Box::new(Ddc::new()),
        )
    }
}

pub fn hdmi(name: &'static str) -> SinkPart {
    SinkPart {
        timings: &[ddc::INPUTS, ddc::OUTPUTS, hdmi::I2S],
        logic: || ScreenSink::of(Link::new(true)),
        locked_logic: Some(|| ScreenSink::locked(Link::new(true))),
        ..dvi(name)
    }
}

/// Words for a serialiser, which sends bit 0 first. The lanes are blue, green and red.
#[derive(LogicInterface, Default)]
struct Pins {
    tmds_0: Signal<Out, Bits<10>>,
    tmds_1: Signal<Out, Bits<10>>,
    tmds_2: Signal<Out, Bits<10>>,
    tmds_clock: Signal<Out, Bits<10>>,
}

/// Its clock lane stands still while the display sleeps, which sends a monitor to sleep too.
#[derive(LogicBlock, Default)]
struct Link {
    pins: Pins,
    feed: Feed,
    clock: Signal<Local, Clock>,
    range: Range,
    lanes: [TmdsEncoder; 3],
    hdmi: Slot<HdmiPeriods>,
    is_hdmi: Param<Bit>,
    words: [Signal<Local, Bits<10>>; 3],
    clock_lane: ClearReg<10>,
}

impl Link {
    fn new(is_hdmi: bool) -> Self {
        Self {
            lanes: [(); 3].map(|()| TmdsEncoder::new()),
            hdmi: Slot::optional(is_hdmi, HdmiPeriods::new()),
            is_hdmi: Param::new(is_hdmi),
            ..Default::default()
        }
    }
}

impl Logic for Link {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module dvi_link");
        self.clock.next = self.feed.clock.val();
        clock!(self, clock, range, hdmi, clock_lane);
        self.range.load.next = self.feed.load.val();
        self.range.hold.next = self.hdmi.repeats_pixel.val();
        self.range.rgb_in.next = self.feed.rgb.val();
        self.range.syncs_in.next = self.feed.syncs.val();
        self.hdmi.reset.next = self.feed.load.val();
        self.hdmi.enable_ahead.next = self.feed.enable_ahead.val();
        self.hdmi.blanking_ahead.next = self.feed.blanking_ahead.val();
        self.hdmi.in_frame.next = self.feed.in_frame.val();
        self.hdmi.syncs.next = self.range.syncs_out.val();
        for n in 0..3 {
            self.lanes[n].clock.next = self.clock.val();
            self.lanes[n].enable.next = self.range.syncs_out.val().enable;
            self.lanes[n].data.next = self.range.rgb_out.val().get_bits::<8>(8 * n);
            self.lanes[n].control.next = self.hdmi.controls[n].val();
            self.hdmi.coded[n].next = self.lanes[n].word.val();
            self.words[n].next = self.lanes[n].word.val();
            if self.is_hdmi.val() {
                self.words[n].next = self.hdmi.words[n].val();
            }
        }
        self.lanes[0].control.next = (bits_as::<2>(self.range.syncs_out.val().vsync) << 1)
            | bits_as::<2>(self.range.syncs_out.val().hsync);
        self.clock_lane.clear_n.next = self.feed.clear_n.val();
        self.clock_lane.d.next = 0b00000_11111.into();
        self.pins.tmds_0.next = self.words[0].val();
        self.pins.tmds_1.next = self.words[1].val();
        self.pins.tmds_2.next = self.words[2].val();
        self.pins.tmds_clock.next = self.clock_lane.q.val();
    }
}
