//! Full-range RGB to limited.

use crate::raster::Syncs;
use lartvio_primitives::prelude::*;

/// 16 + x 219/255, rounded, as 16 + x less a little over 9x/64.
#[derive(LogicBlock, Default)]
struct Component {
    clock: Signal<In, Clock>,
    is_limited: Signal<In, Bit>,
    hold: Signal<In, Bit>,
    level_in: Signal<In, Bits<8>>,
    level_out: Signal<Out, Bits<8>>,
    nine_times: AddWithCarry<12>,
    /// What is taken off, in halves.
    less: Reg<Bits<7>>,
    held: Reg<Bits<8>>,
    level: AddWithCarry<8>,
    result: Reg<Bits<8>>,
}

impl Logic for Component {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module range_component");
        self.nine_times.a.next =
            (bits_as::<12>(self.level_in.val()) << 3) | bits_as::<12>(self.level_in.val() >> 5);
        self.nine_times.b.next = bits_as::<12>(self.level_in.val());
        // Without this carry, 124 and 209 would round the wrong way.
        self.nine_times.carry.next = self.level_in.val().get_bit(6);
        self.less.d.next = 32.into();
        if self.is_limited.val() {
            self.less.d.next = self.nine_times.sum.val().get_bits::<7>(5);
        }
        self.held.d.next = self.level_in.val();
        self.level.a.next = self.held.q.val();
        self.level.b.next = bits_as::<8>(!self.less.q.val().get_bits::<4>(1));
        if self.less.q.val().get_bit(6) {
            self.level.b.next = self.level.b.val() | 0xE0;
        } else if self.less.q.val().get_bit(5) {
            self.level.b.next = self.level.b.val() | 0xF0;
        }
        self.level.carry.next = !self.less.q.val().get_bit(0);
        if !self.hold.val() {
            self.result.d.next = self.level.sum.val();
        }
        self.level_out.next = self.result.q.val();
    }
}

register_fields! { Regs: reads LIMITED_RANGE; shows; }

/// Gives a monitor the range that it expects, two clocks later.
#[derive(LogicBlock, Default)]
pub struct Range {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub load: Signal<In, Bit>,
    /// `rgb_out` stays as it is.
    pub hold: Signal<In, Bit>,
    pub rgb_in: Signal<In, Bits<24>>,
    pub syncs_in: Signal<In, Syncs>,
    pub rgb_out: Signal<Out, Bits<24>>,
    pub syncs_out: Signal<Out, Syncs>,
    is_limited: ConfigLatch<Bit>,
    components: [Component; 3],
    syncs: [Reg<Syncs>; 2],
}

impl Logic for Range {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module rgb_range");
        self.is_limited.load.next = self.load.val();
        self.is_limited.d.next = self.regs.LIMITED_RANGE.val();
        for n in 0..3 {
            self.components[n].is_limited.next = self.is_limited.q.val();
            self.components[n].hold.next = self.hold.val();
            self.components[n].level_in.next = self.rgb_in.val().get_bits::<8>(8 * n);
        }
        self.rgb_out.next = bits_as::<24>(self.components[0].level_out.val())
            | (bits_as::<24>(self.components[1].level_out.val()) << 8)
            | (bits_as::<24>(self.components[2].level_out.val()) << 16);
        self.syncs[0].d.next = self.syncs_in.val();
        self.syncs[1].d.next = self.syncs[0].q.val();
        self.syncs_out.next = self.syncs[1].q.val();
    }
}
