//! Cuts the lines of a field into bursts.

use crate::WordAddress;
use lartvio_primitives::prelude::*;

lartvio_primitives::sized_struct! {
    /// Where one field lies in memory, in words.
    pub struct FieldGeometry<X, Y> {
        pub start: WordAddress,
        /// The complement of the first word that must not be touched.
        pub not_limit: WordAddress,
        pub stride: Bits<13>,
        /// Words a line, less one.
        pub last_word: Bits<X>,
        pub lines: Bits<Y>,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum AddressState {
    Idle,
    BeginLine,
    Measure,
    CompareLow,
    CompareHigh,
    Decide,
    Offer,
    Advance,
}

/// Offers a field's bursts one by one. Each ends with its line or with its 1 KB row.
///
/// A burst that would reach `limit` is not offered: `beyond` pulses and the field ends there.
/// Addresses only rise and cannot wrap, so none lies below the field's start. Wide sums and
/// comparisons are made in halves, a clock each, for the sake of the bus clock.
///
/// It counts words a line in `X` bits, and lines in `Y`. `X1` is `X` + 1.
#[derive(LogicBlock, Default)]
pub struct AddressGenerator<const X: usize, const Y: usize, const X1: usize> {
    pub clock: Signal<In, Clock>,
    /// Drops the field at once.
    pub cancel: Signal<In, Bit>,
    /// Must not change unless `idle`, or with `start`.
    pub geometry: Signal<In, FieldGeometry<X, Y>>,
    /// Starts the field, if `idle`.
    pub start: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    pub beyond: Signal<Out, Bit>,
    pub offering: Signal<Out, Bit>,
    /// Both are steady from two clocks before `offering` until the clock after `taken`.
    pub address: Signal<Out, WordAddress>,
    pub length: Signal<Out, Bits<8>>,
    pub taken: Signal<In, Bit>,
    /// The row bits that exist, and one above them that shows an overflow.
    row_mask: Param<Bits<23>>,
    line_mask: Param<Bits<18>>,
    state: Reg<AddressState>,
    /// Start of the next line: its low 13 bits under their carry, and the rest.
    line_low: Reg<Bits<14>>,
    line_high: Reg<Bits<18>>,
    /// A carry chain can only add, so whatever is subtracted is kept as its complement.
    not_row: Reg<Bits<23>>,
    column: Reg<Bits<8>>,
    /// Of the line's last word, counted from the start of this row.
    not_span: Reg<Bits<X1>>,
    not_last_column: Reg<Bits<8>>,
    not_words: Reg<Bits<8>>,
    not_lines: Reg<Bits<Y>>,
    /// Registered decisions, each for the state that follows.
    resting: Reg<Bit>,
    was_resting: Reg<Bit>,
    new_line: Reg<Bit>,
    carrying: Reg<Bit>,
    new_row: Reg<Bit>,
    more_lines: Reg<Bit>,
    ends_line: Reg<Bit>,
    low_below: Reg<Bit>,
    limit: Signal<Local, WordAddress>,
    high_sum: AddWithCarry<17>,
    /// The steps, 1 and -1. Their upper bits turn over during a load, for which iCE40's carry
    /// chain then needs no LUTs.
    line_step: Signal<Local, Bits<18>>,
    row_step: Signal<Local, Bits<23>>,
    lines_step: Signal<Local, Bits<Y>>,
    /// It overflows when no line is left.
    next_lines: Signal<Local, Bits<16>>,
    past_lines: Param<Bits<16>>,
    /// The burst's last word lies below the limit.
    below: Reg<Bit>,
    refused: Reg<Bit>,
}

impl<const X: usize, const Y: usize, const X1: usize> AddressGenerator<X, Y, X1> {
    /// For byte addresses of `address_bits`, from 16 to 32.
    pub fn new(address_bits: u32) -> Self {
        Self {
            row_mask: param((1_u64 << (address_bits - 9)) - 1),
            past_lines: param(1_u64 << Y),
            line_mask: param((1_u64 << (address_bits - 14)) - 1),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize, const X1: usize> Logic for AddressGenerator<X, Y, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module address_generator");

        self.line_step.next = 1.into();
        self.lines_step.next = 1.into();
        if self.resting.q.val() {
            self.lines_step.next = !bits_as::<Y>(false);
            self.line_step.next = 0x3_FFFF.into();
        }
        self.next_lines.next =
            bits_as::<16>(self.not_lines.q.val()) + bits_as::<16>(self.lines_step.val());
        self.row_step.next = 1.into();
        if self.new_row.q.val() {
            self.row_step.next = 0x7F_FFFF.into();
        }
        if self.resting.q.val() {
            self.line_low.d.next = bits_as::<14>(self.geometry.val().start.get_bits::<13>(0));
            self.line_high.d.next = bits_as::<18>(self.geometry.val().start >> 13);
            self.not_lines.d.next = !self.geometry.val().lines;
        } else {
            if self.new_line.q.val() {
                self.line_low.d.next =
                    (self.line_low.q.val() & 0x1FFF) + bits_as::<14>(self.geometry.val().stride);
                self.not_lines.d.next = bits_as::<Y>(self.next_lines.val());
            }
            if self.carrying.q.val() & self.line_low.q.val().get_bit(13) {
                self.line_high.d.next =
                    (self.line_high.q.val() + self.line_step.val()) & self.line_mask.val();
            }
        }
        if self.new_row.q.val() {
            self.not_row.d.next =
                (self.not_row.q.val() + self.row_step.val()) & self.row_mask.val();
            self.column.d.next = 0.into();
        } else if self.new_line.q.val() {
            self.not_row.d.next = !((bits_as::<23>(self.line_high.q.val()) << 5)
                | bits_as::<23>(self.line_low.q.val().get_bits::<5>(8)))
                & self.row_mask.val();
            self.column.d.next = bits_as::<8>(self.line_low.q.val());
        }
        if self.new_line.q.val() {
            self.not_span.d.next = !(bits_as::<X1>(self.line_low.q.val().get_bits::<8>(0))
                + bits_as::<X1>(self.geometry.val().last_word));
        } else if self.new_row.q.val() {
            self.not_span.d.next = (((self.not_span.q.val() >> 8) + 1) << 8)
                | bits_as::<X1>(self.not_span.q.val().get_bits::<8>(0));
        }

        // These follow the above, and have settled by the time a state needs them.
        self.more_lines.d.next = !(self.next_lines.val() & self.past_lines.val()).any();
        self.ends_line.d.next = !((!self.not_span.q.val()) >> 8).any();
        self.not_last_column.d.next = 0.into();
        if !((!self.not_span.q.val()) >> 8).any() {
            self.not_last_column.d.next = bits_as::<8>(self.not_span.q.val());
        }
        self.not_words.d.next = self.not_last_column.q.val() + self.column.q.val();
        // The limit plus the complement of the last word's address overflows if that word lies below it.
        self.limit.next = !self.geometry.val().not_limit;
        self.low_below.d.next = (((bits_as::<16>(self.not_row.q.val().get_bits::<7>(0)) << 8)
            | bits_as::<16>(self.not_last_column.q.val()))
            + bits_as::<16>(self.limit.val().get_bits::<15>(0)))
        .get_bit(15);
        self.high_sum.a.next = bits_as::<17>(self.not_row.q.val() >> 7);
        self.high_sum.b.next =
            bits_as::<17>(self.limit.val() >> 15) & bits_as::<17>(self.line_mask.val() >> 3);
        self.high_sum.carry.next = self.low_below.q.val();
        self.below.d.next =
            (bits_as::<18>(self.high_sum.sum.val()) & !(self.line_mask.val() >> 2)).any();

        self.resting.d.next = false;
        self.was_resting.d.next = self.resting.q.val();
        self.new_line.d.next = false;
        self.carrying.d.next = self.new_line.q.val();
        self.new_row.d.next = false;
        self.refused.d.next = false;
        match self.state.q.val() {
            AddressState::Idle => {
                self.resting.d.next = true;
                if self.start.val() {
                    self.state.d.next = AddressState::BeginLine;
                }
            }
            AddressState::BeginLine => {
                // `more_lines` follows two clocks behind `resting`.
                if !self.resting.q.val() & !self.was_resting.q.val() {
                    self.new_line.d.next = true;
                    self.state.d.next = AddressState::Advance;
                    if !self.more_lines.q.val() {
                        self.state.d.next = AddressState::Idle;
                    }
                }
            }
            AddressState::Advance => self.state.d.next = AddressState::Measure,
            AddressState::Measure => self.state.d.next = AddressState::CompareLow,
            AddressState::CompareLow => self.state.d.next = AddressState::CompareHigh,
            AddressState::CompareHigh => self.state.d.next = AddressState::Decide,
            AddressState::Decide => {
                self.state.d.next = AddressState::Offer;
                if !self.below.q.val() {
                    self.refused.d.next = true;
                    self.state.d.next = AddressState::Idle;
                }
            }
            AddressState::Offer => {
                if self.taken.val() {
                    self.state.d.next = AddressState::BeginLine;
                    if !self.ends_line.q.val() {
                        self.new_row.d.next = true;
                        self.state.d.next = AddressState::Advance;
                    }
                }
            }
        }
        if self.cancel.val() {
            self.state.d.next = AddressState::Idle;
        }

        self.idle.next = self.state.q.val() == AddressState::Idle;
        self.offering.next = self.state.q.val() == AddressState::Offer;
        self.beyond.next = self.refused.q.val();
        self.address.next = (bits_as::<30>(!self.not_row.q.val() & (self.row_mask.val() >> 1))
            << 8)
            | bits_as::<30>(self.column.q.val());
        self.length.next = !self.not_words.q.val();
    }
}
