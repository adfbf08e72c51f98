//! Compares a line of the frame with the panel's.

use super::line_banks::Access;
use super::runs::{Run, RunFinder};
use lartvio_primitives::prelude::*;
use lartvio_primitives::Scan;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Comparing {
    Idle,
    Asking,
    /// The line's last pixels are on their way.
    Draining,
    Done,
}

/// Asks for a line's pixels, finds the runs to send, and puts their pixels in the line's bank.
///
/// In a box, the one run is the box's columns. What has changed outside them since the survey is
/// not sent, so the bank keeps the panel's pixel there, and the next update finds the change.
#[derive(LogicBlock, Default)]
pub struct Comparer {
    pub clock: Signal<In, Clock>,
    /// Drops the line at once.
    pub clear: Signal<In, Bit>,
    pub last_pixel: Signal<In, Bits<10>>,
    pub boxed: Signal<In, Bit>,
    pub columns: Signal<In, Run>,
    /// A bank is waiting, with this line. `done` hands it on.
    pub granted: Signal<In, Bit>,
    pub line: Signal<In, Bits<9>>,
    pub done: Signal<Out, Bit>,
    pub access: Signal<Out, Access>,
    pub pair: Signal<In, Bits<32>>,
    /// To and from the frame reader. A pixel comes eight clocks after it is asked for.
    pub ready: Signal<In, Bit>,
    pub scan: Signal<Out, Scan>,
    pub pixel: Signal<In, Pixel>,
    pub found: Signal<Out, Bit>,
    pub run: Signal<Out, Run>,
    state: Reg<Comparing>,
    /// Pixels still to ask for, less one: negative after the last.
    left: Reg<Bits<11>>,
    in_line: Reg<Bit>,
    /// Bit n is high n clocks after an ask.
    asks: Reg<Bits<11>>,
    drained: Reg<Bits<4>>,
    /// The column at the ask, and six, eight and ten clocks later.
    column: Reg<Bits<10>>,
    read_column: Reg<Bits<10>>,
    pixel_column: Reg<Bits<10>>,
    found_column: Reg<Bits<10>>,
    old_pair: Reg<Bits<32>>,
    old: Reg<Bits<16>>,
    fresh: Reg<Bits<16>>,
    in_box: Reg<Bit>,
    at_right: Reg<Bit>,
    changed: Reg<Bit>,
    kept: Signal<Local, Bits<16>>,
    kept_pair: Reg<Bits<32>>,
    line_over: Reg<Bit>,
    finder: RunFinder,
}

impl Comparer {
    pub fn new(window_writes: usize) -> Self {
        Self {
            finder: RunFinder::new(window_writes),
            ..Default::default()
        }
    }
}

impl Logic for Comparer {
    #[hdl_gen]
    fn update(&mut self) {
        self.asks.d.next = self.asks.q.val() << 1;
        if self.asks.q.val().get_bit(0) {
            self.column.d.next = self.column.q.val() + 1;
        }
        if self.asks.q.val().get_bit(6) {
            self.read_column.d.next = self.read_column.q.val() + 1;
        }
        self.old_pair.d.next = self.pair.val();

        self.fresh.d.next = (bits_as::<16>(self.pixel.val().y_r >> 3) << 11)
            | (bits_as::<16>(self.pixel.val().cb_g >> 2) << 5)
            | bits_as::<16>(self.pixel.val().cr_b >> 3);
        self.old.d.next = self.old_pair.q.val().get_bits::<16>(0);
        if self.pixel_column.q.val().get_bit(0) {
            self.old.d.next = self.old_pair.q.val().get_bits::<16>(16);
        }
        if self.asks.q.val().get_bit(8) {
            self.pixel_column.d.next = self.pixel_column.q.val() + 1;
            self.in_box.d.next = (self.in_box.q.val() & !self.at_right.q.val())
                | (self.pixel_column.q.val() == self.columns.val().first);
            self.at_right.d.next = self.pixel_column.q.val() == self.columns.val().last;
        }

        self.kept.next = self.fresh.q.val();
        self.changed.d.next = self.fresh.q.val() != self.old.q.val();
        if self.boxed.val() {
            self.changed.d.next = self.in_box.q.val();
            if !self.in_box.q.val() {
                self.kept.next = self.old.q.val();
            }
        }
        if self.asks.q.val().get_bit(9) {
            self.kept_pair.d.next =
                (bits_as::<32>(self.kept.val()) << 16) | (self.kept_pair.q.val() >> 16);
        }
        if self.asks.q.val().get_bit(10) {
            self.found_column.d.next = self.found_column.q.val() + 1;
        }

        self.in_line.d.next = false;
        self.line_over.d.next = true;
        match self.state.q.val() {
            Comparing::Idle => {
                self.left.d.next = bits_as::<11>(self.last_pixel.val());
                self.drained.d.next = 0.into();
                self.column.d.next = 0.into();
                self.read_column.d.next = 0.into();
                self.pixel_column.d.next = 0.into();
                self.found_column.d.next = 0.into();
                self.asks.d.next = 0.into();
                self.in_box.d.next = false;
                if self.granted.val() {
                    self.state.d.next = Comparing::Asking;
                }
            }
            Comparing::Asking => {
                self.line_over.d.next = false;
                if self.left.q.val().get_bit(10) {
                    self.state.d.next = Comparing::Draining;
                } else {
                    self.in_line.d.next = true;
                    if self.ready.val() {
                        self.asks.d.next = (self.asks.q.val() << 1) | 1;
                        self.left.d.next = self.left.q.val() - 1;
                    }
                }
            }
            Comparing::Draining => {
                self.drained.d.next = self.drained.q.val() + 1;
                self.line_over.d.next = self.drained.q.val().get_bits::<2>(2).all();
                if self.drained.q.val().all() {
                    self.state.d.next = Comparing::Done;
                }
            }
            Comparing::Done => self.state.d.next = Comparing::Idle,
        }
        if self.clear.val() {
            self.state.d.next = Comparing::Idle;
        }

        self.finder.valid.next = self.asks.q.val().get_bit(10);
        self.finder.changed.next = self.changed.q.val();
        self.finder.column.next = self.found_column.q.val();
        self.finder.line_over.next = self.line_over.q.val();
        self.found.next = self.finder.found.val();
        self.run.next = self.finder.run.val();
        self.done.next = self.state.q.val() == Comparing::Done;
        self.access.next.read_at = bits_as::<9>(self.read_column.q.val() >> 1);
        self.access.next.write =
            self.asks.q.val().get_bit(10) & self.found_column.q.val().get_bit(0);
        self.access.next.write_at = bits_as::<9>(self.found_column.q.val() >> 1);
        self.access.next.pair = self.kept_pair.q.val();
        self.scan.next.in_line = self.in_line.q.val();
        self.scan.next.ask = self.asks.q.val().get_bit(0);
        self.scan.next.column = bits_as::<12>(self.column.q.val());
        self.scan.next.row = bits_as::<12>(self.line.val());
    }
}
