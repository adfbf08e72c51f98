//! Tells the encoder's sync pulses from glitches.

use lartvio_primitives::prelude::*;

/// The pulses are one clock wide, as a glitch is, so only their place tells them apart. An edge
/// moves the raster only after a pulse that was due has failed to come, or after `reset`.
#[derive(LogicBlock, Default)]
pub struct Flywheel {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub hsync_n: Signal<In, Bit>,
    pub vsync_n: Signal<In, Bit>,
    /// By the raster's count: HSYNC's edge is seen on this clock, and VSYNC's within this line.
    pub hsync_due: Signal<In, Bit>,
    pub vsync_due: Signal<In, Bit>,
    pub field: Signal<In, Bit>,
    pub line_over: Signal<In, Bit>,
    /// High for one clock: set the raster by this edge.
    pub take_hsync: Signal<Out, Bit>,
    pub take_vsync: Signal<Out, Bit>,
    /// The field that a VSYNC begins. It falls with HSYNC in the first, and in mid-line in the second.
    pub new_field: Signal<Out, Bit>,
    /// High from a missing pulse until the next VSYNC.
    pub adrift: Signal<Out, Bit>,
    /// The pins, and the same a clock earlier.
    hsync: Reg<Bits<2>>,
    vsync: Reg<Bits<2>>,
    column_unknown: Reg<Bit>,
    line_unknown: Reg<Bit>,
    vsync_came: Reg<Bit>,
}

impl Logic for Flywheel {
    #[hdl_gen]
    fn update(&mut self) {
        self.hsync.d.next = (self.hsync.q.val() << 1) | bits_as::<2>(self.hsync_n.val());
        self.vsync.d.next = (self.vsync.q.val() << 1) | bits_as::<2>(self.vsync_n.val());
        self.take_hsync.next = (self.hsync.q.val() == 0b10) & self.column_unknown.q.val();
        self.take_vsync.next = (self.vsync.q.val() == 0b10) & self.line_unknown.q.val();
        self.new_field.next = self.hsync.q.val().get_bit(0);
        self.adrift.next = self.line_unknown.q.val();

        if self.hsync.q.val() == 0b10 {
            self.column_unknown.d.next = false;
        } else if self.hsync_due.val() {
            self.column_unknown.d.next = true;
        }
        // A jump along the line may pass its end, or meet it twice.
        if self.column_unknown.q.val()
            | (self.line_over.val() & self.vsync_due.val() & !self.vsync_came.q.val())
        {
            self.line_unknown.d.next = true;
        }
        if self.line_over.val() {
            self.vsync_came.d.next = false;
        }
        if self.take_vsync.val()
            | ((self.vsync.q.val() == 0b10) & (self.new_field.val() == self.field.val()))
        {
            self.vsync_came.d.next = true;
            self.line_unknown.d.next = false;
        }
        if self.reset.val() {
            self.column_unknown.d.next = true;
        }
    }
}
