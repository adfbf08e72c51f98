//! Sums of red, green, blue and focus over a grid of blocks, after Zikmund (2009).

use super::grid::{Grid, Locator, Spot};
use lartvio_primitives::prelude::*;

/// One of the four sums, for every block. It keeps 20 bits, and gives the top 16.
#[derive(LogicBlock, Default)]
struct Sum {
    clock: Signal<In, Clock>,
    /// The block of the next clock's sample, and the spots of this one's and the last one's.
    coming: Signal<In, Bits<7>>,
    spot: Signal<In, Spot>,
    added: Signal<In, Spot>,
    sample: Signal<In, Bits<8>>,
    weight_log2: Signal<In, Bits<2>>,
    result: Signal<In, Bit>,
    bus_clock: Signal<In, Clock>,
    choice: Signal<In, Bits<8>>,
    chosen: Signal<Out, Bits<16>>,
    /// The sums so far, and a copy by result for the bus clock to read.
    working: Ram,
    results: Ram,
    so_far: Signal<Local, Bits<20>>,
    total: Reg<Bits<20>>,
}

impl Sum {
    fn new() -> Self {
        Self {
            working: Ram::new(8),
            results: Ram::new(8),
            ..Default::default()
        }
    }
}

impl Logic for Sum {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module block_sum");
        dff_setup!(self, clock, total);
        self.working.r_clock.next = self.clock.val();
        self.working.r_address.next = bits_as::<12>(self.coming.val());
        self.so_far.next = self.total.q.val();
        if self.spot.val().first {
            self.so_far.next = bits_as::<20>(self.working.r_data.val());
            if self.spot.val().fresh {
                self.so_far.next = 0.into();
            }
        }
        if self.spot.val().valid {
            self.total.d.next =
                self.so_far.val() + (bits_as::<20>(self.sample.val()) << self.weight_log2.val());
        }
        self.working.w_clock.next = self.clock.val();
        self.working.w_enable.next = self.added.val().valid & self.added.val().last;
        self.working.w_address.next = bits_as::<12>(self.added.val().block);
        self.working.w_data.next = bits_as::<32>(self.total.q.val());
        self.results.w_clock.next = self.clock.val();
        self.results.w_enable.next = self.added.val().valid & self.added.val().last;
        self.results.w_address.next =
            bits_as::<12>(self.added.val().block) | (bits_as::<12>(self.result.val()) << 7);
        self.results.w_data.next = bits_as::<32>(self.total.q.val() >> 4);
        self.results.r_clock.next = self.bus_clock.val();
        self.results.r_address.next = bits_as::<12>(self.choice.val());
        self.chosen.next = bits_as::<16>(self.results.r_data.val());
    }
}

/// Watches a stream of R, G and B, or of a mosaic's bytes in twos, at any rate.
///
/// Each sum is scaled so that a white block of 64x64 gives 65,280. A block's sums are whole four
/// clocks after its last pixel, and stay until a frame with the same `result` comes.
#[derive(LogicBlock, Default)]
pub struct Statistics {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub grid: Signal<In, Grid>,
    pub result: Signal<In, Bit>,
    /// Of a mosaic, `cb_g` is the first byte and `y_r` the second.
    pub pixel: Signal<In, Pixel>,
    pub marks: Signal<In, Marks>,
    /// On the bus clock: a block under its result, and a clock later its red, green, blue and focus.
    pub bus_clock: Signal<In, Clock>,
    pub choice: Signal<In, Bits<8>>,
    pub chosen: [Signal<Out, Bits<16>>; 4],
    came: Reg<Pixel>,
    came_marks: Reg<Marks>,
    locator: Locator,
    /// One, two and three clocks after that.
    spots: [Reg<Spot>; 3],
    green_first: Signal<Local, Bit>,
    has_red: Signal<Local, Bit>,
    other: Signal<Local, Bits<8>>,
    split: Reg<Pixel>,
    colours: Reg<Pixel>,
    /// Greens of the pair so far.
    in_pair: Reg<Bits<2>>,
    position: Signal<Local, Bits<2>>,
    not_first: Reg<Bits<8>>,
    difference: Signal<Local, Bits<9>>,
    focus: Reg<Bits<8>>,
    sums: [Sum; 4],
}

