//! Makes one sample of a line that a field lacks.

use lartvio_primitives::prelude::*;

/// How far `a` lies above `b`, or 0; and how far they lie apart.
#[derive(LogicBlock, Default)]
pub struct Difference {
    pub a: Signal<In, Bits<8>>,
    pub b: Signal<In, Bits<8>>,
    pub excess: Signal<Out, Bits<8>>,
    pub distance: Signal<Out, Bits<8>>,
    forward: Signal<Local, Bits<9>>,
}

impl Logic for Difference {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module difference");
        self.forward.next = bits_as::<9>(self.a.val()) - bits_as::<9>(self.b.val());
        self.excess.next = bits_as::<8>(self.forward.val());
        self.distance.next = bits_as::<8>(self.forward.val());
        if self.forward.val().get_bit(8) {
            self.excess.next = 0.into();
            self.distance.next = self.b.val() - self.a.val();
        }
    }
}

/// A cubic within the field, with the other fields' fine detail, kept as near to their mean as motion allows.
///
/// Without motion it is that mean. With any, it may leave the mean at least as far as it takes to
/// smooth a comb: a test that ffmpeg's yadif is known for. It takes seven clocks.
#[derive(LogicBlock, Default)]
pub struct Interpolator {
    pub clock: Signal<In, Clock>,
    /// The field's own samples, from 3 rows above to 3 rows below.
    pub own: [Signal<In, Bits<8>>; 4],
    /// The mean of the fields before and after it, 2 rows above, here, and 2 rows below.
    pub woven: [Signal<In, Bits<8>>; 3],
    pub motion: Signal<In, Bits<8>>,
    pub sample: Signal<Out, Bits<8>>,

    /// `woven[1]` and `motion`, by clocks since, less one.
    means: [Reg<Bits<8>>; 5],
    motions: [Reg<Bits<8>>; 3],

    inner: Reg<Bits<9>>,
    outer: Reg<Bits<9>>,
    around: Reg<Bits<9>>,
    across_gap: Difference,
    contrast: Reg<Bits<8>>,
    /// In sixteenths, and signed.
    cubic: Reg<Bits<14>>,
    detail: Reg<Bits<14>>,
    /// It takes the detail once, or twice.
    has_detail: Reg<Bit>,
    has_much_detail: Reg<Bit>,
    estimate: Reg<Bits<14>>,
    clamped: [Reg<Bits<8>>; 3],

    /// The five rows around this one, turned over if this one is darker than that above, so that a comb is a ridge.
    is_trough: Signal<Local, Bit>,
    turned_woven: [Reg<Bits<8>>; 3],
    turned_own: [Reg<Bits<8>>; 2],
    steps: [Difference; 4],
    rises: [Reg<Bits<8>>; 4],
    ridge: Reg<Bits<8>>,
    neighbour: Reg<Bits<8>>,
    comb: Reg<Bits<8>>,
    /// Motion that is more than noise counts twice.
    doubled: Reg<Bits<8>>,
    leeway: Reg<Bits<8>>,
    least: Reg<Bits<9>>,
    most: Reg<Bits<9>>,
    result: Reg<Bits<8>>,
}

impl Logic for Interpolator {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module interpolator");
        self.means[0].d.next = self.woven[1].val();
        self.motions[0].d.next = self.motion.val();
        for n in 0..4 {
            self.means[n + 1].d.next = self.means[n].q.val();
        }
        for n in 0..2 {
            self.motions[n + 1].d.next = self.motions[n].q.val();
        }

