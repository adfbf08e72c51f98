//! Times the source's fields against the screen's rows.

use crate::ring::FieldKind;
use lartvio_primitives::prelude::*;

/// A time, in sixteenths of a row.
pub type Sixteenths = Bits<17>;

/// What is expected of the source at one field rate.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Expectation {
    /// 16, less a row's clocks.
    pub tick_step: Bits<13>,
    /// A bottom field's lines lie this much lower than a top field's, so it can be shown that much sooner. So can 240p.
    pub half_line: Bits<17>,
    /// From one field to the next: at this rate, and at the other.
    pub shortest: Bits<17>,
    pub longest: Bits<17>,
    pub other_shortest: Bits<17>,
    pub other_longest: Bits<17>,
    pub last_line: Bits<12>,
}

/// A field's time counts from its first pixel.
#[derive(LogicBlock, Default)]
pub struct SourcePace {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub expected: Signal<In, Expectation>,
    pub field_began: Signal<In, Bit>,
    pub line_came: Signal<In, Bit>,
    pub kind_in: Signal<In, FieldKind>,
    /// High for one clock, when all below have settled after `field_began`.
    pub arrived: Signal<Out, Bit>,
    /// The newest field's. With `half_line`, ages step evenly from field to field.
    pub kind: Signal<Out, FieldKind>,
    pub age: Signal<Out, Sixteenths>,
    /// How long the last whole field took to come.
    pub span: Signal<Out, Sixteenths>,
    /// The interval before the last, which has the coming one's parity; or the last, if only that fitted.
    pub period: Signal<Out, Sixteenths>,
    /// Whether the last interval fitted the rate, in bit 0, and the one before. Zero once a field is overdue.
    pub fitted: Signal<Out, Bits<2>>,
    /// Both fitted the other rate.
    pub is_other_rate: Signal<Out, Bit>,

    /// It ticks while this is not negative.
    remainder: Reg<Bits<13>>,
    since: Reg<Sixteenths>,
    head_start: Reg<Sixteenths>,
    aged: Reg<Sixteenths>,
    newest: Reg<FieldKind>,
    /// `field_began`, from one to eight clocks ago.
    settling: Reg<Bits<8>>,
    measured: Reg<Sixteenths>,
    last: Reg<Sixteenths>,
    chosen: Reg<Sixteenths>,
    bounds: Reg<Bits<4>>,
    is_overdue: Reg<Bit>,
    fits: Reg<Bits<2>>,
    other_fits: Reg<Bits<2>>,
    line_count: Reg<Bits<12>>,
    is_last_line: Reg<Bit>,
    took: Reg<Sixteenths>,
}

impl Logic for SourcePace {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module source_pace");
        self.remainder.d.next = self.remainder.q.val() + 16;
        if !self.remainder.q.val().get_bit(12) {
            self.remainder.d.next = self.remainder.q.val() + self.expected.val().tick_step;
            // It stops short of where a sum could overflow.
            if self.since.q.val().get_bits::<3>(14) != 7 {
                self.since.d.next = self.since.q.val() + 1;
            }
        }
        self.aged.d.next = self.since.q.val() + self.head_start.q.val();
        self.is_overdue.d.next =
            self.since.q.val() > self.expected.val().longest + self.expected.val().half_line;

        self.is_last_line.d.next = self.line_count.q.val() == self.expected.val().last_line;
        if self.line_came.val() {
            self.line_count.d.next = self.line_count.q.val() + 1;
            if self.is_last_line.q.val() {
                self.took.d.next = self.since.q.val();
            }
        }
        self.settling.d.next = (self.settling.q.val() << 1) | bits_as::<8>(self.field_began.val());
        if self.field_began.val() {
            self.since.d.next = 0.into();
            self.line_count.d.next = 0.into();
            self.newest.d.next = self.kind_in.val();
            self.head_start.d.next = 0.into();
            if self.kind_in.val().is_bottom | self.kind_in.val().is_progressive {
                self.head_start.d.next = self.expected.val().half_line;
            }
        }
        if self.settling.q.val().get_bit(0) {
            self.measured.d.next = self.aged.q.val() - self.head_start.q.val();
        }
        self.bounds.d.next = bits_as::<4>(self.measured.q.val() >= self.expected.val().shortest)
            | (bits_as::<4>(self.measured.q.val() <= self.expected.val().longest) << 1)
            | (bits_as::<4>(self.measured.q.val() >= self.expected.val().other_shortest) << 2)
            | (bits_as::<4>(self.measured.q.val() <= self.expected.val().other_longest) << 3);
        if self.settling.q.val().get_bit(2) {
            self.fits.d.next =
                (self.fits.q.val() << 1) | bits_as::<2>(self.bounds.q.val().get_bits::<2>(0).all());
            self.other_fits.d.next = (self.other_fits.q.val() << 1)
                | bits_as::<2>(self.bounds.q.val().get_bits::<2>(2).all());
            self.last.d.next = self.measured.q.val();
            self.chosen.d.next = self.measured.q.val();
            if self.fits.q.val().get_bit(0) {
                self.chosen.d.next = self.last.q.val();
            }
        } else if self.is_overdue.q.val() {
            self.fits.d.next = 0.into();
        }
        if self.reset.val() {
            self.remainder.d.next = 0.into();
            self.since.d.next = 0x1C000.into();
            self.took.d.next = 0.into();
            self.settling.d.next = 0.into();
            self.fits.d.next = 0.into();
            self.other_fits.d.next = 0.into();
        }
        self.arrived.next = self.settling.q.val().get_bit(7);
        self.kind.next = self.newest.q.val();
        self.age.next = self.aged.q.val();
        self.span.next = self.took.q.val();
        self.period.next = self.chosen.q.val();
        self.fitted.next = self.fits.q.val();
        self.is_other_rate.next = self.other_fits.q.val().all();
    }
}
