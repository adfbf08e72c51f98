//! The ring of lines between the source's clock and the sink's.

use lartvio_primitives::prelude::*;

const BANK_BITS: u32 = 11;

/// What a field is. Both are low for a top field.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct FieldKind {
    pub is_bottom: Bit,
    /// A whole picture, as of 240p.
    pub is_progressive: Bit,
}

/// The first two toggle, at a field's first pixel and at each line's last. The others are steady by then.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Written {
    fields: Bit,
    lines: Bit,
    is_bottom: Bit,
    is_progressive: Bit,
}

/// What goes with a word on its way out of the RAM.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Tag {
    valid: Bit,
    line_end: Bit,
    is_odd: Bit,
    bank: Bits<4>,
}

/// Each field is written from the first word on, and a line is read once it is whole. A word holds
/// a pixel, or two of 4:2:2. If the writer comes round to the reader, the rest of the field is withheld.
#[derive(LogicBlock, Default)]
pub struct LineRing {
    pub source_clock: Signal<In, Clock>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    /// From before a field's first pixel.
    pub kind_in: Signal<In, FieldKind>,

    /// The rest are on the sink's clock.
    pub clock: Signal<In, Clock>,
    /// After `field_began`, nothing is read until this has been high.
    pub reset: Signal<In, Bit>,
    pub last_pixel: Signal<In, Bits<12>>,
    /// Each is high for one clock.
    pub field_began: Signal<Out, Bit>,
    pub line_came: Signal<Out, Bit>,
    pub kind: Signal<Out, FieldKind>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,

    is_paired: Param<Bit>,
    last_address: Param<Bits<15>>,
    /// In whole lines.
    capacity: Param<Bits<8>>,
    banks: Vec<PipelinedRam>,

    taken: Reg<Pixel>,
    taken_marks: Reg<Marks>,
    first_of_pair: Reg<Pixel>,
    has_first: Reg<Bit>,
    blue_sum: Signal<Local, Bits<9>>,
    red_sum: Signal<Local, Bits<9>>,
    word: Reg<Bits<32>>,
    writes: Reg<Bit>,
    write_address: Reg<Bits<15>>,
    write_bank: Signal<Local, Bits<4>>,
    /// A line's end, on its way behind its last word.
    ended: Reg<Bit>,
    written: Reg<Written>,

    crossed: Synchronizer<Written>,
    seen: Reg<Written>,
    began: Reg<Bit>,
    came: Reg<Bit>,
    /// Whole lines that have not been read to their end.
    line_count: Reg<Bits<8>>,
    is_stopped: Reg<Bit>,
    is_overrun: Reg<Bit>,
    step: Signal<Local, Bit>,
    is_reading: Reg<Bit>,
    has_read: Reg<Bit>,
    column: Reg<Bits<12>>,
    is_at_last: Reg<Bit>,
    read_address: Reg<Bits<15>>,
    tags: [Reg<Tag>; 3],
    read_word: Signal<Local, Bits<32>>,
    chosen: Reg<Bits<32>>,
    skid: PixelSkid,
    no_marks: Param<Marks>,
}

impl LineRing {
    /// The most that it can have.
    pub const MOST_WORDS: u32 = 16 << BANK_BITS;

    /// For at least so many lines of so many words.
    pub fn new(lines: u32, line_words: u32, is_paired: bool) -> Self {
        let (needed, whole) = (lines * line_words, 1 << BANK_BITS);
        // The last bank may be smaller.
        let bank_words = |start: u32| (needed - start).next_power_of_two().clamp(256, whole);
        let sizes = Vec::from_iter((0..needed).step_by(whole as usize).map(bank_words));
        let words: u32 = sizes.iter().sum();
        let bank = |words: u32| PipelinedRam::new(words.ilog2(), if is_paired { 32 } else { 24 });
        Self {
            is_paired: Param::new(is_paired),
            last_address: param(words - 1),
            capacity: param((words / line_words).min(255)),
            banks: sizes.into_iter().map(bank).collect(),
            ..Default::default()
        }
    }
}

