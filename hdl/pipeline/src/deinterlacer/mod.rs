//! Motion-adaptive deinterlacing: a frame of each field, with the help of three more.

mod interpolator;
mod lane;

use lane::{Lane, Pass};
use lartvio_primitives::prelude::*;

/// A field to show.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct FieldJob {
    /// Words a line, less one.
    pub last_word: Bits<11>,
    pub lines: Bits<11>,
    /// As the fields of `DEINTERLACE`.
    pub is_bottom: Bit,
    pub is_last: Bit,
    pub is_alone: Bit,
}

/// Works on the bytes as they lie in memory, each beside those above and below it, so it needs to know no format.
///
/// It goes over each line twice, at a word in two clocks. The first pass takes a line of every field and gives
/// a missing row. The second gives a row of the field's own. Rows beyond the top and the bottom repeat the last.
#[derive(LogicBlock, Default)]
pub struct Deinterlacer {
    pub clock: Signal<In, Clock>,
    /// High between frames.
    pub reset: Signal<In, Bit>,
    pub job: Signal<In, FieldJob>,
    /// For the field on show, the next, the previous, and the one before that: a ring of [`Self::RING_WORDS`].
    pub pushes: [Signal<In, Bit>; 4],
    pub words: [Signal<In, Bits<32>>; 4],
    pub popped: [Signal<Out, Pointer>; 4],
    /// Up to eight more words come after this has fallen.
    pub room: Signal<In, Bit>,
    pub push: Signal<Out, Bit>,
    pub word: Signal<Out, Bits<32>>,

    rings: [Ring; 4],
    /// By ring: this pass takes its words; and it either has one, or need not.
    is_taken: [Signal<Local, Bit>; 4],
    is_ready: [Reg<Bit>; 4],
    lines_left: Reg<Bits<11>>,
    /// The field has the line that this pass would take, the one above it, and the one above that.
    has_lines: Reg<Bits<3>>,
    pass: Reg<Pass>,
    copies: Reg<Bit>,
    gives: Reg<Bit>,
    /// Clocks since a pass ended, one bit each. Its last bytes must reach the RAM before the next is set up.
    since_pass: Reg<Bits<7>>,
    /// It is in a pass, and may begin a word on this clock.
    can_begin: Reg<Bit>,
    begins: Signal<Local, Bit>,
    column: Reg<Bits<11>>,
    /// By clocks since a word was begun, less one: it was, and it is to be given.
    begun: Reg<Bits<4>>,
    giving: Reg<Bits<13>>,
    /// Each ring's word, and then that word's upper half.
    held: [Reg<Bits<32>>; 4],
    write_columns: [Reg<Bits<12>>; 3],
    read_column: Signal<Local, Bits<12>>,
    was_last: Reg<Bit>,
    lanes: [Lane; 2],
    result: Reg<Bits<32>>,
}

impl Deinterlacer {
    /// Two whole bursts.
    pub const RING_WORDS: u32 = 512;

    /// For lines of up to `words`, a power of two. Its counts of popped words begin at `first_count`.
    pub fn new(words: u32, first_count: u32) -> Self {
        Self {
            rings: [(); 4].map(|()| Ring::new(Self::RING_WORDS, first_count)),
            lanes: [(); 2].map(|()| Lane::new(2 * words)),
            ..Default::default()
        }
    }
}

