//! One byte of the deinterlacer: its motion, its lines of RAM, and its result.

use super::interpolator::{Difference, Interpolator};
use lartvio_primitives::prelude::*;

/// What a pass over a line does. It is steady while the line's bytes are on their way to RAM.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Pass {
    /// A line comes of the field itself and of the second before it; and it is their first.
    /// Without one, the last is repeated.
    pub takes_own: Bit,
    pub is_first_own: Bit,
    /// The same for the two fields between.
    pub takes_woven: Bit,
    pub is_first_woven: Bit,
    /// It gives the field's own line, and not the one that is missing above that.
    pub copies: Bit,
    /// As `DEINTERLACE_LAST` and `DEINTERLACE_ALONE`.
    pub is_last_field: Bit,
    pub is_alone: Bit,
}

/// Keeps seven lines: three of the field, two of its neighbours' mean, and two of motion.
///
/// Motion is the larger of how far the neighbours differ, and how far the lines above and below
/// differ from the field of their own parity before.
#[derive(LogicBlock, Default)]
pub struct Lane {
    pub clock: Signal<In, Clock>,
    pub pass: Signal<In, Pass>,
    /// Of the field on show, the next, the previous, and the one before that.
    pub samples: [Signal<In, Bits<8>>; 4],
    /// The place in the line, a clock before those.
    pub read_column: Signal<In, Bits<12>>,
    /// And two clocks after them.
    pub write_column: Signal<In, Bits<12>>,
    pub writes: Signal<In, Bit>,
    /// Ten clocks after them.
    pub sample: Signal<Out, Bits<8>>,

    between: Difference,
    since: Difference,
    twice_mean: AddWithCarry<9>,
    new_own: Reg<Bits<8>>,
    new_woven: Reg<Bits<8>>,
    woven_change: Reg<Bits<8>>,
    own_change: Reg<Bits<8>>,
    /// Own lines and the last one's change; and the neighbours' lines and the motion of the last.
    own_lines: Ram,
    woven_lines: Ram,
    stored_own: Reg<Bits<32>>,
    stored_woven: Reg<Bits<24>>,

    own: [Reg<Bits<8>>; 4],
    woven: [Reg<Bits<8>>; 3],
    motion: Reg<Bits<8>>,
    change_below: Signal<Local, Bits<8>>,
    both_changes: AddWithCarry<9>,
    last_change: Reg<Bits<8>>,
    mean_change: Reg<Bits<8>>,
    last_woven_change: Reg<Bits<8>>,
    next_motion: Signal<Local, Bits<8>>,
    /// What the interpolator gets.
    given_own: [Reg<Bits<8>>; 4],
    given_woven: [Reg<Bits<8>>; 3],
    given_motion: Reg<Bits<8>>,
    interpolator: Interpolator,
}

impl Lane {
    /// For lines of up to `bytes` of its own, a power of two.
    pub fn new(bytes: u32) -> Self {
        Self {
            own_lines: Ram::new(bytes.ilog2()),
            woven_lines: Ram::new(bytes.ilog2()),
            ..Default::default()
        }
    }
}

impl Logic for Lane {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module deinterlacer_lane");
        self.between.a.next = self.samples[1].val();
        self.between.b.next = self.samples[2].val();
        self.since.a.next = self.samples[0].val();
        self.since.b.next = self.samples[3].val();
        self.twice_mean.a.next = bits_as::<9>(self.samples[1].val());
        self.twice_mean.b.next = bits_as::<9>(self.samples[2].val());
        self.twice_mean.carry.next = true;
        self.new_own.d.next = self.samples[0].val();
        self.new_woven.d.next = self.twice_mean.sum.val().get_bits::<8>(1);
        if self.pass.val().is_last_field {
            self.new_woven.d.next = self.samples[2].val();
        }
        self.woven_change.d.next = self.between.distance.val();
        self.own_change.d.next = self.since.distance.val();
        self.own_lines.r_clock.next = self.clock.val();
        self.own_lines.r_address.next = self.read_column.val();
        self.woven_lines.r_clock.next = self.clock.val();
        self.woven_lines.r_address.next = self.read_column.val();
        self.stored_own.d.next = self.own_lines.r_data.val();
        self.stored_woven.d.next = bits_as::<24>(self.woven_lines.r_data.val());

