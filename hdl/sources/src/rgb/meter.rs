//! Measures the raster that a receiver gives.

use super::receiver::ReceiverLevels;
use lartvio_primitives::prelude::*;

/// The last clock or line of each stretch, counted from the sync pulse's first.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Stretches {
    sync: Bits<12>,
    back_porch: Bits<12>,
    picture: Bits<12>,
    front_porch: Bits<12>,
}

#[derive(LogicBlock, Default)]
struct AxisMeter {
    clock: Signal<In, Clock>,
    /// `sync` and `active` are those of one more clock, or line.
    step: Signal<In, Bit>,
    sync: Signal<In, Bit>,
    active: Signal<In, Bit>,
    /// While it is low, `found` stands still.
    record: Signal<In, Bit>,
    found: Signal<Out, Stretches>,
    sync_begins: Signal<Out, Bit>,
    sync_ends: Signal<Out, Bit>,
    now: Signal<Out, Bits<12>>,
    count: Reg<Bits<12>>,
    was_sync: Reg<Bit>,
    was_active: Reg<Bit>,
    noted: Reg<Stretches>,
}

impl Logic for AxisMeter {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module axis_meter");
        self.sync_begins.next = self.step.val() & self.sync.val() & !self.was_sync.q.val();
        self.sync_ends.next = self.step.val() & !self.sync.val() & self.was_sync.q.val();
        if self.step.val() {
            self.was_sync.d.next = self.sync.val();
            self.was_active.d.next = self.active.val();
            self.count.d.next = self.count.q.val() + 1;
        }
        if self.sync_begins.val() {
            self.count.d.next = 0.into();
        }
        if self.step.val() & self.record.val() {
            if self.sync_ends.val() {
                self.noted.d.next.sync = self.count.q.val();
            }
            if self.active.val() & !self.was_active.q.val() {
                self.noted.d.next.back_porch = self.count.q.val();
            }
            if !self.active.val() & self.was_active.q.val() {
                self.noted.d.next.picture = self.count.q.val();
            }
            if self.sync_begins.val() {
                self.noted.d.next.front_porch = self.count.q.val();
            }
        }
        self.found.next = self.noted.q.val();
        self.now.next = self.count.q.val();
    }
}

register_fields! {
    Regs: reads;
    shows
        MEASURE_COUNT, FOUND_HSYNC_HIGH, FOUND_VSYNC_HIGH, FOUND_INTERLACED, FOUND_PERIOD,
        FOUND_LAST_HSYNC: Bits<12>, FOUND_BEFORE_PIXELS: Bits<12>, FOUND_LAST_PIXEL: Bits<12>, FOUND_LAST_COLUMN: Bits<12>,
        FOUND_LAST_VSYNC: Bits<12>, FOUND_BEFORE_LINES: Bits<12>, FOUND_LAST_LINE: Bits<12>, FOUND_LAST_ROW: Bits<12>;
}

/// Gives the bus clock each frame's figures, a line after VSYNC begins. None of them changes for
/// a line after that. A sync pulse's idle level is the one that it has during the picture.
/// Of an interlaced frame it gives the lines of the first field, which ends with the VSYNC in mid-line.
#[derive(LogicBlock, Default)]
pub struct RasterMeter {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub levels: Signal<In, ReceiverLevels>,
    /// That of the registers.
    pub bus_clock: Signal<In, Clock>,
    /// The last VSYNC began in mid-line, as a second field's does. It follows `levels` by two clocks.
    pub field: Signal<Out, Bit>,

    /// For HSYNC and VSYNC, from bit 0 up.
    pulses_high: Reg<Bits<2>>,
    pulses: Reg<Bits<2>>,
    enable: Reg<Bit>,
    across: AxisMeter,
    down: AxisMeter,
    /// Of this line, and of the one before.
    has_picture: Reg<Bit>,
    has_vsync: Reg<Bit>,
    had_picture: Reg<Bit>,
    had_vsync: Reg<Bit>,
    line_ended: Reg<Bit>,
    /// From a quarter of the line to three quarters.
    is_mid_line: Reg<Bit>,
    mid_line_end: Reg<Bits<12>>,
    in_vsync: Reg<Bit>,
    was_mid_line: Reg<Bit>,
    alternates: Reg<Bit>,
    toggle: Reg<Bit>,
    crossed: Synchronizer<Bit>,
    toggle_before: Reg<Bit>,
    is_new: Reg<Bit>,
    line: ConfigLatch<Stretches>,
    frame: ConfigLatch<Stretches>,
    polarities: ConfigLatch<Bits<2>>,
    interlaced: ConfigLatch<Bit>,
    clocks: Reg<Bits<24>>,
    frame_clocks: Reg<Bits<24>>,
    measured: Reg<Bits<2>>,
}

