//! The unpacker between skid buffers, for pixel clocks above 75 MHz.

use crate::full_rate::Unpacker;
use lartvio_primitives::prelude::*;

/// An [`Unpacker`] with no path through it from its FIFO or its `ready`. It is for a sink that cannot wait.
#[derive(LogicBlock, Default)]
pub struct FastUnpacker {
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
    words: SkidBuffer<Bits<32>>,
    unpacker: Unpacker,
    pixels: PixelSkid,
}

impl FastUnpacker {
    pub fn of(unpacker: Unpacker) -> Self {
        Self {
            unpacker,
            ..Default::default()
        }
    }
}

impl Logic for FastUnpacker {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module fast_unpacker");
        self.words.reset.next = self.reset.val();
        self.words.data_in.next = self.word.val();
        self.words.valid_in.next = !self.empty.val();
        self.pop.next = self.words.ready_in.val() & !self.empty.val();
        self.words.ready_out.next = self.unpacker.pop.val();

        self.unpacker.reset.next = self.reset.val();
        self.unpacker.format.next = self.format.val();
        self.unpacker.skip.next = self.skip.val();
        self.unpacker.last_pixel.next = self.last_pixel.val();
        self.unpacker.word.next = self.words.data_out.val();
        self.unpacker.empty.next = !self.words.valid_out.val();
        self.unpacker.exhausted.next = false;
        self.unpacker.ready_out.next = self.pixels.ready_in.val();

        self.pixels.reset.next = self.reset.val();
        self.pixels.pixel_in.next = self.unpacker.pixel_out.val();
        self.pixels.marks_in.next = self.unpacker.marks_out.val();
        self.pixels.ready_out.next = self.ready_out.val();
        self.pixel_out.next = self.pixels.pixel_out.val();
        self.marks_out.next = self.pixels.marks_out.val();
    }
}
