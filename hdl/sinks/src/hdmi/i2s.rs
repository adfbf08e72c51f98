//! The I2S receiver.

use lartvio_primitives::prelude::*;
use lartvio_primitives::{Limit, PinTiming};

pub const TIMING: PinTiming = PinTiming::new(
    &["i2s_bck", "i2s_lrck", "i2s_data"],
    Limit::FreeInput,
    "The pixel clock samples these at least eight times a bit.",
);

/// Stereo sound in Philips's format, with the ADC's own clocks. Tie them low if there is none.
#[derive(LogicInterface, Default)]
struct Pins {
    /// From 32 to 64 times the sample rate. The others are taken as it rises.
    i2s_bck: Signal<In, Bit>,
    /// Low for the left channel. It changes a bit before a word begins.
    i2s_lrck: Signal<In, Bit>,
    /// Top bit first.
    i2s_data: Signal<In, Bit>,
}

/// Gives each channel's first 24 bits, with zeros below a shorter word. It needs a clock of 25 MHz or more.
#[derive(LogicBlock, Default)]
pub struct I2sReceiver {
    pins: Pins,
    pub clock: Signal<In, Clock>,
    /// High for a clock once a word is whole.
    pub valid: Signal<Out, Bit>,
    pub is_right: Signal<Out, Bit>,
    pub word: Signal<Out, Bits<24>>,
    /// The XOR of its bits.
    pub parity: Signal<Out, Bit>,
    /// High for a clock as a left word begins.
    pub frame_begins: Signal<Out, Bit>,

    /// BCK, LRCK and the data, from bit 0 up.
    levels: Synchronizer<Bits<3>>,
    bck_before: Reg<Bit>,
    rises: Signal<Local, Bit>,
    /// BCK has just risen, and the data then.
    rose: Reg<Bit>,
    data: Reg<Bit>,
    /// LRCK as it was with this bit, and with the one before.
    lrck: Reg<Bits<2>>,
    /// The word has had its last bit, and is being filled up.
    is_ending: Reg<Bit>,
    count: Reg<Bits<5>>,
    is_full: Signal<Local, Bit>,
    shifter: Reg<Bits<24>>,
    ones: Reg<Bit>,
}

impl Logic for I2sReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module i2s_receiver");
        self.levels.d.next = bits_as::<3>(self.pins.i2s_bck.val())
            | (bits_as::<3>(self.pins.i2s_lrck.val()) << 1)
            | (bits_as::<3>(self.pins.i2s_data.val()) << 2);
        self.bck_before.d.next = self.levels.q.val().get_bit(0);
        self.rises.next = self.levels.q.val().get_bit(0) & !self.bck_before.q.val();
        self.rose.d.next = self.rises.val();
        self.data.d.next = self.rises.val() & self.levels.q.val().get_bit(2);
        if self.rises.val() {
            self.lrck.d.next =
                (self.lrck.q.val() << 1) | bits_as::<2>(self.levels.q.val().get_bit(1));
        }
        self.frame_begins.next = self.rose.q.val() & (self.lrck.q.val() == 0b10);

        self.is_full.next = self.count.q.val().get_bits::<2>(3).all();
        self.valid.next = self.is_ending.q.val() & self.is_full.val();
        if (self.rose.q.val() | self.is_ending.q.val()) & !self.is_full.val() {
            self.shifter.d.next = (self.shifter.q.val() << 1) | bits_as::<24>(self.data.q.val());
            self.ones.d.next = self.ones.q.val() ^ self.data.q.val();
            self.count.d.next = self.count.q.val() + 1;
        }
        if self.valid.val() {
            self.is_ending.d.next = false;
            self.count.d.next = 0.into();
            self.ones.d.next = false;
        } else if self.rose.q.val() & (self.lrck.q.val().get_bit(0) != self.lrck.q.val().get_bit(1))
        {
            self.is_ending.d.next = true;
        }
        self.is_right.next = !self.lrck.q.val().get_bit(0);
        self.word.next = self.shifter.q.val();
        self.parity.next = self.ones.q.val();
    }
}