        self.inner.d.next = bits_as::<9>(self.own[1].val()) + bits_as::<9>(self.own[2].val());
        self.outer.d.next = bits_as::<9>(self.own[0].val()) + bits_as::<9>(self.own[3].val());
        self.around.d.next = bits_as::<9>(self.woven[0].val()) + bits_as::<9>(self.woven[2].val());
        self.across_gap.a.next = self.own[1].val();
        self.across_gap.b.next = self.own[2].val();
        self.contrast.d.next = self.across_gap.distance.val();
        self.cubic.d.next = (bits_as::<14>(self.inner.q.val()) - bits_as::<14>(self.outer.q.val()))
            + ((bits_as::<14>(self.inner.q.val()) + 1) << 3);
        self.detail.d.next =
            (bits_as::<14>(self.means[0].q.val()) << 1) - bits_as::<14>(self.around.q.val());
        // Where the field itself is flat, the detail is that of something that has moved.
        self.has_detail.d.next = self.contrast.q.val() > (self.motions[0].q.val() >> 1);
        self.has_much_detail.d.next = self.contrast.q.val() > self.motions[0].q.val();
        self.estimate.d.next = self.cubic.q.val();
        if self.has_much_detail.q.val() {
            self.estimate.d.next = self.cubic.q.val() + (self.detail.q.val() << 1);
        } else if self.has_detail.q.val() {
            self.estimate.d.next = self.cubic.q.val() + self.detail.q.val();
        }
        self.clamped[0].d.next = self.estimate.q.val().get_bits::<8>(4);
        if self.estimate.q.val().get_bit(13) {
            self.clamped[0].d.next = 0.into();
        } else if self.estimate.q.val().get_bit(12) {
            self.clamped[0].d.next = 255.into();
        }
        for n in 0..2 {
            self.clamped[n + 1].d.next = self.clamped[n].q.val();
        }

        self.is_trough.next = self.woven[1].val() < self.own[1].val();
        for n in 0..3 {
            self.turned_woven[n].d.next = self.woven[n].val();
            if self.is_trough.val() {
                self.turned_woven[n].d.next = !self.woven[n].val();
            }
        }
        for n in 0..2 {
            self.turned_own[n].d.next = self.own[n + 1].val();
            if self.is_trough.val() {
                self.turned_own[n].d.next = !self.own[n + 1].val();
            }
            self.steps[n].a.next = self.turned_woven[1].q.val();
            self.steps[n].b.next = self.turned_own[n].q.val();
            self.steps[n + 2].b.next = self.turned_own[n].q.val();
        }
        self.steps[2].a.next = self.turned_woven[0].q.val();
        self.steps[3].a.next = self.turned_woven[2].q.val();
        for n in 0..4 {
            self.rises[n].d.next = self.steps[n].excess.val();
        }
        self.ridge.d.next = self.rises[0].q.val();
        if self.rises[1].q.val() < self.rises[0].q.val() {
            self.ridge.d.next = self.rises[1].q.val();
        }
        self.neighbour.d.next = self.rises[2].q.val();
        if self.rises[3].q.val() > self.rises[2].q.val() {
            self.neighbour.d.next = self.rises[3].q.val();
        }
        self.comb.d.next = self.ridge.q.val();
        if self.neighbour.q.val() < self.ridge.q.val() {
            self.comb.d.next = self.neighbour.q.val();
        }

        self.doubled.d.next = self.motions[2].q.val();
        if self.motions[2].q.val().get_bit(7) {
            self.doubled.d.next = 255.into();
        } else if (self.motions[2].q.val() >> 2).any() {
            self.doubled.d.next = self.motions[2].q.val() << 1;
        }
        self.leeway.d.next = self.doubled.q.val();
        if self.doubled.q.val().any() & (self.comb.q.val() > self.doubled.q.val()) {
            self.leeway.d.next = self.comb.q.val();
        }
        self.least.d.next = bits_as::<9>(self.means[4].q.val()) - bits_as::<9>(self.leeway.q.val());
        self.most.d.next = bits_as::<9>(self.means[4].q.val()) + bits_as::<9>(self.leeway.q.val());
        self.result.d.next = self.clamped[2].q.val();
        if !self.least.q.val().get_bit(8)
            & (self.clamped[2].q.val() < bits_as::<8>(self.least.q.val()))
        {
            self.result.d.next = bits_as::<8>(self.least.q.val());
        } else if bits_as::<9>(self.clamped[2].q.val()) > self.most.q.val() {
            self.result.d.next = bits_as::<8>(self.most.q.val());
        }
        self.sample.next = self.result.q.val();
    }
}
