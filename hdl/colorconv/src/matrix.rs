//! Both colour converters: one 3x3 matrix multiplier with two sets of tables.

use crate::tables::{Conversion, Table};
use lartvio_primitives::prelude::*;

/// Studio-range YCbCr to full-range RGB, clamped. It has BT.601, and BT.709 if asked.
pub fn ycbcr_to_rgb(has_bt709: bool) -> Matrix<13> {
    Matrix::new(Conversion::to_rgb(has_bt709))
}

/// Full-range RGB to studio-range YCbCr, which cannot leave its range.
pub fn rgb_to_ycbcr(has_bt709: bool) -> Matrix<11> {
    Matrix::new(Conversion::to_ycbcr(has_bt709))
}

/// One result: a pixel's low nibbles on one clock, its high nibbles on the next.
#[derive(LogicBlock, Default)]
struct MatrixRow<const W: usize> {
    clock: Signal<In, Clock>,
    bt709: Signal<In, Bit>,
    nibbles: [Signal<In, Bits<4>>; 3],
    /// By stage. The last is loaded while `products` holds the high nibbles' sum.
    load: Signal<In, Bits<4>>,
    result: Signal<Out, Bits<8>>,
    tables: [Table<W>; 3],
    clamps: Param<Bit>,
    products: Reg<Bits<W>>,
    low: Reg<Bits<W>>,
    /// Three fraction bits.
    total: Signal<Local, Bits<14>>,
    out: Reg<Bits<8>>,
}

impl<const W: usize> Logic for MatrixRow<W> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module matrix_row");
        for n in 0..3 {
            self.tables[n].bt709.next = self.bt709.val();
            self.tables[n].nibble.next = self.nibbles[n].val();
        }
        if self.load.val().get_bit(1) {
            self.products.d.next = self.tables[0].entry.val()
                + self.tables[1].entry.val()
                + self.tables[2].entry.val();
            self.low.d.next = self.products.q.val() >> 4;
        }
        self.total.next = bits_as::<14>(self.products.q.val()) + bits_as::<14>(self.low.q.val());
        if self.load.val().get_bit(3) {
            self.out.d.next = self.total.val().get_bits::<8>(3);
            if self.clamps.val() & (self.total.val().get_bits::<3>(11) != 0b010) {
                self.out.d.next = 0.into();
                if self.total.val().get_bits::<2>(12).any() {
                    self.out.d.next = 255.into();
                }
            }
        }
        self.result.next = self.out.q.val();
    }
}

/// A [`Converter`](crate::Converter) that multiplies each pixel by a constant matrix, with four clocks of delay.
///
/// A product by a 4-bit number is one LUT a bit, so each component is taken in two nibbles, on
/// the two clocks that a pixel lasts, and both share the tables and adders.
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
    nibbles: [Reg<Bits<4>>; 3],
    rows: [MatrixRow<W>; 3],
    control: PipelineControl,
}

impl<const W: usize> Matrix<W> {
    fn new(conversion: Conversion) -> Self {
        let row = |n: usize| MatrixRow {
            tables: conversion.tables(n),
            clamps: Param::new(conversion.clamps),
            ..Default::default()
        };
        Self {
            rows: [0, 1, 2].map(row),
            control: PipelineControl::new(false),
            ..Default::default()
        }
    }
}

impl<const W: usize> Logic for Matrix<W> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module matrix");
        self.control.reset.next = self.reset.val();
        self.control.marks_in.next = self.marks_in.val();
        self.control.ready_out.next = self.ready_out.val();
        self.ready_in.next = self.control.ready_in.val();
        self.marks_out.next = self.control.marks_out.val();

        if self.control.load.val().get_bit(0) & self.control.first_clock.val() {
            self.nibbles[0].d.next = self.pixel_in.val().y_r.get_bits::<4>(0);
            self.nibbles[1].d.next = self.pixel_in.val().cb_g.get_bits::<4>(0);
            self.nibbles[2].d.next = self.pixel_in.val().cr_b.get_bits::<4>(0);
        } else if self.control.load.val().get_bit(0) {
            self.nibbles[0].d.next = self.pixel_in.val().y_r.get_bits::<4>(4);
            self.nibbles[1].d.next = self.pixel_in.val().cb_g.get_bits::<4>(4);
            self.nibbles[2].d.next = self.pixel_in.val().cr_b.get_bits::<4>(4);
        }
        for row in 0..3 {
            self.rows[row].bt709.next = self.bt709.val();
            self.rows[row].load.next = self.control.load.val();
            self.rows[row].nibbles[0].next = self.nibbles[0].q.val();
            self.rows[row].nibbles[1].next = self.nibbles[1].q.val();
            self.rows[row].nibbles[2].next = self.nibbles[2].q.val();
        }
        self.pixel_out.next.y_r = self.rows[0].result.val();
        self.pixel_out.next.cb_g = self.rows[1].result.val();
        self.pixel_out.next.cr_b = self.rows[2].result.val();
    }
}
