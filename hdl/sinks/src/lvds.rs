//! A panel with 7:1 LVDS.

use crate::lvds_words::LvdsWords;
use crate::panel::{self, Depth, SWITCHES};
use crate::screen::Feed;
use crate::serialiser::lvds_serialiser;
use lartvio_primitives::prelude::*;
use lartvio_primitives::SinkPart;

pub fn part(name: &'static str) -> SinkPart {
    SinkPart {
        timings: &[SWITCHES],
        serialiser: Some(|| Box::new(lvds_serialiser())),
        ..panel::part::<Link>(name)
    }
}

/// Words for a serialiser, which sends bit 0 first.
#[derive(LogicInterface, Default)]
struct Pins {
    lvds_0: Signal<Out, Bits<7>>,
    lvds_1: Signal<Out, Bits<7>>,
    lvds_2: Signal<Out, Bits<7>>,
    lvds_3: Signal<Out, Bits<7>>,
    lvds_clock: Signal<Out, Bits<7>>,
}

register_fields! { Regs: reads PANEL_JEIDA; shows; }

/// All its words are zero while the display sleeps.
#[derive(LogicBlock, Default)]
struct Link {
    pins: Pins,
    regs: Regs,
    feed: Feed,
    clock: Signal<Local, Clock>,
    jeida: ConfigLatch<Bit>,
    depth: Depth,
    order: LvdsWords,
    lanes: [ClearReg<7>; 5],
}

impl Logic for Link {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lvds_link");
        self.clock.next = self.feed.clock.val();
        clock!(self, clock, jeida, depth);
        self.jeida.load.next = self.feed.load.val();
        self.jeida.d.next = self.regs.PANEL_JEIDA.val();
        self.depth.load.next = self.feed.load.val();
        self.depth.rgb_in.next = self.feed.rgb.val();
        self.depth.syncs_in.next = self.feed.syncs.val();
        self.order.jeida.next = self.jeida.q.val() | self.depth.is_narrow.val();
        self.order.rgb.next = self.depth.rgb_out.val();
        self.order.syncs.next = self.depth.syncs_out.val();
        for n in 0..5 {
            self.lanes[n].clock.next = self.clock.val();
            self.lanes[n].clear_n.next = self.feed.clear_n.val();
        }
        for n in 0..4 {
            self.lanes[n].d.next = self.order.words[n].val();
        }
        self.lanes[4].d.next = 0b110_0011.into();
        self.pins.lvds_0.next = self.lanes[0].q.val();
        self.pins.lvds_1.next = self.lanes[1].q.val();
        self.pins.lvds_2.next = self.lanes[2].q.val();
        self.pins.lvds_3.next = self.lanes[3].q.val();
        self.pins.lvds_clock.next = self.lanes[4].q.val();
    }
}
