//! The queue between a raster's asks and AXI4-Stream's handshake.

use lartvio_primitives::prelude::*;
use lartvio_primitives::PICTURE_DELAY;

const _: () = assert!(PICTURE_DELAY == 8);

/// Takes each pixel eight clocks after its ask, and offers it until it is taken, a pixel a clock.
#[derive(LogicBlock, Default)]
pub struct StreamOut {
    pub clock: Signal<In, Clock>,
    /// Drops all but the pixel on offer, which the handshake forbids taking back.
    pub flush: Signal<In, Bit>,
    /// Drops that one.
    pub stream_reset: Signal<In, Bit>,
    pub ask: Signal<In, Bit>,
    /// These two come with the ask.
    pub starts_frame: Signal<In, Bit>,
    pub ends_line: Signal<In, Bit>,
    pub pixel: Signal<In, Bits<24>>,
    /// Fewer than 16 pixels are owed, of the 32 that it holds.
    pub room: Signal<Out, Bit>,
    pub drained: Signal<Out, Bit>,
    pub tdata: Signal<Out, Bits<24>>,
    pub tuser: Signal<Out, Bit>,
    pub tlast: Signal<Out, Bit>,
    pub tvalid: Signal<Out, Bit>,
    pub tready: Signal<In, Bit>,
    /// Delay lines for the ask and its marks.
    asks: Reg<Bits<8>>,
    firsts: Reg<Bits<8>>,
    lasts: Reg<Bits<8>>,
    ram: Ram,
    w_place: Reg<Bits<5>>,
    /// `w_place` a clock ago: the RAM needs that long to show a word.
    written: Reg<Bits<5>>,
    r_place: Reg<Bits<5>>,
    r_next: Signal<Local, Bits<5>>,
    popping: Signal<Local, Bit>,
    owed: Reg<Bits<5>>,
    word: Reg<Bits<26>>,
    offering: Reg<Bit>,
}

impl StreamOut {
    /// Empty.
    pub fn new() -> Self {
        Self {
            ram: Ram::new(5),
            ..Default::default()
        }
    }
}

impl Logic for StreamOut {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module stream_out");
        self.asks.d.next = (self.asks.q.val() << 1) | bits_as::<8>(self.ask.val());
        self.firsts.d.next = (self.firsts.q.val() << 1) | bits_as::<8>(self.starts_frame.val());
        self.lasts.d.next = (self.lasts.q.val() << 1) | bits_as::<8>(self.ends_line.val());
        self.ram.w_clock.next = self.clock.val();
        self.ram.w_enable.next = self.asks.q.val().get_bit(7);
        self.ram.w_address.next = bits_as::<12>(self.w_place.q.val());
        self.ram.w_data.next = bits_as::<32>(self.pixel.val())
            | (bits_as::<32>(self.firsts.q.val().get_bit(7)) << 24)
            | (bits_as::<32>(self.lasts.q.val().get_bit(7)) << 25);
        self.w_place.d.next = self.w_place.q.val() + self.asks.q.val().get_bit(7);
        self.written.d.next = self.w_place.q.val();

        self.popping.next = false;
        if !self.offering.q.val() | self.tready.val() {
            self.popping.next = (self.r_place.q.val() != self.written.q.val()) & !self.flush.val();
            self.offering.d.next = self.popping.val();
            self.word.d.next = bits_as::<26>(self.ram.r_data.val());
        }
        self.r_next.next = self.r_place.q.val();
        if self.popping.val() {
            self.r_next.next = self.r_place.q.val() + 1;
        }
        self.r_place.d.next = self.r_next.val();
        self.ram.r_clock.next = self.clock.val();
        self.ram.r_address.next = bits_as::<12>(self.r_next.val());
        if self.ask.val() & !self.popping.val() {
            self.owed.d.next = self.owed.q.val() + 1;
        } else if self.popping.val() & !self.ask.val() {
            self.owed.d.next = self.owed.q.val() - 1;
        }
        if self.flush.val() {
            self.asks.d.next = 0.into();
            self.w_place.d.next = 0.into();
            self.written.d.next = 0.into();
            self.r_place.d.next = 0.into();
            self.owed.d.next = 0.into();
        }
        if self.stream_reset.val() {
            self.offering.d.next = false;
        }

        self.room.next = !self.owed.q.val().get_bit(4);
        self.drained.next = !self.owed.q.val().any() & !self.offering.q.val();
        self.tdata.next = bits_as::<24>(self.word.q.val());
        self.tuser.next = self.word.q.val().get_bit(24);
        self.tlast.next = self.word.q.val().get_bit(25);
        self.tvalid.next = self.offering.q.val();
    }
}
