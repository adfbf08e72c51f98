//! Sound on its way from the I2S pins to its packets.

use super::i2s::I2sReceiver;
use super::sample_rate::{Rate, SampleRate};
use lartvio_primitives::prelude::*;
use lartvio_regmap::hdmi::SAMPLE_RATES;

/// Queues up to seven pairs of samples, each with its bit of IEC 60958's channel status.
///
/// A pair is kept only if it took the time of one of the three rates, so a stop or a start of the clocks sends no noise.
#[derive(LogicBlock, Default)]
pub struct AudioQueue {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// These four are those of [`SampleRate`].
    pub tick_clocks: Signal<In, Bits<9>>,
    pub rate: Signal<Out, Rate>,
    pub cts: Signal<Out, Bits<18>>,
    pub has_cts: Signal<Out, Bit>,
    pub has_pair: Signal<Out, Bit>,
    pub pop: Signal<In, Bit>,
    /// A sample of the oldest pair, two clocks after `wants_right`; and the XOR of its bits.
    pub wants_right: Signal<In, Bit>,
    pub sample: Signal<Out, Bits<24>>,
    pub parity: Signal<Out, Bit>,
    /// That pair is the first of a block of 192; and its bit of the channel status.
    pub begins_block: Signal<Out, Bit>,
    pub status: Signal<Out, Bit>,

    receiver: I2sReceiver,
    meter: SampleRate,
    ram: Ram,
    word: Reg<Bits<25>>,
    /// A right word came a clock ago, and two. By then its pair's length is known.
    pair_ended: Reg<Bits<2>>,
    pushed: Reg<Bits<3>>,
    popped: Reg<Bits<3>>,
    in_block: Reg<Bits<8>>,
    is_first: Reg<Bit>,
    /// By rate: byte 3 of the channel status.
    rate_codes: Param<Bits<32>>,
    status_byte: Signal<Local, Bits<8>>,
    status_bit: Reg<Bit>,
}

impl AudioQueue {
    pub fn new() -> Self {
        let codes = SAMPLE_RATES.map(|rate| u64::from(rate.status));
        Self {
            meter: SampleRate::new(),
            ram: Ram::new(4),
            rate_codes: Param::table(8, [0].into_iter().chain(codes)),
            ..Default::default()
        }
    }
}

impl Logic for AudioQueue {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module audio_queue");
        self.meter.reset.next = self.reset.val();
        self.meter.tick_clocks.next = self.tick_clocks.val();
        self.meter.frame_begins.next = self.receiver.frame_begins.val();
        self.rate.next = self.meter.rate.val();
        self.cts.next = self.meter.cts.val();
        self.has_cts.next = self.meter.has_cts.val();

        self.ram.w_clock.next = self.clock.val();
        self.ram.w_enable.next = self.receiver.valid.val();
        self.ram.w_address.next =
            (bits_as::<12>(self.pushed.q.val()) << 1) | bits_as::<12>(self.receiver.is_right.val());
        self.ram.w_data.next = bits_as::<32>(self.receiver.word.val())
            | (bits_as::<32>(self.receiver.parity.val()) << 24);
        self.pair_ended.d.next = (self.pair_ended.q.val() << 1)
            | bits_as::<2>(self.receiver.valid.val() & self.receiver.is_right.val());
        if self.pair_ended.q.val().get_bit(1) & self.meter.is_known.val() {
            self.pushed.d.next = self.pushed.q.val() + 1;
        }
        self.ram.r_clock.next = self.clock.val();
        self.ram.r_address.next =
            (bits_as::<12>(self.popped.q.val()) << 1) | bits_as::<12>(self.wants_right.val());
        self.word.d.next = bits_as::<25>(self.ram.r_data.val());
        self.sample.next = self.word.q.val().get_bits::<24>(0);
        self.parity.next = self.word.q.val().get_bit(24);
        self.has_pair.next = self.pushed.q.val() != self.popped.q.val();
        if self.pop.val() {
            self.popped.d.next = self.popped.q.val() + 1;
            self.in_block.d.next = self.in_block.q.val() + 1;
        }
        if self.in_block.q.val().get_bits::<2>(6).all() | self.reset.val() {
            self.in_block.d.next = 0.into();
        }
        if self.reset.val() {
            self.pushed.d.next = 0.into();
            self.popped.d.next = 0.into();
        }

        // Consumer PCM, free to copy, of 24 bits.
        self.status_byte.next = 0.into();
        if self.in_block.q.val() >> 3 == 0 {
            self.status_byte.next = 0x04.into();
        } else if self.in_block.q.val() >> 3 == 3 {
            self.status_byte.next = self
                .rate_codes
                .val()
                .get_bits::<8>((bits_as::<5>(self.meter.rate.val()) << 3).index());
        } else if self.in_block.q.val() >> 3 == 4 {
            self.status_byte.next = 0x0B.into();
        }
        self.status_bit.d.next = self
            .status_byte
            .val()
            .get_bit(self.in_block.q.val().get_bits::<3>(0).index());
        self.is_first.d.next = !self.in_block.q.val().any();
        self.status.next = self.status_bit.q.val();
        self.begins_block.next = self.is_first.q.val();
    }
}
