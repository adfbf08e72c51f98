//! The panel's raster.

use crate::{PICTURE, WITH_BLANKING};
use lartvio_hdl::{Progress, SinkSlot};
use lartvio_primitives::prelude::*;

#[derive(LogicInterface, Default)]
struct Pins {
    panel_clock: Signal<In, Clock>,
    /// R in the top byte.
    panel_rgb: Signal<Out, Bits<24>>,
    panel_enable: Signal<Out, Bit>,
    /// High for a line between frames.
    panel_vsync: Signal<Out, Bit>,
}

/// Asks for a pixel on every clock of its picture, and cannot wait.
#[derive(LogicBlock, Default)]
pub struct Panel {
    pins: Pins,
    slot: SinkSlot,
    width: Param<Bits<12>>,
    height: Param<Bits<12>>,
    last_column: Param<Bits<12>>,
    last_row: Param<Bits<12>>,
    clock: Signal<Local, Clock>,
    column: Reg<Bits<12>>,
    /// It steps as a line's pixels end, so that it is steady before the next one's begin.
    row: Reg<Bits<12>>,
    asking: Signal<Local, Bit>,
    /// `asking`, one to nine clocks ago: eight for the pixel to come, and one for `rgb`.
    asked: Reg<Bits<9>>,
    progress: Reg<Progress>,
    rgb: Reg<Bits<24>>,
    vsync: Reg<Bit>,
}

impl Panel {
    pub fn new() -> Self {
        Self {
            width: param(PICTURE.width),
            height: param(PICTURE.height),
            last_column: param(WITH_BLANKING.width - 1),
            last_row: param(WITH_BLANKING.height - 1),
            ..Default::default()
        }
    }
}

impl Logic for Panel {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.pins.panel_clock.val();
        self.slot.clock.next = self.clock.val();
        dff_setup!(self, clock, column, row, asked, progress, rgb, vsync);
        self.column.d.next = self.column.q.val() + 1;
        if self.column.q.val() == self.last_column.val() {
            self.column.d.next = 0.into();
        }
        if self.column.q.val() == self.width.val() {
            self.row.d.next = self.row.q.val() + 1;
            if self.row.q.val() == self.last_row.val() {
                self.row.d.next = 0.into();
            }
        }
        if self.slot.reset.val() {
            self.row.d.next = self.height.val() + 1;
        }
        self.asking.next = !self.slot.reset.val()
            & (self.column.q.val() < self.width.val())
            & (self.row.q.val() < self.height.val());
        self.slot.scan.next.in_line = self.asking.val();
        self.slot.scan.next.ask = self.asking.val();
        self.slot.scan.next.column = self.column.q.val();
        self.slot.scan.next.row = self.row.q.val();

        // Memory gets two lines' notice, and the last pixels a line to come through.
        self.progress.d.next.in_picture = self.row.q.val() <= self.height.val();
        self.progress.d.next.fetching =
            (self.row.q.val() <= self.height.val()) | (self.row.q.val() >= self.last_row.val() - 1);
        self.slot.progress.next = self.progress.q.val();

        self.asked.d.next = (self.asked.q.val() << 1) | bits_as::<9>(self.asking.val());
        self.rgb.d.next = (bits_as::<24>(self.slot.pixel.val().y_r) << 16)
            | (bits_as::<24>(self.slot.pixel.val().cb_g) << 8)
            | bits_as::<24>(self.slot.pixel.val().cr_b);
        if self.slot.dark.val() {
            self.rgb.d.next = 0.into();
        }
        self.vsync.d.next = self.row.q.val() == self.height.val() + 2;
        self.pins.panel_rgb.next = self.rgb.q.val();
        self.pins.panel_enable.next = self.asked.q.val().get_bit(8);
        self.pins.panel_vsync.next = self.vsync.q.val();
    }
}
