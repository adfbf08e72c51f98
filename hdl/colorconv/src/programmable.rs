//! The display's brightness, contrast and saturation.
//!
//! In any colours they are a matrix and an offset, as the conversion is, so one matrix does both.

use lartvio_primitives::prelude::*;

/// As the `MATRIX` registers have it. All are signed.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Factors {
    /// In 512ths.
    pub first: Bits<13>,
    pub second: Bits<13>,
    pub third: Bits<13>,
    /// In 16ths.
    pub offset: Bits<16>,
}

/// A factor times a nibble.
#[derive(LogicBlock, Default)]
struct Product {
    factor: Signal<In, Bits<13>>,
    nibble: Signal<In, Bits<4>>,
    product: Signal<Out, Bits<17>>,
    wide: Signal<Local, Bits<15>>,
    /// By the nibble's low two bits, and by its high two.
    halves: [Signal<Local, Bits<15>>; 2],
}

impl Logic for Product {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module nibble_product");
        self.wide.next = bits_as::<15>(self.factor.val());
        if self.factor.val().get_bit(12) {
            self.wide.next = bits_as::<15>(self.factor.val()) | 0x6000;
        }
        for n in 0..2 {
            self.halves[n].next = 0.into();
            if self.nibble.val().get_bit(2 * n) {
                self.halves[n].next = self.wide.val();
            }
            if self.nibble.val().get_bit(2 * n + 1) {
                self.halves[n].next = self.halves[n].val() + (self.wide.val() << 1);
            }
        }
        self.product.next = (bits_as::<17>(self.halves[0].val())
            | (bits_as::<17>(self.halves[0].val() >> 14) << 15)
            | (bits_as::<17>(self.halves[0].val() >> 14) << 16))
            + (bits_as::<17>(self.halves[1].val()) << 2);
    }
}

/// A row's factors times three nibbles: a clock later, or two if it is `staged`.
#[derive(LogicBlock, Default)]
struct Dot {
    clock: Signal<In, Clock>,
    /// By stage.
    load: Signal<In, Bits<4>>,
    row: Signal<In, Factors>,
    nibbles: Signal<In, Bits<12>>,
    sum: Signal<Out, Bits<21>>,
    staged: Param<Bit>,
    products: [Product; 3],
    held: [Reg<Bits<17>>; 3],
    term: Signal<Local, Bits<17>>,
    so_far: Signal<Local, Bits<19>>,
    total: Reg<Bits<19>>,
}

impl Logic for Dot {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module nibble_dot");
        self.products[0].factor.next = self.row.val().first;
        self.products[1].factor.next = self.row.val().second;
        self.products[2].factor.next = self.row.val().third;
        self.so_far.next = 0.into();
        for n in 0..3 {
            self.products[n].nibble.next = self.nibbles.val().get_bits::<4>(4 * n);
            if self.load.val().get_bit(1) {
                self.held[n].d.next = self.products[n].product.val();
            }
            self.term.next = self.products[n].product.val();
            if self.staged.val() {
                self.term.next = self.held[n].q.val();
            }
            self.so_far.next = self.so_far.val()
                + (bits_as::<19>(self.term.val())
                    | (bits_as::<19>(self.term.val() >> 16) << 17)
                    | (bits_as::<19>(self.term.val() >> 16) << 18));
        }
        if self.load.val().get_bit(2) {
            self.total.d.next = self.so_far.val();
        }
        self.sum.next = bits_as::<21>(self.total.q.val());
        if self.total.q.val().get_bit(18) {
            self.sum.next = bits_as::<21>(self.total.q.val()) | 0x18_0000;
        }
    }
}

register_fields! {
    Regs: reads FACTOR00, FACTOR01, FACTOR02, OFFSET0, FACTOR10, FACTOR11, FACTOR12, OFFSET1, FACTOR20, FACTOR21, FACTOR22, OFFSET2;
    shows;
}

/// Stands in for a converter, with the job's own matrix. A result must lie within 2,048 of zero
/// before it is clamped. At half rate a pixel's two clocks share the multipliers.
#[derive(LogicBlock, Default)]
pub struct ProgrammableMatrix {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The time to copy a new job's matrix.
    pub load: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub ready_in: Signal<Out, Bit>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    pub ready_out: Signal<In, Bit>,

