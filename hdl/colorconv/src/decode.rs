//! A pixel from its bytes.

use crate::format::FormatFlags;
use lartvio_primitives::prelude::*;

/// On `load`, takes the pixel that begins at `bytes[0]`.
#[derive(LogicBlock, Default)]
pub struct Decoder {
    pub clock: Signal<In, Clock>,
    pub flags: Signal<In, FormatFlags>,

    pub load: Signal<In, Bit>,
    /// In 4:2:2, this pixel brings the chroma of both.
    pub first_of_pair: Signal<In, Bit>,
    pub bytes: [Signal<In, Bits<8>>; 4],
    pub pixel: Signal<Out, Pixel>,
    out: Reg<Pixel>,
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module pixel_decoder");
        if self.load.val() {
            self.out.d.next.y_r = self.bytes[0].val();
            if self.flags.val().bgr24 | self.flags.val().xbgr32 {
                self.out.d.next.y_r = self.bytes[2].val();
                self.out.d.next.cb_g = self.bytes[1].val();
                self.out.d.next.cr_b = self.bytes[0].val();
            } else if self.flags.val().rgb565 {
                // The top bits repeat below, so that full scale stays full scale.
                self.out.d.next.y_r = (self.bytes[1].val() & 0xF8) | (self.bytes[1].val() >> 5);
                self.out.d.next.cb_g = (self.bytes[1].val() << 5)
                    | ((self.bytes[0].val() >> 3) & 0x1C)
                    | ((self.bytes[1].val() >> 1) & 3);
                self.out.d.next.cr_b =
                    (self.bytes[0].val() << 3) | ((self.bytes[0].val() >> 2) & 7);
                if self.flags.val().rgb555 {
                    self.out.d.next.y_r =
                        ((self.bytes[1].val() << 1) & 0xF8) | ((self.bytes[1].val() >> 4) & 7);
                    self.out.d.next.cb_g = (self.bytes[1].val() << 6)
                        | ((self.bytes[0].val() >> 2) & 0x38)
                        | ((self.bytes[1].val() << 1) & 6)
                        | (self.bytes[0].val() >> 7);
                }
            } else if self.flags.val().uyvy {
                self.out.d.next.y_r = self.bytes[1].val();
                if self.first_of_pair.val() {
                    self.out.d.next.cb_g = self.bytes[0].val();
                    self.out.d.next.cr_b = self.bytes[2].val();
                }
            } else if self.flags.val().yuyv {
                if self.first_of_pair.val() {
                    self.out.d.next.cb_g = self.bytes[1].val();
                    self.out.d.next.cr_b = self.bytes[3].val();
                }
            } else if self.flags.val().grey | self.flags.val().raw {
                if self.flags.val().raw {
                    self.out.d.next.y_r = self.bytes[1].val();
                }
                self.out.d.next.cb_g = 128.into();
                self.out.d.next.cr_b = 128.into();
            } else {
                self.out.d.next.cb_g = self.bytes[1].val();
                self.out.d.next.cr_b = self.bytes[2].val();
            }
        }
        self.pixel.next = self.out.q.val();
    }
}
