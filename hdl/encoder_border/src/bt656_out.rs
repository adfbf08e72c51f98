//! The byte stream for the encoder.

use crate::raster::Beam;
use lartvio_colorconv::PairMean;
use lartvio_primitives::prelude::*;

/// Sends pixels as Cb Y Cr Y, with BT.656 codes if wanted.
///
/// Picture data is kept within 1 to 254, since 00 and FF belong to the codes.
#[derive(LogicBlock, Default)]
pub struct Bt656Encoder {
    pub clock: Signal<In, Clock>,
    pub beam: Signal<In, Beam>,
    pub embedded: Signal<In, Bit>,
    /// Sends black in place of everything.
    pub dark: Signal<In, Bit>,

    /// It comes [`PICTURE_DELAY`](lartvio_primitives::PICTURE_DELAY) clocks after the beam.
    pub pixel: Signal<In, Pixel>,

    pub data: Signal<Out, Bits<8>>,
    taken: Reg<Pixel>,
    pairs: PairMean,
    /// The byte on its way out, and the next of each kind.
    head: Reg<Bits<8>>,
    next_y: Reg<Bits<8>>,
    next_cr: Reg<Bits<8>>,
    /// `head` is a byte of the picture.
    sending: Reg<Bit>,
    /// A code's turn, delayed. It marks the picture's ends even when no code is sent.
    code: Reg<Bits<7>>,
    code_is_eav: Reg<Bit>,
    xy: Signal<Local, Bits<8>>,
    out: Reg<Bits<8>>,
}

impl Logic for Bt656Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module bt656_encoder");
        self.taken.d.next = self.pixel.val();

        // A pair's first pixel is in `taken` at ticks 9 and 10, its second at 11 and 12.
        self.pairs.pixel.next = self.taken.q.val();
        self.pairs.early.next = self.beam.val().tick.get_bit(0);
        self.pairs.late.next = !self.beam.val().tick.get_bit(0);
        self.next_cr.d.next = self.pairs.chroma.val();
        if !self.beam.val().tick.get_bit(0) {
            self.next_y.d.next = self.taken.q.val().y_r;
            self.head.d.next = self.next_y.q.val();
        } else if self.beam.val().tick.get_bit(1) {
            self.head.d.next = self.pairs.chroma.val();
        } else {
            self.head.d.next = self.next_cr.q.val();
        }

        if self.code.q.val().get_bit(2) {
            self.sending.d.next = false;
        } else if self.code.q.val().get_bit(6) {
            self.sending.d.next =
                !self.code_is_eav.q.val() & self.beam.val().picture_line & !self.dark.val();
        }
        self.code.d.next =
            (self.code.q.val() << 1) | bits_as::<7>(self.beam.val().sav | self.beam.val().eav);
        if self.beam.val().sav | self.beam.val().eav {
            self.code_is_eav.d.next = self.beam.val().eav;
        }
        // Each of F, V and H brings its protection bits.
        self.xy.next = 0x80.into();
        if self.beam.val().field {
            self.xy.next = self.xy.val() ^ 0x47;
        }
        if self.beam.val().vertical_blanking {
            self.xy.next = self.xy.val() ^ 0x2B;
        }
        if self.code_is_eav.q.val() {
            self.xy.next = self.xy.val() ^ 0x1D;
        }
        if self.sending.q.val() {
            self.out.d.next = (self.head.q.val() & 0xFE)
                | bits_as::<8>(
                    !(self.head.q.val() >> 1).any()
                        | (self.head.q.val().get_bit(0) & !self.head.q.val().all()),
                );
        } else if self.embedded.val() & self.code.q.val().get_bit(3) {
            self.out.d.next = 0xFF.into();
        } else if self.embedded.val() & self.code.q.val().get_bits::<2>(4).any() {
            self.out.d.next = 0.into();
        } else if self.embedded.val() & self.code.q.val().get_bit(6) {
            self.out.d.next = self.xy.val();
        } else if self.beam.val().tick.get_bit(0) {
            self.out.d.next = 0x10.into();
        } else {
            self.out.d.next = 0x80.into();
        }
        self.data.next = self.out.q.val();
    }
}
