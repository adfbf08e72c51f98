//! The upscaler's small filter.

use super::blend::Blend;
use super::taps::{Column, RowTaps};
use lartvio_primitives::prelude::*;

register_fields! { Regs: reads SMOOTH_ACROSS, SMOOTH_DOWN; shows; }

/// On each axis it blends two pixels in sixteenths, or takes the nearer. It needs no multiplier.
#[derive(LogicBlock, Default)]
pub struct TwoTaps {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    /// The time to copy a new job's registers.
    pub load: Signal<In, Bit>,
    /// While it is low, everything stays as it is.
    pub step: Signal<In, Bit>,
    pub row: Signal<In, RowTaps>,
    pub column: Signal<In, Column>,
    pub lines: [Signal<In, Bits<24>>; 4],
    /// [`Self::STEPS`] after its column.
    pub pixel: Signal<Out, Bits<24>>,

    /// Across, and down.
    smooth: [ConfigLatch<Bit>; 2],
    /// The shares of the lower line, and of the odd one.
    takes_lower: Signal<Local, Bits<5>>,
    takes_odd: Reg<Bits<5>>,
    vertical: Blend,
    columns: [Reg<Column>; 3],
    takes_right: Reg<Bits<5>>,
    right: Reg<Bits<24>>,
    left: Reg<Bits<24>>,
    horizontal: Blend,
}

impl TwoTaps {
    pub const STEPS: u32 = 6;
}

impl Logic for TwoTaps {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module two_taps");
        for n in 0..2 {
            self.smooth[n].load.next = self.load.val();
        }
        self.smooth[0].d.next = self.regs.SMOOTH_ACROSS.val();
        self.smooth[1].d.next = self.regs.SMOOTH_DOWN.val();

        self.takes_lower.next = bits_as::<5>(self.row.val().phase >> 2);
        if !self.smooth[1].q.val() {
            self.takes_lower.next = bits::<5>(0) - bits_as::<5>(self.row.val().phase >> 5);
        }
        self.takes_odd.d.next = 0.into();
        if self.row.val().lines.get_bit(0) & self.row.val().lines.get_bit(2) {
            self.takes_odd.d.next = 31.into();
        } else if self.row.val().lines.get_bit(0) {
            self.takes_odd.d.next = self.takes_lower.val();
        } else if self.row.val().lines.get_bit(2) {
            self.takes_odd.d.next = !self.takes_lower.val();
        }
        self.vertical.step.next = self.step.val();
        self.vertical.a.next = self.lines[0].val();
        self.vertical.b.next = self.lines[1].val();
        self.vertical.takes_b.next = self.takes_odd.q.val();

        if self.step.val() {
            self.columns[0].d.next = self.column.val();
            for n in 0..2 {
                self.columns[n + 1].d.next = self.columns[n].q.val();
            }
            self.takes_right.d.next = bits_as::<5>(self.columns[2].q.val().phase >> 2);
            if !self.smooth[0].q.val() {
                self.takes_right.d.next =
                    bits::<5>(0) - bits_as::<5>(self.columns[2].q.val().phase >> 5);
            }
            if self.columns[2].q.val().shifts {
                self.left.d.next = self.right.q.val();
                if self.columns[2].q.val().is_first {
                    self.left.d.next = self.vertical.mean.val();
                }
                if !self.columns[2].q.val().is_past_end {
                    self.right.d.next = self.vertical.mean.val();
                }
            }
        }
        self.horizontal.step.next = self.step.val();
        self.horizontal.a.next = self.left.q.val();
        self.horizontal.b.next = self.right.q.val();
        self.horizontal.takes_b.next = self.takes_right.q.val();
        self.pixel.next = self.horizontal.mean.val();
    }
}
