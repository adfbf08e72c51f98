//! Where each line of a field lies among the rows that are made of it.

use lartvio_primitives::prelude::*;

lartvio_primitives::sized_struct! {
    /// The distances are in any one unit.
    pub struct RowSpacing<Y, U> {
        /// From one line to the next, and from one row to the next, which is no less.
        pub line: Bits<U>,
        pub row: Bits<U>,
        /// A row's area is as high as a line, and does not reach the next row's.
        pub linear: Bit,
        /// How far the first row's area begins above the first line. It is signed.
        pub above: Bits<U>,
        /// How many more lines there are than rows.
        pub surplus: Bits<Y>,
    }
}

/// Says of each line whether it ends a row, and how much of that row lies above it.
///
/// The last lines each end a row if there would otherwise be too few. It counts lines in `Y` bits, and distances in `U`.
#[derive(LogicBlock, Default)]
pub struct AreaRows<const Y: usize, const U: usize> {
    pub clock: Signal<In, Clock>,
    pub spacing: Signal<In, RowSpacing<Y, U>>,
    /// Goes to a field's first line, or to the next.
    pub restart: Signal<In, Bit>,
    pub advance: Signal<In, Bit>,
    /// From three clocks after either.
    pub ends_row: Signal<Out, Bit>,
    /// In 256ths of the row's area down to this line's end, from 13 clocks after `advance`.
    pub above: Signal<Out, Bits<8>>,

    sign: Param<Bits<U>>,
    height: Reg<Bits<U>>,
    /// From the top of the row's area to this line's top, and to its bottom.
    to_top: Reg<Bits<U>>,
    to_bottom: Reg<Bits<U>>,
    is_past_area: Reg<Bit>,
    surplus: Reg<Bits<Y>>,
    has_surplus: Reg<Bit>,
    /// `advance`, one to twelve clocks ago.
    since: Reg<Bits<12>>,
    divisor: Reg<Bits<U>>,
    remainder: Reg<Bits<U>>,
    reduced: Signal<Local, Bits<U>>,
    /// In 512ths.
    quotient: Reg<Bits<9>>,
}

impl<const Y: usize, const U: usize> AreaRows<Y, U> {
    pub fn new() -> Self {
        Self {
            sign: param(1_u32 << (U - 1)),
            ..Default::default()
        }
    }
}

impl<const Y: usize, const U: usize> Logic for AreaRows<Y, U> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module area_rows");
        self.height.d.next = self.spacing.val().row;
        if self.spacing.val().linear {
            self.height.d.next = self.spacing.val().line;
        }
        self.to_bottom.d.next = self.to_top.q.val() + self.spacing.val().line;
        self.is_past_area.d.next =
            !((self.to_bottom.q.val() - self.height.q.val()) & self.sign.val()).any();
        self.has_surplus.d.next = self.surplus.q.val().any();
        self.ends_row.next = self.is_past_area.q.val() | !self.has_surplus.q.val();
        if self.advance.val() {
            if self.ends_row.val() {
                self.to_top.d.next = self.to_bottom.q.val() - self.spacing.val().row;
            } else {
                self.to_top.d.next = self.to_bottom.q.val();
                self.surplus.d.next = self.surplus.q.val() - 1;
            }
        }

        self.since.d.next = (self.since.q.val() << 1) | bits_as::<12>(self.advance.val());
        self.reduced.next = (self.remainder.q.val() << 1) - self.divisor.q.val();
        self.remainder.d.next = self.reduced.val();
        if (self.reduced.val() & self.sign.val()).any() {
            self.remainder.d.next = self.remainder.q.val() << 1;
        }
        if (self.since.q.val() >> 3).any() {
            self.quotient.d.next = (self.quotient.q.val() << 1)
                | bits_as::<9>(
                    !((self.reduced.val() | self.to_top.q.val()) & self.sign.val()).any(),
                );
        }
        if self.since.q.val().get_bit(2) {
            self.remainder.d.next = self.to_top.q.val();
        }
        if self.since.q.val().get_bits::<3>(0).any() {
            self.divisor.d.next = self.to_bottom.q.val();
            if self.is_past_area.q.val() {
                self.divisor.d.next = self.height.q.val();
            }
        }

        if self.restart.val() {
            self.to_top.d.next = self.spacing.val().above;
            self.surplus.d.next = self.spacing.val().surplus;
            self.since.d.next = 0.into();
            self.quotient.d.next = 0.into();
        }
        self.above.next = self.quotient.q.val().get_bits::<8>(1)
            + (self.quotient.q.val().get_bit(0) & !self.quotient.q.val().all());
    }
}
