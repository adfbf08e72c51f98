//! Horizontal scaling, down to one eighth.

use lartvio_primitives::prelude::*;

lartvio_primitives::sized_struct! {
    /// Input width = `width` x (`whole` + 1) + `remainder`.
    pub struct Scale<X> {
        pub width: Bits<X>,
        pub whole: Bits<3>,
        pub remainder: Bits<X>,
    }
}

/// The weights of a group of 1 to 8 pixels. They are symmetric powers of two that sum to 8,
/// which saves a multiplier and a divider.
const WEIGHTS: [&[u64]; 8] = [
    &[8],
    &[4, 4],
    &[2, 4, 2],
    &[2, 2, 2, 2],
    &[1, 2, 2, 2, 1],
    &[1, 1, 2, 2, 1, 1],
    &[1, 1, 1, 2, 1, 1, 1],
    &[1; 8],
];

/// The rounded, weighted mean of one component.
#[derive(LogicBlock, Default)]
struct Mean {
    clock: Signal<In, Clock>,
    add: Signal<In, Bit>,
    first: Signal<In, Bit>,
    weight_log2: Signal<In, Bits<2>>,
    sample: Signal<In, Bits<8>>,
    mean: Signal<Out, Bits<8>>,
    so_far: Signal<Local, Bits<11>>,
    sum: Reg<Bits<11>>,
}

impl Logic for Mean {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module mean");
        self.so_far.next = self.sum.q.val();
        if self.first.val() {
            self.so_far.next = 4.into();
        }
        if self.add.val() {
            self.sum.d.next =
                self.so_far.val() + (bits_as::<11>(self.sample.val()) << self.weight_log2.val());
        }
        self.mean.next = self.sum.q.val().get_bits::<8>(3);
    }
}

/// Divides each line into `width` groups of nearly equal size, and gives each group's mean.
///
/// A [`Stage`] with one clock of delay. Every input pixel counts towards exactly one output.
///
/// It counts pixels in `X` bits. `X1` is `X` + 1.
#[derive(LogicBlock, Default)]
pub struct Downscaler<const X: usize, const X1: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub scale: Signal<In, Scale<X>>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    weights_log2: Param<Bits<128>>,
    /// Pixels in this group, less one, and how many of them have come.
    size: Reg<Bits<3>>,
    position: Reg<Bits<3>>,
    /// Groups begun, times `remainder`, modulo `width`. It begins half-way, so that each edge between groups is the nearest.
    phase: Reg<Bits<X>>,
    old_phase: Signal<Local, Bits<X>>,
    restarts: Signal<Local, Bit>,
    ends_group: Signal<Local, Bit>,
    next_phase: Signal<Local, Bits<X1>>,
    wrapped: Signal<Local, Bits<X1>>,
    borrow_bit: Number<X>,
    entry: Signal<Local, Bits<7>>,
    means: [Mean; 3],
    marks: Reg<Marks>,
}

impl<const X: usize, const X1: usize> Downscaler<X, X1> {
    /// With its table of weights.
    pub fn new() -> Self {
        let entries = (0..64).map(|n: usize| match WEIGHTS[n / 8].get(n % 8) {
            Some(weight) => weight.ilog2().into(),
            None => 2,
        });
        Self {
            weights_log2: Param::table(2, entries),
            ..Default::default()
        }
    }
}

impl<const X: usize, const X1: usize> Logic for Downscaler<X, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        self.entry.next =
            (bits_as::<7>(self.size.q.val()) << 4) | (bits_as::<7>(self.position.q.val()) << 1);
        for n in 0..3 {
            self.means[n].add.next = self.marks_in.val().valid;
            self.means[n].first.next = !self.position.q.val().any();
            self.means[n].weight_log2.next = self
                .weights_log2
                .val()
                .get_bits::<2>(self.entry.val().index());
        }
        self.means[0].sample.next = self.pixel_in.val().y_r;
        self.means[1].sample.next = self.pixel_in.val().cb_g;
        self.means[2].sample.next = self.pixel_in.val().cr_b;
        self.pixel_out.next.y_r = self.means[0].mean.val();
        self.pixel_out.next.cb_g = self.means[1].mean.val();
        self.pixel_out.next.cr_b = self.means[2].mean.val();

        self.restarts.next =
            self.reset.val() | (self.marks.q.val().valid & self.marks.q.val().line_end);
        self.old_phase.next = self.phase.q.val();
        if self.restarts.val() {
            self.old_phase.next = self.scale.val().width >> 1;
        }
        self.next_phase.next =
            bits_as::<X1>(self.old_phase.val()) + bits_as::<X1>(self.scale.val().remainder);
        self.wrapped.next = self.next_phase.val() - bits_as::<X1>(self.scale.val().width);
        self.ends_group.next = self.marks_in.val().valid
            & ((self.position.q.val() == self.size.q.val()) | self.marks_in.val().line_end);
        self.marks.d.next.valid = self.ends_group.val() & !self.restarts.val();
        if self.marks_in.val().valid {
            self.marks.d.next.line_end = self.marks_in.val().line_end;
            if !self.position.q.val().any() {
                self.marks.d.next.line_start = self.marks_in.val().line_start;
                self.marks.d.next.frame_start = self.marks_in.val().frame_start;
                self.marks.d.next.field = self.marks_in.val().field;
            }
            self.position.d.next = self.position.q.val() + 1;
        }
        if self.ends_group.val() | self.restarts.val() {
            self.position.d.next = 0.into();
            self.size.d.next =
                self.scale.val().whole + !self.wrapped.val().get_bit(self.borrow_bit.val().index());
            self.phase.d.next = bits_as::<X>(self.next_phase.val());
            if !self.wrapped.val().get_bit(self.borrow_bit.val().index()) {
                self.phase.d.next = bits_as::<X>(self.wrapped.val());
            }
        }
        self.marks_out.next = self.marks.q.val();
    }
}