    regs: Regs,
    rows: [ConfigLatch<Factors>; 3],
    control: PipelineControl,
    full_rate: Param<Bit>,
    high_in: Signal<Local, Bits<12>>,
    /// At half rate, the first has the low nibbles and then the high ones.
    low_nibbles: Reg<Bits<12>>,
    high_nibbles: Reg<Bits<12>>,
    lows: [Dot; 3],
    highs: [Slot<Dot>; 3],
    /// At half rate: the low nibbles' sum, a clock later.
    earlier: [Reg<Bits<21>>; 3],
    low: Signal<Local, Bits<21>>,
    high: Signal<Local, Bits<21>>,
    row: Signal<Local, Factors>,
    /// Nine fraction bits.
    total: Signal<Local, Bits<21>>,

    out: [Reg<Bits<8>>; 3],
}

impl ProgrammableMatrix {
    /// For a pixel on every clock, or on every second.
    pub fn new(full_rate: bool) -> Self {
        let dot = || Dot {
            staged: Param::new(full_rate),
            ..Default::default()
        };
        Self {
            full_rate: Param::new(full_rate),
            control: PipelineControl::new(full_rate),
            lows: [(); 3].map(|()| dot()),
            highs: [(); 3].map(|()| Slot::optional(full_rate, dot())),
            ..Default::default()
        }
    }
}

impl Logic for ProgrammableMatrix {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module programmable_matrix");
        self.control.reset.next = self.reset.val();
        self.control.marks_in.next = self.marks_in.val();
        self.control.ready_out.next = self.ready_out.val();
        self.ready_in.next = self.control.ready_in.val();
        self.marks_out.next = self.control.marks_out.val();
        self.rows[0].d.next.first = self.regs.FACTOR00.val();
        self.rows[0].d.next.second = self.regs.FACTOR01.val();
        self.rows[0].d.next.third = self.regs.FACTOR02.val();
        self.rows[0].d.next.offset = self.regs.OFFSET0.val();
        self.rows[1].d.next.first = self.regs.FACTOR10.val();
        self.rows[1].d.next.second = self.regs.FACTOR11.val();
        self.rows[1].d.next.third = self.regs.FACTOR12.val();
        self.rows[1].d.next.offset = self.regs.OFFSET1.val();
        self.rows[2].d.next.first = self.regs.FACTOR20.val();
        self.rows[2].d.next.second = self.regs.FACTOR21.val();
        self.rows[2].d.next.third = self.regs.FACTOR22.val();
        self.rows[2].d.next.offset = self.regs.OFFSET2.val();

        self.high_in.next = bits_as::<12>(self.pixel_in.val().y_r >> 4)
            | bits_as::<12>(self.pixel_in.val().cb_g & 0xF0)
            | (bits_as::<12>(self.pixel_in.val().cr_b >> 4) << 8);
        if self.control.load.val().get_bit(0) {
            self.high_nibbles.d.next = self.high_in.val();
            self.low_nibbles.d.next = self.high_in.val();
            if self.full_rate.val() | self.control.first_clock.val() {
                self.low_nibbles.d.next = bits_as::<12>(self.pixel_in.val().y_r & 15)
                    | bits_as::<12>(self.pixel_in.val().cb_g << 4)
                    | (bits_as::<12>(self.pixel_in.val().cr_b) << 8);
            }
        }
        for n in 0..3 {
            self.rows[n].load.next = self.load.val();
            self.lows[n].load.next = self.control.load.val();
            self.highs[n].load.next = self.control.load.val();
            self.lows[n].row.next = self.rows[n].q.val();
            self.lows[n].nibbles.next = self.low_nibbles.q.val();
            self.highs[n].row.next = self.rows[n].q.val();
            self.highs[n].nibbles.next = self.high_nibbles.q.val();
            if self.control.load.val().get_bit(2) {
                self.earlier[n].d.next = self.lows[n].sum.val();
            }
            self.low.next = self.earlier[n].q.val();
            self.high.next = self.lows[n].sum.val();
            if self.full_rate.val() {
                self.low.next = self.lows[n].sum.val();
                self.high.next = self.highs[n].sum.val();
            }
            self.row.next = self.rows[n].q.val();
            self.total.next = self.low.val()
                + (self.high.val() << 4)
                + (bits_as::<21>(self.row.val().offset) << 5);
            if self.control.load.val().get_bit(3) {
                self.out[n].d.next = self.total.val().get_bits::<8>(9);
                if self.total.val().get_bit(20) {
                    self.out[n].d.next = 0.into();
                } else if self.total.val().get_bits::<3>(17).any() {
                    self.out[n].d.next = 255.into();
                }
            }
        }
        self.pixel_out.next.y_r = self.out[0].q.val();
        self.pixel_out.next.cb_g = self.out[1].q.val();
        self.pixel_out.next.cr_b = self.out[2].q.val();
    }
}
