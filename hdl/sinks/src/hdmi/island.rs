//! The timing of a data island.

use lartvio_primitives::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Period {
    /// Pixels, or plain control words.
    Outside,
    /// The line's last eleven pixels, and four control words.
    Waiting,
    Preamble,
    LeadingGuard,
    Packet,
    TrailingGuard,
}

/// Puts an island at the start of each line's blanking, if a packet is due.
#[derive(LogicBlock, Default)]
pub struct IslandTiming {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Eleven clocks before the blanking.
    pub blanking_ahead: Signal<In, Bit>,
    /// `ISLAND_PACKETS`.
    pub most_packets: Signal<In, Bits<3>>,
    pub is_due: Signal<In, Bit>,
    pub in_preamble: Signal<Out, Bit>,
    pub in_guard: Signal<Out, Bit>,
    pub in_packet: Signal<Out, Bit>,
    /// The next clock is a packet's first; and this is the first of the island's first.
    pub packet_follows: Signal<Out, Bit>,
    pub opens: Signal<Out, Bit>,
    /// Within a packet, from 0.
    pub place: Signal<Out, Bits<5>>,

    period: Reg<Period>,
    /// It runs through the island, so that each period ends at a count of its own.
    count: Reg<Bits<5>>,
    is_at_end: Reg<Bit>,
    packets: Reg<Bits<3>>,
    has_more: Reg<Bit>,
    was_guard: Reg<Bit>,
}

impl Logic for IslandTiming {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module island_timing");
        self.count.d.next = self.count.q.val() + 1;
        self.is_at_end.d.next = self.count.q.val() == 30;
        self.has_more.d.next =
            self.is_due.val() & (self.packets.q.val() != self.most_packets.val());
        self.packet_follows.next = false;
        match self.period.q.val() {
            Period::Outside => {
                self.count.d.next = 8.into();
                self.packets.d.next = 0.into();
                if self.blanking_ahead.val() & self.has_more.q.val() {
                    self.period.d.next = Period::Waiting;
                }
            }
            Period::Waiting => {
                if self.count.q.val() == 21 {
                    self.period.d.next = Period::Preamble;
                }
            }
            Period::Preamble => {
                if self.count.q.val() == 29 {
                    self.period.d.next = Period::LeadingGuard;
                }
            }
            Period::LeadingGuard => self.packet_follows.next = self.is_at_end.q.val(),
            Period::Packet => {
                self.packet_follows.next = self.is_at_end.q.val() & self.has_more.q.val();
                if self.is_at_end.q.val() {
                    self.period.d.next = Period::TrailingGuard;
                }
            }
            // The trailing guard band, and any spare encoding.
            _ => {
                self.period.d.next = Period::TrailingGuard;
                if self.count.q.val().get_bit(0) {
                    self.period.d.next = Period::Outside;
                }
            }
        }
        if self.packet_follows.val() {
            self.period.d.next = Period::Packet;
            self.packets.d.next = self.packets.q.val() + 1;
        }
        if self.reset.val() {
            self.period.d.next = Period::Outside;
        }
        self.in_preamble.next = self.period.q.val() == Period::Preamble;
        self.in_guard.next = (self.period.q.val() == Period::LeadingGuard)
            | (self.period.q.val() == Period::TrailingGuard);
        self.in_packet.next = self.period.q.val() == Period::Packet;
        self.was_guard.d.next = self.in_guard.val();
        self.opens.next = self.was_guard.q.val() & self.in_packet.val();
        self.place.next = self.count.q.val();
    }
}