impl Statistics {
    /// With its RAM.
    pub fn new() -> Self {
        Self {
            sums: [(); 4].map(|()| Sum::new()),
            ..Default::default()
        }
    }
}

impl Logic for Statistics {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module statistics");
        dff_setup!(self, clock, came, came_marks, split, colours, in_pair, not_first, focus);
        clock!(self, clock, locator);
        self.locator.reset.next = self.reset.val();
        self.locator.grid.next = self.grid.val();
        self.came.d.next = self.pixel.val();
        self.came_marks.d.next = self.marks.val();
        self.locator.opens_field.next = self.marks.val().valid & self.marks.val().frame_start;
        self.locator.marks.next = self.came_marks.q.val();
        self.spots[0].d.next = self.locator.spot.val();
        self.spots[1].d.next = self.spots[0].q.val();
        self.spots[2].d.next = self.spots[1].q.val();
        for n in 0..3 {
            self.spots[n].clock.next = self.clock.val();
        }

        self.split.d.next = self.came.q.val();
        self.green_first.next = self.grid.val().phase.xor() != self.locator.spot.val().odd_line;
        self.has_red.next = self.grid.val().phase.get_bit(1) != self.locator.spot.val().odd_line;
        self.other.next = self.came.q.val().cb_g;
        if self.green_first.val() {
            self.other.next = self.came.q.val().y_r;
        }
        if self.grid.val().mosaic {
            if !self.green_first.val() {
                self.split.d.next.cb_g = self.came.q.val().y_r;
            }
            self.split.d.next.y_r = 0.into();
            self.split.d.next.cr_b = self.other.val();
            if self.has_red.val() {
                self.split.d.next.y_r = self.other.val();
                self.split.d.next.cr_b = 0.into();
            }
        }

        self.colours.d.next = self.split.q.val();
        self.position.next = self.in_pair.q.val();
        if self.spots[0].q.val().first {
            self.position.next = 0.into();
        }
        self.difference.next =
            bits_as::<9>(self.split.q.val().cb_g) + bits_as::<9>(self.not_first.q.val());
        self.focus.d.next = 0.into();
        if self.spots[0].q.val().valid {
            self.in_pair.d.next = self.position.val() + 1;
            if !self.position.val().any() {
                self.not_first.d.next = !self.split.q.val().cb_g;
            } else if self.position.val() > self.grid.val().spread {
                self.in_pair.d.next = 0.into();
                self.focus.d.next = !bits_as::<8>(self.difference.val());
                if self.difference.val().get_bit(8) {
                    self.focus.d.next = bits_as::<8>(self.difference.val()) + 1;
                }
            }
        }

        self.sums[0].sample.next = self.colours.q.val().y_r;
        self.sums[1].sample.next = self.colours.q.val().cb_g;
        self.sums[2].sample.next = self.colours.q.val().cr_b;
        self.sums[3].sample.next = self.focus.q.val();
        // A mosaic has a quarter of the reds and blues, and half of the greens.
        self.sums[0].weight_log2.next =
            (bits_as::<2>(self.grid.val().mosaic) << 1) | bits_as::<2>(self.grid.val().double);
        self.sums[1].weight_log2.next =
            bits_as::<2>(self.grid.val().mosaic) + self.grid.val().double;
        self.sums[2].weight_log2.next = self.sums[0].weight_log2.val();
        self.sums[3].weight_log2.next = self.sums[1].weight_log2.val() + 1;
        for n in 0..4 {
            self.sums[n].clock.next = self.clock.val();
            self.sums[n].coming.next = self.spots[0].q.val().block;
            self.sums[n].spot.next = self.spots[1].q.val();
            self.sums[n].added.next = self.spots[2].q.val();
            self.sums[n].result.next = self.result.val();
            self.sums[n].bus_clock.next = self.bus_clock.val();
            self.sums[n].choice.next = self.choice.val();
            self.chosen[n].next = self.sums[n].chosen.val();
        }
    }
}
