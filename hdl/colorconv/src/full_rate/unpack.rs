//! Memory words to pixels.

use crate::decode::Decoder;
use crate::format::FormatDecoder;
use lartvio_primitives::prelude::*;
use lartvio_regmap::Format;

/// As [`crate::Unpacker`], with a pixel on every clock but one between lines.
#[derive(LogicBlock, Default)]
pub struct Unpacker {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub format: Signal<In, Bits<4>>,
    pub skip: Signal<In, Bits<2>>,
    pub last_pixel: Signal<In, Bits<12>>,
    pub word: Signal<In, Bits<32>>,
    pub empty: Signal<In, Bit>,
    pub exhausted: Signal<In, Bit>,
    pub pop: Signal<Out, Bit>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,

    formats: FormatDecoder,
    column_mask: Param<Bits<12>>,
    /// Of the pixel after the next; and that the next is the line's last.
    column: Reg<Bits<12>>,
    is_last: Reg<Bit>,
    /// The byte of `word` at which the next pixel begins, and that past its end.
    position: Reg<Bits<2>>,
    after: Signal<Local, Bits<3>>,
    has_word: Signal<Local, Bit>,
    /// A pixel is begun; and the second and the third stage load.
    begins: Signal<Local, Bit>,
    shifts: Signal<Local, Bit>,
    decodes: Signal<Local, Bit>,
    /// For the pixel that was begun: the same `word` and `position`, and whether it runs on into
    /// the next word, which the FIFO shows by now. At a line's end, the rest of that is dropped.
    first_word: Reg<Bits<32>>,
    first_byte: Reg<Bits<2>>,
    spills: Reg<Bit>,
    drops: Reg<Bit>,
    both_words: Signal<Local, Bits<64>>,
    bytes: Reg<Bits<32>>,
    first_of_pair: Reg<Bit>,
    /// Of each stage.
    begun: Reg<Marks>,
    whole: Reg<Marks>,
    decoded: Reg<Marks>,
    decoder: Decoder,
}

impl Unpacker {
    /// With logic for these formats only, and for lines of up to `width` pixels, a power of two.
    pub fn new(formats: &[Format], width: u32) -> Self {
        Self {
            formats: FormatDecoder::new(formats),
            column_mask: param(width - 1),
            ..Default::default()
        }
    }
}

impl Logic for Unpacker {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module full_rate_unpacker");
        self.formats.code.next = self.format.val();
        self.after.next = bits_as::<3>(self.position.q.val()) + self.formats.bytes.val();
        self.has_word.next = !self.empty.val() | self.exhausted.val();
        self.decodes.next = !self.decoded.q.val().valid | self.ready_out.val();
        self.shifts.next = !self.whole.q.val().valid | self.decodes.val();
        self.begins.next = self.has_word.val()
            & !self.drops.q.val()
            & (!self.begun.q.val().valid | self.shifts.val());
        self.pop.next = !self.empty.val()
            & (!self.begun.q.val().valid | self.shifts.val())
            & (self.after.val().get_bit(2) | self.is_last.q.val() | self.drops.q.val());

        if self.decodes.val() {
            self.decoded.d.next = self.whole.q.val();
        }
        self.both_words.next =
            (bits_as::<64>(self.word.val()) << 32) | bits_as::<64>(self.first_word.q.val());
        if self.shifts.val() {
            self.bytes.d.next = bits_as::<32>(
                self.both_words.val() >> (bits_as::<5>(self.first_byte.q.val()) << 3),
            );
            self.first_of_pair.d.next = !self.first_byte.q.val().get_bit(1);
            self.whole.d.next = self.begun.q.val();
            self.whole.d.next.frame_start = self.begun.q.val().frame_start
                | (self.spills.q.val() & self.exhausted.val() & self.empty.val());
            if self.has_word.val() | !self.spills.q.val() {
                self.begun.d.next.valid = false;
                self.drops.d.next = false;
            } else {
                self.whole.d.next.valid = false;
            }
        }
        if self.begins.val() {
            self.first_word.d.next = self.word.val();
            self.first_byte.d.next = self.position.q.val();
            self.spills.d.next = self.after.val() > 4;
            self.drops.d.next = (self.after.val() > 4) & self.is_last.q.val();
            self.begun.d.next.valid = true;
            self.begun.d.next.line_end = self.is_last.q.val();
            self.begun.d.next.frame_start = self.exhausted.val() & self.empty.val();
            self.position.d.next = bits_as::<2>(self.after.val());
            self.column.d.next = (self.column.q.val() + 1) & self.column_mask.val();
            self.is_last.d.next = self.column.q.val() == self.last_pixel.val();
        }
        if self.reset.val() | (self.begins.val() & self.is_last.q.val()) {
            self.position.d.next = self.skip.val();
            self.column.d.next = 1.into();
            self.is_last.d.next = !self.last_pixel.val().any();
        }
        if self.reset.val() {
            self.drops.d.next = false;
            self.begun.d.next.valid = false;
            self.whole.d.next.valid = false;
            self.decoded.d.next.valid = false;
        }

        self.decoder.flags.next = self.formats.flags.val();
        self.decoder.load.next = self.decodes.val() & self.whole.q.val().valid;
        self.decoder.first_of_pair.next = self.first_of_pair.q.val();
        for n in 0..4 {
            self.decoder.bytes[n].next = self.bytes.q.val().get_bits::<8>(8 * n);
        }
        self.pixel_out.next = self.decoder.pixel.val();
        self.marks_out.next = self.decoded.q.val();
    }
}
