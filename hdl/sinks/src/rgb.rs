//! A panel with parallel RGB.

use crate::panel::{self, Depth, SWITCHES};
use crate::screen::Feed;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{Limit, PinTiming, SinkPart};

const TIMINGS: &[PinTiming] = &[
    PinTiming::new(
        &["panel_rgb", "panel_de", "panel_hsync", "panel_vsync"],
        Limit::AroundClock("panel_clock", 5.0),
        "The panel samples midway between changes, so it has half a period, less 5 ns of skew, for setup and for hold.\n# The edge is set at run time; either comes from the same flip-flop.",
    ),
    SWITCHES,
];

pub fn part(name: &'static str) -> SinkPart {
    SinkPart {
        timings: TIMINGS,
        has_fast_modes: true,
        ..panel::part::<Link>(name)
    }
}

#[derive(LogicInterface, Default)]
struct Pins {
    /// The pixel clock, with the edge that the panel samples on in the middle of the data.
    panel_clock: Signal<Out, Bit>,
    /// R in the top byte.
    panel_rgb: Signal<Out, Bits<24>>,
    panel_de: Signal<Out, Bit>,
    panel_hsync: Signal<Out, Bit>,
    panel_vsync: Signal<Out, Bit>,
}

register_fields! { Regs: reads PANEL_FALLING_EDGE, PANEL_DE_LOW; shows; }

/// All its pins are low while the display sleeps.
#[derive(LogicBlock, Default)]
struct Link {
    pins: Pins,
    regs: Regs,
    feed: Feed,
    clock: Signal<Local, Clock>,
    falling_edge: ConfigLatch<Bit>,
    de_low: ConfigLatch<Bit>,
    depth: Depth,
    outputs: ClearReg<27>,
    forwarded: DdrOut,
}

impl Logic for Link {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module rgb_link");
        self.clock.next = self.feed.clock.val();
        clock!(self, clock, falling_edge, de_low, depth, outputs, forwarded);
        self.falling_edge.load.next = self.feed.load.val();
        self.falling_edge.d.next = self.regs.PANEL_FALLING_EDGE.val();
        self.de_low.load.next = self.feed.load.val();
        self.de_low.d.next = self.regs.PANEL_DE_LOW.val();
        self.depth.load.next = self.feed.load.val();
        self.depth.rgb_in.next = self.feed.rgb.val();
        self.depth.syncs_in.next = self.feed.syncs.val();

        self.outputs.clear_n.next = self.feed.clear_n.val();
        self.outputs.d.next = bits_as::<27>(self.depth.rgb_out.val())
            | (bits_as::<27>(self.depth.syncs_out.val().enable ^ self.de_low.q.val()) << 24)
            | (bits_as::<27>(self.depth.syncs_out.val().hsync) << 25)
            | (bits_as::<27>(self.depth.syncs_out.val().vsync) << 26);
        self.forwarded.clear_n.next = self.feed.clear_n.val();
        self.forwarded.first.next = self.falling_edge.q.val();
        self.forwarded.second.next = !self.falling_edge.q.val();
        self.pins.panel_clock.next = self.forwarded.q.val();
        self.pins.panel_rgb.next = bits_as::<24>(self.outputs.q.val());
        self.pins.panel_de.next = self.outputs.q.val().get_bit(24);
        self.pins.panel_hsync.next = self.outputs.q.val().get_bit(25);
        self.pins.panel_vsync.next = self.outputs.q.val().get_bit(26);
    }
}
