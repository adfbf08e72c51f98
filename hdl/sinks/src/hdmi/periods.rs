//! Puts HDMI's periods in place of DVI's blanking.

use super::island::IslandTiming;
use super::packets::Packets;
use crate::raster::Syncs;
use lartvio_primitives::prelude::*;

const TERC4: [u64; 16] = [
    0x29C, 0x263, 0x2E4, 0x2E2, 0x171, 0x11E, 0x18E, 0x13C, 0x2CC, 0x139, 0x19C, 0x2C6, 0x28E,
    0x271, 0x163, 0x2C3,
];

register_fields! { Regs: reads ISLAND_PACKETS, PIXEL_REPETITION; shows; }

/// What a clock carries, other than pixels and control words.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Carried {
    video_guard: Bit,
    island_guard: Bit,
    packet: Bit,
    opens_island: Bit,
    hsync: Bit,
    vsync: Bit,
}

/// Stands round the three TMDS encoders: it gives them the preambles' control bits, and replaces their
/// words in guard bands and packets. That takes one clock more. With no packets allowed, it leaves DVI as it is.
#[derive(LogicBlock, Default)]
pub struct HdmiPeriods {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    /// High while the display sleeps.
    pub reset: Signal<In, Bit>,
    /// As the feed has them, and so eleven clocks ahead of `syncs`.
    pub enable_ahead: Signal<In, Bit>,
    pub blanking_ahead: Signal<In, Bit>,
    pub in_frame: Signal<In, Bit>,
    /// At the encoders' inputs: the syncs, the control bits, and that the next pixel is to be this one again.
    pub syncs: Signal<In, Syncs>,
    pub controls: [Signal<Out, Bits<2>>; 3],
    pub repeats_pixel: Signal<Out, Bit>,
    /// The encoders' words, five clocks after their inputs.
    pub coded: [Signal<In, Bits<10>>; 3],
    pub words: [Signal<Out, Bits<10>>; 3],

    /// For each bit of a word, by nibble.
    terc4: [Param<Bits<16>>; 10],
    most_packets: ConfigLatch<Bits<3>>,
    repetition: ConfigLatch<Bit>,
    island: IslandTiming,
    packets: Packets,
    /// `enable_ahead`, one to eleven clocks ago.
    enables: Reg<Bits<11>>,
    is_second: Reg<Bit>,
    /// One to four clocks after the encoders' inputs.
    carried: [Reg<Carried>; 4],
    /// Five clocks after: a lane sends a nibble, and that word's complement.
    is_terc4: Reg<Bit>,
    nibbles: [Reg<Bits<4>>; 3],
    inverts: Reg<Bits<3>>,
    nibble: Signal<Local, Bits<4>>,
    code_bit: Signal<Local, Bit>,
    code: Signal<Local, Bits<10>>,
    out: [Reg<Bits<10>>; 3],
}

impl HdmiPeriods {
    pub fn new() -> Self {
        Self {
            terc4: std::array::from_fn(|bit| Param::table(1, TERC4.map(|word| word >> bit))),
            packets: Packets::new(),
            ..Default::default()
        }
    }
}

impl Logic for HdmiPeriods {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module hdmi_periods");
        self.most_packets.load.next = self.reset.val();
        self.most_packets.d.next = self.regs.ISLAND_PACKETS.val();
        self.repetition.load.next = self.reset.val();
        self.repetition.d.next = self.regs.PIXEL_REPETITION.val();
        self.island.reset.next = self.reset.val();
        self.island.blanking_ahead.next = self.blanking_ahead.val();
        self.island.most_packets.next = self.most_packets.q.val();
        self.island.is_due.next = self.packets.is_due.val();
        self.packets.reset.next = self.reset.val();
        self.packets.in_frame.next = self.in_frame.val();
        self.packets.repeats_pixels.next = self.repetition.q.val();
        self.packets.packet_follows.next = self.island.packet_follows.val();
        self.packets.in_packet.next = self.island.in_packet.val();
        self.packets.place.next = self.island.place.val();

        self.enables.d.next = (self.enables.q.val() << 1)
            | bits_as::<11>(self.enable_ahead.val() & self.most_packets.q.val().any());
        self.is_second.d.next =
            self.repetition.q.val() & self.enables.q.val().get_bit(9) & !self.is_second.q.val();
        self.repeats_pixel.next = self.is_second.q.val();
        self.controls[0].next = 0.into();
        self.controls[1].next = bits_as::<2>(
            self.island.in_preamble.val()
                | (self.enables.q.val().get_bit(0) & !self.enables.q.val().get_bit(8)),
        );
        self.controls[2].next = bits_as::<2>(self.island.in_preamble.val());

        self.carried[0].d.next.video_guard =
            self.enables.q.val().get_bit(8) & !self.enables.q.val().get_bit(10);
        self.carried[0].d.next.island_guard = self.island.in_guard.val();
        self.carried[0].d.next.packet = self.island.in_packet.val();
        self.carried[0].d.next.opens_island = self.island.opens.val();
        self.carried[0].d.next.hsync = self.syncs.val().hsync;
        self.carried[0].d.next.vsync = self.syncs.val().vsync;
        for n in 0..3 {
            self.carried[n + 1].d.next = self.carried[n].q.val();
        }

        // A guard band's words are that of the nibble 8, and its complement.
        self.is_terc4.d.next = self.carried[3].q.val().video_guard
            | self.carried[3].q.val().island_guard
            | self.carried[3].q.val().packet;
        self.nibbles[0].d.next = bits_as::<4>(self.carried[3].q.val().hsync)
            | (bits_as::<4>(self.carried[3].q.val().vsync) << 1)
            | (bits_as::<4>(self.packets.header.val() | self.carried[3].q.val().island_guard) << 2)
            | (bits_as::<4>(!self.carried[3].q.val().opens_island) << 3);
        self.nibbles[1].d.next = 8.into();
        self.nibbles[2].d.next = 8.into();
        self.inverts.d.next = 0b110.into();
        if self.carried[3].q.val().packet {
            self.nibbles[1].d.next = self.packets.subpackets[0].val();
            self.nibbles[2].d.next = self.packets.subpackets[1].val();
            self.inverts.d.next = 0.into();
        } else if self.carried[3].q.val().video_guard {
            self.nibbles[0].d.next = 8.into();
            self.inverts.d.next = 0b010.into();
        }
        for n in 0..3 {
            self.nibble.next = self.nibbles[n].q.val();
            self.code.next = 0.into();
            for bit in 0..10 {
                self.code_bit.next = self.terc4[bit].val().get_bit(self.nibble.val().index())
                    ^ self.inverts.q.val().get_bit(n);
                self.code.next = (self.code.val() >> 1) | (bits_as::<10>(self.code_bit.val()) << 9);
            }
            self.out[n].d.next = self.coded[n].val();
            if self.is_terc4.q.val() {
                self.out[n].d.next = self.code.val();
            }
            self.words[n].next = self.out[n].q.val();
        }
    }
}
