//! The control of a pipeline that can be held up.

use crate::language::*;
use crate::param::Param;
use crate::register::Reg;
use crate::stream::Marks;

/// Carries the marks through four stages, and says when each stage's registers load.
///
/// At full rate a stage loads unless it and all after it hold a pixel that is not taken, so gaps
/// close while the pipeline waits. At half rate a pixel is taken in on two clocks, and the first
/// three stages stop only when a result would overwrite the one before.
///
/// With `ready_out` tied high, it costs only the marks' flip-flops.
#[derive(LogicBlock, Default)]
pub struct PipelineControl {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub marks_in: Signal<In, Marks>,
    pub ready_in: Signal<Out, Bit>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,
    /// One bit a stage.
    pub load: Signal<Out, Bits<4>>,
    /// This is a pixel's first clock at the input.
    pub first_clock: Signal<Out, Bit>,

    full_rate: Param<Bit>,
    held: [Reg<Marks>; 4],
    /// One bit a stage.
    has_room: Signal<Local, Bits<4>>,
    advance: Signal<Local, Bit>,
}

impl PipelineControl {
    /// For a pixel on every clock, or on every second.
    pub fn new(full_rate: bool) -> Self {
        Self {
            full_rate: Param::new(full_rate),
            ..Default::default()
        }
    }
}

impl Logic for PipelineControl {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module pipeline_control");
        self.has_room.next = bits_as::<4>(!self.held[0].q.val().valid)
            | (bits_as::<4>(!self.held[1].q.val().valid) << 1)
            | (bits_as::<4>(!self.held[2].q.val().valid) << 2)
            | (bits_as::<4>(!self.held[3].q.val().valid | self.ready_out.val()) << 3);
        self.advance.next = self.has_room.val().get_bits::<2>(2).any();
        if self.full_rate.val() {
            self.load.next = self.has_room.val()
                | (self.has_room.val() >> 1)
                | (self.has_room.val() >> 2)
                | (self.has_room.val() >> 3);
            self.first_clock.next = self.marks_in.val().valid;
            self.ready_in.next = self.load.val().get_bit(0);
        } else {
            self.load.next = 0.into();
            if self.advance.val() {
                self.load.next = (bits_as::<4>(self.held[2].q.val().valid) << 3) | 0b111;
            }
            self.first_clock.next = self.marks_in.val().valid & self.has_room.val().get_bit(0);
            self.ready_in.next = self.held[0].q.val().valid & self.advance.val();
        }

        if self.load.val().get_bit(0) {
            self.held[0].d.next = self.marks_in.val();
            self.held[0].d.next.valid = self.first_clock.val();
        }
        if self.ready_out.val() {
            self.held[3].d.next.valid = false;
        }
        for n in 0..3 {
            if self.load.val().get_bit(n + 1) {
                self.held[n + 1].d.next = self.held[n].q.val();
            }
        }
        if self.reset.val() {
            self.held[0].d.next.valid = false;
            self.held[1].d.next.valid = false;
            self.held[2].d.next.valid = false;
            self.held[3].d.next.valid = false;
        }
        self.marks_out.next = self.held[3].q.val();
    }
}