impl Logic for LineRing {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module line_ring");
        dff_setup!(
            self,
            source_clock,
            taken,
            taken_marks,
            first_of_pair,
            has_first,
            word,
            writes,
            write_address,
            ended,
            written
        );
        dff_setup!(
            self, clock, seen, began, came, line_count, is_stopped, is_overrun, is_reading,
            has_read
        );
        dff_setup!(self, clock, column, is_at_last, read_address, chosen);
        clock!(self, clock, crossed, skid);

        self.taken.d.next = self.pixel_in.val();
        self.taken_marks.d.next = self.marks_in.val();
        self.word.d.next = bits_as::<32>(self.taken.q.val().y_r)
            | (bits_as::<32>(self.taken.q.val().cb_g) << 8)
            | (bits_as::<32>(self.taken.q.val().cr_b) << 16);
        self.writes.d.next = self.taken_marks.q.val().valid;
        self.blue_sum.next = bits_as::<9>(self.first_of_pair.q.val().cb_g)
            + bits_as::<9>(self.taken.q.val().cb_g)
            + 1;
        self.red_sum.next = bits_as::<9>(self.first_of_pair.q.val().cr_b)
            + bits_as::<9>(self.taken.q.val().cr_b)
            + 1;
        if self.is_paired.val() {
            self.word.d.next = bits_as::<32>(self.first_of_pair.q.val().y_r)
                | (bits_as::<32>(self.blue_sum.val() >> 1) << 8)
                | (bits_as::<32>(self.red_sum.val() >> 1) << 16)
                | (bits_as::<32>(self.taken.q.val().y_r) << 24);
            self.writes.d.next = self.taken_marks.q.val().valid
                & self.has_first.q.val()
                & !self.taken_marks.q.val().line_start;
            if self.taken_marks.q.val().valid {
                self.first_of_pair.d.next = self.taken.q.val();
                self.has_first.d.next =
                    self.taken_marks.q.val().line_start | !self.has_first.q.val();
            }
        }
        if self.writes.q.val() {
            self.write_address.d.next = self.write_address.q.val() + 1;
            if self.write_address.q.val() == self.last_address.val() {
                self.write_address.d.next = 0.into();
            }
        }
        if self.taken_marks.q.val().valid & self.taken_marks.q.val().frame_start {
            self.write_address.d.next = 0.into();
            self.written.d.next.fields = !self.written.q.val().fields;
        }
        self.ended.d.next = self.taken_marks.q.val().valid & self.taken_marks.q.val().line_end;
        self.written.d.next.lines = self.written.q.val().lines ^ self.ended.q.val();
        self.written.d.next.is_bottom = self.kind_in.val().is_bottom;
        self.written.d.next.is_progressive = self.kind_in.val().is_progressive;

        self.crossed.d.next = self.written.q.val();
        self.seen.d.next = self.crossed.q.val();
        self.began.d.next = self.seen.q.val().fields != self.crossed.q.val().fields;
        self.came.d.next = self.seen.q.val().lines != self.crossed.q.val().lines;
        self.field_began.next = self.began.q.val();
        self.line_came.next = self.came.q.val();
        self.kind.next.is_bottom = self.seen.q.val().is_bottom;
        self.kind.next.is_progressive = self.seen.q.val().is_progressive;

