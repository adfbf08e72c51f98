//! The bench source's logic.

use lartvio_hdl::{SourceEvents, SourceSlot};
use lartvio_primitives::prelude::*;

#[derive(LogicInterface, Default)]
struct Pins {
    in_clock: Signal<In, Clock>,
    /// Y, Cb and Cr from the low byte up, on every clock of `in_enable`.
    in_data: Signal<In, Bits<24>>,
    in_enable: Signal<In, Bit>,
    /// High between fields.
    in_sync: Signal<In, Bit>,
    in_field: Signal<In, Bit>,
}

#[derive(LogicBlock, Default)]
pub struct BenchSource {
    pins: Pins,
    slot: SourceSlot,
    clock: Signal<Local, Clock>,
    /// The pins, and the same a clock earlier.
    data: Reg<Bits<48>>,
    enable: Reg<Bits<2>>,
    sync: Reg<Bits<2>>,
    field: Reg<Bit>,
    column: Reg<Bits<12>>,
    first_pixel: Reg<Bit>,
    beat: Reg<Bits<8>>,
    events: Reg<SourceEvents>,
}

impl Logic for BenchSource {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.pins.in_clock.val();
        self.slot.clock.next = self.clock.val();
        dff_setup!(
            self,
            clock,
            data,
            enable,
            sync,
            field,
            column,
            first_pixel,
            beat,
            events
        );
        self.data.d.next = (self.data.q.val() << 24) | bits_as::<48>(self.pins.in_data.val());
        self.enable.d.next = (self.enable.q.val() << 1) | bits_as::<2>(self.pins.in_enable.val());
        self.sync.d.next = (self.sync.q.val() << 1) | bits_as::<2>(self.pins.in_sync.val());
        self.field.d.next = self.pins.in_field.val();
        self.beat.d.next = self.beat.q.val() + 1;

        self.column.d.next = 0.into();
        if self.enable.q.val().get_bit(1) {
            self.column.d.next = self.column.q.val() + 1;
            self.first_pixel.d.next = false;
        }
        if self.sync.q.val().get_bit(1) {
            self.first_pixel.d.next = true;
        }
        self.slot.pixel.next.y_r = self.data.q.val().get_bits::<8>(24);
        self.slot.pixel.next.cb_g = self.data.q.val().get_bits::<8>(32);
        self.slot.pixel.next.cr_b = self.data.q.val().get_bits::<8>(40);
        self.slot.marks.next.valid = self.enable.q.val().get_bit(1);
        self.slot.marks.next.frame_start = self.first_pixel.q.val();
        self.slot.marks.next.line_start = !self.column.q.val().any();
        self.slot.marks.next.line_end = !self.enable.q.val().get_bit(0);
        self.slot.marks.next.field = self.field.q.val();

        self.events.d.next.field_begin = self.sync.q.val() == 0b10;
        self.events.d.next.field_end = self.sync.q.val() == 0b01;
        self.events.d.next.bad_code =
            !self.pins.in_sync.val() & (self.pins.in_field.val() != self.field.q.val());
        self.events.d.next.line = !self.beat.q.val().any();
        self.events.d.next.bad_line = self.enable.q.val().get_bit(1)
            & (self.enable.q.val().get_bit(0)
                == (self.column.q.val() == self.slot.expected.val().last_pixel));
        self.slot.events.next = self.events.q.val();
    }
}
