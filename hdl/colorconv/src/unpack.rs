//! Memory words to pixels.

use crate::decode::Decoder;
use crate::format::FormatDecoder;
use lartvio_primitives::prelude::*;
use lartvio_regmap::Format;

/// Takes words from a FIFO and gives their pixels, one on every second clock at most. Each line begins a new word.
#[derive(LogicBlock, Default)]
pub struct Unpacker {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub format: Signal<In, Bits<4>>,
    /// Bytes to pass over at the start of each line.
    pub skip: Signal<In, Bits<2>>,
    /// Pixels a line, less one.
    pub last_pixel: Signal<In, Bits<12>>,
    pub word: Signal<In, Bits<32>>,
    pub empty: Signal<In, Bit>,
    /// No more words will come. It then gives filler, so that a sink which waits can go on.
    pub exhausted: Signal<In, Bit>,
    pub pop: Signal<Out, Bit>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,

    formats: FormatDecoder,
    column_mask: Param<Bits<12>>,
    column: Reg<Bits<12>>,
    /// The byte of `word` at which the next pixel begins, and that past its end.
    position: Reg<Bits<2>>,
    after: Signal<Local, Bits<3>>,
    has_word: Signal<Local, Bit>,
    /// A pixel's first clock, and its second. That waits if the pixel runs on into the next word.
    begins: Signal<Local, Bit>,
    begun: Reg<Bit>,
    spills: Signal<Local, Bit>,
    ends: Signal<Local, Bit>,
    is_last: Signal<Local, Bit>,
    lane: [Signal<Local, Bits<5>>; 4],
    bytes: [Reg<Bits<8>>; 4],
    /// Of `bytes`, and of the decoder's pixel.
    whole: Reg<Marks>,
    decoded: Reg<Marks>,
    decodes: Signal<Local, Bit>,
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
        comment!("module unpacker");
        self.formats.code.next = self.format.val();
        self.after.next = bits_as::<3>(self.position.q.val()) + self.formats.bytes.val();
        self.has_word.next = !self.empty.val() | self.exhausted.val();
        self.is_last.next = self.column.q.val() == self.last_pixel.val();
        self.decodes.next = !self.decoded.q.val().valid | self.ready_out.val();
        self.begins.next = self.has_word.val()
            & !self.begun.q.val()
            & (!self.whole.q.val().valid | self.decodes.val());
        self.spills.next = self.begun.q.val() & (self.after.val() > 4);
        self.ends.next = self.begun.q.val() & (self.has_word.val() | !self.spills.val());
        self.pop.next = !self.empty.val()
            & ((self.begins.val() & self.after.val().get_bit(2))
                | (self.begun.q.val()
                    & self.is_last.val()
                    & self.after.val().get_bits::<2>(0).any()));

        // The first clock turns the word so that the pixel comes first; the second mends the
        // bytes that belong to the next word.
        for n in 0..4 {
            self.decoder.bytes[n].next = self.bytes[n].q.val();
            self.lane[n].next = bits_as::<5>(self.position.q.val()) + n.to_bits();
            if self.begins.val() | (self.spills.val() & self.lane[n].val().get_bit(2)) {
                self.bytes[n].d.next = self
                    .word
                    .val()
                    .get_bits::<8>((self.lane[n].val() << 3).index());
            }
        }
        if self.decodes.val() {
            self.decoded.d.next = self.whole.q.val();
            self.whole.d.next.valid = false;
        }
        if self.begins.val() {
            self.begun.d.next = true;
            self.whole.d.next.frame_start = self.exhausted.val() & self.empty.val();
        }
        if self.ends.val() {
            self.begun.d.next = false;
            self.whole.d.next.valid = true;
            self.whole.d.next.line_end = self.is_last.val();
            if self.spills.val() & self.exhausted.val() & self.empty.val() {
                self.whole.d.next.frame_start = true;
            }
            self.position.d.next = bits_as::<2>(self.after.val());
            self.column.d.next = (self.column.q.val() + 1) & self.column_mask.val();
        }
        if self.reset.val() | (self.ends.val() & self.is_last.val()) {
            self.position.d.next = self.skip.val();
            self.column.d.next = 0.into();
        }
        if self.reset.val() {
            self.begun.d.next = false;
            self.whole.d.next.valid = false;
            self.decoded.d.next.valid = false;
        }

        self.decoder.flags.next = self.formats.flags.val();
        self.decoder.load.next = self.decodes.val() & self.whole.q.val().valid;
        // A pair's first pixel leaves `position` at 2.
        self.decoder.first_of_pair.next = self.position.q.val().get_bit(1);
        self.pixel_out.next = self.decoder.pixel.val();
        self.marks_out.next = self.decoded.q.val();
    }
}
