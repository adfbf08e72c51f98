//! The upscaler's two lines of RAM, and their filling.

use lartvio_primitives::prelude::*;

/// Holds an even and an odd line of the source. It starts with room for both. After that, each
/// pixel that is read for the last time frees a slot, which the next line fills at once.
#[derive(LogicBlock, Default)]
pub struct LineStore {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub last_pixel: Signal<In, Bits<11>>,
    pub last_line: Signal<In, Bits<11>>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    /// Low while no pixel that there is room for is still to come.
    pub ready_in: Signal<Out, Bit>,
    /// The oldest pixel is no longer needed.
    pub give_up: Signal<In, Bit>,
    /// Each line's pixel at `column`, from the clock after `read`.
    pub read: Signal<In, Bit>,
    pub column: Signal<In, Bits<11>>,
    pub even: Signal<Out, Bits<24>>,
    pub odd: Signal<Out, Bits<24>>,

    /// Free slots, less one.
    room: Reg<Bits<13>>,
    arriving: Signal<Local, Bit>,
    write_column: Reg<Bits<11>>,
    write_line: Reg<Bits<11>>,
    has_all: Reg<Bit>,
    rams: [GatedRam; 2],
}

impl LineStore {
    pub fn new(width: u32) -> Self {
        Self {
            rams: [(); 2].map(|()| GatedRam::new(width.ilog2())),
            ..Default::default()
        }
    }
}

impl Logic for LineStore {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module line_store");
        self.ready_in.next = !self.room.q.val().get_bit(12) & !self.has_all.q.val();
        self.arriving.next = self.ready_in.val() & self.marks_in.val().valid;
        if self.arriving.val() != self.give_up.val() {
            self.room.d.next = self.room.q.val() + 1;
            if !self.give_up.val() {
                self.room.d.next = self.room.q.val() - 1;
            }
        }
        if self.arriving.val() {
            self.write_column.d.next = self.write_column.q.val() + 1;
            if self.marks_in.val().line_end {
                self.write_column.d.next = 0.into();
                self.write_line.d.next = self.write_line.q.val() + 1;
                self.has_all.d.next = self.write_line.q.val() == self.last_line.val();
            }
        }
        if self.reset.val() {
            self.room.d.next = (bits_as::<13>(self.last_pixel.val()) << 1) | 1;
            self.write_column.d.next = 0.into();
            self.write_line.d.next = 0.into();
            self.has_all.d.next = false;
        }

        for n in 0..2 {
            self.rams[n].w_clock.next = self.clock.val();
            self.rams[n].w_address.next = bits_as::<12>(self.write_column.q.val());
            self.rams[n].w_data.next = bits_as::<32>(self.pixel_in.val().y_r)
                | (bits_as::<32>(self.pixel_in.val().cb_g) << 8)
                | (bits_as::<32>(self.pixel_in.val().cr_b) << 16);
            self.rams[n].r_clock.next = self.clock.val();
            self.rams[n].r_enable.next = self.read.val();
            self.rams[n].r_address.next = bits_as::<12>(self.column.val());
        }
        self.rams[0].w_enable.next = self.arriving.val() & !self.write_line.q.val().get_bit(0);
        self.rams[1].w_enable.next = self.arriving.val() & self.write_line.q.val().get_bit(0);
        self.even.next = bits_as::<24>(self.rams[0].r_data.val());
        self.odd.next = bits_as::<24>(self.rams[1].r_data.val());
    }
}
