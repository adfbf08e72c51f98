//! Which packet goes next, and its bits.

use super::audio::AudioQueue;
use super::bch::BchEncoder;
use lartvio_primitives::prelude::*;
use lartvio_regmap::hdmi::{AUDIO_INFOFRAME, AVI_HEADER, AVI_PB1, AVI_PB2, SAMPLE_RATES};

register_fields! {
    Regs: reads AUDIO_ON, AUDIO_TICK, AVI_CHECKSUM, AVI_ASPECT, AVI_RANGE, AVI_VIC, GAME_CONTENT;
    shows;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Settings {
    has_audio: Bit,
    tick_clocks: Bits<9>,
    checksum: Bits<8>,
    aspect: Bits<2>,
    range: Bits<2>,
    vic: Bits<7>,
}

/// One bit for each kind of packet, by falling priority.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Kinds {
    clock: Bit,
    samples: Bit,
    avi: Bit,
    audio_info: Bit,
}

fn bytes<const N: usize>(bytes: &[u8]) -> Param<Bits<N>> {
    Param::table(8, bytes.iter().copied().map(u64::from))
}

/// Sends each InfoFrame once a frame, the sound's clock as it is measured, and each pair of samples in a packet of its own.
/// So only the first subpacket has data, or else all four are alike, and one BCH encoder serves them.
#[derive(LogicBlock, Default)]
pub struct Packets {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub in_frame: Signal<In, Bit>,
    pub repeats_pixels: Signal<In, Bit>,
    /// These four are to and from the [island](super::island::IslandTiming).
    pub is_due: Signal<Out, Bit>,
    pub packet_follows: Signal<In, Bit>,
    pub in_packet: Signal<In, Bit>,
    pub place: Signal<In, Bits<5>>,
    /// Four clocks after their `place`: the header's bit, and the even and the odd bit of each subpacket.
    pub header: Signal<Out, Bit>,
    pub subpackets: [Signal<Out, Bits<4>>; 2],

    /// By kind, in the order of [`Kinds`].
    headers: [Param<Bits<32>>; 4],
    avi_fixed: Param<Bits<64>>,
    audio_info: Param<Bits<64>>,
    /// By rate: N, as the two bytes go.
    n_bytes: Param<Bits<64>>,
    none: Param<Kinds>,
    settings: ConfigLatch<Settings>,
    wants_game: Synchronizer<Bit>,
    is_game: Reg<Bit>,
    audio: AudioQueue,
    /// A register of its own, since that block is placed near its pins.
    is_mute: Reg<Bit>,
    was_in_frame: Reg<Bit>,
    due: Reg<Kinds>,
    /// The packet's, from two clocks after its first `place`.
    kind: Reg<Kinds>,
    /// These are all delay lines, whose first stage is a clock late.
    follows: Reg<Bits<2>>,
    sending: Reg<Bits<2>>,
    places: [Reg<Bits<5>>; 2],
    was_clock: Reg<Bits<2>>,
    /// Each kind's first subpacket, and its two bits at `place`, two clocks late.
    contents: [Signal<Local, Bits<64>>; 4],
    pairs: [Reg<Bits<2>>; 4],
    shift: Signal<Local, Bits<6>>,
    kind_bits: Signal<Local, Bits<4>>,
    flags: Signal<Local, Bits<64>>,
    checksum: Signal<Local, Bits<8>>,
    pair: Signal<Local, Bits<2>>,
    header_bits: Signal<Local, Bits<32>>,
    /// For the header and the subpacket, three clocks late.
    data: [Reg<Bits<2>>; 2],
    is_data: [Reg<Bit>; 2],
    encoders: [BchEncoder; 2],
}

impl Packets {
    pub fn new() -> Self {
        let n_bytes = SAMPLE_RATES.map(|rate| u64::from((rate.n as u16).swap_bytes()));
        Self {
            headers: [&[1][..], &[2, 1], &AVI_HEADER[..], &AUDIO_INFOFRAME[..3]].map(bytes),
            avi_fixed: bytes(&[0, AVI_PB1, AVI_PB2]),
            audio_info: bytes(&AUDIO_INFOFRAME[3..]),
            n_bytes: Param::table(16, [0].into_iter().chain(n_bytes)),
            audio: AudioQueue::new(),
            encoders: [1, 2].map(BchEncoder::new),
            ..Default::default()
        }
    }
}

impl Logic for Packets {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module hdmi_packets");
        self.settings.load.next = self.reset.val();
        self.settings.d.next.has_audio = self.regs.AUDIO_ON.val();
        self.settings.d.next.tick_clocks = self.regs.AUDIO_TICK.val();
        self.settings.d.next.checksum = self.regs.AVI_CHECKSUM.val();
        self.settings.d.next.aspect = self.regs.AVI_ASPECT.val();
        self.settings.d.next.range = self.regs.AVI_RANGE.val();
        self.settings.d.next.vic = self.regs.AVI_VIC.val();
        self.wants_game.d.next = self.regs.GAME_CONTENT.val();
        self.is_mute.d.next = self.reset.val() | !self.settings.q.val().has_audio;
        self.audio.reset.next = self.is_mute.q.val();
        self.audio.tick_clocks.next = self.settings.q.val().tick_clocks;

