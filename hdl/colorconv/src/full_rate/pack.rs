//! Pixels to memory words.

use crate::format::FormatDecoder;
use lartvio_primitives::prelude::*;
use lartvio_regmap::Format;

/// Packs as [`crate::Packer`] does, but fills a line's last word up with zeros.
///
/// On one clock it makes a pixel's bytes, and on the next it puts them behind those left over.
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
    previous: Reg<Pixel>,
    second_of_pair: Reg<Bit>,
    twice_cb: AddWithCarry<9>,
    twice_cr: AddWithCarry<9>,
    /// A pixel's bytes, of which those past `count` are zero. A 4:2:2 pair's all come with its second.
    bytes: [Reg<Bits<8>>; 4],
    count: Reg<Bits<3>>,
    /// `line_end`, one and two clocks ago.
    ending: Reg<Bits<2>>,
    left_over: Reg<Bits<24>>,
    left_count: Reg<Bits<2>>,
    joined: Signal<Local, Bits<56>>,
    joined_count: Signal<Local, Bits<3>>,
    out: Reg<Bits<32>>,
    complete: Reg<Bit>,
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
        comment!("module full_rate_packer");
        self.formats.code.next = self.format.val();
        self.twice_cb.a.next = bits_as::<9>(self.previous.q.val().cb_g);
        self.twice_cb.b.next = bits_as::<9>(self.ycbcr.val().cb_g);
        self.twice_cb.carry.next = true;
        self.twice_cr.a.next = bits_as::<9>(self.previous.q.val().cr_b);
        self.twice_cr.b.next = bits_as::<9>(self.ycbcr.val().cr_b);
        self.twice_cr.carry.next = true;

        self.count.d.next = 0.into();
        for n in 0..4 {
            self.bytes[n].d.next = 0.into();
        }
        if self.marks.val().valid {
            self.previous.d.next = self.ycbcr.val();
            self.second_of_pair.d.next = !self.second_of_pair.q.val() & !self.marks.val().line_end;
            self.count.d.next = self.formats.bytes.val();
            if self.formats.flags.val().rgb24 {
                self.bytes[0].d.next = self.rgb.val().y_r;
                self.bytes[1].d.next = self.rgb.val().cb_g;
                self.bytes[2].d.next = self.rgb.val().cr_b;
            }
            if self.formats.flags.val().bgr24 | self.formats.flags.val().xbgr32 {
                self.bytes[0].d.next = self.rgb.val().cr_b;
                self.bytes[1].d.next = self.rgb.val().cb_g;
                self.bytes[2].d.next = self.rgb.val().y_r;
            }
            if self.formats.flags.val().xbgr32 {
                self.bytes[3].d.next = 0xFF.into();
            }
            if self.formats.flags.val().rgb565 {
                self.bytes[0].d.next =
                    (self.rgb.val().cr_b >> 3) | ((self.rgb.val().cb_g << 3) & 0xE0);
                self.bytes[1].d.next = (self.rgb.val().cb_g >> 5) | (self.rgb.val().y_r & 0xF8);
            }
            if self.formats.flags.val().rgb555 {
                self.bytes[0].d.next =
                    (self.rgb.val().cr_b >> 3) | ((self.rgb.val().cb_g << 2) & 0xE0);
                self.bytes[1].d.next =
                    (self.rgb.val().cb_g >> 6) | ((self.rgb.val().y_r >> 1) & 0x7C);
            }
            if self.formats.flags.val().grey {
                self.bytes[0].d.next = self.ycbcr.val().y_r;
            }
            if self.formats.flags.val().raw {
                self.bytes[0].d.next = self.ycbcr.val().cb_g;
                self.bytes[1].d.next = self.ycbcr.val().y_r;
            }
            if self.formats.flags.val().uyvy | self.formats.flags.val().yuyv {
                self.count.d.next = bits_as::<3>(self.second_of_pair.q.val()) << 2;
            }
            if self.formats.flags.val().uyvy & self.second_of_pair.q.val() {
                self.bytes[0].d.next = self.twice_cb.sum.val().get_bits::<8>(1);
                self.bytes[1].d.next = self.previous.q.val().y_r;
                self.bytes[2].d.next = self.twice_cr.sum.val().get_bits::<8>(1);
                self.bytes[3].d.next = self.ycbcr.val().y_r;
            }
            if self.formats.flags.val().yuyv & self.second_of_pair.q.val() {
                self.bytes[0].d.next = self.previous.q.val().y_r;
                self.bytes[1].d.next = self.twice_cb.sum.val().get_bits::<8>(1);
                self.bytes[2].d.next = self.ycbcr.val().y_r;
                self.bytes[3].d.next = self.twice_cr.sum.val().get_bits::<8>(1);
            }
        }
        self.ending.d.next = (self.ending.q.val() << 1)
            | bits_as::<2>(self.marks.val().valid & self.marks.val().line_end);

        self.joined.next = bits_as::<56>(self.left_over.q.val())
            | ((bits_as::<56>(self.bytes[0].q.val())
                | (bits_as::<56>(self.bytes[1].q.val()) << 8)
                | (bits_as::<56>(self.bytes[2].q.val()) << 16)
                | (bits_as::<56>(self.bytes[3].q.val()) << 24))
                << (bits_as::<5>(self.left_count.q.val()) << 3));
        self.joined_count.next = bits_as::<3>(self.left_count.q.val()) + self.count.q.val();
        self.out.d.next = self.joined.val().get_bits::<32>(0);
        self.complete.d.next = self.joined_count.val().get_bit(2);
        self.left_count.d.next = bits_as::<2>(self.joined_count.val());
        self.left_over.d.next = self.joined.val().get_bits::<24>(0);
        if self.joined_count.val().get_bit(2) {
            self.left_over.d.next = self.joined.val().get_bits::<24>(32);
        }
        if self.ending.q.val().get_bit(1) {
            self.complete.d.next = self.left_count.q.val().any();
        }
        if self.ending.q.val().get_bit(1) | self.reset.val() {
            self.left_over.d.next = 0.into();
            self.left_count.d.next = 0.into();
        }
        if self.reset.val() {
            self.second_of_pair.d.next = false;
            self.count.d.next = 0.into();
            self.ending.d.next = 0.into();
            self.complete.d.next = false;
            for n in 0..4 {
                self.bytes[n].d.next = 0.into();
            }
        }
        self.push.next = self.complete.q.val();
        self.word.next = self.out.q.val();
    }
}
