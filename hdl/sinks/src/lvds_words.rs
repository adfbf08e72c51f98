//! The slots of 7:1 LVDS.

use crate::raster::Syncs;
use lartvio_primitives::prelude::*;

/// Wiring only. Each word's first bit to be sent is bit 0.
///
/// Lanes 0 to 2 carry six bits of each colour, and lane 3 the other two. In VESA's order those six
/// are the low ones. In JEIDA's they are the high ones, which is also what an 18-bit panel takes.
#[derive(LogicBlock, Default)]
pub struct LvdsWords {
    pub jeida: Signal<In, Bit>,
    /// R in the top byte.
    pub rgb: Signal<In, Bits<24>>,
    pub syncs: Signal<In, Syncs>,
    pub words: [Signal<Out, Bits<7>>; 4],
    /// Blue, green and red, each with the two bits for lane 3 on top.
    colours: [Signal<Local, Bits<8>>; 3],
    /// All four lanes, each with its last slot lowest.
    slots: Signal<Local, Bits<28>>,
    lanes: [Signal<Local, Bits<7>>; 4],
}

impl Logic for LvdsWords {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lvds_words");
        for n in 0..3 {
            self.colours[n].next = self.rgb.val().get_bits::<8>(8 * n);
            if self.jeida.val() {
                self.colours[n].next = (self.colours[n].val() >> 2) | (self.colours[n].val() << 6);
            }
        }
        self.slots.next = bits_as::<28>(self.colours[2].val() & 0x3F)
            | (bits_as::<28>(self.colours[1].val() & 0x3F) << 6)
            | (bits_as::<28>(self.colours[0].val() & 0x3F) << 12)
            | (bits_as::<28>(self.syncs.val().hsync) << 18)
            | (bits_as::<28>(self.syncs.val().vsync) << 19)
            | (bits_as::<28>(self.syncs.val().enable) << 20)
            | (bits_as::<28>(self.colours[2].val() >> 6) << 21)
            | (bits_as::<28>(self.colours[1].val() >> 6) << 23)
            | (bits_as::<28>(self.colours[0].val() >> 6) << 25);
        for n in 0..4 {
            self.lanes[n].next = self.slots.val().get_bits::<7>(7 * n);
            self.words[n].next = ((self.lanes[n].val() >> 6) & 0x01)
                | ((self.lanes[n].val() >> 4) & 0x02)
                | ((self.lanes[n].val() >> 2) & 0x04)
                | (self.lanes[n].val() & 0x08)
                | ((self.lanes[n].val() << 2) & 0x10)
                | ((self.lanes[n].val() << 4) & 0x20)
                | (self.lanes[n].val() << 6);
        }
    }
}