impl Logic for RasterMeter {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module raster_meter");
        dff_setup!(
            self,
            clock,
            pulses_high,
            pulses,
            enable,
            has_picture,
            has_vsync
        );
        dff_setup!(self, clock, had_picture, had_vsync, line_ended, toggle);
        dff_setup!(
            self,
            bus_clock,
            toggle_before,
            is_new,
            clocks,
            frame_clocks,
            measured
        );
        dff_setup!(
            self,
            clock,
            is_mid_line,
            mid_line_end,
            in_vsync,
            was_mid_line,
            alternates
        );
        clock!(self, clock, across, down);
        clock!(self, bus_clock, crossed, line, frame, polarities, interlaced);
        self.enable.d.next = self.levels.val().enable;
        self.pulses.d.next =
            bits_as::<2>(self.levels.val().hsync == self.pulses_high.q.val().get_bit(0))
                | (bits_as::<2>(self.levels.val().vsync == self.pulses_high.q.val().get_bit(1))
                    << 1);
        if self.levels.val().enable {
            self.pulses_high.d.next = bits_as::<2>(!self.levels.val().hsync)
                | (bits_as::<2>(!self.levels.val().vsync) << 1);
        }

        self.across.step.next = true;
        self.across.sync.next = self.pulses.q.val().get_bit(0);
        self.across.active.next = self.enable.q.val();
        self.across.record.next = self.had_picture.q.val();
        if self.enable.q.val() {
            self.has_picture.d.next = true;
        }
        if self.across.sync_ends.val() {
            self.has_vsync.d.next = self.pulses.q.val().get_bit(1);
        }
        self.line_ended.d.next = self.across.sync_begins.val();
        if self.across.sync_begins.val() {
            self.had_picture.d.next = self.has_picture.q.val();
            self.had_vsync.d.next = self.has_vsync.q.val();
            self.has_picture.d.next = false;
        }
        self.down.step.next = self.line_ended.q.val();
        self.down.sync.next = self.had_vsync.q.val();
        self.down.active.next = self.had_picture.q.val();
        self.down.record.next = true;

        self.mid_line_end.d.next =
            (self.across.found.val().front_porch >> 1) + (self.across.found.val().front_porch >> 2);
        if self.across.sync_begins.val() | (self.across.now.val() == self.mid_line_end.q.val()) {
            self.is_mid_line.d.next = false;
        } else if self.across.now.val() == self.across.found.val().front_porch >> 2 {
            self.is_mid_line.d.next = true;
        }
        self.in_vsync.d.next = self.pulses.q.val().get_bit(1);
        if self.pulses.q.val().get_bit(1) & !self.in_vsync.q.val() {
            self.was_mid_line.d.next = self.is_mid_line.q.val();
            self.alternates.d.next = self.is_mid_line.q.val() != self.was_mid_line.q.val();
        }
        self.field.next = self.was_mid_line.q.val();
        if self.down.sync_begins.val() & (self.was_mid_line.q.val() | !self.alternates.q.val()) {
            self.toggle.d.next = !self.toggle.q.val();
        }

        self.crossed.d.next = self.toggle.q.val();
        self.toggle_before.d.next = self.crossed.q.val();
        self.is_new.d.next = self.crossed.q.val() != self.toggle_before.q.val();
        self.line.load.next = self.is_new.q.val();
        self.line.d.next = self.across.found.val();
        self.frame.load.next = self.is_new.q.val();
        self.frame.d.next = self.down.found.val();
        self.polarities.load.next = self.is_new.q.val();
        self.polarities.d.next = self.pulses_high.q.val();
        self.interlaced.load.next = self.is_new.q.val();
        self.interlaced.d.next = self.alternates.q.val();
        self.clocks.d.next = self.clocks.q.val() + 1;
        if self.is_new.q.val() {
            self.clocks.d.next = 1.into();
            self.frame_clocks.d.next = self.clocks.q.val();
            self.measured.d.next = self.measured.q.val() + 1;
        }

        self.regs.FOUND_LAST_HSYNC.next = self.line.q.val().sync;
        self.regs.FOUND_BEFORE_PIXELS.next = self.line.q.val().back_porch;
        self.regs.FOUND_LAST_PIXEL.next = self.line.q.val().picture;
        self.regs.FOUND_LAST_COLUMN.next = self.line.q.val().front_porch;
        self.regs.FOUND_LAST_VSYNC.next = self.frame.q.val().sync;
        self.regs.FOUND_BEFORE_LINES.next = self.frame.q.val().back_porch;
        self.regs.FOUND_LAST_LINE.next = self.frame.q.val().picture;
        self.regs.FOUND_LAST_ROW.next = self.frame.q.val().front_porch;
        self.regs.FOUND_INTERLACED.next = self.interlaced.q.val();
        self.regs.FOUND_PERIOD.next = self.frame_clocks.q.val();
        self.regs.MEASURE_COUNT.next = self.measured.q.val();
        self.regs.FOUND_HSYNC_HIGH.next = self.polarities.q.val().get_bit(0);
        self.regs.FOUND_VSYNC_HIGH.next = self.polarities.q.val().get_bit(1);
    }
}
