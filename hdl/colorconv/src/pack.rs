//! Pixels to memory words.

use crate::format::FormatDecoder;
use crate::pair::PairMean;
use lartvio_primitives::prelude::*;
use lartvio_regmap::Format;

/// Packs pixels into little-endian words with no gaps: RGB24 puts four pixels in three words.
///
/// It makes half a word at a time, on either clock of a pixel, so no byte needs rotating. Each
/// line begins a new word, and its last word is filled up with stale bytes. The 4:2:2 formats
/// need lines of even length.
#[derive(LogicBlock, Default)]
pub struct Packer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub format: Signal<In, Bits<4>>,
    /// A format reads one of the two, and `marks` must be that one's.
    pub rgb: Signal<In, Pixel>,
    pub ycbcr: Signal<In, Pixel>,
    pub marks: Signal<In, Marks>,
    pub push: Signal<Out, Bit>,
    pub word: Signal<Out, Bits<32>>,
    formats: FormatDecoder,
    pairs: PairMean,
    second_clock: Reg<Bit>,
    /// This is the second pixel of a pair.
    odd: Reg<Bit>,
    /// The half being made, and the one before.
    low: Reg<Bits<8>>,
    high: Reg<Bits<8>>,
    earlier: Reg<Bits<16>>,
    /// The half is complete, and it is a word's second.
    complete: Reg<Bit>,
    upper: Reg<Bit>,
    /// `line_end`, one to four clocks ago.
    ending: Reg<Bits<4>>,
    /// What this clock puts into the half.
    for_low: Signal<Local, Bits<8>>,
    for_high: Signal<Local, Bits<8>>,
    to_low: Signal<Local, Bit>,
    to_high: Signal<Local, Bit>,
    three_bytes: Signal<Local, Bit>,
}

impl Packer {
    /// With logic for these formats only.
    pub fn new(formats: &[Format]) -> Self {
        Self {
            formats: FormatDecoder::new(formats),
            ..Default::default()
        }
    }
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        self.formats.code.next = self.format.val();
        self.pairs.pixel.next = self.ycbcr.val();
        self.pairs.early.next = self.marks.val().valid;
        self.pairs.late.next = self.second_clock.q.val();
        self.three_bytes.next = self.formats.flags.val().rgb24 | self.formats.flags.val().bgr24;

        // Grey: Y0 Y1.
        self.for_low.next = self.ycbcr.val().y_r;
        self.for_high.next = self.ycbcr.val().y_r;
        self.to_low.next = !self.odd.q.val();
        self.to_high.next = true;
        self.complete.d.next = self.second_clock.q.val() & self.odd.q.val();
        if self.three_bytes.val() | self.formats.flags.val().xbgr32 {
            // R0 G0, B0 R1, G1 B1; BGR24 has R and B the other way round.
            self.for_low.next = self.rgb.val().cr_b;
            self.for_high.next = self.rgb.val().cr_b;
            if self.second_clock.q.val() != self.formats.flags.val().rgb24 {
                self.for_low.next = self.rgb.val().y_r;
                self.for_high.next = self.rgb.val().y_r;
            }
            self.to_low.next = self.second_clock.q.val() | !self.odd.q.val();
            self.complete.d.next =
                self.marks.val().valid | (self.second_clock.q.val() & self.odd.q.val());
            if self.odd.q.val() & self.three_bytes.val() {
                self.for_low.next = self.rgb.val().cb_g;
            } else {
                self.for_high.next = self.rgb.val().cb_g;
            }
        }
        if self.formats.flags.val().xbgr32 {
            self.to_low.next = true;
            self.complete.d.next = self.marks.val().valid | self.second_clock.q.val();
            if self.second_clock.q.val() {
                self.for_high.next = 0xFF.into();
            }
        }
        if self.formats.flags.val().rgb565 | self.formats.flags.val().raw {
            self.for_low.next = self.ycbcr.val().cb_g;
            self.to_low.next = true;
            self.complete.d.next = self.second_clock.q.val();
        }
        if self.formats.flags.val().rgb565 {
            self.for_low.next = (self.rgb.val().cr_b >> 3) | ((self.rgb.val().cb_g << 3) & 0xE0);
            self.for_high.next = (self.rgb.val().cb_g >> 5) | (self.rgb.val().y_r & 0xF8);
        }
        if self.formats.flags.val().rgb555 {
            self.for_low.next = (self.rgb.val().cr_b >> 3) | ((self.rgb.val().cb_g << 2) & 0xE0);
            self.for_high.next = (self.rgb.val().cb_g >> 6) | ((self.rgb.val().y_r >> 1) & 0x7C);
        }
        // Y0 waits in its place for the second pixel, which gives Cb, and then Y1 and Cr.
        if self.formats.flags.val().uyvy {
            self.for_low.next = self.pairs.chroma.val();
            self.to_low.next = true;
            self.to_high.next = self.second_clock.q.val();
            self.complete.d.next =
                (self.marks.val().valid | self.second_clock.q.val()) & self.odd.q.val();
        }
        if self.formats.flags.val().yuyv {
            self.for_high.next = self.pairs.chroma.val();
            self.to_low.next = self.second_clock.q.val();
            self.complete.d.next =
                (self.marks.val().valid | self.second_clock.q.val()) & self.odd.q.val();
        }

        if (self.marks.val().valid | self.second_clock.q.val()) & self.to_low.val() {
            self.low.d.next = self.for_low.val();
        }
        if (self.marks.val().valid | self.second_clock.q.val()) & self.to_high.val() {
            self.high.d.next = self.for_high.val();
        }
        self.second_clock.d.next = self.marks.val().valid;
        self.odd.d.next = self.odd.q.val() ^ self.second_clock.q.val();
        if self.complete.q.val() {
            self.earlier.d.next =
                bits_as::<16>(self.low.q.val()) | (bits_as::<16>(self.high.q.val()) << 8);
            self.upper.d.next = !self.upper.q.val();
        }

        // A line's end fills up the half, and then the word.
        self.ending.d.next = (self.ending.q.val() << 1)
            | bits_as::<4>(self.marks.val().valid & self.marks.val().line_end);
        if self.ending.q.val().get_bit(1) {
            self.complete.d.next = self.odd.q.val() & self.formats.bytes.val().get_bit(0);
            self.odd.d.next = false;
        }
        if self.ending.q.val().get_bit(3) {
            self.complete.d.next = self.upper.q.val();
        }
        if self.reset.val() {
            self.second_clock.d.next = false;
            self.odd.d.next = false;
            self.complete.d.next = false;
            self.upper.d.next = false;
            self.ending.d.next = 0.into();
        }
        self.push.next = self.complete.q.val() & self.upper.q.val();
        self.word.next = bits_as::<32>(self.earlier.q.val())
            | (bits_as::<32>(self.low.q.val()) << 16)
            | (bits_as::<32>(self.high.q.val()) << 24);
    }
}
