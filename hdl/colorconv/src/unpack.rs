//! Memory words to pixels.

use crate::decode::Decoder;
use crate::Layouts;
use lartvio_primitives::documented::*;
use lartvio_regmap::Format;

/// Takes one pixel from a FIFO for each `fetch`, and shows it [`Self::DELAY`] clocks later.
///
/// Fetches are at least two clocks apart. Once a word is missing it takes no more until reset,
/// since every later pixel would be out of place.
#[derive(LogicBlock, Default)]
pub struct Unpacker {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub format: Signal<In, Bits<4>>,
    /// Bytes to pass over at the start of each line.
    pub skip: Signal<In, Bits<2>>,
    pub fetch: Signal<In, Bit>,
    /// Drops the rest of a word. At least two clocks after a line's last fetch.
    pub line_over: Signal<In, Bit>,
    pub word: Signal<In, Bits<32>>,
    pub empty: Signal<In, Bit>,
    pub pop: Signal<Out, Bit>,
    /// Holds until the next pixel is ready.
    pub pixel: Signal<Out, Pixel>,
    /// Rises before the first missing pixel would show.
    pub starved: Signal<Out, Bit>,
    layouts: Layouts,
    position: Reg<Bits<2>>,
    after: Signal<Local, Bits<3>>,
    /// The pixel runs on into the next word.
    spills: Signal<Local, Bit>,
    lane: [Signal<Local, Bits<5>>; 4],
    bytes: [Reg<Bits<8>>; 4],
    /// `fetch`, one and two clocks ago.
    fetched: Reg<Bits<2>>,
    missing: Reg<Bit>,
    wanting: Signal<Local, Bit>,
    decoder: Decoder,
}

impl Unpacker {
    /// Clocks from `fetch` to its pixel.
    pub const DELAY: usize = 3;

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
        dff_setup!(self, clock, position, fetched, missing);
        clock!(self, clock, decoder);
        self.layouts.code.next = self.format.val();
        self.fetched.d.next = (self.fetched.q.val() << 1) | bits_as::<2>(self.fetch.val());
        self.after.next = bits_as::<3>(self.position.q.val()) + self.layouts.bytes.val();
        self.spills.next = self.fetched.q.val().get_bit(0) & (self.after.val() > 4);
        self.wanting.next = self.fetch.val() | self.spills.val();
        if self.wanting.val() & self.empty.val() {
            self.missing.d.next = true;
        }
        self.pop.next = !self.empty.val()
            & !self.missing.q.val()
            & ((self.fetch.val() & self.after.val().get_bit(2))
                | (self.line_over.val() & self.position.q.val().any()));

        // The first clock turns the word so that the pixel comes first; the second mends the
        // bytes that belong to the next word.
        for n in 0..4 {
            self.bytes[n].clock.next = self.clock.val();
            self.decoder.bytes[n].next = self.bytes[n].q.val();
            self.lane[n].next = bits_as::<5>(self.position.q.val()) + n.to_bits();
            if self.fetch.val() | (self.spills.val() & self.lane[n].val().get_bit(2)) {
                self.bytes[n].d.next = self
                    .word
                    .val()
                    .get_bits::<8>((self.lane[n].val() << 3).index());
            }
        }
        if self.fetched.q.val().get_bit(0) {
            self.position.d.next = bits_as::<2>(self.after.val());
        }

        self.decoder.layout.next = self.layouts.layout.val();
        self.decoder.rgb555.next = self.layouts.rgb555.val();
        self.decoder.load.next = self.fetched.q.val().get_bit(1);
        // A pair's first pixel leaves `position` at 2.
        self.decoder.first_of_pair.next = self.position.q.val().get_bit(1);

        if self.reset.val() | self.line_over.val() {
            self.position.d.next = self.skip.val();
        }
        if self.reset.val() {
            self.missing.d.next = false;
            self.fetched.d.next = 0.into();
        }
        self.pixel.next = self.decoder.pixel.val();
        self.starved.next = self.missing.q.val();
    }
}
