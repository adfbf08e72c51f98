//! Both colour converters.

use crate::tables::{Conversion, Table};
use lartvio_primitives::prelude::*;

/// Studio-range YCbCr to full-range RGB, clamped. It has BT.601, and BT.709 if asked.
pub fn ycbcr_to_rgb(has_bt709: bool) -> Matrix<13> {
    Matrix::new(Conversion::to_rgb(has_bt709))
}

/// The same for pixel clocks above 75 MHz. Its first stage holds the tables' entries, not the pixel.
pub fn fast_ycbcr_to_rgb(has_bt709: bool) -> Matrix<13> {
    let mut matrix = ycbcr_to_rgb(has_bt709);
    matrix.looks_up_first = Param::new(true);
    matrix
}

/// Full-range RGB to studio-range YCbCr, which cannot leave its range.
pub fn rgb_to_ycbcr(has_bt709: bool) -> Matrix<11> {
    Matrix::new(Conversion::to_ycbcr(has_bt709))
}

/// One result, three clocks after its pixel.
#[derive(LogicBlock, Default)]
struct MatrixRow<const W: usize> {
    clock: Signal<In, Clock>,
    bt709: Signal<In, Bit>,
    /// By stage.
    load: Signal<In, Bits<4>>,
    pixel: Signal<In, Pixel>,
    looks_up_first: Signal<In, Bit>,
    result: Signal<Out, Bits<8>>,
    components: [Signal<Local, Bits<8>>; 3],
    low_tables: [Table<W>; 3],
    high_tables: [Table<W>; 3],
    clamps: Param<Bit>,
    low_entries: [Reg<Bits<W>>; 3],
    high_entries: [Reg<Bits<W>>; 3],
    low: Reg<Bits<W>>,
    high: Reg<Bits<W>>,
    /// Three fraction bits.
    total: Reg<Bits<14>>,
    out: Reg<Bits<8>>,
}

impl<const W: usize> Logic for MatrixRow<W> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module full_rate_row");
        self.components[0].next = self.pixel.val().y_r;
        self.components[1].next = self.pixel.val().cb_g;
        self.components[2].next = self.pixel.val().cr_b;
        for n in 0..3 {
            self.low_tables[n].bt709.next = self.bt709.val();
            self.high_tables[n].bt709.next = self.bt709.val();
            self.low_tables[n].nibble.next = self.components[n].val().get_bits::<4>(0);
            self.high_tables[n].nibble.next = self.components[n].val().get_bits::<4>(4);
            if self.load.val().get_bit(0) {
                self.low_entries[n].d.next = self.low_tables[n].entry.val();
                self.high_entries[n].d.next = self.high_tables[n].entry.val();
            }
        }
        if self.load.val().get_bit(1) & self.looks_up_first.val() {
            self.low.d.next = self.low_entries[0].q.val()
                + self.low_entries[1].q.val()
                + self.low_entries[2].q.val();
            self.high.d.next = self.high_entries[0].q.val()
                + self.high_entries[1].q.val()
                + self.high_entries[2].q.val();
        } else if self.load.val().get_bit(1) {
            self.low.d.next = self.low_tables[0].entry.val()
                + self.low_tables[1].entry.val()
                + self.low_tables[2].entry.val();
            self.high.d.next = self.high_tables[0].entry.val()
                + self.high_tables[1].entry.val()
                + self.high_tables[2].entry.val();
        }
        if self.load.val().get_bit(2) {
            self.total.d.next =
                bits_as::<14>(self.high.q.val()) + bits_as::<14>(self.low.q.val() >> 4);
        }
        if self.load.val().get_bit(3) {
            self.out.d.next = self.total.q.val().get_bits::<8>(3);
            if self.clamps.val() & (self.total.q.val().get_bits::<3>(11) != 0b010) {
                self.out.d.next = 0.into();
                if self.total.q.val().get_bits::<2>(12).any() {
                    self.out.d.next = 255.into();
                }
            }
        }
        self.result.next = self.out.q.val();
    }
}

/// A [`Converter`](crate::Converter) with the results and the delay of the one at half rate, and a table for each nibble.
#[derive(LogicBlock, Default)]
pub struct Matrix<const W: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub bt709: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub ready_in: Signal<Out, Bit>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,
    looks_up_first: Param<Bit>,
    pixel: Reg<Pixel>,
    rows: [MatrixRow<W>; 3],
    control: PipelineControl,
}

impl<const W: usize> Matrix<W> {
    fn new(conversion: Conversion) -> Self {
        let row = |n: usize| MatrixRow {
            low_tables: conversion.tables(n),
            high_tables: conversion.tables(n),
            clamps: Param::new(conversion.clamps),
            ..Default::default()
        };
        Self {
            rows: [0, 1, 2].map(row),
            control: PipelineControl::new(true),
            ..Default::default()
        }
    }
}

impl<const W: usize> Logic for Matrix<W> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module full_rate_matrix");
        self.control.reset.next = self.reset.val();
        self.control.marks_in.next = self.marks_in.val();
        self.control.ready_out.next = self.ready_out.val();
        self.ready_in.next = self.control.ready_in.val();
        self.marks_out.next = self.control.marks_out.val();
        if self.control.load.val().get_bit(0) {
            self.pixel.d.next = self.pixel_in.val();
        }
        for n in 0..3 {
            self.rows[n].bt709.next = self.bt709.val();
            self.rows[n].load.next = self.control.load.val();
            self.rows[n].looks_up_first.next = self.looks_up_first.val();
            self.rows[n].pixel.next = self.pixel.q.val();
            if self.looks_up_first.val() {
                self.rows[n].pixel.next = self.pixel_in.val();
            }
        }
        self.pixel_out.next.y_r = self.rows[0].result.val();
        self.pixel_out.next.cb_g = self.rows[1].result.val();
        self.pixel_out.next.cr_b = self.rows[2].result.val();
    }
}
