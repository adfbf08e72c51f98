//! The enlarger's two lines of RAM, and their filling.

use lartvio_primitives::documented::*;

/// Holds an even and an odd line of the source. It starts with room for both, and then fetches a
/// pixel for each that is given up, so the next line follows on the heels of the last one's reader.
#[derive(LogicBlock, Default)]
pub struct Lines {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub width: Signal<In, Bits<12>>,
    pub last_pixel: Signal<In, Bits<11>>,
    pub last_line: Signal<In, Bits<11>>,
    /// These five are the [`Enlarger`](super::Enlarger)'s.
    pub ready: Signal<In, Bit>,
    pub converted: Signal<In, Bit>,
    pub fetch: Signal<Out, Bit>,
    pub line_over: Signal<Out, Bit>,
    pub pixel: Signal<In, Pixel>,
    /// The oldest pixel is no longer needed.
    pub give_up: Signal<In, Bit>,
    /// No pixel that there is room for is still to come.
    pub full: Signal<Out, Bit>,
    /// Each line's pixel at `column`, a clock later.
    pub column: Signal<In, Bits<11>>,
    pub even: Signal<Out, Bits<24>>,
    pub odd: Signal<Out, Bits<24>>,
    room: Reg<Bits<13>>,
    fetching: Signal<Local, Bit>,
    ends_line: Signal<Local, Bit>,
    fetch_column: Reg<Bits<11>>,
    fetch_line: Reg<Bits<11>>,
    all_fetched: Reg<Bit>,
    /// `ends_line` one to four clocks ago, and `fetching` one to eight.
    ended: Reg<Bits<4>>,
    fetched: Reg<Bits<8>>,
    arriving: Signal<Local, Bit>,
    write_column: Reg<Bits<11>>,
    write_odd: Reg<Bit>,
    rams: [Ram; 2],
}

impl Lines {
    pub fn new(width: u32) -> Self {
        Self {
            rams: [(); 2].map(|()| Ram::new(width.ilog2())),
            ..Default::default()
        }
    }
}

impl Logic for Lines {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module line_store");
        dff_setup!(self, clock, room, fetch_column, fetch_line, all_fetched);
        dff_setup!(self, clock, ended, fetched, write_column, write_odd);
        self.fetching.next = self.room.q.val().any()
            & self.ready.val()
            & !self.all_fetched.q.val()
            & !self.ended.q.val().any();
        self.ends_line.next =
            self.fetching.val() & (self.fetch_column.q.val() == self.last_pixel.val());
        if self.fetching.val() & !self.give_up.val() {
            self.room.d.next = self.room.q.val() - 1;
        } else if self.give_up.val() & !self.fetching.val() {
            self.room.d.next = self.room.q.val() + 1;
        }
        if self.ends_line.val() {
            self.fetch_column.d.next = 0.into();
        } else if self.fetching.val() {
            self.fetch_column.d.next = self.fetch_column.q.val() + 1;
        }
        if self.ended.q.val().get_bit(0) {
            self.fetch_line.d.next = self.fetch_line.q.val() + 1;
            self.all_fetched.d.next = self.fetch_line.q.val() == self.last_line.val();
        }
        self.ended.d.next = (self.ended.q.val() << 1) | bits_as::<4>(self.ends_line.val());
        self.fetched.d.next = (self.fetched.q.val() << 1) | bits_as::<8>(self.fetching.val());
        self.fetch.next = self.fetched.q.val().get_bit(0);
        self.line_over.next = self.ended.q.val().get_bit(2);
        self.full.next =
            (!self.room.q.val().any() | self.all_fetched.q.val()) & !self.fetched.q.val().any();

        self.arriving.next = self.fetched.q.val().get_bit(3);
        if self.converted.val() {
            self.arriving.next = self.fetched.q.val().get_bit(7);
        }
        if self.arriving.val() {
            self.write_column.d.next = self.write_column.q.val() + 1;
            if self.write_column.q.val() == self.last_pixel.val() {
                self.write_column.d.next = 0.into();
                self.write_odd.d.next = !self.write_odd.q.val();
            }
        }
        for n in 0..2 {
            self.rams[n].w_clock.next = self.clock.val();
            self.rams[n].w_address.next = bits_as::<12>(self.write_column.q.val());
            self.rams[n].w_data.next = bits_as::<32>(self.pixel.val().y_r)
                | (bits_as::<32>(self.pixel.val().cb_g) << 8)
                | (bits_as::<32>(self.pixel.val().cr_b) << 16);
            self.rams[n].r_clock.next = self.clock.val();
            self.rams[n].r_address.next = bits_as::<12>(self.column.val());
        }
        self.rams[0].w_enable.next = self.arriving.val() & !self.write_odd.q.val();
        self.rams[1].w_enable.next = self.arriving.val() & self.write_odd.q.val();
        self.even.next = bits_as::<24>(self.rams[0].r_data.val());
        self.odd.next = bits_as::<24>(self.rams[1].r_data.val());

        if self.reset.val() {
            self.room.d.next = bits_as::<13>(self.width.val()) << 1;
            self.fetch_column.d.next = 0.into();
            self.fetch_line.d.next = 0.into();
            self.all_fetched.d.next = false;
            self.ended.d.next = 0.into();
            self.fetched.d.next = 0.into();
            self.write_column.d.next = 0.into();
            self.write_odd.d.next = false;
        }
    }
}
