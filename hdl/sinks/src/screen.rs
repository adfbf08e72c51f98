//! What the sinks for monitors and panels share: the pixel clock and the raster.

use crate::raster::{AxisMarks, ScreenRaster, Syncs};
use lartvio_primitives::prelude::*;
use lartvio_primitives::{MakeLogic, SinkPart, SinkSlot, Video};

pub fn part(name: &'static str, [logic, locked]: [MakeLogic; 2], bus_logic: MakeLogic) -> SinkPart {
    SinkPart {
        locked_logic: Some(locked),
        takes_rgb: true,
        programmable_timing: true,
        bus_logic: Some(bus_logic),
        ..SinkPart::new(name, logic, Video::MODES)
    }
}

/// What a link, the block that drives a sink's own pins, holds as `feed`.
#[derive(LogicInterface, Default)]
pub struct Feed {
    pub clock: Signal<In, Clock>,
    /// The time for a [`ConfigLatch`] to copy the link's fields.
    pub load: Signal<In, Bit>,
    /// It falls as the display goes to sleep, even without a clock.
    pub clear_n: Signal<In, Bit>,
    /// R in the top byte; zero outside the picture.
    pub rgb: Signal<In, Bits<24>>,
    /// The pulses have their polarities.
    pub syncs: Signal<In, Syncs>,
    /// `syncs.enable`, nine clocks early.
    pub enable_ahead: Signal<In, Bit>,
    /// High for a clock as that falls, and at the same place in each blank line.
    pub blanking_ahead: Signal<In, Bit>,
    /// High from some lines before the picture until a line after it.
    pub in_frame: Signal<In, Bit>,
}

#[derive(LogicBlock, Default)]
struct AnyLink {
    feed: Feed,
}

impl Logic for AnyLink {
    fn update(&mut self) {}
}

#[derive(LogicInterface, Default)]
struct Pins {
    /// The mode's.
    pixel_clock: Signal<In, Clock>,
    /// For its PLL.
    pixel_clock_enable: Signal<Out, Bit>,
}

register_fields! {
    Regs: reads
        ENCODER_CLOCK, DISPLAY_AWAKE, LAST_PIXEL: Bits<12>, BEFORE_HSYNC: Bits<12>, LAST_HSYNC: Bits<12>, LAST_COLUMN: Bits<12>,
        LAST_LINE: Bits<12>, BEFORE_VSYNC: Bits<12>, LAST_VSYNC: Bits<12>, LAST_ROW: Bits<12>, BEFORE_FETCH: Bits<12>, HSYNC_HIGH, VSYNC_HIGH;
    shows;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Settings {
    before_fetch: Bits<12>,
    hsync_high: Bit,
    vsync_high: Bit,
}

/// A progressive sink of RGB that cannot wait.
#[derive(LogicBlock, Default)]
pub struct ScreenSink {
    pins: Pins,
    regs: Regs,
    slot: SinkSlot,
    clock: Signal<Local, Clock>,
    across: ConfigLatch<AxisMarks>,
    down: ConfigLatch<AxisMarks>,
    settings: ConfigLatch<Settings>,
    awake: ResetSynchronizer,
    raster: ScreenRaster,
    rgb: Reg<Bits<24>>,
    syncs: Reg<Syncs>,
    link: Slot<AnyLink>,
}

impl ScreenSink {
    pub fn of(link: impl Block + 'static) -> Box<dyn Block> {
        Box::new(Self {
            link: Slot::with(link),
            ..Default::default()
        })
    }

    /// The same under a frame lock.
    pub fn locked(link: impl Block + 'static) -> Box<dyn Block> {
        Box::new(Self {
            link: Slot::with(link),
            raster: ScreenRaster::locked(),
            ..Default::default()
        })
    }
}

impl Logic for ScreenSink {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module screen_sink");
        self.clock.next = self.pins.pixel_clock.val();
        self.slot.clock.next = self.clock.val();
        dff_setup!(self, clock, rgb, syncs);
        clock!(self, clock, across, down, settings, awake, raster);
        self.pins.pixel_clock_enable.next = self.regs.ENCODER_CLOCK.val();
        self.awake.reset_n.next = self.regs.DISPLAY_AWAKE.val();

        self.across.load.next = self.slot.reset.val();
        self.across.d.next.picture = self.regs.LAST_PIXEL.val();
        self.across.d.next.front_porch = self.regs.BEFORE_HSYNC.val();
        self.across.d.next.sync = self.regs.LAST_HSYNC.val();
        self.across.d.next.back_porch = self.regs.LAST_COLUMN.val();
        self.down.load.next = self.slot.reset.val();
        self.down.d.next.picture = self.regs.LAST_LINE.val();
        self.down.d.next.front_porch = self.regs.BEFORE_VSYNC.val();
        self.down.d.next.sync = self.regs.LAST_VSYNC.val();
        self.down.d.next.back_porch = self.regs.LAST_ROW.val();
        self.settings.load.next = self.slot.reset.val();
        self.settings.d.next.before_fetch = self.regs.BEFORE_FETCH.val();
        self.settings.d.next.hsync_high = self.regs.HSYNC_HIGH.val();
        self.settings.d.next.vsync_high = self.regs.VSYNC_HIGH.val();

        self.raster.reset.next = self.slot.reset.val();
        self.raster.across.next = self.across.q.val();
        self.raster.down.next = self.down.q.val();
        self.raster.before_fetch.next = self.settings.q.val().before_fetch;
        self.slot.scan.next = self.raster.scan.val();
        self.slot.progress.next = self.raster.progress.val();

        self.rgb.d.next = 0.into();
        if self.raster.syncs.val().enable & !self.slot.dark.val() {
            self.rgb.d.next = (bits_as::<24>(self.slot.pixel.val().y_r) << 16)
                | (bits_as::<24>(self.slot.pixel.val().cb_g) << 8)
                | bits_as::<24>(self.slot.pixel.val().cr_b);
        }
        self.syncs.d.next.enable = self.raster.syncs.val().enable;
        self.syncs.d.next.hsync = self.raster.syncs.val().hsync == self.settings.q.val().hsync_high;
        self.syncs.d.next.vsync = self.raster.syncs.val().vsync == self.settings.q.val().vsync_high;
        self.link.feed.clock.next = self.clock.val();
        self.link.feed.load.next = self.slot.reset.val();
        self.link.feed.clear_n.next = self.awake.released.val().get_bit(1);
        self.link.feed.rgb.next = self.rgb.q.val();
        self.link.feed.syncs.next = self.syncs.q.val();
        self.link.feed.enable_ahead.next = self.raster.scan.val().in_line;
        self.link.feed.blanking_ahead.next = self.raster.blanking_begins.val();
        self.link.feed.in_frame.next = self.raster.progress.val().fetching;
    }
}
