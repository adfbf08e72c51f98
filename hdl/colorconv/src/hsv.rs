//! RGB to V4L2's HSV.

use lartvio_primitives::prelude::*;

/// A long division, part done.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Division {
    /// At most the divisor.
    rest: Bits<8>,
    divisor: Bits<8>,
    quotient: Bits<8>,
}

/// Finds one more bit of the quotient, in one clock. A rest that equals the divisor gives all ones.
#[derive(LogicBlock, Default)]
struct DivisionStep {
    clock: Signal<In, Clock>,
    before: Signal<In, Division>,
    after: Signal<Out, Division>,
    less: Signal<Local, Bits<10>>,
    now: Reg<Division>,
}

impl Logic for DivisionStep {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module division_step");
        self.less.next =
            (bits_as::<10>(self.before.val().rest) << 1) - bits_as::<10>(self.before.val().divisor);
        self.now.d.next.divisor = self.before.val().divisor;
        self.now.d.next.quotient =
            (self.before.val().quotient << 1) | bits_as::<8>(!self.less.val().get_bit(9));
        self.now.d.next.rest = bits_as::<8>(self.less.val());
        if self.less.val().get_bit(9) {
            self.now.d.next.rest = self.before.val().rest << 1;
        }
        self.after.next = self.now.q.val();
    }
}

/// What goes round the divisions.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Aside {
    /// R >= G, G >= B and B > R, from bit 0 up.
    order: Bits<3>,
    is_grey: Bit,
}

/// A [`Stage`] with 12 clocks of delay, at any rate. Hue is in steps of 2 degrees, and 0 for grey.
#[derive(LogicBlock, Default)]
pub struct RgbToHsv {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub pixel_in: Signal<In, Pixel>,
    pub marks_in: Signal<In, Marks>,
    pub pixel_out: Signal<Out, Pixel>,
    pub marks_out: Signal<Out, Marks>,
    rgb: Reg<Pixel>,
    most: Reg<Bits<8>>,
    middle: Reg<Bits<8>>,
    least: Reg<Bits<8>>,
    /// (most - least) / most, and (middle - least) / (most - least).
    first_saturation: Reg<Division>,
    first_hue: Reg<Division>,
    saturation: [DivisionStep; 8],
    hue: [DivisionStep; 6],
    /// From the largest colour's own hue.
    turn: Reg<Bits<5>>,
    angle: Reg<Bits<8>>,
    out: Reg<Pixel>,
    aside: [Reg<Aside>; 11],
    marks: [Reg<Marks>; 12],
    no_marks: Param<Marks>,
}

impl Logic for RgbToHsv {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module rgb_to_hsv");
        self.marks[0].d.next = self.marks_in.val();
        for n in 0..11 {
            self.marks[n + 1].d.next = self.marks[n].q.val();
        }
        for n in 0..12 {
            if self.reset.val() {
                self.marks[n].d.next = self.no_marks.val();
            }
        }
        for n in 0..10 {
            self.aside[n + 1].d.next = self.aside[n].q.val();
        }

        self.rgb.d.next = self.pixel_in.val();
        self.aside[0].d.next.order =
            bits_as::<3>(self.pixel_in.val().y_r >= self.pixel_in.val().cb_g)
                | (bits_as::<3>(self.pixel_in.val().cb_g >= self.pixel_in.val().cr_b) << 1)
                | (bits_as::<3>(self.pixel_in.val().cr_b > self.pixel_in.val().y_r) << 2);
        self.most.d.next = self.rgb.q.val().cr_b;
        if self.aside[0].q.val().order.get_bit(0) & !self.aside[0].q.val().order.get_bit(2) {
            self.most.d.next = self.rgb.q.val().y_r;
        } else if self.aside[0].q.val().order.get_bit(1) {
            self.most.d.next = self.rgb.q.val().cb_g;
        }
        self.least.d.next = self.rgb.q.val().cr_b;
        if !self.aside[0].q.val().order.get_bit(0) & self.aside[0].q.val().order.get_bit(2) {
            self.least.d.next = self.rgb.q.val().y_r;
        } else if !self.aside[0].q.val().order.get_bit(1) {
            self.least.d.next = self.rgb.q.val().cb_g;
        }
        self.middle.d.next = self.rgb.q.val().cr_b;
        if self.aside[0].q.val().order.get_bit(0) == self.aside[0].q.val().order.get_bit(2) {
            self.middle.d.next = self.rgb.q.val().y_r;
        } else if self.aside[0].q.val().order.get_bit(0) == self.aside[0].q.val().order.get_bit(1) {
            self.middle.d.next = self.rgb.q.val().cb_g;
        }

        self.first_saturation.d.next.rest = self.most.q.val() - self.least.q.val();
        self.first_saturation.d.next.divisor = self.most.q.val();
        self.first_hue.d.next.rest = self.middle.q.val() - self.least.q.val();
        self.first_hue.d.next.divisor = self.most.q.val() - self.least.q.val();
        self.aside[3].d.next.is_grey = !self.first_hue.q.val().divisor.any();
        self.saturation[0].before.next = self.first_saturation.q.val();
        self.hue[0].before.next = self.first_hue.q.val();
        for n in 0..7 {
            self.saturation[n + 1].before.next = self.saturation[n].after.val();
        }
        for n in 0..5 {
            self.hue[n + 1].before.next = self.hue[n].after.val();
        }

        // From the middle of a 64th to the nearest 30th.
        self.turn.d.next = (((bits_as::<10>(self.hue[5].after.val().quotient) << 4) | 15)
            - bits_as::<10>(self.hue[5].after.val().quotient)
            + 8)
        .get_bits::<5>(5);
        // The hue turns from the largest colour towards the middle one.
        match self.aside[9].q.val().order.index() {
            0b011 => self.angle.d.next = bits_as::<8>(self.turn.q.val()),
            0b010 => self.angle.d.next = bits::<8>(60) - bits_as::<8>(self.turn.q.val()),
            0b110 => self.angle.d.next = bits_as::<8>(self.turn.q.val()) + 60,
            0b100 => self.angle.d.next = bits::<8>(120) - bits_as::<8>(self.turn.q.val()),
            0b101 => self.angle.d.next = bits_as::<8>(self.turn.q.val()) + 120,
            _ => self.angle.d.next = bits::<8>(180) - bits_as::<8>(self.turn.q.val()),
        }
        self.out.d.next.y_r = self.angle.q.val();
        self.out.d.next.cb_g = self.saturation[7].after.val().quotient;
        self.out.d.next.cr_b = self.saturation[7].after.val().divisor;
        if self.aside[10].q.val().is_grey | (self.angle.q.val() == 180) {
            self.out.d.next.y_r = 0.into();
        }
        if self.aside[10].q.val().is_grey {
            self.out.d.next.cb_g = 0.into();
        }
        self.pixel_out.next = self.out.q.val();
        self.marks_out.next = self.marks[11].q.val();
    }
}
