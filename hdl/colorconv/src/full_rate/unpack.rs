//! Memory words to pixels.

use crate::decode::Decoder;
use crate::Layouts;
use lartvio_primitives::documented::*;
use lartvio_regmap::Format;

/// Has the contract and the delay of [`crate::Unpacker`], but may be asked on every clock.
#[derive(LogicBlock, Default)]
#[non_exhaustive]
pub struct Unpacker {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub format: Signal<In, Bits<4>>,
    pub skip: Signal<In, Bits<2>>,
    pub fetch: Signal<In, Bit>,
    pub line_over: Signal<In, Bit>,
    pub word: Signal<In, Bits<32>>,
    pub empty: Signal<In, Bit>,
    pub pop: Signal<Out, Bit>,
    pub pixel: Signal<Out, Pixel>,
    pub starved: Signal<Out, Bit>,
    layouts: Layouts,
    /// The byte of `word` at which the next pixel begins, and that past its end.
    position: Reg<Bits<2>>,
    after: Signal<Local, Bits<3>>,
    /// For the pixel of a clock ago: the same `word` and `position`, and whether it runs on into
    /// the next word, which the FIFO shows by now.
    first_word: Reg<Bits<32>>,
    first_byte: Reg<Bits<2>>,
    spills: Reg<Bit>,
    both_words: Signal<Local, Bits<64>>,
    bytes: Reg<Bits<32>>,
    first_of_pair: Reg<Bit>,
    /// `fetch`, one and two clocks ago.
    fetched: Reg<Bits<2>>,
    missing: Reg<Bit>,
    decoder: Decoder,
}

impl Unpacker {
    /// With logic for these formats only.
    pub fn new(formats: &[Format]) -> Self {
        Self {
            layouts: Layouts::new(formats),
            ..Default::default()
        }
    }
}

impl Logic for Unpacker {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module full_rate_unpacker");
        dff_setup!(
            self,
            clock,
            position,
            first_word,
            first_byte,
            spills,
            bytes,
            first_of_pair,
            fetched,
            missing
        );
        clock!(self, clock, decoder);
        self.layouts.code.next = self.format.val();
        self.after.next = bits_as::<3>(self.position.q.val()) + self.layouts.bytes.val();
        if self.fetch.val() {
            self.position.d.next = bits_as::<2>(self.after.val());
        }
        self.pop.next = !self.empty.val()
            & !self.missing.q.val()
            & ((self.fetch.val() & self.after.val().get_bit(2))
                | (self.line_over.val() & self.position.q.val().any()));
        if (self.fetch.val() | self.spills.q.val()) & self.empty.val() {
            self.missing.d.next = true;
        }
        self.fetched.d.next = (self.fetched.q.val() << 1) | bits_as::<2>(self.fetch.val());
        self.first_word.d.next = self.word.val();
        self.first_byte.d.next = self.position.q.val();
        self.spills.d.next = self.fetch.val() & (self.after.val() > 4);

        self.both_words.next =
            (bits_as::<64>(self.word.val()) << 32) | bits_as::<64>(self.first_word.q.val());
        self.bytes.d.next =
            bits_as::<32>(self.both_words.val() >> (bits_as::<5>(self.first_byte.q.val()) << 3));
        self.first_of_pair.d.next = !self.first_byte.q.val().get_bit(1);

        self.decoder.layout.next = self.layouts.layout.val();
        self.decoder.rgb555.next = self.layouts.rgb555.val();
        self.decoder.load.next = self.fetched.q.val().get_bit(1);
        self.decoder.first_of_pair.next = self.first_of_pair.q.val();
        for n in 0..4 {
            self.decoder.bytes[n].next = self.bytes.q.val().get_bits::<8>(8 * n);
        }

        if self.reset.val() | self.line_over.val() {
            self.position.d.next = self.skip.val();
        }
        if self.reset.val() {
            self.missing.d.next = false;
            self.spills.d.next = false;
            self.fetched.d.next = 0.into();
        }
        self.pixel.next = self.decoder.pixel.val();
        self.starved.next = self.missing.q.val();
    }
}