        self.step.next = self.skid.ready_in.val();
        self.has_read.d.next = self.step.val() & self.is_reading.q.val() & self.is_at_last.q.val();
        if self.came.q.val() & !self.has_read.q.val() {
            self.line_count.d.next = self.line_count.q.val() + 1;
        } else if self.has_read.q.val() & !self.came.q.val() {
            self.line_count.d.next = self.line_count.q.val() - 1;
        }
        if self.line_count.q.val() == self.capacity.val() {
            self.is_overrun.d.next = true;
        }
        if !self.is_reading.q.val() {
            self.is_reading.d.next = self.line_count.q.val().any() & !self.has_read.q.val();
            self.column.d.next = 1.into();
            self.is_at_last.d.next = !self.last_pixel.val().any();
        } else if self.step.val() {
            self.is_reading.d.next = !self.is_at_last.q.val();
            self.column.d.next = self.column.q.val() + 1;
            self.is_at_last.d.next = self.column.q.val() == self.last_pixel.val();
            if !self.is_paired.val() | !self.column.q.val().get_bit(0) {
                self.read_address.d.next = self.read_address.q.val() + 1;
                if self.read_address.q.val() == self.last_address.val() {
                    self.read_address.d.next = 0.into();
                }
            }
        }

        self.write_bank.next = self.write_address.q.val().get_bits::<4>(11);
        self.read_word.next = 0.into();
        for n in 0..3 {
            self.tags[n].clock.next = self.clock.val();
            self.tags[n].d.next = self.tags[n].q.val();
        }
        for n in 0..self.banks.len() {
            self.banks[n].w_clock.next = self.source_clock.val();
            self.banks[n].w_enable.next =
                self.writes.q.val() & (self.write_bank.val() == n.to_bits::<4>());
            self.banks[n].w_address.next = bits_as::<12>(self.write_address.q.val());
            self.banks[n].w_data.next = self.word.q.val();
            self.banks[n].r_clock.next = self.clock.val();
            self.banks[n].r_enable.next = self.step.val();
            self.banks[n].r_address.next = bits_as::<12>(self.read_address.q.val());
            if self.tags[1].q.val().bank == n.to_bits::<4>() {
                self.read_word.next = self.banks[n].r_data.val();
            }
        }
        if self.step.val() {
            self.chosen.d.next = self.read_word.val();
            self.tags[0].d.next.valid = self.is_reading.q.val();
            self.tags[0].d.next.line_end = self.is_at_last.q.val();
            self.tags[0].d.next.is_odd = !self.column.q.val().get_bit(0);
            self.tags[0].d.next.bank = self.read_address.q.val().get_bits::<4>(11);
            self.tags[1].d.next = self.tags[0].q.val();
            self.tags[2].d.next = self.tags[1].q.val();
        }
        if self.reset.val() {
            self.is_stopped.d.next = false;
            self.read_address.d.next = 0.into();
        }
        if self.began.q.val() {
            self.is_stopped.d.next = true;
            self.is_overrun.d.next = false;
            self.line_count.d.next = 0.into();
        }
        if self.reset.val() | self.is_stopped.q.val() | self.is_overrun.q.val() {
            self.is_reading.d.next = false;
            self.has_read.d.next = false;
            self.tags[0].d.next.valid = false;
            self.tags[1].d.next.valid = false;
            self.tags[2].d.next.valid = false;
        }

        self.skid.reset.next = self.reset.val();
        self.skid.pixel_in.next.y_r = self.chosen.q.val().get_bits::<8>(0);
        if self.is_paired.val() & self.tags[2].q.val().is_odd {
            self.skid.pixel_in.next.y_r = self.chosen.q.val().get_bits::<8>(24);
        }
        self.skid.pixel_in.next.cb_g = self.chosen.q.val().get_bits::<8>(8);
        self.skid.pixel_in.next.cr_b = self.chosen.q.val().get_bits::<8>(16);
        self.skid.marks_in.next = self.no_marks.val();
        self.skid.marks_in.next.valid = self.tags[2].q.val().valid;
        self.skid.marks_in.next.line_end = self.tags[2].q.val().line_end;
        self.skid.ready_out.next = self.ready_out.val();
        self.pixel_out.next = self.skid.pixel_out.val();
        self.marks_out.next = self.skid.marks_out.val();
    }
}
