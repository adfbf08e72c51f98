//! Finds where some lines of the screen lie in the job's buffer.

use super::runs::Rows;
use lartvio_dma_master::WordAddress;
use lartvio_primitives::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Seeking {
    Idle,
    Comparing,
    AddingLow,
    AddingHigh,
}

/// Walks down the screen, three clocks a line, which needs no multiplier.
#[derive(LogicBlock, Default)]
pub struct RowAddress {
    pub clock: Signal<In, Clock>,
    /// The inputs must be steady from here until `idle`, which falls on the next clock.
    pub start: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    pub rows: Signal<In, Rows>,
    /// The picture's first line on the screen, and the first past it.
    pub top: Signal<In, Bits<10>>,
    pub bottom: Signal<In, Bits<10>>,
    pub first_word: Signal<In, WordAddress>,
    pub stride: Signal<In, Bits<13>>,
    /// High for one clock for each of `rows`.
    pub counted: Signal<Out, Bit>,
    /// The picture's lines among them, and where the first begins.
    pub lines: Signal<Out, Bits<9>>,
    pub address: Signal<Out, WordAddress>,
    /// High for one clock if that lies past the end of all memory.
    pub beyond: Signal<Out, Bit>,
    state: Reg<Seeking>,
    line: Reg<Bits<9>>,
    is_above: Reg<Bit>,
    is_below_top: Reg<Bit>,
    is_above_bottom: Reg<Bit>,
    is_last: Reg<Bit>,
    count: Reg<Bits<9>>,
    counting: Reg<Bit>,
    /// The address's low 13 bits and the rest, each under its carry.
    low: Reg<Bits<14>>,
    high: Reg<Bits<18>>,
}

impl Logic for RowAddress {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_above.d.next = self.line.q.val() < self.rows.val().first;
        self.is_below_top.d.next = bits_as::<10>(self.line.q.val()) >= self.top.val();
        self.is_above_bottom.d.next = bits_as::<10>(self.line.q.val()) < self.bottom.val();
        self.is_last.d.next = self.line.q.val() == self.rows.val().last;
        self.counting.d.next = false;
        match self.state.q.val() {
            Seeking::Idle => {
                self.line.d.next = 0.into();
                if self.start.val() {
                    self.count.d.next = 0.into();
                    self.low.d.next = bits_as::<14>(self.first_word.val().get_bits::<13>(0));
                    self.high.d.next = bits_as::<18>(self.first_word.val() >> 13);
                    self.state.d.next = Seeking::Comparing;
                }
            }
            Seeking::Comparing => {
                self.low.d.next = self.low.q.val() & 0x1FFF;
                self.state.d.next = Seeking::AddingLow;
            }
            Seeking::AddingLow => {
                self.counting.d.next = !self.is_above.q.val();
                if self.is_below_top.q.val() & self.is_above_bottom.q.val() {
                    if self.is_above.q.val() {
                        self.low.d.next = self.low.q.val() + bits_as::<14>(self.stride.val());
                    } else {
                        self.count.d.next = self.count.q.val() + 1;
                    }
                }
                self.state.d.next = Seeking::AddingHigh;
            }
            Seeking::AddingHigh => {
                if self.low.q.val().get_bit(13) {
                    self.high.d.next = self.high.q.val() + 1;
                }
                self.line.d.next = self.line.q.val() + 1;
                self.state.d.next = Seeking::Comparing;
                if self.is_last.q.val() {
                    self.state.d.next = Seeking::Idle;
                }
            }
        }

        self.idle.next = self.state.q.val() == Seeking::Idle;
        self.counted.next = self.counting.q.val();
        self.lines.next = self.count.q.val();
        self.address.next = (bits_as::<30>(self.high.q.val()) << 13)
            | bits_as::<30>(self.low.q.val().get_bits::<13>(0));
        self.beyond.next = self.counting.q.val() & self.high.q.val().get_bit(17);
    }
}
