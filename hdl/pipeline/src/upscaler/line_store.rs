//! The upscaler's lines of RAM, and their filling.

use lartvio_primitives::prelude::*;

/// Holds a line of the source for each tap, in turn. It starts with room for them all. After that, each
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
    /// Moves the taps down a line. Beyond the picture's top and bottom, its edge lines repeat.
    pub shift: Signal<In, Bit>,
    pub can_shift: Signal<Out, Bit>,
    /// Two bits for each tap, from the last: which RAM has its line.
    pub taps: Signal<Out, Bits<8>>,
    /// The next shift leaves a line behind.
    pub leaves_line: Signal<Out, Bit>,
    /// The oldest pixel is no longer needed.
    pub give_up: Signal<In, Bit>,
    /// Each RAM's pixel at `column`, from the clock after `read`.
    pub read: Signal<In, Bit>,
    pub column: Signal<In, Bits<11>>,
    pub pixels: [Signal<Out, Bits<24>>; 4],

    has_four: Param<Bit>,
    /// The number of the last RAM.
    last_ram: Param<Bits<2>>,
    /// Free slots, less one.
    room: Reg<Bits<14>>,
    arriving: Signal<Local, Bit>,
    write_column: Reg<Bits<11>>,
    write_line: Reg<Bits<11>>,
    write_ram: Signal<Local, Bits<2>>,
    has_all: Reg<Bit>,
    /// Lines that the taps have reached, modulo 8; and the next is whole.
    reached: Reg<Bits<3>>,
    has_next: Signal<Local, Bit>,
    window: Reg<Bits<8>>,
    rams: [Slot<GatedRam>; 4],
}

impl LineStore {
    /// For two taps or four. If it `is_fast`, a pixel takes two reads to come.
    pub fn new(width: u32, taps: u32, is_fast: bool) -> Self {
        let ram = |n: u32| match is_fast {
            true => Slot::optional(n < taps, PipelinedRam::new(width.ilog2(), 24)),
            false => Slot::optional(n < taps, GatedRam::new(width.ilog2())),
        };
        Self {
            has_four: Param::new(taps == 4),
            last_ram: param(taps - 1),
            rams: [0, 1, 2, 3].map(ram),
            ..Default::default()
        }
    }
}

impl Logic for LineStore {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module line_store");
        self.ready_in.next = !self.room.q.val().get_bit(13) & !self.has_all.q.val();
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

        self.has_next.next = self.reached.q.val() != bits_as::<3>(self.write_line.q.val());
        self.can_shift.next = self.has_next.val() | self.has_all.q.val();
        if self.shift.val() {
            self.window.d.next = (self.window.q.val() << 2) | (self.window.q.val() & 3);
            if self.has_next.val() {
                self.window.d.next = (self.window.q.val() << 2)
                    | bits_as::<8>(bits_as::<2>(self.reached.q.val()) & self.last_ram.val());
                self.reached.d.next = self.reached.q.val() + 1;
            }
        }
        self.taps.next = self.window.q.val();
        self.leaves_line.next = self.window.q.val().get_bit(2) != self.window.q.val().get_bit(0);
        if self.has_four.val() {
            self.leaves_line.next =
                self.window.q.val().get_bit(6) != self.window.q.val().get_bit(4);
        }
        if self.reset.val() {
            self.room.d.next = (bits_as::<14>(self.last_pixel.val()) << 1) | 1;
            if self.has_four.val() {
                self.room.d.next = (bits_as::<14>(self.last_pixel.val()) << 2) | 3;
            }
            self.write_column.d.next = 0.into();
            self.write_line.d.next = 0.into();
            self.has_all.d.next = false;
            self.reached.d.next = 0.into();
            self.window.d.next = 0.into();
        }

        self.write_ram.next = bits_as::<2>(self.write_line.q.val()) & self.last_ram.val();
        for n in 0..4 {
            self.rams[n].w_clock.next = self.clock.val();
            self.rams[n].w_enable.next =
                self.arriving.val() & (self.write_ram.val() == n.to_bits::<2>());
            self.rams[n].w_address.next = bits_as::<12>(self.write_column.q.val());
            self.rams[n].w_data.next = bits_as::<32>(self.pixel_in.val().y_r)
                | (bits_as::<32>(self.pixel_in.val().cb_g) << 8)
                | (bits_as::<32>(self.pixel_in.val().cr_b) << 16);
            self.rams[n].r_clock.next = self.clock.val();
            self.rams[n].r_enable.next = self.read.val();
            self.rams[n].r_address.next = bits_as::<12>(self.column.val());
            self.pixels[n].next = self.rams[n].r_data.val().get_bits::<24>(0);
        }
    }
}
