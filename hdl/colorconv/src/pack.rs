//! Pixels to memory words.

use crate::{Layouts, PairMean};
use lartvio_primitives::prelude::*;
use lartvio_regmap::Format;

/// Packs pixels into little-endian words with no gaps: RGB24 puts four pixels in three words.
///
/// Each line begins a new word, and its last word is filled up with stale bytes. The 4:2:2
/// formats need lines of even length.
#[derive(LogicBlock, Default)]
pub struct Packer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub format: Signal<In, Bits<4>>,
    pub pixel: Signal<In, Pixel>,
    pub marks: Signal<In, Marks>,
    pub push: Signal<Out, Bit>,
    pub word: Signal<Out, Bits<32>>,
    layouts: Layouts,
    pairs: PairMean,
    /// What this pixel adds, from the lowest address up. A pair goes in whole with its second.
    bytes: [Signal<Local, Bits<8>>; 4],
    /// The next free lane, and the same after this pixel, where 4 and up mean a full word.
    position: Reg<Bits<2>>,
    after: Signal<Local, Bits<3>>,
    paired: Signal<Local, Bit>,
    number: [Signal<Local, Bits<2>>; 4],
    lanes: [Reg<Bits<8>>; 4],
    second_clock: Reg<Bit>,
    /// `line_end`, one and two clocks ago.
    ending: Reg<Bits<2>>,
    full: Reg<Bit>,
}

impl Packer {
    /// With logic for these formats only.
    pub fn new(formats: &[Format]) -> Self {
        Self {
            layouts: Layouts::new(formats),
            ..Default::default()
        }
    }
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, position, second_clock, ending, full);
        clock!(self, clock, pairs);
        self.layouts.code.next = self.format.val();
        self.pairs.pixel.next = self.pixel.val();
        self.pairs.first.next = self.marks.val().valid & !self.position.q.val().any();
        self.paired.next = self.layouts.layout.val().uyvy | self.layouts.layout.val().yuyv;

        // RGB24 as it stands. Grey is its first byte.
        self.bytes[0].next = self.pixel.val().y_r;
        self.bytes[1].next = self.pixel.val().cb_g;
        self.bytes[2].next = self.pixel.val().cr_b;
        self.bytes[3].next = 0xFF.into();
        if self.layouts.layout.val().bgr24 | self.layouts.layout.val().xbgr32 {
            self.bytes[0].next = self.pixel.val().cr_b;
            self.bytes[2].next = self.pixel.val().y_r;
        }
        if self.layouts.layout.val().rgb565 {
            self.bytes[0].next =
                (self.pixel.val().cr_b >> 3) | ((self.pixel.val().cb_g << 3) & 0xE0);
            self.bytes[1].next = (self.pixel.val().cb_g >> 5) | (self.pixel.val().y_r & 0xF8);
        }
        if self.layouts.layout.val().raw {
            self.bytes[0].next = self.pixel.val().cb_g;
            self.bytes[1].next = self.pixel.val().y_r;
        }
        // A pair is written when `position` is 2, so its halves are listed the other way round.
        if self.layouts.layout.val().uyvy {
            self.bytes[2].next = self.pairs.pair.val().cb;
            self.bytes[3].next = self.pairs.pair.val().y0;
            self.bytes[0].next = self.pairs.pair.val().cr;
            self.bytes[1].next = self.pairs.pair.val().y1;
        }
        if self.layouts.layout.val().yuyv {
            self.bytes[2].next = self.pairs.pair.val().y0;
            self.bytes[3].next = self.pairs.pair.val().cb;
            self.bytes[0].next = self.pairs.pair.val().y1;
            self.bytes[1].next = self.pairs.pair.val().cr;
        }

        // On its first clock a pixel fills the word up. On its second, while a full word is
        // pushed, it puts what is left over into the lanes below.
        self.after.next = bits_as::<3>(self.position.q.val()) + self.layouts.bytes.val();
        for lane in 0..4 {
            self.lanes[lane].clock.next = self.clock.val();
            self.number[lane].next = lane.to_bits();
            if (self.marks.val().valid
                & (self.paired.val() | ((bits::<4>(0xF) << self.position.q.val()).get_bit(lane))))
                | (self.second_clock.q.val() & self.full.q.val())
            {
                match (self.number[lane].val() - self.position.q.val()).index() {
                    0 => self.lanes[lane].d.next = self.bytes[0].val(),
                    1 => self.lanes[lane].d.next = self.bytes[1].val(),
                    2 => self.lanes[lane].d.next = self.bytes[2].val(),
                    _ => self.lanes[lane].d.next = self.bytes[3].val(),
                }
            }
        }
        self.word.next = bits_as::<32>(self.lanes[0].q.val())
            | (bits_as::<32>(self.lanes[1].q.val()) << 8)
            | (bits_as::<32>(self.lanes[2].q.val()) << 16)
            | (bits_as::<32>(self.lanes[3].q.val()) << 24);
        self.second_clock.d.next = self.marks.val().valid;
        self.ending.d.next = (self.ending.q.val() << 1)
            | bits_as::<2>(self.marks.val().valid & self.marks.val().line_end);
        self.full.d.next = (self.marks.val().valid & self.after.val().get_bit(2))
            | (self.ending.q.val().get_bit(1) & self.position.q.val().any());
        if self.second_clock.q.val() {
            self.position.d.next = bits_as::<2>(self.after.val());
        }
        if self.reset.val() | self.ending.q.val().get_bit(1) {
            self.position.d.next = 0.into();
        }
        if self.reset.val() {
            self.full.d.next = false;
            self.second_clock.d.next = false;
            self.ending.d.next = 0.into();
        }
        self.push.next = self.full.q.val();
    }
}
