//! Eight bits a colour to six.

use crate::raster::Syncs;
use lartvio_primitives::prelude::*;

/// With `narrow`, leaves the top six bits of each colour. It has a clock of delay.
///
/// With `dithers` too, the mean of each 2x2 block is the colour to a quarter of a step. A colour
/// that the panel has stays flat. The pattern stands still, so nothing flickers.
#[derive(LogicBlock, Default)]
pub struct Dither {
    pub clock: Signal<In, Clock>,
    pub narrow: Signal<In, Bit>,
    pub dithers: Signal<In, Bit>,
    /// R in the top byte.
    pub rgb_in: Signal<In, Bits<24>>,
    pub syncs_in: Signal<In, Syncs>,
    pub rgb_out: Signal<Out, Bits<24>>,
    pub syncs_out: Signal<Out, Syncs>,
    odd_column: Reg<Bit>,
    odd_row: Reg<Bit>,
    /// 0 2 on even rows, 3 1 on odd ones.
    threshold: Signal<Local, Bits<8>>,
    levels: [Signal<Local, Bits<8>>; 3],
    colours: [Reg<Bits<8>>; 3],
    syncs: Reg<Syncs>,
}

impl Logic for Dither {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module dither");
        self.syncs.d.next = self.syncs_in.val();
        self.odd_column.d.next = self.syncs_in.val().enable & !self.odd_column.q.val();
        if self.syncs.q.val().enable & !self.syncs_in.val().enable {
            self.odd_row.d.next = !self.odd_row.q.val();
        }
        if self.syncs.q.val().vsync != self.syncs_in.val().vsync {
            self.odd_row.d.next = false;
        }
        self.threshold.next = (bits_as::<8>(self.odd_column.q.val() ^ self.odd_row.q.val()) << 1)
            | bits_as::<8>(self.odd_row.q.val());
        for n in 0..3 {
            self.levels[n].next = self.rgb_in.val().get_bits::<8>(8 * n);
            if self.narrow.val() & self.dithers.val() {
                // Full scale is 252 in six bits, so taking off a 64th also leaves room to add.
                self.levels[n].next =
                    self.levels[n].val() + (self.threshold.val() - (self.levels[n].val() >> 6));
            }
            self.colours[n].d.next = self.levels[n].val();
            if self.narrow.val() {
                self.colours[n].d.next = self.levels[n].val() & 0xFC;
            }
        }
        self.rgb_out.next = bits_as::<24>(self.colours[0].q.val())
            | (bits_as::<24>(self.colours[1].q.val()) << 8)
            | (bits_as::<24>(self.colours[2].q.val()) << 16);
        self.syncs_out.next = self.syncs.q.val();
    }
}
