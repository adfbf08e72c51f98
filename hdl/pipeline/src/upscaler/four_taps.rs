//! The upscaler's polyphase filter.

use super::fir::Fir;
use super::taps::{Column, RowTaps};
use lartvio_primitives::prelude::*;

/// One of a pixel's components: down first, and then across, with two more bits in between.
#[derive(LogicBlock, Default)]
struct Component {
    clock: Signal<In, Clock>,
    step: Signal<In, Bit>,
    samples: [Signal<In, Bits<8>>; 4],
    /// Across and down.
    weights: [Signal<In, Bits<32>>; 2],
    /// That of the vertical sum that is complete.
    column: Signal<In, Column>,
    level: Signal<Out, Bits<8>>,
    sample: Signal<Local, Bits<8>>,
    vertical: Fir,
    window: [Reg<Bits<10>>; 4],
    horizontal: Fir,
    result: Reg<Bits<8>>,
}

impl Logic for Component {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module polyphase_component");
        for n in 0..4 {
            self.sample.next = self.samples[n].val();
            self.vertical.samples[n].next = bits_as::<10>(self.sample.val()) << 2;
            self.horizontal.samples[n].next = self.window[n].q.val();
        }
        self.vertical.step.next = self.step.val();
        self.vertical.weights.next = self.weights[1].val();
        if self.step.val() & self.column.val().shifts {
            for n in 0..3 {
                self.window[n].d.next = self.window[n + 1].q.val();
                if self.column.val().is_first {
                    self.window[n].d.next = self.vertical.sum.val();
                }
            }
            if !self.column.val().is_past_end {
                self.window[3].d.next = self.vertical.sum.val();
            }
        }
        self.horizontal.step.next = self.step.val();
        self.horizontal.weights.next = self.weights[0].val();
        if self.step.val() {
            self.result.d.next = self.horizontal.sum.val().get_bits::<8>(2);
        }
        self.level.next = self.result.q.val();
    }
}

/// Four taps and 64 phases on each axis, by the host's weights. It takes 24 multipliers.
#[derive(LogicBlock, Default)]
pub struct FourTaps {
    /// These are as for [`TwoTaps`](super::two_taps::TwoTaps).
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub row: Signal<In, RowTaps>,
    pub column: Signal<In, Column>,
    pub lines: [Signal<In, Bits<24>>; 4],
    pub pixel: Signal<Out, Bits<24>>,
    /// The weights across are those of this phase, a step later. The weights down are the row's.
    pub phase: Signal<Out, Bits<6>>,
    pub weights: [Signal<In, Bits<32>>; 2],

    is_fast: Param<Bit>,
    weights_across: Reg<Bits<32>>,
    weights_down: Reg<Bits<32>>,
    /// The lines' pixels, from the top one.
    picked: [Reg<Bits<24>>; 4],
    columns: [Reg<Column>; 6],
    components: [Component; 3],
}

impl FourTaps {
    pub const STEPS: u32 = 10;

    /// If it `is_fast`, each sum takes a step more, and so do the weights.
    pub fn new(is_fast: bool) -> Self {
        Self {
            is_fast: Param::new(is_fast),
            components: [(); 3].map(|()| Component {
                vertical: Fir::new(0, is_fast),
                horizontal: Fir::new(2, is_fast),
                ..Default::default()
            }),
            ..Default::default()
        }
    }
}

impl Logic for FourTaps {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module four_taps");
        self.phase.next = self.columns[3].q.val().phase;
        self.weights_down.d.next = self.weights[1].val();
        if self.step.val() {
            self.weights_across.d.next = self.weights[0].val();
            self.columns[0].d.next = self.column.val();
            for n in 0..5 {
                self.columns[n + 1].d.next = self.columns[n].q.val();
            }
            for n in 0..4 {
                for line in 0..4 {
                    if self.row.val().lines.get_bits::<2>(6 - 2 * n) == line.to_bits::<2>() {
                        self.picked[n].d.next = self.lines[line].val();
                    }
                }
            }
        }
        for n in 0..3 {
            self.components[n].step.next = self.step.val();
            self.components[n].column.next = self.columns[4].q.val();
            if self.is_fast.val() {
                self.components[n].column.next = self.columns[5].q.val();
            }
            self.components[n].weights[0].next = self.weights_across.q.val();
            self.components[n].weights[1].next = self.weights_down.q.val();
            for tap in 0..4 {
                self.components[n].samples[tap].next =
                    self.picked[tap].q.val().get_bits::<8>(8 * n);
            }
        }
        self.pixel.next = bits_as::<24>(self.components[0].level.val())
            | (bits_as::<24>(self.components[1].level.val()) << 8)
            | (bits_as::<24>(self.components[2].level.val()) << 16);
    }
}
