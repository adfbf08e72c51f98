//! A packet's error correction.

use lartvio_primitives::prelude::*;

/// Passes a header on at one bit a clock, or a subpacket at two, a clock later; and then its check byte.
/// The code is BCH with x^8 + x^7 + x^6 + 1.
#[derive(LogicBlock, Default)]
pub struct BchEncoder {
    pub clock: Signal<In, Clock>,
    /// While it is low the check byte goes out, which leaves zero for the next packet.
    pub is_data: Signal<In, Bit>,
    pub data: Signal<In, Bits<2>>,
    pub coded: Signal<Out, Bits<2>>,
    /// Which bits of `data` count.
    used: Param<Bits<2>>,
    remainder: Reg<Bits<8>>,
    out: Reg<Bits<2>>,
    shifted: Signal<Local, Bits<8>>,
}

impl BchEncoder {
    /// For so many bits a clock.
    pub fn new(bits: u32) -> Self {
        Self {
            used: param((1_u32 << bits) - 1),
            ..Default::default()
        }
    }
}

impl Logic for BchEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module bch_encoder");
        self.out.d.next = bits_as::<2>(self.remainder.q.val());
        if self.is_data.val() {
            self.out.d.next = self.data.val();
        }
        self.shifted.next = self.remainder.q.val();
        for n in 0..2 {
            if self.used.val().get_bit(n) {
                if self.is_data.val()
                    & (self.shifted.val().get_bit(0) != self.data.val().get_bit(n))
                {
                    self.shifted.next = (self.shifted.val() >> 1) ^ 0x83;
                } else {
                    self.shifted.next = self.shifted.val() >> 1;
                }
            }
        }
        self.remainder.d.next = self.shifted.val();
        self.coded.next = self.out.q.val();
    }
}
