//! Keeps the shadow: the copy in memory of what the panel holds.

use super::line_banks::{Access, View};
use super::runs::Rows;
use lartvio_dma_master::{ChannelFaults, ChannelOptions, ChannelRegisters, DmaChannel, Way};
use lartvio_primitives::prelude::*;
use lartvio_regmap::Channel;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Transfer {
    Idle,
    Storing,
    Loading,
    /// The banks are taking in what has been done.
    Reporting,
}

/// Stores each line that has been sent, and loads the next of a pass into its bank.
///
/// A line lies in one 1 KB row, or if it has over 256 words in two.
#[derive(LogicBlock, Default)]
pub struct ShadowDma {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// While it is low no line is begun, and the next is the first of `rows`.
    pub running: Signal<In, Bit>,
    pub rows: Signal<In, Rows>,
    pub last_pixel: Signal<In, Bits<10>>,
    /// Every pixel will be sent, so nothing need be loaded.
    pub blind: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    /// Lines of the pass are still to be begun.
    pub has_more: Signal<Out, Bit>,
    pub faults: Signal<Out, ChannelFaults>,
    /// To and from the banks.
    pub bank: Signal<In, View>,
    pub access: Signal<Out, Access>,
    pub line: Signal<Out, Bits<9>>,
    pub loaded: Signal<Out, Bit>,
    pub stored: Signal<Out, Bit>,
    pub kept: Signal<Out, Bit>,

    page: ChannelRegisters<10, 9>,
    dma: DmaChannel<10, 9, 11>,
    state: Reg<Transfer>,
    next_line: Reg<Bits<9>>,
    is_last: Reg<Bit>,
    more: Reg<Bit>,
    moved_line: Reg<Bits<9>>,
    /// A line's transfer was decided on one to three clocks ago. By the second, its registers are locked.
    starting: Reg<Bits<3>>,
    /// The line's address in KiB, with the carry on top; and the bits of that which memory lacks.
    row: Reg<Bits<23>>,
    too_high: Param<Bits<23>>,
    wraps: Signal<Local, Bit>,
    refused: Reg<Bit>,
    /// The place in the line of the word that moves next, and of the one after.
    word: Reg<Bits<9>>,
    next_word: Reg<Bits<9>>,
    /// A port that takes words two clocks apart or more needs no look ahead, which is a slow path.
    looks_ahead: Param<Bit>,
    storing: Reg<Bit>,
    has_loaded: Reg<Bit>,
    has_stored: Reg<Bit>,
    goes_on: Reg<Bit>,
}

impl ShadowDma {
    /// On the same memory as `picture`.
    pub fn new(picture: ChannelOptions) -> Self {
        let options = ChannelOptions {
            channel: Channel::SHADOW,
            way: Way::Either,
            fifo_depth: 1024,
            overlap: false,
            copies_job: false,
            page_table: false,
            ..picture
        };
        Self {
            page: ChannelRegisters::of(options.channel),
            dma: DmaChannel::new(options),
            too_high: param((1_u32 << 23) - (1 << (options.address_bits - 10))),
            looks_ahead: Param::new(picture.overlap),
            ..Default::default()
        }
    }
}

impl Logic for ShadowDma {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_last.d.next = self.next_line.q.val() == self.rows.val().last;
        if self.has_loaded.q.val() {
            self.next_line.d.next = self.next_line.q.val() + 1;
            self.more.d.next = !self.is_last.q.val();
        }
        if !self.running.val() {
            self.next_line.d.next = self.rows.val().first;
            self.more.d.next = true;
        }
        self.starting.d.next = self.starting.q.val() << 1;
        self.has_loaded.d.next = false;
        self.has_stored.d.next = false;
        self.goes_on.d.next = false;
        match self.state.q.val() {
            Transfer::Idle => {
                self.storing.d.next = self.bank.val().dirty;
                self.moved_line.d.next = self.next_line.q.val();
                if self.bank.val().dirty {
                    self.moved_line.d.next = self.bank.val().line;
                }
                if self.running.val() & self.bank.val().granted {
                    if self.bank.val().dirty {
                        self.starting.d.next = 1.into();
                        self.state.d.next = Transfer::Storing;
                    } else if self.more.q.val() {
                        self.starting.d.next = bits_as::<3>(!self.blind.val());
                        self.state.d.next = Transfer::Loading;
                    } else {
                        self.goes_on.d.next = true;
                        self.state.d.next = Transfer::Reporting;
                    }
                }
            }
            Transfer::Storing => {
                if self.dma.idle.val() & !self.starting.q.val().any() {
                    self.has_stored.d.next = true;
                    self.state.d.next = Transfer::Reporting;
                }
            }
            Transfer::Loading => {
                if self.dma.idle.val() & !self.starting.q.val().any() {
                    self.has_loaded.d.next = true;
                    self.goes_on.d.next = true;
                    self.state.d.next = Transfer::Reporting;
                }
            }
            Transfer::Reporting => self.state.d.next = Transfer::Idle,
        }

        if self.starting.q.val().get_bit(1) {
            self.row.d.next = bits_as::<23>(self.page.geometry.val().start0 >> 8)
                + (bits_as::<23>(self.moved_line.q.val())
                    << bits_as::<1>(self.last_pixel.val().get_bit(9)));
        }
        self.wraps.next = (self.row.q.val() & self.too_high.val()).any();
        self.refused.d.next = self.starting.q.val().get_bit(2) & self.wraps.val();
        self.dma.reset.next = self.reset.val();
        self.dma.command.next.load = false;
        self.dma.command.next.start = self.starting.q.val().get_bit(2) & !self.wraps.val();
        self.dma.command.next.field = false;
        self.dma.command.next.cancel = false;
        self.dma.command.next.write = self.storing.q.val();
        self.dma.geometry.next = self.page.geometry.val();
        self.dma.geometry.next.start0 = bits_as::<30>(self.row.q.val()) << 8;
        self.dma.geometry.next.last_word = self.last_pixel.val() >> 1;
        self.dma.geometry.next.lines0 = 1.into();
        self.dma.mapping.next = self.page.mapping.val();
        // A bank holds the whole line, or has room for it.
        self.dma.fifo_reset.next = self.starting.q.val().get_bit(2);
        self.dma.fifo_count.next = 512.into();
        self.dma.write_data.next = self.bank.val().pair;
        self.faults.next = self.dma.faults.val();
        self.faults.next.limit = self.dma.faults.val().limit | self.refused.q.val();

        if self.dma.moves.val() {
            self.word.d.next = self.next_word.q.val();
            self.next_word.d.next = self.next_word.q.val() + 1;
        }
        if self.starting.q.val().get_bit(0) {
            self.word.d.next = 0.into();
            self.next_word.d.next = 1.into();
        }
        self.access.next.read_at = self.word.q.val();
        if self.dma.moves.val() & self.looks_ahead.val() {
            self.access.next.read_at = self.next_word.q.val();
        }
        self.access.next.write = self.dma.moves.val() & !self.storing.q.val();
        self.access.next.write_at = self.word.q.val();
        self.access.next.pair = self.dma.read_data.val();

        self.idle.next = self.state.q.val() == Transfer::Idle;
        self.has_more.next = self.more.q.val();
        self.line.next = self.moved_line.q.val();
        self.loaded.next = self.has_loaded.q.val();
        self.stored.next = self.has_stored.q.val();
        self.kept.next = self.goes_on.q.val();
    }
}
