//! A DVI or HDMI monitor.

use crate::screen::{self, Feed, ScreenSink};
use crate::serialiser::tmds_serialiser;
use crate::tmds::TmdsEncoder;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{Limit, PinTiming, SinkPart};

const TIMINGS: &[PinTiming] = &[
    PinTiming::new(
        &["ddc_scl", "ddc_sda", "hot_plug"],
        Limit::FreeInput,
        "The host times these.",
    ),
    PinTiming::new(
        &["ddc_scl", "ddc_sda", "pixel_clock_enable"],
        Limit::FreeOutput,
        "",
    ),
];

pub fn part(name: &'static str) -> SinkPart {
    SinkPart {
        timings: TIMINGS,
        serialiser: Some(|| Box::new(tmds_serialiser())),
        ..screen::part(
            name,
            || ScreenSink::of(Link::new()),
            || Box::new(Ddc::new()),
        )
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
    lanes: [TmdsEncoder; 3],
    clock_lane: ClearReg<10>,
}

impl Link {
    fn new() -> Self {
        Self {
            lanes: [(); 3].map(|()| TmdsEncoder::new()),
            ..Default::default()
        }
    }
}

impl Logic for Link {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module dvi_link");
        for n in 0..3 {
            self.lanes[n].clock.next = self.feed.clock.val();
            self.lanes[n].enable.next = self.feed.syncs.val().enable;
            self.lanes[n].data.next = self.feed.rgb.val().get_bits::<8>(8 * n);
            self.lanes[n].control.next = 0.into();
        }
        self.lanes[0].control.next = (bits_as::<2>(self.feed.syncs.val().vsync) << 1)
            | bits_as::<2>(self.feed.syncs.val().hsync);
        self.clock_lane.clock.next = self.feed.clock.val();
        self.clock_lane.clear_n.next = self.feed.clear_n.val();
        self.clock_lane.d.next = 0b00000_11111.into();
        self.pins.tmds_0.next = self.lanes[0].word.val();
        self.pins.tmds_1.next = self.lanes[1].word.val();
        self.pins.tmds_2.next = self.lanes[2].word.val();
        self.pins.tmds_clock.next = self.clock_lane.q.val();
    }
}

#[derive(LogicInterface, Default)]
struct DdcPins {
    /// High while a monitor is plugged in. It needs a level shifter and a pull-down.
    hot_plug: Signal<In, Bit>,
}

register_fields! {
    DdcRegs: reads DDC_SCL_LOW, DDC_SDA_LOW; shows DDC_SCL_LEVEL, DDC_SDA_LEVEL, HOT_PLUG, PLUG_COUNT;
}

/// The monitor has wires of its own, since they are at 5 V and end at a socket.
#[derive(LogicBlock, Default)]
struct Ddc {
    pins: DdcPins,
    regs: DdcRegs,
    clock: Signal<In, Clock>,
    scl: OpenDrain,
    sda: OpenDrain,
    sensed: Synchronizer<Bit>,
    /// Clocks for which the pin has differed from `plugged`.
    differed: Reg<Bits<11>>,
    plugged: Reg<Bit>,
    plugs: Reg<Bits<4>>,
}

impl Ddc {
    fn new() -> Self {
        Self {
            scl: OpenDrain::new("ddc_scl"),
            sda: OpenDrain::new("ddc_sda"),
            ..Default::default()
        }
    }
}

impl Logic for Ddc {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module ddc");
        self.scl.pull.next = self.regs.DDC_SCL_LOW.val();
        self.sda.pull.next = self.regs.DDC_SDA_LOW.val();
        self.regs.DDC_SCL_LEVEL.next = self.scl.level.val();
        self.regs.DDC_SDA_LEVEL.next = self.sda.level.val();

        self.sensed.d.next = self.pins.hot_plug.val();
        self.differed.d.next = 0.into();
        if self.differed.q.val().get_bit(10) {
            self.plugged.d.next = !self.plugged.q.val();
            self.plugs.d.next = self.plugs.q.val() + !self.plugged.q.val();
        } else if self.sensed.q.val() != self.plugged.q.val() {
            self.differed.d.next = self.differed.q.val() + 1;
        }
        self.regs.HOT_PLUG.next = self.plugged.q.val();
        self.regs.PLUG_COUNT.next = self.plugs.q.val();
    }
}