        self.follows.d.next = (self.follows.q.val() << 1) | bits_as::<2>(self.packet_follows.val());
        self.sending.d.next = (self.sending.q.val() << 1) | bits_as::<2>(self.in_packet.val());
        self.was_clock.d.next =
            (self.was_clock.q.val() << 1) | bits_as::<2>(self.kind.q.val().clock);
        self.places[0].d.next = self.place.val();
        self.places[1].d.next = self.places[0].q.val();
        if self.packet_follows.val() {
            self.is_game.d.next = self.wants_game.q.val();
        }
        if self.follows.q.val().get_bit(1) {
            self.kind.d.next = self.none.val();
            if self.due.q.val().clock {
                self.kind.d.next.clock = true;
                self.due.d.next.clock = false;
            } else if self.due.q.val().samples {
                self.kind.d.next.samples = true;
            } else if self.due.q.val().avi {
                self.kind.d.next.avi = true;
                self.due.d.next.avi = false;
            } else if self.due.q.val().audio_info {
                self.kind.d.next.audio_info = true;
                self.due.d.next.audio_info = false;
            }
        }
        self.was_in_frame.d.next = self.in_frame.val();
        if self.in_frame.val() & !self.was_in_frame.q.val() {
            self.due.d.next.avi = true;
            self.due.d.next.audio_info = self.settings.q.val().has_audio;
        }
        if self.audio.has_cts.val() {
            self.due.d.next.clock = true;
        }
        self.due.d.next.samples = self.audio.has_pair.val();
        if self.reset.val() {
            self.due.d.next = self.none.val();
        }
        self.is_due.next = self.due.q.val().clock
            | self.due.q.val().samples
            | self.due.q.val().avi
            | self.due.q.val().audio_info;

        // The right sample is bytes 3 to 5, and its flags are the top of byte 6. Each is asked for a clock early.
        self.audio.wants_right.next = bits::<32>(0x067F_F800).get_bit(self.place.val().index());
        self.audio.pop.next =
            self.in_packet.val() & self.kind.q.val().samples & (self.place.val() == 27);
        self.flags.next = (bits_as::<64>(self.audio.status.val()) << 2)
            | (bits_as::<64>(self.audio.status.val() ^ self.audio.parity.val()) << 3);
        self.checksum.next = self.settings.q.val().checksum;
        if self.is_game.q.val() {
            self.checksum.next = self.settings.q.val().checksum - 0xB0;
        }
        self.contents[0].next = (bits_as::<64>(self.audio.cts.val() >> 16) << 8)
            | (bits_as::<64>(self.audio.cts.val().get_bits::<8>(8)) << 16)
            | (bits_as::<64>(self.audio.cts.val().get_bits::<8>(0)) << 24)
            | (bits_as::<64>(
                self.n_bytes
                    .val()
                    .get_bits::<16>((bits_as::<6>(self.audio.rate.val()) << 4).index()),
            ) << 40);
        self.contents[1].next = bits_as::<64>(self.audio.sample.val())
            | (bits_as::<64>(self.audio.sample.val()) << 24)
            | (self.flags.val() << 48)
            | (self.flags.val() << 52);
        // A game has ITC set in PB3, and the content type 3 in PB5.
        self.contents[2].next = self.avi_fixed.val()
            | bits_as::<64>(self.checksum.val())
            | (bits_as::<64>(self.settings.q.val().aspect) << 20)
            | (bits_as::<64>(self.settings.q.val().range) << 26)
            | (bits_as::<64>(self.is_game.q.val()) << 31)
            | (bits_as::<64>(self.settings.q.val().vic) << 32)
            | (bits_as::<64>(self.repeats_pixels.val()) << 40)
            | (bits_as::<64>(self.is_game.q.val()) << 44)
            | (bits_as::<64>(self.is_game.q.val()) << 45);
        self.contents[3].next = self.audio_info.val();

        self.header_bits.next = 0.into();
        self.pair.next = 0.into();
        self.kind_bits.next = bits_as::<4>(self.kind.q.val().clock)
            | (bits_as::<4>(self.kind.q.val().samples) << 1)
            | (bits_as::<4>(self.kind.q.val().avi) << 2)
            | (bits_as::<4>(self.kind.q.val().audio_info) << 3);
        self.shift.next = bits_as::<6>(self.places[0].q.val()) << 1;
        for n in 0..4 {
            self.pairs[n].d.next = self.contents[n]
                .val()
                .get_bits::<2>(self.shift.val().index());
            if self.kind_bits.val().get_bit(n) {
                self.header_bits.next = self.header_bits.val() | self.headers[n].val();
                self.pair.next = self.pair.val() | self.pairs[n].q.val();
            }
        }
        self.header_bits.next = self.header_bits.val()
            | (bits_as::<32>(self.kind.q.val().samples & self.audio.begins_block.val()) << 20);
        self.data[1].d.next = self.pair.val();
        self.data[0].d.next = bits_as::<2>(
            self.header_bits
                .val()
                .get_bit(self.places[1].q.val().index()),
        );
        self.is_data[0].d.next =
            self.sending.q.val().get_bit(1) & !self.places[1].q.val().get_bits::<2>(3).all();
        self.is_data[1].d.next =
            self.sending.q.val().get_bit(1) & !self.places[1].q.val().get_bits::<3>(2).all();
        for n in 0..2 {
            self.encoders[n].is_data.next = self.is_data[n].q.val();
            self.encoders[n].data.next = self.data[n].q.val();
            self.subpackets[n].next = 0.into();
            if self.encoders[1].coded.val().get_bit(n) {
                self.subpackets[n].next = 1.into();
                if self.was_clock.q.val().get_bit(1) {
                    self.subpackets[n].next = 15.into();
                }
            }
        }
        self.header.next = self.encoders[0].coded.val().get_bit(0);
    }
}