        for n in 0..3 {
            self.own[n].d.next = self.stored_own.q.val().get_bits::<8>(8 * n);
            if self.pass.val().is_first_own {
                self.own[n].d.next = self.new_own.q.val();
            }
        }
        for n in 0..2 {
            self.woven[n].d.next = self.stored_woven.q.val().get_bits::<8>(8 * n);
            if self.pass.val().is_first_woven {
                self.woven[n].d.next = self.new_woven.q.val();
            }
        }
        self.own[3].d.next = self.stored_own.q.val().get_bits::<8>(16);
        self.change_below.next = self.stored_own.q.val().get_bits::<8>(24);
        if self.pass.val().takes_own {
            self.own[3].d.next = self.new_own.q.val();
            self.change_below.next = self.own_change.q.val();
        }
        self.woven[2].d.next = self.stored_woven.q.val().get_bits::<8>(8);
        if self.pass.val().takes_woven {
            self.woven[2].d.next = self.new_woven.q.val();
        }
        self.motion.d.next = self.stored_woven.q.val().get_bits::<8>(16);
        self.both_changes.a.next = bits_as::<9>(self.stored_own.q.val() >> 24);
        self.both_changes.b.next = bits_as::<9>(self.change_below.val());
        self.both_changes.carry.next = true;
        self.mean_change.d.next = self.both_changes.sum.val().get_bits::<8>(1);
        if self.pass.val().is_first_own {
            self.mean_change.d.next = self.own_change.q.val();
        }
        self.last_change.d.next = self.change_below.val();
        self.last_woven_change.d.next = self.woven_change.q.val();

        self.next_motion.next = self.mean_change.q.val();
        if self.last_woven_change.q.val() > self.mean_change.q.val() {
            self.next_motion.next = self.last_woven_change.q.val();
        }
        self.own_lines.w_clock.next = self.clock.val();
        self.own_lines.w_enable.next = self.writes.val();
        self.own_lines.w_address.next = self.write_column.val();
        self.own_lines.w_data.next = bits_as::<32>(self.own[1].q.val())
            | (bits_as::<32>(self.own[2].q.val()) << 8)
            | (bits_as::<32>(self.own[3].q.val()) << 16)
            | (bits_as::<32>(self.last_change.q.val()) << 24);
        self.woven_lines.w_clock.next = self.clock.val();
        self.woven_lines.w_enable.next = self.writes.val();
        self.woven_lines.w_address.next = self.write_column.val();
        self.woven_lines.w_data.next = bits_as::<32>(self.woven[1].q.val())
            | (bits_as::<32>(self.woven[2].q.val()) << 8)
            | (bits_as::<32>(self.next_motion.val()) << 16);

        for n in 0..4 {
            self.given_own[n].d.next = self.own[n].q.val();
            self.interpolator.own[n].next = self.given_own[n].q.val();
        }
        for n in 0..3 {
            self.given_woven[n].d.next = self.woven[n].q.val();
            if self.pass.val().is_alone {
                self.given_woven[n].d.next = 0.into();
            }
            self.interpolator.woven[n].next = self.given_woven[n].q.val();
        }
        self.given_motion.d.next = self.motion.q.val();
        if self.pass.val().copies {
            // Without motion, the interpolator passes its middle sample.
            self.given_woven[1].d.next = self.own[1].q.val();
            self.given_motion.d.next = 0.into();
        } else if self.pass.val().is_alone {
            self.given_motion.d.next = 255.into();
        }
        self.interpolator.motion.next = self.given_motion.q.val();
        self.sample.next = self.interpolator.sample.val();
    }
}