impl Logic for Deinterlacer {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module deinterlacer");
        self.since_pass.d.next = self.since_pass.q.val() << 1;
        if self.since_pass.q.val().get_bit(3) {
            // A line of the field's own follows the row above it.
            self.copies.d.next = !self.copies.q.val() & self.has_lines.q.val().get_bit(1);
            if self.copies.q.val() | !self.has_lines.q.val().get_bit(1) {
                self.has_lines.d.next =
                    (self.has_lines.q.val() << 1) | bits_as::<3>(self.lines_left.q.val().any());
                self.lines_left.d.next =
                    self.lines_left.q.val() - bits_as::<11>(self.lines_left.q.val().any());
            }
        }
        self.pass.d.next.copies = self.copies.q.val();
        self.pass.d.next.is_last_field = self.job.val().is_last;
        self.pass.d.next.is_alone = self.job.val().is_alone;
        self.pass.d.next.takes_own = !self.copies.q.val() & self.has_lines.q.val().get_bit(0);
        self.pass.d.next.is_first_own = self.has_lines.q.val() == 0b001;
        // The rows that a top field lacks lie below its lines, so the other fields run a line behind it.
        self.pass.d.next.takes_woven = !self.copies.q.val() & self.has_lines.q.val().get_bit(1);
        self.pass.d.next.is_first_woven = self.has_lines.q.val().get_bits::<2>(1) == 0b01;
        self.gives.d.next = self.copies.q.val() | self.has_lines.q.val().get_bit(2);
        if self.job.val().is_bottom {
            self.pass.d.next.takes_woven = !self.copies.q.val() & self.has_lines.q.val().get_bit(0);
            self.pass.d.next.is_first_woven = self.has_lines.q.val() == 0b001;
            self.gives.d.next = self.has_lines.q.val().get_bit(1);
        }
        self.is_taken[0].next = self.pass.q.val().takes_own;
        self.is_taken[1].next = self.pass.q.val().takes_woven & !self.pass.q.val().is_alone;
        self.is_taken[2].next = self.is_taken[1].val();
        self.is_taken[3].next = self.pass.q.val().takes_own & !self.pass.q.val().is_alone;

        self.begins.next = self.can_begin.q.val()
            & self.room.val()
            & self.is_ready[0].q.val()
            & self.is_ready[1].q.val()
            & self.is_ready[2].q.val()
            & self.is_ready[3].q.val();
        if self.begins.val() {
            self.can_begin.d.next = false;
        }
        self.was_last.d.next = self.column.q.val() == self.job.val().last_word;
        if self.begun.q.val().get_bit(0) {
            self.column.d.next = self.column.q.val() + 1;
            self.can_begin.d.next = !self.was_last.q.val();
            if self.was_last.q.val() {
                self.column.d.next = 0.into();
                self.since_pass.d.next = 1.into();
            }
        }
        if self.since_pass.q.val().get_bit(6) {
            self.can_begin.d.next = self.has_lines.q.val().any();
        }
        self.begun.d.next = (self.begun.q.val() << 1) | bits_as::<4>(self.begins.val());
        self.giving.d.next =
            (self.giving.q.val() << 1) | bits_as::<13>(self.begins.val() & self.gives.q.val());

        for n in 0..4 {
            self.rings[n].clear.next = self.reset.val();
            self.rings[n].push.next = self.pushes[n].val();
            self.rings[n].data_in.next = self.words[n].val();
            self.rings[n].pop.next = self.begins.val() & self.is_taken[n].val();
            self.popped[n].next = self.rings[n].popped.val();
            self.is_ready[n].d.next = !self.is_taken[n].val()
                | (self.rings[n].pushed.val() != self.rings[n].popped.val());
            self.held[n].d.next = self.rings[n].data_out.val();
            if self.begun.q.val().get_bit(0) {
                self.held[n].d.next = self.held[n].q.val() >> 16;
            }
        }
        self.read_column.next = (bits_as::<12>(self.column.q.val()) << 1)
            | bits_as::<12>(self.begun.q.val().get_bit(0));
        self.write_columns[0].d.next = self.read_column.val();
        for n in 0..2 {
            self.write_columns[n + 1].d.next = self.write_columns[n].q.val();
            self.lanes[n].pass.next = self.pass.q.val();
            self.lanes[n].read_column.next = self.read_column.val();
            self.lanes[n].write_column.next = self.write_columns[2].q.val();
            self.lanes[n].writes.next =
                self.begun.q.val().get_bits::<2>(2).any() & !self.pass.q.val().copies;
            for field in 0..4 {
                self.lanes[n].samples[field].next = self.held[field].q.val().get_bits::<8>(8 * n);
            }
        }
        self.result.d.next = (self.result.q.val() >> 16)
            | (bits_as::<32>(self.lanes[0].sample.val()) << 16)
            | (bits_as::<32>(self.lanes[1].sample.val()) << 24);
        self.word.next = self.result.q.val();
        self.push.next = self.giving.q.val().get_bit(12);

        if self.reset.val() {
            self.lines_left.d.next = self.job.val().lines;
            self.has_lines.d.next = 0.into();
            self.copies.d.next = false;
            self.since_pass.d.next = 1.into();
            self.can_begin.d.next = false;
            self.column.d.next = 0.into();
            self.begun.d.next = 0.into();
            self.giving.d.next = 0.into();
        }
    }
}
